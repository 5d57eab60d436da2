/* An ssh viewer's window: the usual view in a process of its own, on a pty of its own. */
#ifndef SSH_VIEWER_PTY_H
#define SSH_VIEWER_PTY_H

#include <poll.h>
#include <sys/ioctl.h>
#include <sys/types.h>

#include "src/server/client.h"

enum { BOOTH_MAX_ROWS = 200, BOOTH_MAX_COLS = 500 };

/* Before it opens, `master` is -1 and the rest zeros. */
struct booth {
    int master;
    pid_t pid;
    struct winsize size;
    struct buffer typed, drawn; /* on their way in, and out */
    bool ended;                 /* nothing more will be drawn */
};

/* Takes any size that a client claims, before or after opening. */
void booth_resize(struct booth *booth, int rows, int cols);
bool booth_open(struct booth *booth, struct window_settings settings);
/* Passes on some of `typed`, and refills `drawn` if it is empty. It never blocks. */
void booth_exchange(struct booth *booth);
/* What to wait for before the next exchange. */
struct pollfd booth_wants(const struct booth *booth);
/* Hangs up, and returns the window's exit status. */
int booth_close(struct booth *booth);

#endif
