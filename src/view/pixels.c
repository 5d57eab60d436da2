/*
 * Shows a frame that has graphics as pixels, if the outer terminal can. ncurses draws marked blanks
 * where the picture lies, and the overlay's patches go over those. A patch is written without
 * blocking, and the view does not paint while part of one is unwritten.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "src/base/fail.h"
#include "src/picture/raster.h"
#include "src/picture/scale.h"
#include "src/view/probe.h"
#include "src/view/state.h"

/*
 * How long the screen is still drawn as pixels after its graphics have gone, since an animation
 * erases each picture before it draws the next.
 */
#define PICTURE_LINGER (300 * MILLISECOND)
/*
 * For this long after a question to the outer terminal, an ESC is taken as the likely start of the
 * reply.
 */
#define REPLY_TIMEOUT (2 * SECOND)
/*
 * Replaces REPLY_TIMEOUT for a terminal that is known to answer, whose replies may be queued behind
 * pixels.
 */
#define RESPONSIVE_REPLY_TIMEOUT (10 * SECOND)

/* The most pixels of a window that are used, in each direction. */
enum { MAX_WINDOW_PIXELS = 8192 };
/*
 * xterm remembers only this many images, and cannot repaint the others when its window is
 * uncovered. That usually comes with the focus, which is the time to send the picture again.
 */
enum { XTERM_IMAGES = 16 };
#define FOCUS_GAINED "\033[I"

struct pixels {
    struct probe probe;
    struct pixel_terminal terminal; /* for the window last composed; it may have no protocol */
    struct rectangle place;         /* of the picture, in the window's pixels */
    int64_t picture_until;
    struct overlay *overlay;     /* NULL while no pixels are on the outer terminal */
    struct pixel_terminal shown; /* what `overlay` was made for */
    uint64_t patches;            /* how many `overlay` has made */
    struct buffer output;        /* not yet written */
    struct watch *writable;
    bool paint_waits; /* a paint has been put off until `output` is empty */
};

/* Writes as much of `output` as the terminal takes at once. Returns whether none is left. */
static bool write_some(struct buffer *output)
{
    if (output->length == 0)
        return true;

    /* O_NONBLOCK also affects the shell and ncurses, so it is set for this write alone. */
    int flags = fcntl(STDOUT_FILENO, F_GETFL);
    fcntl(STDOUT_FILENO, F_SETFL, flags | O_NONBLOCK);
    ssize_t written = write(STDOUT_FILENO, output->bytes, output->length);
    bool failed = written < 0 && errno != EAGAIN && errno != EINTR;
    fcntl(STDOUT_FILENO, F_SETFL, flags);

    buffer_consume(output, failed ? output->length : (size_t)max_int64(written, 0));
    return output->length == 0;
}

void pixels_flush(struct view *view)
{
    while (!write_some(&view->pixels->output))
        poll(&(struct pollfd){STDOUT_FILENO, POLLOUT}, 1, -1);
}

/* Returns whether the probe has added questions, given how many were `unanswered` before. */
static bool expect_replies(struct view *view, int unanswered)
{
    const struct probe *probe = &view->pixels->probe;

    if (probe->unanswered == unanswered)
        return false;
    view->replies_due =
        clock_now() + (probe_is_responsive(probe) ? RESPONSIVE_REPLY_TIMEOUT : REPLY_TIMEOUT);
    return true;
}

/* Adds the next patch to `output`, which is empty. Returns false if none is to be sent yet. */
static bool add_patch(struct view *view)
{
    struct pixels *pixels = view->pixels;
    int unanswered = pixels->probe.unanswered;

    if (!pixels->overlay || probe_is_behind(&pixels->probe) ||
        !overlay_next(pixels->overlay, &pixels->output))
        return false;
    probe_pace(&pixels->probe, pixels->output.length, &pixels->output);
    expect_replies(view, unanswered);
    return true;
}

