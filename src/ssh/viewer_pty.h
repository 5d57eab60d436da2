/*
 * The viewer of an ssh connection: a child process that runs the attach client (client_run) on a
 * pty of its own. The connection's process relays bytes to and from the pty's master.
 */
#ifndef SSH_VIEWER_PTY_H
#define SSH_VIEWER_PTY_H

#include <poll.h>
#include <sys/ioctl.h>
#include <sys/types.h>

#include "src/server/client.h"

enum { VIEWER_PTY_MAX_ROWS = 200, VIEWER_PTY_MAX_COLS = 500 };

/* Initialise `master` to -1 and all other members to zero. */
struct viewer_pty {
    int master;
    pid_t pid;
    struct winsize size;
    struct buffer input;  /* from the ssh client, waiting to be written to the pty */
    struct buffer output; /* from the pty, waiting to be sent to the ssh client */
    bool ended;           /* the viewer has closed the pty */
};

/* Sets the size in pixels for the next viewer_pty_resize. One out of range counts as unknown. */
void viewer_pty_set_pixels(struct viewer_pty *viewer_pty, int width, int height);
/*
 * Sets the pty's size, before or after viewer_pty_open. The size is untrusted: one that is too
 * large is clamped, and one that is not positive becomes 24 rows or 80 columns.
 */
void viewer_pty_resize(struct viewer_pty *viewer_pty, int rows, int cols);
/* Opens the pty and forks the viewer. Returns false if either step fails. */
bool viewer_pty_open(struct viewer_pty *viewer_pty, struct client_settings settings);
/* Writes some of `input` to the pty, and refills `output` if it is empty. Never blocks. */
void viewer_pty_exchange(struct viewer_pty *viewer_pty);
/* Returns the descriptor and events to poll for before calling viewer_pty_exchange again. */
struct pollfd viewer_pty_pollfd(const struct viewer_pty *viewer_pty);
/* Closes the pty, waits for the viewer to exit, and returns its exit status. */
int viewer_pty_close(struct viewer_pty *viewer_pty);

#endif
