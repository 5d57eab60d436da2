/*
 * The client that attaches to a named session. It runs the usual view, which takes its frames from
 * the session's socket and sends its keys there.
 */
#ifndef SERVER_CLIENT_H
#define SERVER_CLIENT_H

#include "src/server/protocol.h"
#include "src/view/view.h"

struct client_settings {
    const char *name; /* of the session */
    enum role role;
    bool remote;     /* the user came by ssh: may not use files or suspend, and is told less */
    const char *who; /* the client's name in the session's log, or "" for its process id */
};

/*
 * Runs until the user detaches or the session ends, and stores the exit status in `status`. Returns
 * false and sets `error` if the session cannot be reached or the view cannot be opened.
 */
bool client_run(struct client_settings settings, const struct view_settings *view_settings,
                int *status, struct error *error);

#endif