/* Sends patches until none is due, the terminal takes no more, or a newer frame is waiting. */
static bool send_patches(struct view *view)
{
    struct pixels *pixels = view->pixels;
    uint64_t before = pixels->patches;

    while (write_some(&pixels->output) && !pixels->paint_waits && add_patch(view))
        pixels->patches++;
    pixels->writable->deadline = probe_is_behind(&pixels->probe) ? view->replies_due : NEVER;
    pixels->writable->events = pixels->output.length > 0 ? POLLOUT : 0;
    if (pixels->paint_waits && pixels->output.length == 0)
        view->paint_timer->deadline = 0;
    return pixels->patches > before;
}

/* `revents` is 0 if replies have been lost. The terminal then has to prove responsive again. */
static void on_writable(void *context, short revents)
{
    struct view *view = context;

    if (!revents && probe_is_behind(&view->pixels->probe))
        view->pixels->probe.unanswered = view->pixels->probe.answered = 0;
    send_patches(view);
}

bool pixels_delay_paint(struct view *view)
{
    view->pixels->paint_waits = view->pixels->output.length > 0;
    return view->pixels->paint_waits;
}

static void take_reply(struct view *view, const char *reply)
{
    probe_take_reply(&view->pixels->probe, view->outer, reply);
    if (view->pixels->probe.unanswered == 0)
        view->replies_due = 0;
    if (strcmp(reply, FOCUS_GAINED) == 0 && view->pixels->patches > XTERM_IMAGES)
        view_resync(view);
}

void pixels_open(struct view *view)
{
    view->pixels = xcalloc(1, sizeof *view->pixels);
    view->pixels->writable = loop_watch(view->loop, on_writable, view);
    view->pixels->writable->fd = STDOUT_FILENO;
    view->take_reply = take_reply;
}

/* Takes the picture off the outer terminal. Its sixels stay until the screen is cleared. */
static void remove_overlay(struct view *view)
{
    struct pixels *pixels = view->pixels;

    if (pixels->overlay)
        overlay_close(pixels->overlay, &pixels->output);
    pixels->overlay = NULL;
    pixels->patches = 0;
    pixels_flush(view);
}

/* Writes any questions that the probe has added, given how many were `unanswered` before. */
static void send_questions(struct view *view, int unanswered)
{
    if (expect_replies(view, unanswered))
        pixels_flush(view);
}

void pixels_resync(struct view *view)
{
    int unanswered = view->pixels->probe.unanswered;

    remove_overlay(view);
    probe_resized(&view->pixels->probe, &view->pixels->output);
    send_questions(view, unanswered);
}

/* Reads input up to the last reply that is due, which would otherwise be typed at the shell. */
static void drain_replies(struct view *view)
{
    struct pollfd keyboard = {view->outer->keyboard, POLLIN};
    struct decoded input;
    uint8_t byte;

    /* A byte at a time, so that what the user types after the reply is left for the shell. */
    while (view->pixels->probe.unanswered > 0) {
        int64_t left = view->replies_due - clock_now();

        if (left <= 0 || poll(&keyboard, 1, (int)(left / MILLISECOND)) <= 0 ||
            read(keyboard.fd, &byte, 1) != 1)
            break;
        key_decoder_feed(&view->decoder, &byte, 1);
        while (key_decoder_next(&view->decoder, false, &input))
            if (input.kind == DECODED_REPLY)
                take_reply(view, input.reply);
    }
    view->pixels->probe.unanswered = 0;
    view->replies_due = 0;
}

void pixels_leave(struct view *view)
{
    int unanswered = view->pixels->probe.unanswered;

    remove_overlay(view);
    probe_restore(&view->pixels->probe, &view->pixels->output);
    send_questions(view, unanswered);
    drain_replies(view);
}

void pixels_close(struct view *view)
{
    pixels_leave(view);
    loop_unwatch(view->pixels->writable);
    buffer_free(&view->pixels->output);
    free(view->pixels);
}

