/* The running sessions, as a table. */
#ifndef CMD_LIST_H
#define CMD_LIST_H

#include "src/cmd/args.h"
#include "src/server/socket_dir.h"

/* A menu is numbered, and leaves out the lines, which are none of a visitor's business. */
void list_print(const struct args *args, const struct session_name *names, size_t count,
                bool as_menu);

#endif
