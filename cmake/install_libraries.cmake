# The libraries, their headers, and what pkg-config and CMake find them by.
include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/pinna)

# Its paths start from its own folder, so that it holds under any prefix.
function(pinna_install_pc pc_name pc_description pc_libraries)
  file(RELATIVE_PATH pc_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  list(TRANSFORM PINNA_SYSTEM_LIBRARIES PREPEND -l REGEX "^[^-]" OUTPUT_VARIABLE system_flags)
  list(APPEND pc_libraries ${system_flags})
  list(JOIN pc_libraries " " pc_private)
  configure_file(${PROJECT_SOURCE_DIR}/cmake/pinna.pc.in ${pc_name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${pc_name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

install(TARGETS pinna_engine pinna_engine_archive EXPORT pinna)
pinna_install_pc(pinna-engine "Pinna's real-time engine, without files" "${PINNA_ENGINE_LIBRARIES_LDFLAGS}")
if(NOT PINNA_ENGINE_ONLY)
  install(TARGETS pinna pinna_archive EXPORT pinna)
  pinna_install_pc(pinna "${PROJECT_DESCRIPTION}" "${PINNA_LIBRARIES_LDFLAGS}")
endif()

install(DIRECTORY include/pinna TYPE INCLUDE)
install(EXPORT pinna NAMESPACE pinna:: FILE pinnaConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(pinnaConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/pinnaConfigVersion.cmake DESTINATION ${package_folder})
