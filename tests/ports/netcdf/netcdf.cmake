# libnetcdf needs HDF5, which does not cross-compile. Yet most tests of the engine give it an HRTF
# or a room as a SOFA file. So they link the library's real SOFA code, which takes the place of
# netcdf_absent.c, with a stand-in for libnetcdf that keeps to netCDF's simple classic format.
set(sofa ${PROJECT_SOURCE_DIR}/src/formats/responses/sofa)
target_sources(test_support PRIVATE ${sofa}/container.c ${sofa}/netcdf_file.c netcdf/calls.c netcdf/classic.c)

# Only its header is taken from this machine, and none of the others beside it.
execute_process(COMMAND nc-config --includedir OUTPUT_VARIABLE netcdf_headers
                OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
file(COPY ${netcdf_headers}/netcdf.h DESTINATION include)
target_include_directories(test_support SYSTEM PUBLIC ${CMAKE_CURRENT_BINARY_DIR}/include)

# The default HRTF is the real one, copied into that format, and the tests' own hrtf.c names the copy.
set(tested_hrtf ${CMAKE_CURRENT_BINARY_DIR}/default.sofa)
execute_process(COMMAND nccopy -k classic ${PINNA_DEFAULT_HRTF} ${tested_hrtf} COMMAND_ERROR_IS_FATAL ANY)
target_sources(test_support PRIVATE ${PROJECT_SOURCE_DIR}/src/load/hrtf.c)
target_compile_definitions(test_support PRIVATE PINNA_DEFAULT_HRTF="${tested_hrtf}")
