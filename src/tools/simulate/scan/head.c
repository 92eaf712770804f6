#include "tools/simulate/scan/head.h"

int head_point_decimals(const placed_head *head) {
    return 1 + (int)lroundf(log10f(head->frame.mm_per_unit));
}

point_text head_point_text(const placed_head *head, vec3 point_mm) {
    int decimals = head_point_decimals(head);
    vec3 point = frame_to_mesh(&head->frame, point_mm);

    point_text out;
    text_format(out.text, sizeof out.text, "%.*f,%.*f,%.*f", decimals, round_to(point.x, decimals),
                decimals, round_to(point.y, decimals), decimals, round_to(point.z, decimals));
    return out;
}

static void move_point(const head_frame *from, const head_frame *to, vec3 *point_mm) {
    *point_mm = frame_to_head(to, frame_to_mesh(from, *point_mm));
}

vec3 head_find_ear(const solid *survey, vec3 inside_mm, size_t ear) {
    size_t stride = lattice_stride(&survey->nodes, AXIS_Y);
    size_t node = lattice_nearest(&survey->nodes, inside_mm);
    while (!solid_is_air(survey, node))
        node = ear == EAR_LEFT ? node + stride : node - stride;

    size_t lower = ear == EAR_LEFT ? node - stride : node;
    float beyond_mm = solid_skin_along(survey, lower, AXIS_Y) * survey->nodes.cell_mm;
    return (vec3){inside_mm.x, lattice_point_mm(&survey->nodes, lower).y + beyond_mm, inside_mm.z};
}

void head_set_frame(placed_head *head, head_frame frame) {
    for (size_t i = 0; i < head->surface.count; i++)
        move_point(&head->frame, &frame, &head->surface.points[i].at_mm);
    for (size_t ear = 0; ear < EARS; ear++)
        move_point(&head->frame, &frame, &head->ears_mm[ear]);
    move_point(&head->frame, &frame, &head->nose_mm);
    head->frame = frame;
}
