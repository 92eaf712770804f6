# A program that knows only an installed Pinna, linked once with each form of the engine.
# The target `sounds` runs both, and keeps what they write.
cmake_minimum_required(VERSION 3.21)
project(outsider C)
find_package(pinna 1 REQUIRED)

if(EMSCRIPTEN)
  # Without Node's own files, standard output would be taken for text.
  add_link_options(-sNODERAWFS -sALLOW_MEMORY_GROWTH -sEXIT_RUNTIME)
endif()

foreach(form engine engine_static)
  add_executable(with_${form} ../../../examples/engine_alone.c)
  target_compile_options(with_${form} PRIVATE -Wall -Wextra -Werror)
  target_link_libraries(with_${form} PRIVATE pinna::${form})
  add_custom_command(OUTPUT ${form}.raw DEPENDS with_${form} COMMAND with_${form} > ${form}.raw)
endforeach()
add_custom_target(sounds DEPENDS engine.raw engine_static.raw)
