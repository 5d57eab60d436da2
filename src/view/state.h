/* The state of the view, and the functions that its files share. It is private to src/view. */
#ifndef VIEW_STATE_H
#define VIEW_STATE_H

#include "src/keys/keymap.h"
#include "src/picture/zoom.h"
#include "src/view/curses.h"
#include "src/view/view.h"

enum { VIEW_TEXT_SIZE = 512, PROMPT_SIZE = 1024 };

/* A menu, prompt or help page. It is drawn over the screen, and gets every key while it is open. */
struct panel {
    void (*draw)(struct view *view);
    void (*key)(struct view *view, struct keystroke stroke);
};

struct view {
    struct view_settings settings; /* the menu changes the theme, block set and reveal */
    struct loop *loop;
    struct view_client client;
    const struct outer_terminal *outer;
    struct watch *paint_timer, *keyboard, *signals[3];
    struct buffer typed;                   /* bytes from the keyboard that are not yet decoded */
    int64_t escape_delay;                  /* how long to wait for the rest of an escape sequence */
    char escape_name[KEYSTROKE_NAME_SIZE]; /* the name of the key that opens the menu */
    struct keymap keymap;

    struct frame frame;            /* the emulated terminal's screen, from the client */
    struct frame window;           /* what the user sees: part of `frame`, the bar and any panel */
    int64_t next_paint, next_bell; /* the earliest times at which each may happen again */
    int immediate_paints; /* how many more paints may ignore `next_paint`, to echo a key quickly */
    bool alternates;      /* a visible cell blinks between colours, which needs timed repaints */

    struct blocks *blocks;    /* converts pixels to block characters */
    struct zoom *zoom;        /* NULL unless zoomed */
    int top, left;            /* the first row and column of `frame` that are visible */
    struct cursor last_focus; /* where the cursor or crosshair was at the last paint */
    char cropped[64];         /* text that says which part is visible; empty if all of it is */

    char state[VIEW_TEXT_SIZE]; /* from view_set_state, as is `urgent` */
    bool urgent;
    char message[VIEW_TEXT_SIZE]; /* from view_notify */

    const struct panel *panel;   /* the open panel, or NULL */
    const struct prompt *prompt; /* the question asked, if `panel` is a prompt */
    char input[PROMPT_SIZE];     /* what the user has typed at the prompt */
    int selected;   /* the selected item of a prompt, or the first visible row of help */
    bool confirmed; /* Enter was pressed on this `input`, so the next may overwrite a file */
};

/* view.c */

/* Fetches a new `frame` from the client, and rings the bell if the terminal has rung it. */
void view_refresh_frame(struct view *view);
/* Translates `stroke` through the keymap, and delivers the actions to the terminal. */
void view_type(struct view *view, struct keystroke stroke);
/* Returns the block set and colour depth to draw graphics with. Without UTF-8, the set is ASCII. */
struct block_style view_block_style(const struct view *view);

/* compose.c */

/* How long a CELL_ALTERNATES cell shows each of its two pairs of colours. */
#define BLINK_PHASE (250 * MILLISECOND)
/* Lays out the frame, the bar and any panel in `view->window`. */
void compose_window(struct view *view);
/* Returns the colour of ordinary text, or COLOUR_DEFAULT to keep the user's own colours. */
uint32_t compose_phosphor(const struct view *view);
/* Copies the whole frame, uncropped and without the bar, to `view->window` for curses_print. */
void compose_last_screen(struct view *view);
/*
 * Writes UTF-8 `text` into the window, one character to a cell, stopping before the column `end`.
 * Returns the column after the last character. A `row` outside the window draws nothing.
 */
int compose_text(struct view *view, int row, int col, int end, unsigned attrs, const char *text);
/* Writes spaces from `col` up to, but not including, `end`. */
void compose_fill(struct view *view, int row, int col, int end, unsigned attrs);

/* bar.c */

/*
 * Draws the bar from `row` downward. If `row` is below the window, only what the user must see is
 * drawn, over the screen.
 */
void bar_draw(struct view *view, int row);

/* menu.c, help.c and prompt.c */

extern const struct panel menu_panel, help_panel;
/* Appends a line to `text` for each available menu item: its key, a tab and its label. */
void menu_describe(const struct view *view, struct buffer *text);
extern const struct prompt key_prompt, option_prompt, snapshot_prompt, send_prompt;
/* Opens `prompt` as the view's panel, with empty input. */
void prompt_open(struct view *view, const struct prompt *prompt);

#endif
