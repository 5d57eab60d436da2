/* The view's event handling: it decides when to repaint, and where each key goes. */
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "src/base/fail.h"
#include "src/view/state.h"

/* The shortest time between paints, which gives about 60 frames a second. */
#define FRAME_INTERVAL (16 * MILLISECOND)
/* How long a paint is put off after a key, to give the host's echo time to arrive. */
#define ECHO_TIMEOUT MILLISECOND
/* The shortest time between beeps. Bells that come sooner are dropped. */
#define BELL_INTERVAL (100 * MILLISECOND)

/*
 * The delays are in milliseconds. After a key, paints ignore FRAME_INTERVAL until one changes the
 * screen, or until IMMEDIATE_PAINTS of them have changed nothing.
 */
enum { DEFAULT_ESCAPE_DELAY = 25, MAX_ESCAPE_DELAY = 5000, IMMEDIATE_PAINTS = 3 };

const char *const theme_names[THEMES] = {"default", "green", "amber", "white"};

struct view_settings view_default_settings(void)
{
    return (struct view_settings){.theme = THEME_DEFAULT,
                                  .block_set = BLOCKS_DEFAULT,
                                  .escape = keystroke_make(']', STROKE_CTRL)};
}

/* Returns how long to wait for the rest of an escape sequence. ncurses also obeys $ESCDELAY. */
static int64_t escape_delay(void)
{
    const char *delay = getenv("ESCDELAY");
    long milliseconds = DEFAULT_ESCAPE_DELAY;

    if (delay)
        number_parse(delay, 10, 0, MAX_ESCAPE_DELAY, &milliseconds);
    return milliseconds * MILLISECOND;
}

/*
 * Replaces `keymap` by the keys of `type` and those of the user's bindings that fit it. Returns the
 * last binding that does not fit, with the reason in `error`, or NULL if all do.
 */
static const struct view_binding *make_keymap(struct keymap *keymap,
                                              const struct view_settings *settings,
                                              const struct model_type *type, struct error *error)
{
    const struct view_binding *wrong = NULL;

    keymap_free(keymap);
    keymap_init(keymap, type);
    for (size_t i = 0; i < settings->binding_count; i++)
        if (!keymap_bind(keymap, settings->bindings[i].text, error))
            wrong = &settings->bindings[i];
    return wrong;
}

bool view_check(const struct view_settings *settings, const struct model_type *type,
                struct error *error)
{
    struct keymap keymap = {0};
    struct error reason;
    const struct view_binding *wrong = type ? make_keymap(&keymap, settings, type, &reason) : NULL;

    keymap_free(&keymap);
    if (wrong && wrong->file)
        return error_set(error, "%s:%zu: %s", wrong->file, wrong->line_number, reason.text);
    if (wrong)
        return error_set(error, "%s", reason.text);
    return curses_check(error);
}

struct block_style view_block_style(const struct view *view)
{
    return (struct block_style){view->outer->utf8 ? view->settings.block_set : BLOCKS_ASCII,
                                view->outer->colours};
}

void view_refresh_frame(struct view *view)
{
    const struct model_type *old_type = view->frame.type;
    uint64_t old_bells = view->frame.bells;
    struct error error;

    view->client.take_frame(view->client.context, &view->frame);
    if (view->frame.type && view->frame.type != old_type) {
        if (make_keymap(&view->keymap, &view->settings, view->frame.type, &error))
            view_notify(view, "%s", error.text);
        view->panel = NULL;
    } else if (view->frame.bells > old_bells && clock_now() >= view->next_bell) {
        view->next_bell = clock_now() + BELL_INTERVAL;
        curses_beep();
    }
}

static void paint(void *context, short revents)
{
    struct view *view = context;
    int64_t start = clock_now();

    (void)revents;
    view_refresh_frame(view);
    compose_window(view);
    bool changed = curses_show(&view->window, compose_phosphor(view));
    curses_want_mouse(view->frame.crosshair.shown && view->client.act);
    view->immediate_paints = changed ? 0 : view->immediate_paints - (view->immediate_paints > 0);

    /*
     * Pause for as long as the paint took, so that a slow outer terminal gets fewer frames and
     * leaves time for the keyboard and the line. A very long paint is not followed by a pause.
     */
    int64_t end = clock_now(), pause_time = end - start < 6 * FRAME_INTERVAL ? end - start : 0;
    view->next_paint = max_int64(start + FRAME_INTERVAL, end + pause_time);
    if (view->alternates && view->paint_timer->deadline == NEVER)
        view->paint_timer->deadline = (end / BLINK_PHASE + 1) * BLINK_PHASE;
}

