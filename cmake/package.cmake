# `cpack -G DEB`
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Pinna contributors")
set(CPACK_PACKAGE_DESCRIPTION
    "Renders Dolby Atmos masters (ADM-BWF and .atmos), films, surround files,\nAmbisonics and microphone rings for headphones.\nIt holds the command, the LV2 plug-ins and the C library.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION sound)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
# What no linker sees: the default HRTF, and a library that is opened when it is needed.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libmysofa1, liblapacke")
# Films and compressed audio are read by its programs.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "ffmpeg")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "parallel, pipewire")
set(CPACK_PRE_BUILD_SCRIPTS ${PROJECT_SOURCE_DIR}/cmake/debian_folders.cmake)
include(CPack)
