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
                      ${PINNA_SYSTEM_LIBRARIES})

foreach(layer ${PINNA_ENGINE_LAYERS})
  add_subdirectory(${layer})
endforeach()
pinna_open_archive(pinna_engine_inside pinna_engine_inside pinna_engine_internals ${PINNA_ENGINE_LAYERS})
pinna_public_archive(pinna_engine_archive pinna-engine pinna_engine_inside "${PINNA_ENGINE_LIBRARIES_LDFLAGS}")
set_target_properties(pinna_engine_archive PROPERTIES EXPORT_NAME engine_static)
add_library(pinna::engine_static ALIAS pinna_engine_archive)

pinna_public_library(pinna_engine pinna-engine pinna_engine_archive pinna_engine_internals
                     ${PINNA_ENGINE_LAYERS})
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

# For the command and the tests, which may reach inside.
pinna_open_archive(pinna_static pinna_inside pinna_internals ${layers})

pinna_public_archive(pinna_archive pinna pinna_static "${PINNA_LIBRARIES_LDFLAGS}")
set_target_properties(pinna_archive PROPERTIES EXPORT_NAME static)
add_library(pinna::static ALIAS pinna_archive)

pinna_public_library(pinna pinna pinna_archive pinna_internals ${layers})
add_library(pinna::pinna ALIAS pinna)
if(NOT PINNA_HAS_SHARED)
  return()
endif()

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
