# What live playback needs of the system. It is apart from the platform layer, so that the libraries
# do not carry it.
add_library(pinna_platform_live STATIC
  alarm.c
  file_lock.c
  folder_listing.c
  keyboard.c
  null_device.c
  polling.c
  sockets.c
  stoppable_thread.c
)
target_compile_definitions(pinna_platform_live PRIVATE _GNU_SOURCE)
target_compile_options(pinna_platform_live PRIVATE ${PINNA_WARNINGS})
target_include_directories(pinna_platform_live PUBLIC ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(pinna_platform_live PRIVATE Threads::Threads)
