/* Telling formats apart by their first bytes. */
#ifndef PINNA_FORMATS_FILE_SNIFF_H
#define PINNA_FORMATS_FILE_SNIFF_H

#include "formats/file/input_file.h"

typedef enum file_kind { FILE_WAVE, FILE_SOFA, FILE_OTHER } file_kind;

file_kind sniff_kind(input_file *file);

/* By its first bytes, or by its name. */
bool sniff_is_sofa(const char *path);

/* A WAV file by its first bytes, or any audio file by its name. */
bool sniff_is_audio(const char *path);

/* Fails, with what to do instead, for a file that people try and that holds no audio. */
bool sniff_refuse_known(input_file *file, diag *log);

#endif
