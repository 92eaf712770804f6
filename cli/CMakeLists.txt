add_subdirectory(${PROJECT_SOURCE_DIR}/src/platform/command platform)

add_executable(pinna_cli
  arguments.c
  batch.c
  check.c
  compare.c
  console.c
  demo.c
  dialect.c
  export.c
  fit.c
  folder.c
  help.c
  hrtf_evaluate.c
  hrtf_person.c
  hrtf_simulate.c
  info.c
  listen_analyse.c
  listener.c
  main.c
  mtb.c
  option_table.c
  options.c
  probe.c
  render.c
  render_one.c
  results.c
)
set_target_properties(pinna_cli PROPERTIES OUTPUT_NAME pinna RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_options(pinna_cli PRIVATE ${PINNA_WARNINGS})
target_include_directories(pinna_cli PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(pinna_cli PRIVATE pinna_platform_command pinna_static PkgConfig::JANSSON)

if(PINNA_LIVE)
  target_sources(pinna_cli PRIVATE live/listen.c live/pick.c live/play.c live/playing.c live/sink.c live/terminal.c)
  target_link_libraries(pinna_cli PRIVATE pinna_live)
endif()
