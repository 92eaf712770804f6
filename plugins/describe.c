/* describe FOLDER BINARY: writes the bundle's Turtle files from the tables of ports.h. It runs as a
 * step of the build. */
#include <stdio.h>
#include <string.h>

#include "base/numeric.h"
#include "plugins/ports.h"

#define DESCRIPTION_FILE "pinna.ttl"

/* LV2 counts an even minor version above 0 as stable. It must rise when a port is added. */
enum { MINOR_VERSION = 2, MICRO_VERSION = 0 };

/* Three paths of the greatest length fit in this. */
enum { MESSAGE_BUFFER_BYTES = 16384 };

static const char PREFIXES[] = "@prefix atom: <http://lv2plug.in/ns/ext/atom#> .\n"
                               "@prefix doap: <http://usefulinc.com/ns/doap#> .\n"
                               "@prefix foaf: <http://xmlns.com/foaf/0.1/> .\n"
                               "@prefix log: <http://lv2plug.in/ns/ext/log#> .\n"
                               "@prefix lv2: <http://lv2plug.in/ns/lv2core#> .\n"
                               "@prefix patch: <http://lv2plug.in/ns/ext/patch#> .\n"
                               "@prefix pg: <http://lv2plug.in/ns/ext/port-groups#> .\n"
                               "@prefix pinna: <" PLUGIN_PREFIX "> .\n"
                               "@prefix pprops: <http://lv2plug.in/ns/ext/port-props#> .\n"
                               "@prefix pset: <http://lv2plug.in/ns/ext/presets#> .\n"
                               "@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .\n"
                               "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n"
                               "@prefix rsz: <http://lv2plug.in/ns/ext/resize-port#> .\n"
                               "@prefix state: <http://lv2plug.in/ns/ext/state#> .\n"
                               "@prefix units: <http://lv2plug.in/ns/extensions/units#> .\n"
                               "@prefix urid: <http://lv2plug.in/ns/ext/urid#> .\n"
                               "@prefix work: <http://lv2plug.in/ns/ext/worker#> .\n"
                               "@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .\n";

static const struct {
    const char *symbol;
    const char *name;
} CONTROL_GROUPS[CONTROL_GROUP_COUNT] = {
    [CONTROL_GROUP_SOURCE] = {"source", "Source"},
    [CONTROL_GROUP_SOUND] = {"sound", "Sound"},
    [CONTROL_GROUP_HEAD] = {"head", "Head"},
    [CONTROL_GROUP_TRACKER] = {"head_tracker", "Head tracker"},
};

static const struct {
    control_flag flag;
    const char *property;
} PORT_PROPERTIES[] = {
    {IS_INTEGER, "lv2:integer"},    {IS_TOGGLE, "lv2:toggled"},
    {IS_TRIGGER, "pprops:trigger"}, {IS_LOGARITHMIC, "pprops:logarithmic"},
    {IS_HIDDEN, "pprops:notOnGUI"}, {IS_LATENCY, "lv2:reportsLatency"},
};

static void write_port_start(FILE *out, const char *type, bool is_output, const char *symbol,
                             const char *name) {
    fprintf(out, "        a %s , %s ;\n", type, is_output ? "lv2:OutputPort" : "lv2:InputPort");
    fprintf(out, "        lv2:symbol \"%s\" ;\n", symbol);
    fprintf(out, "        lv2:name \"%s\" ;\n", name);
}

static void write_property(FILE *out, const char *property) {
    fprintf(out, "        lv2:portProperty %s ;\n", property);
}

static void write_audio_port(FILE *out, const plugin_model *model, port which) {
    bool is_output = which.role == PORT_EAR;
    const audio_port *row = is_output ? &EAR_PORTS[which.number] : &model->inputs[which.number];

    write_port_start(out, "lv2:AudioPort", is_output, row->symbol, row->name);
    fprintf(out, "        pg:group <%s#%s> ;\n", model->uri, is_output ? "ears" : "inputs");
    fprintf(out, "        lv2:designation %s ;\n", row->designation);
    if (!is_output)
        write_property(out, "lv2:connectionOptional");
}

static void write_message_port(FILE *out, port_role role) {
    if (role == PORT_REQUESTS)
        write_port_start(out, "atom:AtomPort", false, "control", "Control");
    else
        write_port_start(out, "atom:AtomPort", true, "notify", "Notify");

    fprintf(out, "        atom:bufferType atom:Sequence ;\n");
    fprintf(out, "        atom:supports patch:Message ;\n");
    fprintf(out, "        lv2:designation lv2:control ;\n");
    fprintf(out, "        rsz:minimumSize %d ;\n", MESSAGE_BUFFER_BYTES);
    write_property(out, "lv2:connectionOptional");
}

