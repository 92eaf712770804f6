# Toolchain: Linux on arm64, with Debian's own libraries for it. Programs run under qemu-user.
include(${CMAKE_CURRENT_LIST_DIR}/libraries.cmake)

set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(CMAKE_C_COMPILER aarch64-linux-gnu-gcc)
set(CMAKE_LIBRARY_ARCHITECTURE aarch64-linux-gnu)
set(CMAKE_SYSROOT ${PINNA_PORTS_FOLDER}/arm64/libraries)
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-aarch64 -L ${CMAKE_SYSROOT})

set(ENV{PKG_CONFIG_SYSROOT_DIR} ${CMAKE_SYSROOT})
pinna_find_libraries_in(${CMAKE_SYSROOT}/usr/lib/aarch64-linux-gnu/pkgconfig
                        ${CMAKE_SYSROOT}/usr/share/pkgconfig)
