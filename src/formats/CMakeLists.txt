pinna_layer(formats
  audio/audio_input.c
  audio/faults.c
  audio/output_mark.c
  audio/sndfile_decoder.c
  audio/sndfile_input.c
  audio/caf/caf.c
  audio/caf/caf_pcm.c
  audio/caf/core_audio.c
  audio/caf/layout_tags.c
  audio/channels/ambisonic.c
  audio/channels/choice.c
  audio/channels/map.c
  audio/channels/notes.c
  audio/channels/sources.c
  audio/channels/track_names.c
  audio/film/codecs.c
  audio/film/decoder.c
  audio/film/decoder_command.c
  audio/film/ffmpeg.c
  audio/film/ffprobe.c
  audio/film/film.c
  audio/film/layouts.c
  audio/film/log_faults.c
  audio/film/objects.c
  audio/film/preview.c
  audio/film/sa3d.c
  audio/film/streams.c
  audio/film/timestamps.c
  audio/film/track_choice.c
  audio/flac/tags.c
  audio/ogg/headers.c
  audio/ogg/ogg.c
  audio/ogg/pages.c
  audio/riff/bitstream.c
  audio/riff/data_size.c
  audio/riff/format.c
  audio/riff/ixml.c
  audio/riff/recover.c
  audio/riff/riff.c
  audio/riff/side_chunks.c
  audio/riff/wave.c
  file/bytes.c
  file/chunk.c
  file/input_file.c
  file/sniff.c
  file/temporary.c
  file/text_file.c
  output/audio_output.c
  output/audio_sink.c
  output/file_content.c
  output/film_covers.c
  output/film_output.c
  output/master.c
  output/master_xml.c
  output/output_file.c
  output/output_rule.c
  responses/capsule.c
  responses/room_channels.c
  responses/room_wave.c
  responses/eq/commands.c
  responses/eq/curve.c
  responses/eq/eq_file.c
  responses/eq/filter.c
  responses/eq/level_rows.c
  responses/eq/levels.c
  responses/eq/parameters.c
  responses/eq/rew_table.c
  responses/eq/words.c
  responses/sofa/directions.c
  responses/sofa/headphones.c
  responses/sofa/poses.c
  responses/sofa/positions.c
  responses/sofa/responses.c
  responses/sofa/room.c
  responses/sofa/room_grid.c
  responses/sofa/shape.c
  responses/sofa/sofa.c
  responses/sofa/transfer.c
  responses/sofa/write.c
  scene/audio_file.c
  scene/layout_names.c
  scene/plain_layout.c
  scene/scene_file.c
  scene/shifter.c
  scene/tracks.c
  scene/wave_scene.c
  scene/adm/audit.c
  scene/adm/blocks.c
  scene/adm/builder.c
  scene/adm/chna.c
  scene/adm/common.c
  scene/adm/dbmd.c
  scene/adm/document.c
  scene/adm/ears.c
  scene/adm/elements.c
  scene/adm/formats.c
  scene/adm/hoa.c
  scene/adm/items.c
  scene/adm/links.c
  scene/adm/matrix.c
  scene/adm/mixture.c
  scene/adm/parse_state.c
  scene/adm/parser.c
  scene/adm/placement.c
  scene/adm/screen.c
  scene/adm/select.c
  scene/adm/times.c
  scene/adm/timing.c
  scene/adm/values.c
  scene/adm/xml.c
  scene/adm/xml_parallel.c
  scene/adm/xml_stream.c
  scene/damf/set_files.c
  scene/damf/set_names.c
  tables/csv.c
  tables/csv_angles.c
  tables/csv_cells.c
  tables/csv_header.c
  tables/head_recording.c
  tables/head_walk.c
  tables/speaker_json.c
  tables/speaker_layout.c
)

if(PINNA_NETCDF)
  target_sources(pinna_layer_formats PRIVATE responses/sofa/container.c responses/sofa/netcdf_file.c)
else()
  target_sources(pinna_layer_formats PRIVATE responses/sofa/netcdf_absent.c)
endif()

if(PINNA_HAS_OPUS)
  target_sources(pinna_layer_formats PRIVATE audio/ogg/projection.c)
else()
  target_sources(pinna_layer_formats PRIVATE audio/ogg/projection_absent.c)
endif()

if(PINNA_HAS_FLAC)
  target_sources(pinna_layer_formats PRIVATE audio/flac/decoder.c)
else()
  target_sources(pinna_layer_formats PRIVATE audio/flac/decoder_absent.c)
endif()

if(PINNA_HAS_YAML)
  target_sources(pinna_layer_formats PRIVATE
    scene/damf/automation.c
    scene/damf/bare_names.c
    scene/damf/bed.c
    scene/damf/damf.c
    scene/damf/event.c
    scene/damf/manifest.c
    scene/damf/metadata.c
    scene/damf/yaml_stream.c
  )
else()
  target_sources(pinna_layer_formats PRIVATE scene/damf/damf_absent.c)
endif()

# The fields of a header are all read as 64 bits, though few have more than 32.
if(CMAKE_SIZEOF_VOID_P EQUAL 4 AND CMAKE_C_COMPILER_ID MATCHES "Clang")
  target_compile_options(pinna_layer_formats PRIVATE -Wno-shorten-64-to-32)
endif()
