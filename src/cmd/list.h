/* Prints the table of running sessions. */
#ifndef CMD_LIST_H
#define CMD_LIST_H

#include "src/cmd/args.h"
#include "src/server/socket_dir.h"

/*
 * Asks each session for its summary, and prints a row for it. With `as_menu`, the rows are numbered
 * and the LINE column is left out.
 */
void list_print(const struct args *args, const struct session_name *names, size_t count,
                bool as_menu);

#endif
