/*
 * Output to the outer terminal, the one that the user sits at, through ncurses. A process has only
 * one. Its modes are restored even if the process ends through die() or a fatal signal.
 */
#ifndef VIEW_CURSES_H
#define VIEW_CURSES_H

#include "models/frame.h"
#include "src/keys/decode.h"

struct outer_terminal {
    int rows, cols;
    int width, height;            /* in pixels, as the tty has them; often 0 */
    bool is_ansi;                 /* it has ANSI control sequences */
    int colours;                  /* 0, 8, 16, 256 or COLOURS_DIRECT */
    bool utf8;                    /* the locale's encoding is UTF-8 */
    int keyboard;                 /* the file descriptor to read keys from */
    uint8_t erase;                /* the tty's erase character (VERASE) */
    const struct known_key *keys; /* the key sequences from its terminfo entry */
};

/*
 * Checks that standard output is a terminal whose terminfo entry can address the cursor. If the
 * database has no entry for $TERM, that variable is first set to a common type.
 */
bool curses_check(struct error *error);
/* Takes over the terminal. Returns NULL and sets `error` if ncurses cannot start. */
const struct outer_terminal *curses_open(struct error *error);
/* Restores the terminal. It does nothing if the terminal is not open, or in a forked child. */
void curses_close(void);
/* Restores the terminal and stops the process group, as Ctrl-Z would. Returns on resuming. */
void curses_suspend(void);
/* Reads the terminal's size and sets its modes again. The next frame is drawn in full. */
void curses_resync(void);

/*
 * Draws `window`, which must have the size of the outer terminal, with any pixels already converted
 * to characters. Unless `phosphor` is COLOUR_DEFAULT, cells of the default colours are drawn in
 * `phosphor` on black. Returns whether any cell or the cursor changed.
 */
bool curses_show(const struct frame *window, uint32_t phosphor);
void curses_beep(void);
/* Turns mouse reports on or off, if the terminal has them. */
void curses_want_mouse(bool wanted);
/* Turns application keypad mode on or off. */
void curses_want_keypad(bool wanted);
/*
 * Prints `frame` as ordinary lines of output, without its trailing blank rows. Call it after
 * curses_close. The cells are changed to what the outer terminal can show.
 */
void curses_print(struct frame *frame);

#endif
