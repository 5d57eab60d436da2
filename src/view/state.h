/* The state of the view, and the functions that its files share. It is private to src/view. */
#ifndef VIEW_STATE_H
#define VIEW_STATE_H

#include "src/keys/keymap.h"
#include "src/keys/paste.h"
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
    struct view_settings settings; /* the menu changes the theme, graphics and reveal */
    struct loop *loop;
    struct view_client client;
    const struct outer_terminal *outer;
    struct watch *paint_timer, *keyboard, *signals[3];
    struct key_decoder decoder;
    /* Takes each reply of the outer terminal, in the form of `decoded.reply`. It may be NULL. */
    void (*take_reply)(struct view *view, const char *reply);
    int64_t
        replies_due; /* until this time, an ESC waits for the rest of a reply; 0 if none is due */
    char escape_name[KEYSTROKE_NAME_SIZE]; /* the name of the key that opens the menu */
    struct keymap keymap;
    struct paste paste;
    bool pasting; /* a paste is going to the terminal */

    struct frame frame;            /* the emulated terminal's screen, from the client */
    struct frame window;           /* what the user sees: part of `frame`, the bar and any panel */
    int64_t next_paint, next_bell; /* the earliest times at which each may happen again */
    int immediate_paints; /* how many more paints may ignore `next_paint`, to echo a key quickly */
    int64_t window_expires; /* when `window` changes by itself, as by blinking; or NEVER */

    struct blocks *blocks; /* converts pixels to block characters */
    struct pixels *pixels; /* shows them as they are; private to pixels.c */
    struct zoom *zoom;     /* NULL unless zoomed */
    int top, left;         /* the first row and column of `frame` that are visible */
    int page_cols; /* the columns that all of `frame` takes, which are more if its pixels are wide
                    */
    struct cursor last_focus; /* where the cursor or crosshair was at the last paint */
    char cropped[64];         /* text that says which part is visible; empty if all of it is */
    int64_t cropped_kept;     /* until this time, `cropped` may cover text */

    char state[VIEW_TEXT_SIZE]; /* from view_set_state, as is `urgent` */
    bool urgent;
    char message[VIEW_TEXT_SIZE]; /* from view_notify */
    int64_t message_kept;         /* until this time, typing does not clear `message` */
    bool greets;                  /* no key has been pressed yet */
    char hint[sizeof((struct frame *)0)->hint]; /* the hint of the last frame */
    bool hint_is_new;  /* `hint` may cover the screen, because the user may not have read it */
    int64_t hint_kept; /* until this time, typing does not clear `hint_is_new` */

    const struct panel *panel;   /* the open panel, or NULL */
    struct pager *pager;         /* the scrollback on show, or NULL; private to pager.c */
    const struct prompt *prompt; /* the question asked, if `panel` is a prompt */
    char input[PROMPT_SIZE];     /* what the user has typed at the prompt */
    int selected;   /* the selected item of a prompt, or the first visible row of help */
    bool confirmed; /* Enter was pressed on this `input`, so the next may overwrite a file */
};

/* view.c */

/* Fetches a new `frame` from the client, and rings the bell if the terminal has rung it. */
void view_refresh_frame(struct view *view);
/* Like view_notify, for input that did not arrive. It rings, and the message outlasts typing. */
void view_refuse(struct view *view, const char *format, ...) PRINTF_LIKE(2, 3);
/* Reads the outer terminal's size and sets its modes again. The next frame is drawn in full. */
void view_resync(struct view *view);
/* Restores the outer terminal and stops the process. Returns on resuming. */
void view_suspend(struct view *view);
/* Returns the block set and colour depth to draw graphics with. Without UTF-8, the set is ASCII. */
struct block_style view_block_style(const struct view *view);

/* keyboard.c */

/* Reads the keyboard and dispatches its input. `revents` is 0 if the keyboard's deadline has come.
 */
void keyboard_read(struct view *view, short revents);
/* Whether `stroke` is the key that opens the menu. */
bool keyboard_is_escape(const struct view *view, struct keystroke stroke);

/* typing.c */

/* Translates `stroke` through the keymap, and delivers the actions to the terminal. */
void typing_key(struct view *view, struct keystroke stroke);
/* These three deliver a paste to the terminal, or to the panel that is open when it starts. */
void typing_start_paste(struct view *view);
void typing_paste(struct view *view, uint32_t codepoint);
void typing_end_paste(struct view *view);

/* hint.c */

/* Takes the hint from a new `view->frame`. */
void hint_notice(struct view *view);
bool hint_can_apply(const struct view *view);
void hint_apply(struct view *view);
/* Writes the hint and the key that applies it to `text`, which is empty if there is no hint. */
void hint_describe(const struct view *view, char text[VIEW_TEXT_SIZE]);

/* compose.c */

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
/*
 * Wraps `text` at spaces into the columns from `col` up to `end`, from `row` downward, and returns
 * the number of rows. It fills each row up to `end`. A `row` of COMPOSE_MEASURE draws nothing.
 */
int compose_paragraph(struct view *view, int row, int col, int end, unsigned attrs,
                      const char *text);
enum { COMPOSE_MEASURE = FRAME_MAX_ROWS };
/* Writes spaces from `col` up to, but not including, `end`. */
void compose_fill(struct view *view, int row, int col, int end, unsigned attrs);

/* pixels.c. A paint calls the functions from pixels_delay_paint to pixels_show, in that order. */

void pixels_open(struct view *view);
/* These three take the picture off the outer terminal, before a full redraw, a pause or the end. */
void pixels_resync(struct view *view);
void pixels_leave(struct view *view);
void pixels_close(struct view *view);
/* Waits until any patch that has been begun is written, so that other output can follow. */
void pixels_flush(struct view *view);
/* Returns true if a patch is still being written. The view is then painted once it has been. */
bool pixels_delay_paint(struct view *view);
/*
 * Whether the frame is to be shown as pixels. For the first frame with graphics, this asks the
 * outer terminal what it supports.
 */
bool pixels_wanted(struct view *view);
/* Marks the cells of the window that the picture covers, and returns the number of rows. */
int pixels_compose(struct view *view);
/*
 * Arranges for the screen to be cleared if its pixels must be removed. Call it before curses_show.
 */
void pixels_prepare(struct view *view);
/* Starts to send the pixels that have changed, and returns whether there were any. */
bool pixels_show(struct view *view);
bool pixels_are_shown(const struct view *view);
/* Like zoom_locate, while pixels are shown. */
bool pixels_locate(const struct view *view, int row, int col, int *x, int *y);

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
extern const struct prompt key_prompt, option_prompt, snapshot_prompt;
extern const struct prompt send_prompt, send_raw_prompt, transfer_prompt, speed_prompt;
/* Opens `prompt` as the view's panel, with empty input. */
void prompt_open(struct view *view, const struct prompt *prompt);
/* Applies a key to `text`. Backspace deletes a UTF-8 character, and Ctrl-U the whole text. */
void prompt_edit_text(char *text, size_t size, uint32_t code);

#endif
