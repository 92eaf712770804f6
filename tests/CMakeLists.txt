# One program for each test_*.c. They link the static library, and so can reach inside it.
pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC .)
target_link_libraries(test_support PUBLIC pinna_static pinna_internals PkgConfig::CMOCKA)
target_compile_definitions(test_support PUBLIC PINNA_PROGRAM="$<TARGET_FILE:pinna_cli>"
                           PINNA_SOURCE="${PROJECT_SOURCE_DIR}")

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.c)
if(PINNA_LIVE)
  add_library(test_studio STATIC live/asking.c live/desktop.c live/listening.c live/measures.c
              live/remote.c live/stepped.c live/studio.c)
  target_link_libraries(test_studio PUBLIC test_support pinna_live)
else()
  list(FILTER test_sources EXCLUDE REGEX "^live/")
endif()
pkg_check_modules(LILV QUIET IMPORTED_TARGET lilv-0)
if(TARGET pinna_lv2 AND LILV_FOUND)
  add_library(test_lv2_host STATIC plugins/host.c plugins/host_files.c plugins/host_world.c plugins/sounds.c)
  target_link_libraries(test_lv2_host PUBLIC test_studio PkgConfig::LILV)
  target_compile_definitions(test_lv2_host PUBLIC PINNA_LV2_PATH="${PROJECT_BINARY_DIR}/lv2")
  add_dependencies(test_lv2_host pinna_lv2)
else()
  list(FILTER test_sources EXCLUDE REGEX "^plugins/")
endif()
if(NOT PINNA_HAS_FLAC)
  list(FILTER test_sources EXCLUDE REGEX "test_deep_flac")
endif()
if(NOT PINNA_HAS_YAML)
  list(FILTER test_sources EXCLUDE REGEX "test_atmos_(events|twins)")
endif()
add_custom_target(threaded_tests)
foreach(source ${test_sources})
  # formats/audio/test_ogg.c is the program and the test formats_ogg.
  string(REGEX REPLACE "/(.*/)?test_(.*)\\.c$" "_\\2" name ${source})
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
  add_dependencies(${name} pinna_cli)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 300)
  if(name MATCHES "^live_")
    target_link_libraries(${name} PRIVATE test_studio)

    # These run one at a time, and mostly wait, so they start first and the rest run beside them.
    set_tests_properties(${name} PROPERTIES RESOURCE_LOCK jackd COST 1000)
  endif()
  if(name MATCHES "^plugins_")
    target_link_libraries(${name} PRIVATE test_lv2_host)
  endif()
  if(name MATCHES "threads$")
    add_dependencies(threaded_tests ${name})
    set_tests_properties(${name} PROPERTIES LABELS threads)
  endif()
endforeach()

target_link_options(engine_allocation PRIVATE
                    LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free,--wrap=madvise)

if(PINNA_LIVE)
  target_compile_definitions(cli_outputs PRIVATE PINNA_LIVE)
  foreach(name live_adm_osc live_changes_threads live_desk live_loop_region live_matching_threads
               live_sink_mixer)
    target_link_options(${name} PRIVATE
                        LINKER:--wrap=device_open_jack,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free)
  endforeach()
endif()

if(TARGET test_lv2_host)
  set_tests_properties(plugins_hosts PROPERTIES RESOURCE_LOCK jackd)
  target_link_libraries(plugins_real_time PRIVATE pinna_lv2_objects)
  set(watched malloc calloc realloc free madvise pthread_mutex_lock semaphore_wait file_open_to_read
              file_status_of_path socket_open socket_receive load_hrtf_table)
  list(TRANSFORM watched PREPEND LINKER:--wrap=)
  target_link_options(plugins_real_time PRIVATE ${watched})
endif()

pkg_check_modules(MYSOFA REQUIRED IMPORTED_TARGET libmysofa)
target_link_libraries(formats_sofa_writing PRIVATE PkgConfig::MYSOFA)
target_link_libraries(tools_export PRIVATE PkgConfig::MYSOFA)
add_dependencies(cli_examples example_read_scene example_render_file example_run_engine)
add_dependencies(release_host_examples example_engine_alone example_play_scene)
