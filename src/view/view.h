/*
 * The terminal on screen: frames drawn with ncurses on standard output, keys from standard input,
 * the bar and the escape menu. A process has at most one.
 */
#ifndef VIEW_VIEW_H
#define VIEW_VIEW_H

#include "src/base/loop.h"
#include "src/cmd/args.h"
#include "src/keys/keystroke.h"

/* What the view shows and types at. Only `take_frame` and `quit` are required. */
struct view_client {
    void *context;
    /* The frame's type may differ from one call to the next. */
    void (*take_frame)(void *context, struct frame *frame);
    void (*quit)(void *context);
    /* NULL makes the window read-only. */
    void (*act)(void *context, struct action action);
    /* Sees a key before the terminal does, and returns whether it took it. */
    bool (*intercept)(void *context, struct keystroke stroke);
    /* While it is true the keyboard is left unread, so that a long paste loses nothing. */
    bool (*congested)(void *context);
    /* The menu offers each of these that is not NULL. */
    void (*detach)(void *context);
    void (*reconnect)(void *context);
    bool (*send_file)(void *context, const char *path, struct error *error);

    const char *help; /* lines about the keys that `intercept` takes, or NULL */
    bool restricted;  /* for a stranger: no files and no suspending */
};

/* --theme, --blocks, --escape, --bind and the like. */
extern const struct flag view_flags[];

/* Exits with a message if the view's flags are wrong or there is no tty. `type` may be NULL. */
void view_check(const struct args *args, const struct model_type *type);
/* Takes over the tty, and makes the signals that end a program stop the loop instead. */
struct view *view_open(const struct args *args, struct loop *loop, struct view_client client);
/* Gives the tty back. With `keep_screen`, the last screen is printed for the user to read. */
void view_close(struct view *view, bool keep_screen);

/* The frame may have changed. It is drawn at once if the view is idle, and else within 16 ms. */
void view_invalidate(struct view *view);
/* Brings a cropped view back to the top left, for a screen that is all new. */
void view_rewind(struct view *view);
/* Sets what the bar says of the line or session. Urgent text is shown even with no room for a bar.
 */
void view_set_state(struct view *view, const char *text, bool urgent);
/* Shows a message until the next key. */
void view_notify(struct view *view, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
