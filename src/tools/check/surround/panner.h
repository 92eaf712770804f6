/* The gains on 5.1 of a source of any kind. */
#ifndef PINNA_TOOLS_CHECK_SURROUND_PANNER_H
#define PINNA_TOOLS_CHECK_SURROUND_PANNER_H

#include "scene/scene.h"
#include "tools/check/surround/cube_panner.h"
#include "tools/check/surround/sphere_panner.h"

typedef struct surround_panner {
    cube_panner cube;
    sphere_panner sphere;
} surround_panner;

void surround_panner_init(surround_panner *self, const scene_needs *needs);

/* Diffuseness is left to the caller. A ring's microphone has no gains. */
surround_gains surround_pan(surround_panner *self, const place *where);

#endif