void view_invalidate(struct view *view)
{
    int64_t due = view->immediate_paints > 0 ? 0 : view->next_paint;
    bool congested = view->client.congested && view->client.congested(view->client.context);

    view->paint_timer->deadline = min_int64(view->paint_timer->deadline, due);
    view->keyboard->events = congested ? 0 : POLLIN;
}

void view_rewind(struct view *view)
{
    view_refresh_frame(view);
    view->top = view->left = 0;
    view->last_focus = view->frame.cursor;
    view_invalidate(view);
}

void view_set_state(struct view *view, const char *text, bool urgent)
{
    if (strcmp(view->state, text) == 0 && urgent == view->urgent)
        return;
    snprintf(view->state, sizeof view->state, "%s", text);
    view->urgent = urgent;
    view_invalidate(view);
}

void view_notify(struct view *view, const char *format, ...)
{
    va_list values;

    va_start(values, format);
    vsnprintf(view->message, sizeof view->message, format, values);
    va_end(values);
    view_invalidate(view);
}

void view_type(struct view *view, struct keystroke stroke)
{
    struct action actions[KEYMAP_MAX_ACTIONS];

    if (!view->client.act) {
        view_notify(view, "This window is read-only; %s q leaves", view->escape_name);
        return;
    }
    size_t count = keymap_translate(&view->keymap, stroke, view->frame.erase, actions);
    for (size_t i = 0; i < count; i++)
        view->client.act(view->client.context, actions[i]);
}

/* Moves the terminal's crosshair to the pixel in the middle of the cell that was clicked. */
static void move_crosshair(struct view *view, struct keystroke mouse)
{
    int x = (mouse.col + view->left) * TILE_WIDTH + TILE_WIDTH / 2;
    int y = (mouse.row + view->top) * TILE_HEIGHT + TILE_HEIGHT / 2;

    if (view->client.act && (!view->zoom || zoom_locate(view->zoom, mouse.row, mouse.col, &x, &y)))
        view->client.act(view->client.context, (struct action){ACTION_POINT, x, y});
}

/* Magnifies, pans or leaves the zoom. Returns false if `stroke` is not a zoom key. */
static bool handle_zoom_key(struct view *view, struct keystroke stroke)
{
    static const struct {
        uint32_t code;
        int steps, right, down;
    } moves[] = {
        {'+', 1, 0, 0},          {'=', 1, 0, 0},          {'-', -1, 0, 0},
        {'0', -100, 0, 0},       {STROKE_UP, 0, 0, -1},   {STROKE_DOWN, 0, 0, 1},
        {STROKE_LEFT, 0, -1, 0}, {STROKE_RIGHT, 0, 1, 0},
    };

    if (stroke.code == STROKE_ESCAPE) {
        zoom_free(view->zoom);
        view->zoom = NULL;
        return true;
    }
    for (size_t i = 0; i < COUNT(moves); i++)
        if (moves[i].code == stroke.code && !stroke.modifiers) {
            zoom_magnify(view->zoom, moves[i].steps);
            zoom_pan(view->zoom, moves[i].right, moves[i].down);
            return true;
        }
    return false;
}

/*
 * Gives `stroke` to the first that wants it: the crosshair, an open panel, the menu, the zoom, the
 * client's `intercept`, and last the terminal.
 */
static void dispatch_key(struct view *view, struct keystroke stroke)
{
    const struct view_client *client = &view->client;

    if (stroke.code == ASCII_BS && view->outer->erase == ASCII_BS)
        stroke.code = STROKE_BACKSPACE;
    view->message[0] = '\0';
    if (stroke.code == STROKE_MOUSE)
        move_crosshair(view, stroke);
    else if (view->panel)
        view->panel->key(view, stroke);
    else if (keystroke_equal(stroke, view->settings.escape))
        view->panel = &menu_panel;
    else if (!(view->zoom && handle_zoom_key(view, stroke)) &&
             !(client->intercept && client->intercept(client->context, stroke)))
        view_type(view, stroke);
}

