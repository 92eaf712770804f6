pinna_layer(platform
  child.c
  clock.c
  code_page.c
  draft.c
  environment.c
  files.c
  library_lock.c
  linked_function.c
  memory.c
  pages.c
  processor.c
  semaphore.c
  system_text.c
  threads.c
)

include(features.cmake)
target_compile_definitions(pinna_layer_platform PRIVATE ${PINNA_SYSTEM_DEFINITIONS} ${PINNA_FEATURES})
