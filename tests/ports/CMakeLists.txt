# The tests of the engine's layers, for a build without the command: that is, for the ports. They are
# the programs that tests/CMakeLists.txt builds. A case that needs the command, or a thread where
# there is none, is skipped.
pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
set(tests ${PROJECT_SOURCE_DIR}/tests)

set(support check.c files.c heads.c people.c product.c reports.c sweeps.c)
list(TRANSFORM support PREPEND ${tests}/support/)
add_library(test_support OBJECT ${support})
target_include_directories(test_support PUBLIC ${tests})
target_link_libraries(test_support PUBLIC pinna_static pinna_internals PkgConfig::CMOCKA)
target_compile_definitions(test_support PUBLIC _GNU_SOURCE PINNA_SOURCE="${PROJECT_SOURCE_DIR}")
target_compile_options(test_support PUBLIC -Werror=implicit-function-declaration)

if(NOT PINNA_NETCDF)
  include(netcdf/netcdf.cmake)
endif()

if(WIN32)
  # The tests start their threads by MinGW's pthreads. The stack is the size that MSVC would give.
  target_sources(test_support PRIVATE windows.c)
  target_link_libraries(test_support PUBLIC pthread)
  target_link_options(test_support INTERFACE -static LINKER:--stack,1048576)
elseif(EMSCRIPTEN)
  # The files are in memory, as in a browser. Linking at -O1 saves a slow pass over each program.
  target_sources(test_support PRIVATE wasm.c)
  configure_file(default_hrtf.js.in default_hrtf.js @ONLY)
  target_link_options(test_support INTERFACE -O1 -sALLOW_MEMORY_GROWTH -sTOTAL_STACK=1MB -sEXIT_RUNTIME
                      -sSTACK_OVERFLOW_CHECK=1 --pre-js=${CMAKE_CURRENT_BINARY_DIR}/default_hrtf.js
                      LINKER:--wrap=pthread_create)
endif()

set(patterns platform base dsp scene hrtf engine)
list(TRANSFORM patterns REPLACE "(.+)" "${tests}/\\1/test_*.c")
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS RELATIVE ${tests} ${patterns})
foreach(source ${test_sources})
  string(REGEX REPLACE "/(.*/)?test_(.*)\\.c$" "_\\2" name ${source})
  add_executable(${name} ${tests}/${source})
  target_link_libraries(${name} PRIVATE test_support)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 1800)
endforeach()

target_link_options(engine_allocation PRIVATE
                    LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free,--wrap=madvise)
if(PINNA_ENGINE_LIBRARIES_LINK_LIBRARIES MATCHES "libsoxr\\.a")
  target_compile_definitions(engine_allocation PRIVATE PINNA_STATIC_DEPENDENCIES)
endif()

# GCC 12 for arm64 crashes as it vectorises one of this test's loops.
if(CMAKE_SYSTEM_PROCESSOR STREQUAL "aarch64" AND CMAKE_C_COMPILER_ID STREQUAL "GNU")
  target_compile_options(engine_host_calls_threads PRIVATE -fno-tree-vectorize)
endif()
