/*
 * The terminal on screen: frames drawn with ncurses on standard output, keys from standard input,
 * the bar and the escape menu. A process has at most one.
 */
#ifndef VIEW_VIEW_H
#define VIEW_VIEW_H

#include "models/model.h"
#include "src/base/loop.h"
#include "src/keys/keystroke.h"
#include "src/picture/blocks.h"

/* THEME_DEFAULT keeps the user's own colours. The others imitate a phosphor on black. */
enum theme { THEME_DEFAULT, THEME_GREEN, THEME_AMBER, THEME_WHITE, THEMES };
extern const char *const theme_names[THEMES];

/* A key binding as the user wrote it. */
struct view_binding {
    const char *text; /* MODERN=KEY or MODERN="TEXT" */
    const char *file; /* the file that it was read from, for error messages; or NULL */
    size_t line_number;
};

struct view_settings {
    enum theme theme;
    enum block_set block_set; /* the characters that graphics are drawn with */
    bool reveal;              /* show the codes in attribute and control cells */
    struct keystroke escape;  /* the key that opens the menu */
    /* Later bindings override earlier ones. The array must outlive the view. */
    struct view_binding *bindings;
    size_t binding_count;
};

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

/* Returns the settings that apply when the user asks for nothing. */
struct view_settings view_default_settings(void);
/*
 * Checks, without touching the tty, that the bindings fit the model `type` and that the output is a
 * terminal that can be drawn on. If `type` is NULL, the bindings are not checked.
 */
bool view_check(const struct view_settings *settings, const struct model_type *type,
                struct error *error);
/*
 * Takes over the tty, and makes the signals that would end the program stop `loop` instead. Returns
 * NULL and sets `error` if ncurses cannot start.
 */
struct view *view_open(const struct view_settings *settings, struct loop *loop,
                       struct view_client client, struct error *error);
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
