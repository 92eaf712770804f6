#include "formats/output/film_covers.h"

#include "formats/audio/film/codecs.h"
#include "formats/file/temporary.h"

static bool extract(const film_track *source, const film_stream *stream, int fd, diag *log) {
    ffmpeg_run run;
    ffmpeg_begin(&run);
    film_add_input(&run, &source->contents, source->file);
    ffmpeg_add(&run, "-map 0:%zu -c copy -frames 1 -f rawvideo", stream->index);
    ffmpeg_add_output(&run, fd);

    bool is_done = ffmpeg_start(&run) && ffmpeg_finish(&run);
    ffmpeg_close(&run);
    if (!is_done)
        return FAIL(log, PINNA_ERROR_OUTPUT, "cannot copy the film's cover: %s", run.reason);
    return true;
}

bool film_covers_extract(film_covers *self, const film_track *source, diag *log) {
    for (size_t i = 0; i < source->contents.stream_count; i++) {
        const film_stream *stream = &source->contents.streams[i];
        if (stream->kind != STREAM_COVER)
            continue;
        if (self->count == MOST_FILM_COVERS || !codec_is_among(stream, "mjpeg png")) {
            diag_warn(log, "stream %zu (a cover) is left out; up to %d are kept, as JPEG or PNG",
                      i + 1, MOST_FILM_COVERS);
            continue;
        }

        int fd = temporary_file_open(log);
        if (fd == NO_FILE)
            return false;
        self->streams[self->count] = stream;
        self->files[self->count] = fd;
        self->count++;
        if (!extract(source, stream, fd, log))
            return false;
    }
    return true;
}

void film_covers_attach(const film_covers *self, ffmpeg_run *run, size_t stream_count) {
    for (size_t i = 0; i < self->count; i++) {
        const film_stream *stream = self->streams[i];
        bool is_png = codec_is_among(stream, "png");
        const char *usual_name = is_png ? "cover.png" : "cover.jpg";
        char name_tag[FFMPEG_LINE_BYTES];
        text_format(name_tag, sizeof name_tag, "filename=%s",
                    stream->file_name[0] ? stream->file_name : usual_name);

        size_t index = stream_count + i;
        ffmpeg_add_attachment(run, self->files[i]);
        ffmpeg_add(run, "-metadata:s:%zu mimetype=image/%s", index, is_png ? "png" : "jpeg");
        ffmpeg_add(run, "-metadata:s:%zu", index);
        ffmpeg_add_whole(run, name_tag);
    }
}

void film_covers_close(film_covers *self) {
    for (size_t i = 0; i < self->count; i++)
        file_close(self->files[i]);
    self->count = 0;
}
