/* A window on a named session: the usual view, fed from the session's socket. */
#ifndef SERVER_CLIENT_H
#define SERVER_CLIENT_H

#include "src/server/protocol.h"
#include "src/view/view.h"

struct client_settings {
    const char *name;
    enum role role;
    bool remote;     /* a stranger's: no files and no suspending */
    const char *who; /* for the session's log, or "" */
};

/*
 * Runs until the user leaves or the session ends, and stores the exit status in `status`. Returns
 * false and sets `error` if the view cannot be opened.
 */
bool client_run(struct client_settings settings, const struct view_settings *view_settings,
                int *status, struct error *error);

#endif
