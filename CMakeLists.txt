cmake_minimum_required(VERSION 3.21)
project(pinna VERSION 1.0.0 LANGUAGES C DESCRIPTION "Binaural renderer for immersive audio")

option(PINNA_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(PINNA_LIVE "Build live playback into the command" ${PROJECT_IS_TOP_LEVEL})
option(PINNA_STRICT "Treat warnings in the source as errors" OFF)
option(PINNA_FUZZ "Build the fuzz targets (needs Clang)" OFF)
set(PINNA_SANITIZE "" CACHE STRING "Sanitizers, as for -fsanitize")
set(PINNA_DEFAULT_HRTF "/usr/share/libmysofa/MIT_KEMAR_normal_pinna.sofa"
    CACHE FILEPATH "The SOFA file that is used unless another is given")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
add_compile_definitions(_GNU_SOURCE _FILE_OFFSET_BITS=64)

if(PINNA_SANITIZE)
  add_compile_options(-fsanitize=${PINNA_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${PINNA_SANITIZE})
endif()

# Members that an initialiser leaves out are zero, and the code relies on that.
set(PINNA_WARNINGS -Wall -Wextra -Wconversion -Wvla -Wno-missing-field-initializers
    $<$<BOOL:${PINNA_STRICT}>:-Werror>)

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(PINNA_LIBRARIES REQUIRED IMPORTED_TARGET
                  expat jansson libebur128 netcdf qhull_r sndfile soxr zlib)
# Only its header is used here: src/dsp/algebra.c opens the library when it is needed.
find_path(LAPACKE_HEADER lapacke.h REQUIRED)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)

include(GNUInstallDirs)
add_subdirectory(src)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.c)
add_executable(pinna_cli ${cli_sources})
set_target_properties(pinna_cli PROPERTIES OUTPUT_NAME pinna)
target_compile_options(pinna_cli PRIVATE ${PINNA_WARNINGS})
target_include_directories(pinna_cli PRIVATE src)
target_link_libraries(pinna_cli PRIVATE pinna_static PkgConfig::JANSSON)
if(PINNA_LIVE)
  file(GLOB cli_live_sources CONFIGURE_DEPENDS cli/live/*.c)
  target_sources(pinna_cli PRIVATE ${cli_live_sources})
  target_link_libraries(pinna_cli PRIVATE pinna_live)
endif()

if(PROJECT_IS_TOP_LEVEL)
  include(cmake/install.cmake)
  include(cmake/package.cmake)
else()
  set_target_properties(pinna_cli PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

if(PINNA_TESTS)
  enable_testing()
  add_subdirectory(examples)
  add_subdirectory(tests)
  add_subdirectory(bench)
  add_subdirectory(fuzz)
endif()
