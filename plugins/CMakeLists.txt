# The LV2 plug-ins, in one bundle. They read a tracker's messages with live playback's code.
option(PINNA_LV2 "Build the LV2 plug-ins, if LV2's headers are found" ON)
# Hosts look in lib/ itself, whatever the architecture.
set(PINNA_LV2_FOLDER lib/lv2 CACHE STRING "Where the LV2 bundle is installed, under the prefix")

# A program of ours writes the bundle's Turtle files, so it must be able to run here.
if(NOT PINNA_LV2 OR NOT PINNA_LIVE OR CMAKE_CROSSCOMPILING)
  return()
endif()
pkg_check_modules(LV2 QUIET lv2>=1.18)
if(NOT LV2_FOUND)
  message(STATUS "Without LV2 1.18 or later: the plug-ins will not be built")
  return()
endif()

set(bundle ${PROJECT_BINARY_DIR}/lv2/pinna.lv2)
set(turtle_files ${bundle}/manifest.ttl ${bundle}/pinna.ttl)

add_library(pinna_lv2_objects OBJECT
  field_order.c
  host_log.c
  hrtf_cache.c
  loader.c
  messages.c
  plugin.c
  ports.c
  run.c
  sound.c
  state.c
  steering.c
  tracker_hub.c
  tracking.c
)
target_compile_options(pinna_lv2_objects PRIVATE ${PINNA_WARNINGS})
target_include_directories(pinna_lv2_objects SYSTEM PUBLIC ${LV2_INCLUDE_DIRS})
target_link_libraries(pinna_lv2_objects PUBLIC pinna_live)

add_library(pinna_lv2 MODULE)
set_target_properties(pinna_lv2 PROPERTIES PREFIX "" OUTPUT_NAME pinna LIBRARY_OUTPUT_DIRECTORY ${bundle}
                      LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_link_libraries(pinna_lv2 PRIVATE pinna_lv2_objects)

# It holds its own copy of the library with every name local, so a host may have another. It stays
# loaded, since HDF5 leaves handlers for the end of each thread that has read a SOFA file.
target_link_options(pinna_lv2 PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map
                    LINKER:--as-needed LINKER:--gc-sections LINKER:-z,nodelete)
if(NOT PINNA_SANITIZE AND NOT PINNA_FUZZ)
  target_link_options(pinna_lv2 PRIVATE LINKER:--no-undefined)
endif()

add_executable(pinna_lv2_describe describe.c ports.c)
target_compile_options(pinna_lv2_describe PRIVATE ${PINNA_WARNINGS})
target_include_directories(pinna_lv2_describe PRIVATE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/src)
add_custom_command(OUTPUT ${turtle_files} DEPENDS pinna_lv2_describe
                   COMMAND ${CMAKE_COMMAND} -E make_directory ${bundle}
                   COMMAND pinna_lv2_describe ${bundle} $<TARGET_FILE_NAME:pinna_lv2>)
add_custom_target(pinna_lv2_turtle DEPENDS ${turtle_files})
add_dependencies(pinna_lv2 pinna_lv2_turtle)

if(PROJECT_IS_TOP_LEVEL)
  install(TARGETS pinna_lv2 LIBRARY DESTINATION ${PINNA_LV2_FOLDER}/pinna.lv2)
  install(FILES ${turtle_files} DESTINATION ${PINNA_LV2_FOLDER}/pinna.lv2)
endif()
