# The headers and the files beside them serve every system. The rest comes from the system's own
# folder, or from absent/ for what a system cannot do.
set(sources files.c memory.c pages.c processor.c threads.c)

if(WIN32)
  list(APPEND sources
    absent/child.c
    windows/clock.c
    windows/code_page.c
    windows/draft.c
    windows/environment.c
    windows/files.c
    windows/library_lock.c
    windows/semaphore.c
    windows/system_text.c
    windows/threads.c
    windows/win32.c
  )
  # Windows 7 and later.
  set(PINNA_SYSTEM_DEFINITIONS _WIN32_WINNT=0x0601 WIN32_LEAN_AND_MEAN)
else()
  list(APPEND sources posix/clock.c posix/code_page.c posix/draft.c posix/files.c posix/system_text.c)
endif()

if(EMSCRIPTEN)
  list(APPEND sources absent/child.c absent/libraries.c absent/threads.c)

  # Emscripten declares nearly all of Linux and carries out little of it, so it is not asked.
  set(PINNA_SYSTEM_DEFINITIONS _XOPEN_SOURCE=700)
  set(PINNA_FEATURES HAVE_FMEMOPEN HAVE_ICONV)
elseif(NOT WIN32)
  list(APPEND sources
    posix/child.c
    posix/environment.c
    posix/library_lock.c
    posix/linked_function.c
    posix/threads.c
  )
  if(APPLE)
    list(APPEND sources macos/semaphore.c)
  else()
    list(APPEND sources posix/semaphore.c)
  endif()
  include(posix/features.cmake)
endif()

pinna_layer(platform ${sources})
target_compile_definitions(pinna_layer_platform PRIVATE ${PINNA_SYSTEM_DEFINITIONS} ${PINNA_FEATURES})
