/* The speeds and modes of ttys. */
#ifndef LINE_TTY_H
#define LINE_TTY_H

#include <termios.h>

#include "src/line/settings.h"

/* The standard speeds in rising order; 0 past the last. */
long tty_speed_at(size_t index);
/* Sets the nearest standard speed that is no faster, or else the slowest. */
void tty_set_speed(struct termios *modes, long baud);
/* 0 if it is not a standard one. */
long tty_speed(const struct termios *modes);

/* Passes every byte unaltered. It leaves the speed and the character's frame as they are. */
void tty_make_raw(struct termios *modes);
/* Has the kernel do XON/XOFF, which it does in time to stop bytes that are already queued. */
void tty_take_over_xon(struct termios *modes, struct line_settings *settings);
/* Fits a new pty's modes to the terminal, for a shell. */
void tty_fit_terminal(struct termios *modes, const struct line_settings *settings);

#endif
