#include "live/asking.h"

#include "live/studio.h"
#include "platform/clock.h"

bool try_command(live_session *session, const char *name, const char *rest) {
    char *body = (char *)formatted("{'name': '%s'%s%s}", name, rest ? ", " : "", rest ? rest : "");
    for (char *letter = body; *letter; letter++)
        if (*letter == '\'')
            *letter = '"';

    json_t *request = json_loads(body, 0, NULL);
    assert_non_null(request);
    bool is_obeyed = api_obey(&session->desk, request);
    json_decref(request);
    return is_obeyed;
}

void give_command(live_session *session, const char *name, double value) {
    assert_true(try_command(session, name, formatted("'value': %.17g", value)));
}

void give_track_command(live_session *session, const char *name, double value, int track) {
    assert_true(try_command(session, name, formatted("'value': %g, 'track': %d", value, track)));
}

const char *text_at(json_t *answer, const char *path) {
    json_t *value = answer;
    char *rest = arena_copy_text(&test_pool, path);
    for (char *step = strtok_r(rest, ".", &rest); step; step = strtok_r(NULL, ".", &rest)) {
        if (json_is_array(value))
            value = json_array_get(value, strtoul(step, NULL, 10));
        else
            value = json_object_get(value, step);
    }

    const char *words = "absent";
    if (json_is_string(value)) {
        words = formatted("%s", json_string_value(value));
    } else if (value) {
        char *json = json_dumps(value, JSON_ENCODE_ANY | JSON_COMPACT);
        words = formatted("%s", json);
        free(json);
    }
    json_decref(answer);
    return words;
}

double member_number(json_t *answer, const char *path) {
    const char *words = text_at(answer, path);
    char *end = NULL;
    double number = strtod(words, &end);
    if (end == words)
        fail_msg("%s is %s, and no number", path, words);
    return number;
}

static bool is_at_work(const desk *target) {
    bool is_reading = target->survey && !target->is_surveyed;
    return is_reading || switcher_is_preparing(&target->switcher) ||
           desk_match_of(target) == DESK_MATCH_MEASURING;
}

void await_desk(live_session *session) {
    diag log = {0};
    double began_s = clock_now_s();

    desk_poll(&session->desk, &log);
    while (is_at_work(&session->desk)) {
        be_patient(began_s, "the desk");
        clock_sleep_s(0.001);
        desk_poll(&session->desk, &log);
    }
}
