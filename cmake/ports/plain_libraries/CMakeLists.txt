# Builds one static library from unpacked sources, with its pkg-config file. These libraries' own CMake
# files need C++, insist on a shared library, install no such file, or take minutes to ask Emscripten
# what is known here: every port is little-endian, and has C99 and MinGW's or musl's POSIX.
#
#   cmake -DPACKAGE=qhull -DSOURCE=FOLDER ...
cmake_minimum_required(VERSION 3.21)
project(plain_library LANGUAGES C)

function(plain_library module)
  cmake_parse_arguments(PARSE_ARGV 1 ARG "" "HEADER_FOLDER" "SOURCES;LEFT_OUT;HEADERS;INCLUDES;DEFINITIONS")
  foreach(paths ARG_SOURCES ARG_HEADERS ARG_INCLUDES)
    list(TRANSFORM ${paths} PREPEND ${SOURCE}/)
  endforeach()
  file(GLOB sources ${ARG_SOURCES})
  foreach(pattern ${ARG_LEFT_OUT})
    list(FILTER sources EXCLUDE REGEX "/${pattern}\\.c$")
  endforeach()
  file(GLOB headers ${ARG_HEADERS})

  add_library(${PACKAGE} STATIC ${sources})
  target_include_directories(${PACKAGE} PRIVATE ${PROJECT_BINARY_DIR} ${ARG_INCLUDES})
  target_compile_definitions(${PACKAGE} PRIVATE ${ARG_DEFINITIONS})
  set_target_properties(${PACKAGE} PROPERTIES PREFIX lib OUTPUT_NAME ${module})
  install(TARGETS ${PACKAGE} DESTINATION lib)
  install(FILES ${headers} DESTINATION include/${ARG_HEADER_FOLDER})

  configure_file(module.pc.in ${module}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${module}.pc DESTINATION lib/pkgconfig)
endfunction()

if(PACKAGE STREQUAL "qhull")
  plain_library(qhull_r SOURCES src/libqhull_r/*.c HEADERS src/libqhull_r/*.h
                HEADER_FOLDER libqhull_r INCLUDES src)
elseif(PACKAGE STREQUAL "zlib")
  plain_library(zlib SOURCES *.c HEADERS zlib.h zconf.h DEFINITIONS HAVE_UNISTD_H)
elseif(PACKAGE STREQUAL "libebur128")
  plain_library(libebur128 SOURCES ebur128/ebur128.c HEADERS ebur128/ebur128.h INCLUDES ebur128/queue)
elseif(PACKAGE STREQUAL "libyaml")
  # Its header takes a library on Windows for a DLL unless it is told otherwise.
  set(users_flags -DYAML_DECLARE_STATIC)
  plain_library(yaml-0.1 SOURCES src/*.c HEADERS include/yaml.h INCLUDES include
                DEFINITIONS YAML_DECLARE_STATIC YAML_VERSION_STRING="0.2" YAML_VERSION_MAJOR=0
                            YAML_VERSION_MINOR=2 YAML_VERSION_PATCH=0)
elseif(PACKAGE STREQUAL "cmocka")
  # Its header would define uintptr_t again, and wrongly for WebAssembly.
  set(users_flags -D_UINTPTR_T)
  plain_library(cmocka SOURCES src/cmocka.c HEADERS include/cmocka.h INCLUDES include
                DEFINITIONS _UINTPTR_T HAVE_INTTYPES_H HAVE_MALLOC_H HAVE_SIGNAL_H HAVE_STRINGS_H)
elseif(PACKAGE STREQUAL "expat")
  # XML_DTD brings its guard against entities that expand without end.
  file(TOUCH ${PROJECT_BINARY_DIR}/expat_config.h)
  plain_library(expat SOURCES expat/lib/*.c HEADERS expat/lib/expat.h expat/lib/expat_external.h
                DEFINITIONS BYTEORDER=1234 XML_CONTEXT_BYTES=1024 XML_DTD=1 XML_GE=1 XML_NS=1
                            $<$<NOT:$<PLATFORM_ID:Windows>>:XML_DEV_URANDOM>)
elseif(PACKAGE STREQUAL "jansson")
  set(json_inline inline)
  foreach(feature long_long localeconv atomic_builtins sync_builtins)
    set(json_have_${feature} 1)
  endforeach()
  configure_file(${SOURCE}/src/jansson_config.h.in jansson_config.h @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/jansson_config.h DESTINATION include)
  file(TOUCH ${PROJECT_BINARY_DIR}/jansson_private_config.h)
  plain_library(jansson SOURCES src/*.c HEADERS src/jansson.h
                DEFINITIONS HAVE_ATOMIC_BUILTINS HAVE_GETPID HAVE_GETTIMEOFDAY HAVE_STDINT_H
                            HAVE_SYS_TIME_H HAVE_UNISTD_H)
elseif(PACKAGE STREQUAL "libsndfile")
  # Without the codecs of other libraries. What is not set here becomes 0.
  foreach(fact COMPILER_IS_GCC CPU_IS_LITTLE_ENDIAN HAVE_DECL_S_IRGRP HAVE_FSTAT HAVE_GETTIMEOFDAY
          HAVE_GMTIME HAVE_INTTYPES_H HAVE_LRINT HAVE_LRINTF HAVE_LSEEK HAVE_OPEN HAVE_READ
          HAVE_STDBOOL_H HAVE_STDINT_H HAVE_SYS_TIME_H HAVE_SYS_TYPES_H HAVE_UNISTD_H HAVE_WRITE)
    set(${fact} 1)
  endforeach()

  # With USE_WINDOWS_API it would close the handle behind a descriptor, and leak the descriptor.
  set(HAVE_IO_H ${WIN32})
  set(OS_IS_WIN32 ${WIN32})
  if(WIN32)
    add_compile_options("-DS_ISSOCK(mode)=0")
  endif()
  set(PACKAGE_NAME libsndfile)
  configure_file(${SOURCE}/src/config.h.cmake config.h)
  plain_library(sndfile SOURCES src/*.c src/ALAC/*.c src/G72x/*.c src/GSM610/*.c
                LEFT_OUT new windows test_[a-z_]+ g72x_test
                HEADERS include/sndfile.h INCLUDES include src
                DEFINITIONS _FILE_OFFSET_BITS=64 SIZEOF_INT64_T=8 SIZEOF_WCHAR_T=__SIZEOF_WCHAR_T__)
else()
  message(FATAL_ERROR "No recipe for \"${PACKAGE}\"")
endif()
