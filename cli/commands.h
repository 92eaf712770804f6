/* Every command. main.c lists them. */
#ifndef PINNA_CLI_COMMANDS_H
#define PINNA_CLI_COMMANDS_H

#include "cli.h"

extern const command RENDER_COMMAND;
extern const command PLAY_COMMAND;
extern const command SINK_COMMAND;
extern const command INFO_COMMAND;
extern const command CHECK_COMMAND;
extern const command DEMO_COMMAND;
extern const command EXPORT_COMMAND;
extern const command COMPARE_COMMAND;
extern const command FIT_COMMAND;
extern const command PROBE_MAKE_COMMAND;
extern const command PROBE_ANALYSE_COMMAND;
extern const command LISTEN_RUN_COMMAND;
extern const command LISTEN_ANALYSE_COMMAND;
extern const command HRTF_SWEEP_COMMAND;
extern const command HRTF_MEASURE_COMMAND;
extern const command HRTF_SIMULATE_COMMAND;
extern const command HRTF_TRAIN_COMMAND;
extern const command HRTF_FIT_COMMAND;
extern const command HRTF_PICK_COMMAND;
extern const command HRTF_EVALUATE_COMMAND;
extern const command MTB_SIMULATE_COMMAND;
extern const command MTB_AURALISE_COMMAND;

#endif
