/* A window on a named session: the usual view, fed from the session's socket. */
#ifndef SERVER_CLIENT_H
#define SERVER_CLIENT_H

#include "src/cmd/args.h"
#include "src/server/protocol.h"

struct client_settings {
    const char *name;
    enum role role;
    bool remote;     /* a stranger's: no files and no suspending */
    const char *who; /* for the session's log, or "" */
};

/* Runs until the user leaves or the session ends, and returns the status to exit with. */
int client_run(const struct args *args, struct client_settings settings);

#endif
