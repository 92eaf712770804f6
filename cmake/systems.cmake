# What the build must do differently on each system. src/platform/ has the differences in the code.
#
#   PINNA_SYSTEM_LIBRARIES   what the libraries need of the system, as the linker's arguments
#   PINNA_HAS_SHARED         whether it has shared libraries
#   PINNA_LINK_ONLY_NEEDED   the linker's options that leave out libraries which nothing calls
#   PINNA_LINK_CLOSED        those that refuse a shared library with a call that it cannot answer
add_compile_definitions(_FILE_OFFSET_BITS=64)
set(PINNA_HAS_SHARED ON)

if(EMSCRIPTEN)
  # Asking for threads would make every program need shared memory.
  set(PINNA_SYSTEM_LIBRARIES m)
  set(PINNA_HAS_SHARED OFF)
elseif(WIN32)
  set(PINNA_SYSTEM_LIBRARIES m)

  # The printf of msvcrt.dll lacks %zu, and its snprintf may leave a text without its end.
  add_compile_definitions(__USE_MINGW_ANSI_STDIO=1)

  # GCC does not align the stack for AVX on Windows, and yet moves vectors to it with instructions
  # that need that (its bug 54412). The assembler, from binutils 2.38, can put others in their place.
  if(CMAKE_C_COMPILER_ID STREQUAL "GNU")
    add_compile_options(-Wa,-muse-unaligned-vector-move)

    # MinGW's isfinite() and its kin raise this on every double, from a branch that is not taken.
    add_compile_options(-Wno-float-conversion)

    # So that the DLL needs no other beside it.
    add_link_options(-static-libgcc)
  endif()
elseif(APPLE)
  set(PINNA_SYSTEM_LIBRARIES iconv)
  set(PINNA_LINK_ONLY_NEEDED LINKER:-dead_strip_dylibs)
else()
  set(PINNA_SYSTEM_LIBRARIES -pthread m ${CMAKE_DL_LIBS})
  set(PINNA_LINK_ONLY_NEEDED LINKER:--as-needed)
  set(PINNA_LINK_CLOSED LINKER:--no-undefined)
endif()

set(CMAKE_POSITION_INDEPENDENT_CODE ${PINNA_HAS_SHARED})
if(NOT EMSCRIPTEN AND NOT WIN32)
  find_package(Threads REQUIRED)
endif()
