/* The speeds and modes of ttys. */
#ifndef LINE_TTY_H
#define LINE_TTY_H

#include <termios.h>

#include "src/line/settings.h"

/* Sets the fastest standard speed that does not exceed `baud`, or else the slowest. */
void tty_set_speed(struct termios *modes, long baud);
/* Returns the output speed of `modes` in baud, or 0 if it is not a standard speed. */
long tty_speed(const struct termios *modes);

/* Makes `modes` pass every byte unaltered. The speed and the character frame are not changed. */
void tty_make_raw(struct termios *modes);
/*
 * Enables XON/XOFF in `modes` and turns it off in `settings`. The kernel does the job better,
 * because it can also stop the bytes that it has already queued.
 */
void tty_take_over_xon(struct termios *modes, struct line_settings *settings);
/* Adjusts the modes of a new pty so that a shell works on the terminal in `settings`. */
void tty_fit_terminal(struct termios *modes, const struct line_settings *settings);

#endif
