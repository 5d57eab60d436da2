/* An ssh viewer's window: the usual view in a process of its own, on a pty of its own. */
#ifndef SSH_VIEWER_PTY_H
#define SSH_VIEWER_PTY_H

#include <poll.h>
#include <sys/ioctl.h>
#include <sys/types.h>

#include "src/server/client.h"

enum { VIEWER_PTY_MAX_ROWS = 200, VIEWER_PTY_MAX_COLS = 500 };

/* Before it opens, `master` is -1 and the rest zeros. */
struct viewer_pty {
    int master;
    pid_t pid;
    struct winsize size;
    struct buffer input, output; /* on their way in, and out */
    bool ended;                  /* nothing more will be drawn */
};

/* Takes any size that a client claims, before or after opening. */
void viewer_pty_resize(struct viewer_pty *viewer_pty, int rows, int cols);
bool viewer_pty_open(struct viewer_pty *viewer_pty, struct client_settings settings);
/* Passes on some of `typed`, and refills `drawn` if it is empty. It never blocks. */
void viewer_pty_exchange(struct viewer_pty *viewer_pty);
/* What to wait for before the next exchange. */
struct pollfd viewer_pty_pollfd(const struct viewer_pty *viewer_pty);
/* Hangs up, and returns the window's exit status. */
int viewer_pty_close(struct viewer_pty *viewer_pty);

#endif
