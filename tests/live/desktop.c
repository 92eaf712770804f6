#include "live/desktop.h"

#include <unistd.h>

#include "platform/clock.h"

static pid_t bus;
static pid_t session_manager;

bool desktop_is_installed(const char *others) {
    return system(formatted("for name in dbus-daemon pipewire wireplumber pw-metadata %s; do "
                            "command -v $name >/dev/null || exit 1; done",
                            others)) == 0;
}

static void add_suppressions(const char *variable, const char *file) {
    const char *options = getenv(variable);

    setenv(variable,
           formatted("%s print_suppressions=0 suppressions='%s/tests/live/%s'",
                     options ? options : "", PINNA_SOURCE, file),
           1);
}

void desktop_add_suppressions(void) {
    add_suppressions("TSAN_OPTIONS", "pipewire_races.supp");
    add_suppressions("LSAN_OPTIONS", "pipewire_leaks.supp");
}

void desktop_isolate(void) {
    static const char *const folders[] = {"HOME", "PIPEWIRE_RUNTIME_DIR", "XDG_CONFIG_HOME",
                                          "XDG_RUNTIME_DIR", "XDG_STATE_HOME"};
    char *here = getcwd(NULL, 0);
    const char *address = formatted("unix:path=%s/bus", here);

    for (size_t i = 0; i < COUNT_OF(folders); i++)
        setenv(folders[i], here, 1);
    setenv("DBUS_SESSION_BUS_ADDRESS", address, 1);
    setenv("DBUS_SYSTEM_BUS_ADDRESS", address, 1);

    /* By its plain name, a client would go on to look for a system-wide server. */
    setenv("PIPEWIRE_REMOTE", formatted("%s/pipewire-0", here), 1);
    free(here);
}

static void await_file(const char *path) {
    for (double began_s = clock_now_s(); access(path, F_OK) != 0;)
        be_patient(began_s, path);
}

pid_t desktop_open(void) {
    desktop_isolate();
    bus = process_start("dbus-daemon --session --address \"$DBUS_SESSION_BUS_ADDRESS\"");
    await_file("bus");

    pid_t server = process_start("pipewire");
    await_file("pipewire-0");
    session_manager = process_start("wireplumber");
    return server;
}

void desktop_restart_session_manager(void) {
    process_end(&session_manager);
    session_manager = process_start("wireplumber");
}

void desktop_close(void) {
    process_end(&session_manager);
    process_end(&bus);

    /* The session manager would give the next test this one's volumes and default. */
    shell("rm -rf bus wireplumber");
}

void desktop_await(const char *line) {
    for (double began_s = clock_now_s(); shell("%s", line).status != 0;)
        be_patient(began_s, line);
}

const char *desktop_query(const char *name, const char *query) {
    return formatted("pw-dump | jq -e '.[] | select(.info.props[\"node.name\"] == \"%s\") | %s'",
                     name, query);
}

void desktop_with_node(const char *name, const char *line) {
    desktop_await(formatted("id=$(%s) && %s", desktop_query(name, ".id"), line));
}

void desktop_plug(const char *name, const char *description, int priority) {
    desktop_await(formatted("pw-cli create-node adapter '{ factory.name=support.null-audio-sink "
                            "node.name=%s node.description=\"%s\" priority.session=%d "
                            "media.class=Audio/Sink object.linger=true audio.position=[FL FR] }'",
                            name, description, priority));
    desktop_await(formatted("pw-link -i | grep %s:playback_FR", name));
}

void desktop_set_default(const char *name) {
    desktop_with_node(name, "wpctl set-default $id");
    desktop_await(formatted("pw-metadata 0 default.audio.sink | grep '\"%s\"'", name));
}
