/* The flags of every command that shows a terminal on screen, such as --theme and --bind. */
#ifndef CMD_VIEW_FLAGS_H
#define CMD_VIEW_FLAGS_H

#include "src/cmd/args.h"
#include "src/view/view.h"

extern const struct flag view_flags[];

/*
 * Returns the settings that view_flags ask for, and exits with a message if a flag is wrong. The
 * bindings depend on the model, so they are left for view_check to test.
 */
struct view_settings view_flags_read(const struct args *args);
/* Frees what view_flags_read allocated. Call it after the view is closed. */
void view_flags_free(struct view_settings *settings);

#endif
