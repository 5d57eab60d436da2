/*
 * The view shows an emulated terminal on the user's own terminal. It draws frames with ncurses on
 * standard output, reads keys from standard input, and adds the bar and the escape menu. A process
 * can have only one view at a time.
 */
#ifndef VIEW_VIEW_H
#define VIEW_VIEW_H

#include "models/model.h"
#include "src/base/loop.h"
#include "src/keys/keystroke.h"
#include "src/line/command.h"
#include "src/picture/blocks.h"

/* THEME_DEFAULT keeps the user's own colours. The others imitate a phosphor on black. */
enum theme { THEME_DEFAULT, THEME_GREEN, THEME_AMBER, THEME_WHITE, THEMES };
extern const char *const theme_names[THEMES];

/* How pixels are shown. GRAPHICS_AUTO asks the outer terminal, and falls back on blocks. */
enum graphics { GRAPHICS_AUTO, GRAPHICS_SIXEL, GRAPHICS_KITTY, GRAPHICS_BLOCKS, GRAPHICS_MODES };
extern const char *const graphics_names[GRAPHICS_MODES];

/* A key binding as the user wrote it. */
struct view_binding {
    const char *text; /* MODERN=KEY or MODERN="TEXT" */
    const char *file; /* the file that it was read from, for error messages; or NULL */
    size_t line_number;
    bool optional; /* it is meant for every model, so one that lacks its key passes over it */
};

struct view_settings {
    enum theme theme;
    enum graphics graphics;
    enum block_set block_set; /* the characters that graphics are drawn with */
    bool reveal;              /* show the codes in attribute and control cells */
    struct keystroke escape;  /* the key that opens the menu */
    /* Later bindings override earlier ones. The array must outlive the view. */
    struct view_binding *bindings;
    size_t binding_count;
};

/*
 * The callbacks through which the view gets frames and delivers input. Each is passed `context`.
 * Only `take_frame` and `quit` are required.
 */
struct view_client {
    void *context;
    /* Fills in `frame` with the current screen. Its model type may change between calls. */
    void (*take_frame)(void *context, struct frame *frame);
    /* Called when the user chooses Quit from the menu. */
    void (*quit)(void *context);
    /* Delivers a key press or other action to the terminal. If NULL, the view is read-only. */
    void (*act)(void *context, struct action action);
    /* Is offered each key before the terminal. Returns true to keep the key from the terminal. */
    bool (*intercept)(void *context, struct keystroke stroke);
    /*
     * Returns true while the client can take no more input. The view then stops reading the
     * keyboard, so that a long paste loses nothing. Call view_invalidate to have the view ask
     * again.
     */
    bool (*congested)(void *context);
    /* The menu has an item for each of these callbacks that is not NULL. */
    void (*detach)(void *context);
    void (*reconnect)(void *context);
    /* Gives the line a command. `argument` is what the user typed for it, or NULL. */
    bool (*command)(void *context, enum line_command command, const char *argument,
                    struct error *error);
    /* Asks for the scrollback, which the client passes to view_show_scrollback now or later. */
    void (*fetch_scrollback)(void *context);
    /* Takes the ACTION_OPTION that a hint names, in a view that has no `act`. */
    void (*set_option)(void *context, struct action action);

    /* Lines for the help page about the keys that `intercept` takes, or NULL. */
    const char *help;
    /* Set for a remote viewer, who may not read or write files or suspend the process. */
    bool restricted;
    /* Set if the terminal was running before the view, so that its first frame's bells are old. */
    bool joins_late;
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
/*
 * Restores the tty and frees `view`. If `keep_screen` is set, the last screen is then printed as
 * ordinary output, so that the user can still read it.
 */
void view_close(struct view *view, bool keep_screen);

/*
 * Tells the view that the frame may have changed. The view repaints at once if it is idle, and
 * otherwise when the next frame is due, normally within 16 ms.
 */
void view_invalidate(struct view *view);
/* Scrolls a cropped view back to the top left. Call it when the whole screen has been replaced. */
void view_rewind(struct view *view);
/*
 * Sets the text with which the bar describes the line or session. If `urgent` is set, the text is
 * drawn over the screen when the window has no room for the bar.
 */
void view_set_state(struct view *view, const char *text, bool urgent);
/* Shows a message in the bar until the next key is pressed. */
void view_notify(struct view *view, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
