#include "formats/audio/film/ffprobe.h"

#include <math.h>
#include <string.h>

#include "base/limits.h"
#include "base/number.h"

static json_t *parse_answer(ffmpeg_run *run, const text *answer) {
    json_t *parsed = NULL;
    if (answer->data && !answer->failed)
        parsed = json_loadb(answer->data, answer->length, JSON_ALLOW_NUL, NULL);
    if (!parsed)
        text_format(run->reason, sizeof run->reason, "ffprobe's answer cannot be read");
    return parsed;
}

static json_t *collect_answer(ffmpeg_run *run) {
    text answer = {0};
    char piece[1 << 14];
    size_t got = ffmpeg_read_some(run, piece, sizeof piece);
    while (got > 0 && answer.length < LIMIT_TABLE_BYTES) {
        text_add_bytes(&answer, piece, got);
        got = ffmpeg_read_some(run, piece, sizeof piece);
    }

    json_t *parsed = ffmpeg_finish(run) ? parse_answer(run, &answer) : NULL;
    text_free(&answer);
    return parsed;
}

json_t *ffprobe_ask(ffmpeg_run *run) {
    json_t *answer = ffmpeg_start(run) ? collect_answer(run) : NULL;
    ffmpeg_close(run);
    return answer;
}

const char *ffprobe_text(const json_t *object, const char *key) {
    const char *value = json_string_value(json_object_get(object, key));
    return value && strcmp(value, "unknown") != 0 ? value : "";
}

double ffprobe_number(const json_t *object, const char *key) {
    const json_t *value = json_object_get(object, key);
    if (json_is_number(value))
        return json_number_value(value);

    double number = NAN;
    return number_parse(ffprobe_text(object, key), &number) ? number : NAN;
}

int ffprobe_count(const json_t *object, const char *key) {
    double value = ffprobe_number(object, key);
    return value > 0 && value < INT32_MAX ? (int)value : 0;
}

const char *ffprobe_tag(const json_t *object, const char *name) {
    json_t *tags = json_object_get(object, "tags");
    for (void *tag = json_object_iter(tags); tag; tag = json_object_iter_next(tags, tag))
        if (text_same(json_object_iter_key(tag), name))
            return ffprobe_text(tags, json_object_iter_key(tag));
    return "";
}
