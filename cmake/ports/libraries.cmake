# Points pkg-config at the libraries that scripts/build-port-libraries makes for a port, and away
# from this machine's own. To use others, set PKG_CONFIG_LIBDIR before the first run of CMake.
macro(pinna_find_libraries_in)
  if(DEFINED ENV{PKG_CONFIG_LIBDIR})
    set(PINNA_PKG_CONFIG_LIBDIR "$ENV{PKG_CONFIG_LIBDIR}" CACHE STRING "Where pkg-config looks")
  else()
    string(JOIN ":" pinna_folders ${ARGN})
    set(PINNA_PKG_CONFIG_LIBDIR "${pinna_folders}" CACHE STRING "Where pkg-config looks")
  endif()
  set(ENV{PKG_CONFIG_LIBDIR} "${PINNA_PKG_CONFIG_LIBDIR}")
  unset(ENV{PKG_CONFIG_PATH})
endmacro()

get_filename_component(PINNA_PORTS_FOLDER ${CMAKE_CURRENT_LIST_DIR}/../../build-ports ABSOLUTE)
