/*
 * Runs the real program on a pty, with libvterm standing in for the user's terminal. Every wait
 * reads the program's output meanwhile, and fails the test if it times out.
 */
#ifndef SUPPORT_TERMINAL_H
#define SUPPORT_TERMINAL_H

#include <sys/types.h>
#include <termios.h>
#include <vterm.h>

#include "models/buffer.h"

struct terminal {
    VTerm *vterm;
    int fd, slave; /* the master and slave sides of the pty */
    pid_t pid;
    int rows, cols;
    struct termios initial_modes;
    struct buffer output; /* every byte that the program wrote */
    struct buffer text;   /* the result of terminal_row or terminal_screen */
};

/* Runs a shell command, in which $VINTTY is the program, with TERM=xterm-256color and UTF-8. */
struct terminal *terminal_start(int rows, int cols, const char *format, ...) PRINTF_LIKE(3, 4);
/* Kills the command if it is still running, and frees `terminal`. */
void terminal_free(struct terminal *terminal);

void terminal_type(struct terminal *terminal, const char *keys);
void terminal_write(struct terminal *terminal, const void *bytes, size_t length);
void terminal_resize(struct terminal *terminal, int rows, int cols);

/* These two return text without trailing blanks. It is valid until the next call of either. */
const char *terminal_row(struct terminal *terminal, int row);
const char *terminal_screen(struct terminal *terminal);
VTermScreenCell terminal_cell(struct terminal *terminal, int row, int col);
VTermPos terminal_cursor(struct terminal *terminal);

/* Waits until `condition` returns true. `what` describes the condition in the failure message. */
void terminal_wait(struct terminal *terminal, bool (*condition)(struct terminal *, const void *),
                   const void *context, const char *what);
void terminal_wait_text(struct terminal *terminal, const char *text);
void terminal_wait_gone(struct terminal *terminal, const char *text);
void terminal_wait_row(struct terminal *terminal, int row, const char *text);
/* Waits for the command to end. Returns its exit status, or 128 plus the signal that killed it. */
int terminal_wait_exit(struct terminal *terminal);

#endif