bool pixels_wanted(struct view *view)
{
    struct pixels *pixels = view->pixels;
    int unanswered = pixels->probe.unanswered;

    pixels->terminal.protocol = PROTOCOL_NONE;
    if (frame_has_pixels(&view->frame) || view->frame.crosshair.shown)
        pixels->picture_until = clock_now() + PICTURE_LINGER;
    else if (pixels->overlay && clock_now() < pixels->picture_until)
        view->window_expires = min_int64(view->window_expires, pixels->picture_until);
    else
        return false;
    probe_ask(&pixels->probe, view->outer, view->settings.graphics, &pixels->output);
    send_questions(view, unanswered);
    if (view->window.rows > 1)
        pixels->terminal = probe_result(&pixels->probe, view->outer, view->settings.graphics);
    return pixels->terminal.protocol != PROTOCOL_NONE;
}

/* The last row is never used, because a sixel image there would scroll the window. */
int pixels_compose(struct view *view)
{
    struct pixels *pixels = view->pixels;
    int cell_width = pixels->terminal.cell_width, cell_height = pixels->terminal.cell_height;
    int cols = min_int(view->window.cols, MAX_WINDOW_PIXELS / cell_width);
    int rows = min_int(view->window.rows - 1, MAX_WINDOW_PIXELS / cell_height);
    /*
     * This cell differs from every ordinary blank, so ncurses overwrites it when the picture goes.
     */
    const struct cell blank = {
        .glyph = ' ', .fg = compose_phosphor(view), .attrs = ATTR_BRIGHT, .flags = CELL_PIXELS};

    if (view->zoom) {
        pixels->place = zoom_place(view->zoom, &view->frame, cols * cell_width, rows * cell_height);
    } else {
        pixels->place =
            scale_to_fit(view->frame.cols * TILE_WIDTH, raster_rows(&view->frame) * TILE_HEIGHT,
                         cols * cell_width, rows * cell_height);
        cols = (pixels->place.width + cell_width - 1) / cell_width;
        rows = (pixels->place.height + cell_height - 1) / cell_height;
        view->page_cols = max_int(view->page_cols, cols);
    }
    for (int row = 0; row < rows; row++)
        for (int col = 0; col < cols; col++)
            *frame_cell(&view->window, row, col) = blank;
    view->window.cursor = (struct cursor){0};
    /* Nothing is cropped, so the text that follows the picture starts from the top left. */
    view->top = view->left = 0;
    view->last_focus.visible = false;
    return rows;
}

void pixels_prepare(struct view *view)
{
    struct pixels *pixels = view->pixels;

    if (pixels->overlay && memcmp(&pixels->terminal, &pixels->shown, sizeof pixels->shown) != 0) {
        remove_overlay(view);
        curses_resync();
    }
}

bool pixels_show(struct view *view)
{
    struct pixels *pixels = view->pixels;

    if (pixels->terminal.protocol == PROTOCOL_NONE)
        return false;
    if (!pixels->overlay)
        pixels->overlay = overlay_new(pixels->shown = pixels->terminal);
    overlay_update(pixels->overlay, &view->frame, pixels->place, &view->window);
    return send_patches(view);
}

bool pixels_are_shown(const struct view *view)
{
    return view->pixels->terminal.protocol != PROTOCOL_NONE;
}

bool pixels_locate(const struct view *view, int row, int col, int *x, int *y)
{
    const struct pixels *pixels = view->pixels;
    struct rectangle place = pixels->place;
    int64_t across = col * pixels->terminal.cell_width + pixels->terminal.cell_width / 2 - place.x;
    int64_t down = row * pixels->terminal.cell_height + pixels->terminal.cell_height / 2 - place.y;

    *x = (int)(across * view->frame.cols * TILE_WIDTH / place.width);
    *y = (int)(down * raster_rows(&view->frame) * TILE_HEIGHT / place.height);
    return across >= 0 && across < place.width && down >= 0 && down < place.height;
}
