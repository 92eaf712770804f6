# These also build alone, against an installed Pinna: cmake -S examples -B build-examples
cmake_minimum_required(VERSION 3.21)
project(pinna_examples LANGUAGES C)
if(NOT TARGET pinna::pinna)
  find_package(pinna 1 REQUIRED)
endif()

foreach(name render_file run_engine read_scene)
  add_executable(example_${name} ${name}.c)
  set_target_properties(example_${name} PROPERTIES OUTPUT_NAME ${name})
  target_compile_options(example_${name} PRIVATE ${PINNA_WARNINGS})
  target_link_libraries(example_${name} PRIVATE pinna::pinna)
endforeach()