static void write_choices(FILE *out, const control_port *row) {
    write_property(out, "lv2:integer");
    write_property(out, "lv2:enumeration");
    for (size_t value = 0; value < MOST_CHOICES && row->choices[value]; value++)
        fprintf(out, "        lv2:scalePoint [ rdfs:label \"%s\" ; rdf:value %zu ] ;\n",
                row->choices[value], value);
}

static void write_control_port(FILE *out, const plugin_model *model, const control_port *row) {
    write_port_start(out, "lv2:ControlPort", row->flags & IS_OUTPUT, row->symbol, row->name);
    fprintf(out, "        rdfs:comment \"%s\" ;\n", row->comment);
    fprintf(out, "        lv2:minimum %g ;\n", row->lowest);
    fprintf(out, "        lv2:maximum %g ;\n", row->highest);
    fprintf(out, "        lv2:default %g ;\n", row->usual);

    if (row->group != CONTROL_GROUP_NONE)
        fprintf(out, "        pg:group <%s#%s> ;\n", model->uri, CONTROL_GROUPS[row->group].symbol);
    if (row->unit)
        fprintf(out, "        units:unit %s ;\n", row->unit);
    if (row->designation)
        fprintf(out, "        lv2:designation %s ;\n", row->designation);
    if (row->choices[0])
        write_choices(out, row);

    write_property(out, "lv2:connectionOptional");
    for (size_t i = 0; i < COUNT_OF(PORT_PROPERTIES); i++)
        if (row->flags & PORT_PROPERTIES[i].flag)
            write_property(out, PORT_PROPERTIES[i].property);
}

static void write_ports(FILE *out, const plugin_model *model) {
    for (size_t index = 0;; index++) {
        port which = plugin_port_at(model, index);
        if (which.role == PORT_NONE)
            return;

        fprintf(out, "    lv2:port [\n");
        if (which.role == PORT_INPUT || which.role == PORT_EAR)
            write_audio_port(out, model, which);
        else if (which.role == PORT_CONTROL)
            write_control_port(out, model, &CONTROL_PORTS[which.number]);
        else
            write_message_port(out, which.role);
        fprintf(out, "        lv2:index %zu\n    ] ;\n", index);
    }
}

static void write_group(FILE *out, const plugin_model *model, const char *symbol, const char *name,
                        const char *types) {
    fprintf(out, "\n<%s#%s>\n    a %s ;\n", model->uri, symbol, types);
    fprintf(out, "    lv2:symbol \"%s\" ;\n", symbol);

    /* Some hosts look for the one, and some for the other. */
    fprintf(out, "    lv2:name \"%s\" ;\n    rdfs:label \"%s\" .\n", name, name);
}

static bool has_group(const plugin_model *model, control_group group) {
    for (control_id id = 0; id < CONTROL_COUNT; id++)
        if (CONTROL_PORTS[id].group == group && plugin_has_control(model, id))
            return true;
    return false;
}

static void write_groups(FILE *out, const plugin_model *model) {
    write_group(out, model, "inputs", "Inputs", "pg:InputGroup");
    fprintf(out, "<%s#inputs> a %s .\n", model->uri, model->group_class);
    write_group(out, model, "ears", "Headphones", "pg:OutputGroup , pg:StereoGroup");
    fprintf(out, "<%s#ears> pg:source <%s#inputs> .\n", model->uri, model->uri);

    for (control_group group = CONTROL_GROUP_SOURCE; group < CONTROL_GROUP_COUNT; group++)
        if (has_group(model, group))
            write_group(out, model, CONTROL_GROUPS[group].symbol, CONTROL_GROUPS[group].name,
                        "pg:Group");

    for (size_t i = 0; i < model->input_count; i++) {
        const audio_port *input = &model->inputs[i];
        if (strncmp(input->designation, "pinna:", strlen("pinna:")) == 0)
            fprintf(out, "%s a lv2:Channel ; rdfs:label \"%s\" .\n", input->designation,
                    input->name);
    }
}

