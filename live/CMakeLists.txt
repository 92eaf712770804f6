# Live playback. It is linked into the command alone, so the library needs none of these.
pkg_check_modules(PINNA_LIVE_LIBRARIES REQUIRED IMPORTED_TARGET jack liblo libmicrohttpd portaudio-2.0)

# Makes `output`, which holds the files that follow as the C array `array`.
function(pinna_embed output array)
  add_custom_command(OUTPUT ${output}
                     COMMAND ${CMAKE_COMMAND} "-DFILES=${ARGN}" -DARRAY=${array} -DOUTPUT=${output}
                             -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
                     DEPENDS ${ARGN} ${PROJECT_SOURCE_DIR}/cmake/embed.cmake VERBATIM)
endfunction()

set(web ${PROJECT_SOURCE_DIR}/web)
file(GLOB web_files LIST_DIRECTORIES false CONFIGURE_DEPENDS ${web}/*)
file(GLOB listen_files CONFIGURE_DEPENDS ${web}/listen/*)
pinna_embed(web_files.c WEB_FILES ${web_files})
pinna_embed(listen_files.c LISTEN_FILES ${listen_files} ${web}/dom.js ${web}/icon.svg)

add_subdirectory(${PROJECT_SOURCE_DIR}/src/platform/live platform)

add_library(pinna_live STATIC
  analysis/blend_curve.c
  analysis/montage.c
  analysis/montage_plan.c
  analysis/output_meter.c
  analysis/second_input.c
  analysis/survey.c
  audio/device.c
  audio/device_jack.c
  audio/device_portaudio.c
  audio/ear_tap.c
  audio/feeder.c
  audio/feeder_thread.c
  audio/lap.c
  audio/mixer.c
  audio/mixer_setup.c
  audio/pipe_history.c
  audio/retime.c
  audio/scene_reader.c
  audio/transport.c
  control/adm_osc.c
  control/choice_names.c
  control/choices.c
  control/desk.c
  control/desk_match.c
  control/desk_sound.c
  control/desk_tracks.c
  control/desk_transport.c
  control/head_recorder.c
  control/matcher.c
  control/network.c
  control/osc.c
  control/osc_message.c
  control/steering.c
  control/switcher.c
  control/tracker.c
  control/tracker_formats.c
  device_list.c
  listen/anchor.c
  listen/answer_rows.c
  listen/answer_sheet.c
  listen/booth.c
  listen/clip.c
  listen/directions.c
  listen/groups.c
  listen/head_follower.c
  listen/listen.c
  listen/listen_open.c
  listen/panels.c
  listen/preparer.c
  listen/ranking.c
  listen/recipe.c
  listen/ring_clip.c
  listen/routes.c
  listen/schedule.c
  listen/sheet_text.c
  listen/sitting.c
  listen/sitting_sound.c
  listen/sitting_table.c
  listen/sounds.c
  listen/stimulus.c
  listen/survey.c
  listen/test_file.c
  listen/test_keys.c
  listen/test_plan.c
  listen/workshop.c
  listen_files.c
  page/api.c
  page/api_parts.c
  page/api_scene.c
  page/api_sound.c
  page/api_state.c
  page/api_waveform.c
  page/connections.c
  page/server.c
  pick.c
  pick_scene.c
  session.c
  session_analysis.c
  session_close.c
  session_device.c
  session_introduction.c
  session_network.c
  session_open.c
  session_rate.c
  web_files.c
)
target_compile_options(pinna_live PRIVATE ${PINNA_WARNINGS} -ffp-contract=off
                       $<$<BOOL:${PINNA_FUZZ}>:-fsanitize=fuzzer-no-link>)
target_compile_definitions(pinna_live INTERFACE PINNA_LIVE)
target_include_directories(pinna_live PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(pinna_live PUBLIC pinna_static pinna_internals pinna_platform_live
                      PkgConfig::PINNA_LIVE_LIBRARIES)

# Only PipeWire's headers are used here: library.c opens the library when a sink is made.
option(PINNA_PIPEWIRE "Build \"pinna sink\", if PipeWire's headers are found" ON)
if(PINNA_PIPEWIRE)
  pkg_check_modules(PIPEWIRE QUIET libpipewire-0.3>=0.3.65)
endif()
if(PINNA_PIPEWIRE AND PIPEWIRE_FOUND)
  set(pipewire_sources connection.c cycle.c library.c mono.c outputs.c players.c positions.c sink.c streams.c volume.c)
  list(TRANSFORM pipewire_sources PREPEND audio/pipewire/)
  target_sources(pinna_live PRIVATE ${pipewire_sources})
  target_include_directories(pinna_live SYSTEM PUBLIC ${PIPEWIRE_INCLUDE_DIRS})
  target_compile_definitions(pinna_live INTERFACE PINNA_PIPEWIRE)
  # Those headers are not ISO C.
  set_source_files_properties(${pipewire_sources} PROPERTIES COMPILE_DEFINITIONS _GNU_SOURCE)

  if(PROJECT_IS_TOP_LEVEL)
    # systemd looks in lib/ itself, whatever the architecture.
    install(FILES ${PROJECT_SOURCE_DIR}/share/pinna-sink.service DESTINATION lib/systemd/user)
  endif()
else()
  message(STATUS "Without libpipewire 0.3.65 or later: \"pinna sink\" will be refused")
  target_sources(pinna_live PRIVATE audio/pipewire/absent.c)
endif()
