# The browser player's program: pinna.js and pinna.wasm. scripts/build-web puts them into its folder.
set(shared_sources
  analysis/blend_curve.c analysis/montage.c analysis/montage_plan.c analysis/output_meter.c
  analysis/second_input.c analysis/survey.c
  audio/device.c audio/ear_tap.c audio/feeder.c audio/feeder_thread.c audio/lap.c audio/mixer.c
  audio/mixer_setup.c audio/pipe_history.c audio/retime.c audio/scene_reader.c audio/transport.c
  control/choice_names.c control/choices.c control/desk.c control/desk_match.c control/desk_sound.c
  control/desk_tracks.c control/desk_transport.c control/head_recorder.c control/matcher.c
  control/steering.c control/switcher.c control/tracker.c control/tracker_formats.c
  page/api.c page/api_parts.c page/api_scene.c page/api_sound.c page/api_state.c page/api_waveform.c
  session_analysis.c session_close.c session_introduction.c session_open.c session_rate.c
)
list(TRANSFORM shared_sources PREPEND ${PROJECT_SOURCE_DIR}/live/)

# The library's real reader of SOFA takes the place of netcdf_absent.c, and netcdf.c serves it.
add_executable(pinna_browser instance.c jobs.c netcdf.c player.c surroundings.c ${shared_sources}
               ${PROJECT_SOURCE_DIR}/src/formats/responses/sofa/netcdf_file.c)

# Only libnetcdf's header is taken from this machine, and none of the others beside it.
execute_process(COMMAND nc-config --includedir OUTPUT_VARIABLE netcdf_headers
                OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
file(COPY ${netcdf_headers}/netcdf.h DESTINATION include)
target_include_directories(pinna_browser SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/include)

target_include_directories(pinna_browser PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_options(pinna_browser PRIVATE ${PINNA_WARNINGS} -ffp-contract=off)
target_link_libraries(pinna_browser PRIVATE pinna_static pinna_internals)

# JavaScript may call every function that browser.h declares.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS browser.h)
file(READ browser.h declarations)
string(REGEX MATCHALL "browser_[a-z_]+\\(" exports "${declarations}")
list(TRANSFORM exports REPLACE "(.*)\\(" "_\\1")
list(REMOVE_DUPLICATES exports)
list(JOIN exports "," exports)

# The compiler has optimised the code, so the linker's own slow passes are left out.
target_link_options(pinna_browser PRIVATE -O1 --no-entry -sASSERTIONS=0 -sMODULARIZE -sEXPORT_ES6
                    -sENVIRONMENT=worker -sALLOW_MEMORY_GROWTH -sTOTAL_STACK=2MB -sFORCE_FILESYSTEM
                    -sEXPORTED_FUNCTIONS=${exports} -sEXPORTED_RUNTIME_METHODS=FS,ccall
                    --js-library=${CMAKE_CURRENT_SOURCE_DIR}/host.js)
set_target_properties(pinna_browser PROPERTIES OUTPUT_NAME pinna LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/host.js)