static void write_plugin(FILE *out, const plugin_model *model) {
    write_groups(out, model);

    fprintf(out, "\n<%s>\n    a lv2:Plugin , lv2:SpatialPlugin ;\n", model->uri);
    fprintf(out, "    doap:name \"%s\" ;\n", model->name);
    fprintf(out, "    rdfs:comment \"%s\" ;\n", model->comment);
    fprintf(out, "    lv2:project pinna:project ;\n");
    fprintf(out, "    lv2:minorVersion %d ;\n", MINOR_VERSION);
    fprintf(out, "    lv2:microVersion %d ;\n", MICRO_VERSION);
    fprintf(out, "    lv2:optionalFeature lv2:hardRTCapable , log:log , state:threadSafeRestore ,\n"
                 "        urid:map , work:schedule ;\n");
    fprintf(out, "    lv2:extensionData state:interface , work:interface ;\n");

    for (file_id id = 0; id < FILE_ID_COUNT; id++)
        if (plugin_has_file(model, id))
            fprintf(out, "    patch:writable <%s> ;\n", FILE_PARAMETERS[id].uri);
    write_ports(out, model);

    fprintf(out, "    pg:mainInput <%s#inputs> ;\n", model->uri);
    fprintf(out, "    pg:mainOutput <%s#ears> .\n", model->uri);
}

static void write_description(FILE *out) {
    fprintf(out, "\npinna:project\n    a doap:Project ;\n    doap:name \"Pinna\" ;\n"
                 "    doap:license <http://opensource.org/licenses/MIT> ;\n"
                 "    doap:maintainer [ a foaf:Person ; foaf:name \"Pinna\" ] .\n");

    for (file_id id = 0; id < FILE_ID_COUNT; id++) {
        const file_parameter *row = &FILE_PARAMETERS[id];
        fprintf(out, "\n<%s>\n    a lv2:Parameter ;\n    rdfs:range atom:Path ;\n", row->uri);
        fprintf(out, "    rdfs:label \"%s\" ;\n", row->name);
        fprintf(out, "    rdfs:comment \"%s\" .\n", row->comment);
    }

    fprintf(out, "\n<%s>\n    a rdf:Property ;\n", STATE_VERSION_URI);
    fprintf(out, "    rdfs:label \"The version of the saved state\" .\n");
    for (size_t i = 0; i < PLUGIN_COUNT; i++)
        write_plugin(out, &PLUGIN_MODELS[i]);
}

/* A host's file chooser can replace a file and seldom clear it, so a preset does that. */
static void write_preset(FILE *out, const plugin_model *model) {
    fprintf(out, "\n<%s#noFiles>\n    a pset:Preset ;\n", model->uri);
    fprintf(out, "    lv2:appliesTo <%s> ;\n", model->uri);
    fprintf(out, "    rdfs:label \"No files\" ;\n");
    fprintf(out, "    rdfs:comment \"Forgets the chosen files, and leaves the controls.\" ;\n");
    fprintf(out, "    state:state [ <%s> \"%d\"^^xsd:int ] .\n", STATE_VERSION_URI, STATE_VERSION);
}

static void write_manifest(FILE *out, const char *binary) {
    for (size_t i = 0; i < PLUGIN_COUNT; i++) {
        fprintf(out, "\n<%s>\n    a lv2:Plugin ;\n", PLUGIN_MODELS[i].uri);
        fprintf(out, "    lv2:binary <%s> ;\n    rdfs:seeAlso <" DESCRIPTION_FILE "> .\n", binary);
        write_preset(out, &PLUGIN_MODELS[i]);
    }
}

/* NULL on failure. */
static FILE *start_file(const char *folder, const char *name) {
    char path[FILENAME_MAX];
    snprintf(path, sizeof path, "%s/%s", folder, name);

    FILE *out = fopen(path, "w");
    if (out)
        fputs(PREFIXES, out);
    else
        perror(path);
    return out;
}

static bool finish_file(FILE *out) {
    bool is_written = !ferror(out);
    return fclose(out) == 0 && is_written;
}

int main(int argc, char **argv) {
    if (argc != 3) {
        fprintf(stderr, "usage: describe FOLDER BINARY\n");
        return 2;
    }

    FILE *manifest = start_file(argv[1], "manifest.ttl");
    if (!manifest)
        return 1;
    write_manifest(manifest, argv[2]);
    if (!finish_file(manifest))
        return 1;

    FILE *description = start_file(argv[1], DESCRIPTION_FILE);
    if (!description)
        return 1;
    write_description(description);
    return finish_file(description) ? 0 : 1;
}
