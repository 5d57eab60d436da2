/* The user's terminal, through ncurses. A process has one, and gives it back however it ends. */
#ifndef VIEW_CURSES_H
#define VIEW_CURSES_H

#include "models/frame.h"
#include "src/keys/decode.h"

struct outer_terminal {
    int rows, cols;
    int colours; /* 0, 8, 16, 256 or COLOURS_DIRECT */
    bool utf8;
    int keyboard; /* its descriptor */
    uint8_t erase;
    const struct known_key *keys;
};

/* Whether there is a terminal that can be drawn on. */
bool curses_check(struct error *error);
/* Takes over the terminal. Returns NULL and sets `error` if ncurses cannot start. */
const struct outer_terminal *curses_open(struct error *error);
void curses_close(void);
/* Stops the process, as Ctrl-Z would, and takes the terminal again afterwards. */
void curses_suspend(void);
/* Takes the size and the modes afresh; the next frame is drawn whole. */
void curses_resync(void);

/*
 * Draws a frame of plain cells, of the screen's size. A phosphor other than COLOUR_DEFAULT, on
 * black, takes the place of the user's own colours. Returns whether anything changed.
 */
bool curses_show(const struct frame *window, uint32_t phosphor);
void curses_beep(void);
void curses_want_mouse(bool wanted);
/* After curses_close: prints a frame of plain cells as ordinary lines. */
void curses_print(struct frame *frame);

#endif
