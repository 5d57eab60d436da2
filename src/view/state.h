/* What the files of the view share. */
#ifndef VIEW_STATE_H
#define VIEW_STATE_H

#include "src/keys/keymap.h"
#include "src/picture/zoom.h"
#include "src/view/curses.h"
#include "src/view/view.h"

enum { VIEW_TEXT_SIZE = 512, PROMPT_SIZE = 1024 };

/* Something that lies over the screen and has the keyboard while it is open. */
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
    struct buffer typed; /* not yet decoded */
    int64_t escape_delay;
    char escape_name[KEYSTROKE_NAME_SIZE];
    struct keymap keymap;

    struct frame frame;  /* the terminal's */
    struct frame window; /* what is drawn */
    int64_t next_paint, next_bell;
    int immediate_paints; /* that need not wait their turn, because a key wants its echo */
    bool alternates;      /* something on the screen blinks by our timer */

    struct blocks *blocks;
    struct zoom *zoom;        /* NULL unless zoomed */
    int top, left;            /* the first row and column in view */
    struct cursor last_focus; /* the view stays where it is until this moves */
    char cropped[64];         /* which part is in view, if not all */

    char state[VIEW_TEXT_SIZE], message[VIEW_TEXT_SIZE];
    bool urgent;

    const struct panel *panel; /* or NULL */
    const struct prompt *prompt;
    char input[PROMPT_SIZE]; /* typed at the prompt */
    int selected;            /* in a prompt's list, or the first line of help in view */
    bool confirmed;          /* the user was warned about this entry */
};

/* view.c */
void view_refresh_frame(struct view *view);
/* Passes a keystroke to the terminal. */
void view_type(struct view *view, struct keystroke stroke);
struct block_style view_block_style(const struct view *view);

/* compose.c */
#define BLINK_PHASE (250 * MILLISECOND)
/* Lays out the frame, the bar and any panel in `window`. */
void compose_window(struct view *view);
uint32_t compose_phosphor(const struct view *view);
/* The whole frame as plain cells in the user's own colours, to be left behind at the end. */
void compose_last_screen(struct view *view);
/* Writes UTF-8 text in the window, as much as fits before `end`. Returns the next column. */
int compose_text(struct view *view, int row, int col, int end, unsigned attrs, const char *text);
void compose_fill(struct view *view, int row, int col, int end, unsigned attrs);

/* bar.c: draws from `row` down; with no room there, only what must be seen. */
void bar_draw(struct view *view, int row);

/* menu.c, help.c and prompt.c */
extern const struct panel menu_panel, help_panel;
/* Appends a line for each command that the menu offers here: its key, a tab, and what it does. */
void menu_describe(const struct view *view, struct buffer *text);
extern const struct prompt key_prompt, option_prompt, snapshot_prompt, send_prompt;
void prompt_open(struct view *view, const struct prompt *prompt);

#endif
