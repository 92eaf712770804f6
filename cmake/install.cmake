include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/pinna)

install(TARGETS pinna_cli)
install(TARGETS pinna pinna_archive EXPORT pinna)
install(DIRECTORY include/pinna TYPE INCLUDE)
install(EXPORT pinna NAMESPACE pinna:: FILE pinnaConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(pinnaConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/pinnaConfigVersion.cmake DESTINATION ${package_folder})

# Its paths start from its own folder, so that it holds under any prefix.
file(RELATIVE_PATH pc_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(JOIN PINNA_LIBRARIES_LDFLAGS " " pc_private)
configure_file(cmake/pinna.pc.in pinna.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/pinna.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

# The manual page is made from the command's own help, so it needs a command that can run here.
if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(OUTPUT pinna.1.gz DEPENDS pinna_cli share/make-manual share/pinna.1.in
                     COMMAND ${PROJECT_SOURCE_DIR}/share/make-manual $<TARGET_FILE:pinna_cli> pinna.1.gz)
  add_custom_target(pinna_manual ALL DEPENDS pinna.1.gz)
  install(FILES ${PROJECT_BINARY_DIR}/pinna.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()


install(FILES share/pinna.bash RENAME pinna DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES share/pinna.zsh RENAME _pinna DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/site-functions)
install(DIRECTORY docs examples TYPE DOC)
install(FILES README.md TYPE DOC)
install(FILES LICENSE RENAME copyright TYPE DOC)
