/* The table of commands. Argument parsing, help and completion all work from it. */
#ifndef CMD_DISPATCH_H
#define CMD_DISPATCH_H

#include "src/cmd/args.h"

enum { COMMAND_MAX_TABLES = 8 };

struct command {
    const char *name;
    const char *usage; /* what follows the name */
    const char *summary;
    const struct flag *flags[COMMAND_MAX_TABLES];
    size_t min_operands, max_operands;
    bool takes_program; /* "-- COMMAND..." */
    bool takes_profile; /* "@NAME" */
    int (*run)(const struct args *args);
};

extern const struct command attach_command, bridge_command, check_command, decode_command,
    demo_command, list_command, models_command, play_command, render_command, run_command,
    script_command, serve_command, stop_command, terminfo_command, viewer_command;

/* Returns the command at `index`, or NULL past the last. */
const struct command *command_at(size_t index);
/* Returns the command's flag at `index`, counting --help and --version; or NULL past the last. */
const struct flag *command_flag_at(const struct command *command, size_t index);
/* Runs the command that `argv` names, and returns the exit status. */
int command_main(int argc, char **argv);

#endif
