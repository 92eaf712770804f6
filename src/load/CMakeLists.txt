pinna_layer(load
  drr_notice.c
  engine.c
  excerpt.c
  head.c
  headphones.c
  hrtf.c
  notices.c
  scene.c
  sound.c
  track_choices.c
)
set_source_files_properties(hrtf.c PROPERTIES COMPILE_DEFINITIONS
                            PINNA_DEFAULT_HRTF="${PINNA_DEFAULT_HRTF}")
