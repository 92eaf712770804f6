# The libraries. Each folder is a layer, which may call only those that stand before it here.
set(PINNA_ENGINE_LAYERS platform base dsp scene hrtf engine)
set(PINNA_FILE_LAYERS formats settings load report offline tools)
include(${PROJECT_SOURCE_DIR}/cmake/layers.cmake)

# What the inside of each library compiles and links with. The library checks every pointer that it
# is given, so its compiler must not believe the headers' contracts.
add_library(pinna_engine_internals INTERFACE)
target_include_directories(pinna_engine_internals INTERFACE ${PROJECT_SOURCE_DIR}/include .)
target_compile_definitions(pinna_engine_internals INTERFACE PINNA_NO_CONTRACTS)
target_link_libraries(pinna_engine_internals INTERFACE PkgConfig::PINNA_ENGINE_LIBRARIES
                      Threads::Threads m ${CMAKE_DL_LIBS})

foreach(layer ${PINNA_ENGINE_LAYERS})
  add_subdirectory(${layer})
endforeach()
pinna_public_library(pinna_engine pinna-engine pinna_engine_internals ${PINNA_ENGINE_LAYERS})
set_target_properties(pinna_engine PROPERTIES EXPORT_NAME engine)
add_library(pinna::engine ALIAS pinna_engine)
if(PINNA_ENGINE_ONLY)
  return()
endif()

add_library(pinna_internals INTERFACE)
target_link_libraries(pinna_internals INTERFACE pinna_engine_internals PkgConfig::PINNA_LIBRARIES)
foreach(feature PINNA_HAS_FLAC PINNA_HAS_OPUS PINNA_HAS_YAML)
  if(${feature})
    target_compile_definitions(pinna_internals INTERFACE ${feature})
  endif()
endforeach()

foreach(layer ${PINNA_FILE_LAYERS})
  add_subdirectory(${layer})
endforeach()
set(layers ${PINNA_ENGINE_LAYERS} ${PINNA_FILE_LAYERS})
pinna_public_library(pinna pinna pinna_internals ${layers})
add_library(pinna::pinna ALIAS pinna)

# For the command and the tests, which may reach inside.
pinna_objects_of(objects ${layers})
add_library(pinna_static STATIC ${objects})
set_target_properties(pinna_static PROPERTIES OUTPUT_NAME pinna_inside)
target_link_libraries(pinna_static PRIVATE pinna_internals)
pinna_offer_headers(pinna_static)

# For everyone else it is one object whose inner names are local, so that none can clash with theirs.
add_custom_command(OUTPUT whole.o DEPENDS pinna_static
                   COMMAND ${CMAKE_LINKER} -r --whole-archive $<TARGET_FILE:pinna_static> -o whole.o
                   COMMAND ${CMAKE_OBJCOPY} --localize-hidden whole.o)
add_library(pinna_archive STATIC whole.o)
set_target_properties(pinna_archive PROPERTIES OUTPUT_NAME pinna EXPORT_NAME static LINKER_LANGUAGE C)
target_link_libraries(pinna_archive INTERFACE ${PINNA_LIBRARIES_LDFLAGS} -pthread m ${CMAKE_DL_LIBS})
pinna_offer_headers(pinna_archive)
add_library(pinna::static ALIAS pinna_archive)

# The linker holds the rule: each layer must link with those under it and nothing else.
add_custom_target(pinna_check_layers)
set(under "")
foreach(layer ${layers})
  list(APPEND under ${layer})
  pinna_closed_library(pinna_up_to_${layer} pinna_internals ${under})
  set_target_properties(pinna_up_to_${layer} PROPERTIES EXCLUDE_FROM_ALL ON
                        LIBRARY_OUTPUT_DIRECTORY layer_checks)
  add_dependencies(pinna_check_layers pinna_up_to_${layer})
endforeach()
