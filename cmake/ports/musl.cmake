# Toolchain: Linux with musl as its C library, on this machine's processor.
set(CMAKE_C_COMPILER musl-gcc)

# This machine's own libraries and headers are made for glibc.
set(CMAKE_FIND_USE_CMAKE_SYSTEM_PATH OFF)

include(${CMAKE_CURRENT_LIST_DIR}/libraries.cmake)
pinna_find_libraries_in(${PINNA_PORTS_FOLDER}/musl/libraries/lib/pkgconfig)
