/* Opens and closes the view, fetches its frames, and decides when to repaint. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "models/registry.h"
#include "src/base/fail.h"
#include "src/view/pager.h"
#include "src/view/state.h"

/* The shortest time between paints, which gives about 60 frames a second. */
#define FRAME_INTERVAL (16 * MILLISECOND)
/* How long a paint is put off after a key, to give the host's echo time to arrive. */
#define ECHO_TIMEOUT MILLISECOND
/* The shortest time between beeps. Bells that come sooner are dropped. */
#define BELL_INTERVAL (100 * MILLISECOND)
/* The least time for which a message about lost input stays, even if the user is typing. */
#define REFUSAL_LINGER (3 * SECOND)

/*
 * After a key, paints ignore FRAME_INTERVAL until one changes the screen, or until this many have
 * changed nothing.
 */
enum { IMMEDIATE_PAINTS = 3 };

const char *const theme_names[THEMES] = {"default", "green", "amber", "white"};
const char *const graphics_names[GRAPHICS_MODES] = {"auto", "sixel", "kitty", "blocks"};

struct view_settings view_default_settings(void)
{
    return (struct view_settings){.theme = THEME_DEFAULT,
                                  .block_set = BLOCKS_DEFAULT,
                                  .escape = keystroke_make(']', STROKE_CTRL)};
}

/*
 * Whether any model has the key that `binding` names. If none has, the name is probably mistyped.
 */
static bool fits_some_model(const struct view_binding *binding)
{
    struct keymap keymap;
    struct error error;
    bool fits = false;

    for (size_t i = 0; !fits && registry_at(i); i++) {
        keymap_init_modern(&keymap, registry_at(i));
        fits = keymap_bind(&keymap, binding->text, &error);
        keymap_free(&keymap);
    }
    return fits;
}

/*
 * Adds to `keymap` those of the user's bindings that fit its model. Returns the last binding that
 * should fit and does not, with the reason in `error`, or NULL.
 */
static const struct view_binding *
add_bindings(struct keymap *keymap, const struct view_settings *settings, struct error *error)
{
    const struct view_binding *wrong = NULL;
    struct error reason;

    for (size_t i = 0; i < settings->binding_count; i++) {
        const struct view_binding *binding = &settings->bindings[i];

        if (!keymap_bind(keymap, binding->text, &reason) &&
            !(binding->optional && fits_some_model(binding))) {
            wrong = binding;
            *error = reason;
        }
    }
    return wrong;
}

bool view_check(const struct view_settings *settings, const struct model_type *type,
                struct error *error)
{
    struct keymap keymap;
    struct error reason;

    keymap_init_modern(&keymap, type);
    const struct view_binding *wrong = type ? add_bindings(&keymap, settings, &reason) : NULL;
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

static void ring(struct view *view)
{
    if (clock_now() < view->next_bell)
        return;
    view->next_bell = clock_now() + BELL_INTERVAL;
    pixels_flush(view);
    curses_beep();
}

void view_refresh_frame(struct view *view)
{
    const struct frame *frame = &view->frame;
    uint64_t old_bells = frame->bells;
    struct error error;

    view->client.take_frame(view->client.context, &view->frame);
    if (!frame->type)
        return;
    hint_notice(view);
    if (frame->type != view->keymap.type)
        view->panel = NULL;
    if (frame->bells > old_bells && (view->keymap.type || !view->client.joins_late))
        ring(view);
    if (frame->type != view->keymap.type || frame->modern_keys != view->keymap.modern) {
        keymap_free(&view->keymap);
        (frame->modern_keys ? keymap_init_modern : keymap_init)(&view->keymap, frame->type);
        if (add_bindings(&view->keymap, &view->settings, &error))
            view_notify(view, "%s", error.text);
    }
}

static void paint(void *context, short revents)
{
    struct view *view = context;
    int64_t start = clock_now();

    (void)revents;
    if (pixels_delay_paint(view))
        return;
    view_refresh_frame(view);
    compose_window(view);
    pixels_prepare(view);
    curses_want_keypad(view->frame.application_keypad && view->client.act);
    bool changed = curses_show(&view->window, compose_phosphor(view));
    curses_want_mouse(view->frame.crosshair.shown && view->client.act);
    changed |= pixels_show(view);
    view->immediate_paints = changed ? 0 : view->immediate_paints - (view->immediate_paints > 0);

    /*
     * Pause for as long as the paint took, so that a slow outer terminal gets fewer frames and
     * leaves time for the keyboard and the line. A very long paint is not followed by a pause.
     */
    int64_t end = clock_now(), pause_time = end - start < 6 * FRAME_INTERVAL ? end - start : 0;
    view->next_paint = max_int64(start + FRAME_INTERVAL, end + pause_time);
    view->paint_timer->deadline = min_int64(view->paint_timer->deadline, view->window_expires);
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
    view->message_kept = 0;
    view_invalidate(view);
}

void view_refuse(struct view *view, const char *format, ...)
{
    va_list values;

    va_start(values, format);
    vsnprintf(view->message, sizeof view->message, format, values);
    va_end(values);
    view->message_kept = clock_now() + REFUSAL_LINGER;
    ring(view);
}

static bool has_no_overlay(const struct view *view)
{
    return !view->panel && !view->zoom && !view->message[0];
}

static void read_keys(void *context, short revents)
{
    struct view *view = context;
    bool had_no_overlay = has_no_overlay(view), was_due = view->paint_timer->deadline != NEVER;

    keyboard_read(view, revents);
    view->immediate_paints = IMMEDIATE_PAINTS;
    view_invalidate(view);
    /* The key probably went only to the host, and painting at once would delay its echo. */
    if (had_no_overlay && has_no_overlay(view) && !view->frame.block_mode && !was_due)
        view->paint_timer->deadline = clock_now() + ECHO_TIMEOUT;
}

void view_resync(struct view *view)
{
    pixels_resync(view);
    curses_resync();
}

void view_suspend(struct view *view)
{
    pixels_leave(view);
    curses_suspend();
}

/* Handles SIGWINCH and SIGCONT, after which the size or the modes of the tty may have changed. */
static void resync(void *context, short revents)
{
    (void)revents;
    view_resync(context);
    view_invalidate(context);
}

static void suspend(void *context, short revents)
{
    struct view *view = context;

    (void)revents;
    if (!view->client.restricted)
        view_suspend(view);
    view_invalidate(view);
}

static void view_free(struct view *view)
{
    for (size_t i = 0; i < COUNT(view->signals); i++)
        loop_unwatch(view->signals[i]);
    keymap_free(&view->keymap);
    key_decoder_free(&view->decoder);
    paste_free(&view->paste);
    pager_free(view);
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
    view->greets = true;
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
    pixels_open(view);
    return view;
}

void view_close(struct view *view, bool keep_screen)
{
    typing_end_paste(view);
    if (keep_screen) {
        view_refresh_frame(view);
        compose_last_screen(view);
    }
    pixels_close(view);
    curses_close();
    if (keep_screen)
        curses_print(&view->window);
    loop_unwatch(view->paint_timer);
    loop_unwatch(view->keyboard);
    view_free(view);
}
