/*
 * The pager shows the scrollback and then the screen, as they were when it was opened, with the
 * keys and the search of less(1). It is a panel that covers the whole window.
 */
#ifndef VIEW_PAGER_H
#define VIEW_PAGER_H

#include "models/scrollback.h"

struct view;

/* Opens the panel, and calls the client's `fetch_scrollback`. Keys wait for the client's answer. */
void pager_open(struct view *view);
/* Frees the pager's copy of the rows, if there is one. */
void pager_free(struct view *view);
/* The client's answer to `fetch_scrollback`. The rows are copied. */
void view_show_scrollback(struct view *view, const struct scrollback *scrollback);
/* Whether the pager is open and takes keys as commands, which it does except at its prompt. */
bool pager_takes_commands(const struct view *view);

#endif