static bool has_no_overlay(const struct view *view)
{
    return !view->panel && !view->zoom && !view->message[0];
}

/*
 * Reads the keyboard and dispatches every complete keystroke. It is also called, with `revents` 0,
 * when the escape delay expires; an unfinished sequence is then taken as separate keys, unless the
 * keyboard was being left unread.
 */
static void read_keys(void *context, short revents)
{
    struct view *view = context;
    struct buffer *typed = &view->typed;
    struct keystroke stroke;
    size_t used;

    if (revents) {
        uint8_t bytes[4096];
        ssize_t length = read(view->keyboard->fd, bytes, sizeof bytes);

        if (length > 0)
            buffer_append(typed, bytes, (size_t)length);
        else if (length == 0 || (errno != EINTR && errno != EAGAIN))
            loop_stop(view->loop, STATUS_SIGNAL + SIGHUP);
    }
    bool more_may_come = revents || !view->keyboard->events;
    bool had_no_overlay = has_no_overlay(view), was_due = view->paint_timer->deadline != NEVER;
    while (typed->length > 0 &&
           (used = decode_keystroke(view->outer->keys, typed->bytes, typed->length, more_may_come,
                                    &stroke)) > 0) {
        buffer_consume(typed, used);
        if (stroke.code != STROKE_NONE)
            dispatch_key(view, stroke);
    }
    view->keyboard->deadline = typed->length > 0 ? clock_now() + view->escape_delay : NEVER;
    view->immediate_paints = IMMEDIATE_PAINTS;
    view_invalidate(view);
    /* The key probably went only to the host, and painting at once would delay its echo. */
    if (had_no_overlay && has_no_overlay(view) && !view->frame.block_mode && !was_due)
        view->paint_timer->deadline = clock_now() + ECHO_TIMEOUT;
}

/* Handles SIGWINCH and SIGCONT, after which the size or the modes of the tty may have changed. */
static void resync(void *context, short revents)
{
    (void)revents;
    curses_resync();
    view_invalidate(context);
}

static void suspend(void *context, short revents)
{
    struct view *view = context;

    (void)revents;
    if (!view->client.restricted)
        curses_suspend();
    view_invalidate(view);
}

static void view_free(struct view *view)
{
    for (size_t i = 0; i < COUNT(view->signals); i++)
        loop_unwatch(view->signals[i]);
    keymap_free(&view->keymap);
    buffer_free(&view->typed);
    frame_free(&view->frame);
    frame_free(&view->window);
    blocks_free(view->blocks);
    if (view->zoom)
        zoom_free(view->zoom);
    free(view);
}

struct view *view_open(const struct view_settings *settings, struct loop *loop,
                       struct view_client client, struct error *error)
{
    struct view *view = xcalloc(1, sizeof *view);

    view->settings = *settings;
    keystroke_format(settings->escape, view->escape_name);
    view->escape_delay = escape_delay();
    view->loop = loop;
    view->client = client;
    view->blocks = blocks_new();

    /* Install our handlers first, since ncurses takes any of its signals that has none. */
    loop_stop_on_signals(loop);
    view->signals[0] = loop_watch_signal(loop, SIGWINCH, resync, view);
    view->signals[1] = loop_watch_signal(loop, SIGCONT, resync, view);
    view->signals[2] = loop_watch_signal(loop, SIGTSTP, suspend, view);
    view->outer = curses_open(error);
    if (!view->outer) {
        view_free(view);
        return NULL;
    }

    view->paint_timer = loop_watch(loop, paint, view);
    view->paint_timer->deadline = 0;
    view->keyboard = loop_watch(loop, read_keys, view);
    view->keyboard->fd = view->outer->keyboard;
    view->keyboard->events = POLLIN;
    return view;
}

void view_close(struct view *view, bool keep_screen)
{
    if (keep_screen) {
        view_refresh_frame(view);
        compose_last_screen(view);
    }
    curses_close();
    if (keep_screen)
        curses_print(&view->window);
    loop_unwatch(view->paint_timer);
    loop_unwatch(view->keyboard);
    view_free(view);
}
