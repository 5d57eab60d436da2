/* Reads the user's keyboard, and decides where each key, click, paste and reply goes. */
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "src/base/fail.h"
#include "src/view/state.h"

/* How long a sequence or a paste that has begun may stay silent before it is given up. */
#define SEQUENCE_TIMEOUT (5 * SECOND)
/* How long an ESC waits for the rest of a reply that is overdue. */
#define OVERDUE_REPLY_TIMEOUT (500 * MILLISECOND)

/* In milliseconds. */
enum { DEFAULT_ESCAPE_DELAY = 25, MAX_ESCAPE_DELAY = 5000 };

/* Returns how long to wait for the rest of an escape sequence. ncurses also obeys $ESCDELAY. */
static int64_t escape_delay(void)
{
    const char *delay = getenv("ESCDELAY");
    long milliseconds = DEFAULT_ESCAPE_DELAY;

    if (delay)
        number_parse(delay, 10, 0, MAX_ESCAPE_DELAY, &milliseconds);
    return milliseconds * MILLISECOND;
}

/* Moves the terminal's crosshair to the pixel in the middle of the cell that was clicked. */
static void move_crosshair(struct view *view, int row, int col)
{
    int x = (col + view->left) * TILE_WIDTH + TILE_WIDTH / 2;
    int y = (row + view->top) * TILE_HEIGHT + TILE_HEIGHT / 2;
    bool is_on_screen = pixels_are_shown(view)
                            ? pixels_locate(view, row, col, &x, &y)
                            : !view->zoom || zoom_locate(view->zoom, row, col, &x, &y);

    if (view->client.act && is_on_screen)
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
        if (moves[i].code == stroke.code && !(stroke.modifiers & ~(unsigned)STROKE_KEYPAD)) {
            zoom_magnify(view->zoom, moves[i].steps);
            zoom_pan(view->zoom, moves[i].right, moves[i].down);
            return true;
        }
    return false;
}

/* Gives the code that the tty erases with the name Backspace. */
static struct keystroke name_erase_key(const struct view *view, struct keystroke stroke)
{
    if (stroke.code == ASCII_BS && view->outer->erase == ASCII_BS)
        stroke.code = STROKE_BACKSPACE;
    return stroke;
}

bool keyboard_is_escape(const struct view *view, struct keystroke stroke)
{
    struct keystroke escape = name_erase_key(view, view->settings.escape);

    return keystroke_equal(stroke, escape) || keystroke_equal(keystroke_synonym(stroke), escape);
}

/* Takes away what is shown until the next key. A warning stays long enough to be read. */
static void clear_notices(struct view *view, bool for_panel)
{
    view->greets = false;
    if (for_panel || clock_now() >= view->message_kept)
        view->message[0] = '\0';
    if (for_panel || clock_now() >= view->hint_kept)
        view->hint_is_new = false;
}

/*
 * Gives `stroke` to the first that wants it: an open panel, the menu, the zoom, the client's
 * `intercept`, and last the terminal.
 */
static void dispatch_key(struct view *view, struct keystroke stroke)
{
    const struct view_client *client = &view->client;
    bool is_escape = keyboard_is_escape(view, stroke);

    clear_notices(view, view->panel || is_escape);
    if (view->panel)
        view->panel->key(view, stroke);
    else if (is_escape)
        view->panel = &menu_panel;
    else if (!(view->zoom && handle_zoom_key(view, stroke)) &&
             !(client->intercept && client->intercept(client->context, stroke)))
        typing_key(view, stroke);
}

static void take_key(struct view *view, struct keystroke stroke)
{
    struct keystroke plain = name_erase_key(view, stroke);

    /* Escape and then the escape key look like Alt with that key, when they arrive together. */
    plain.modifiers &= ~(unsigned)STROKE_ALT;
    if (stroke.modifiers & STROKE_ALT && plain.code < ' ' && keyboard_is_escape(view, plain)) {
        dispatch_key(view, keystroke_make(STROKE_ESCAPE, 0));
        stroke = plain;
    }
    dispatch_key(view, name_erase_key(view, stroke));
}

static void take_input(struct view *view, const struct decoded *input)
{
    switch (input->kind) {
    case DECODED_KEY:
        take_key(view, input->stroke);
        break;
    case DECODED_UNKNOWN_KEY:
        clear_notices(view, false);
        view_refuse(view, "That key is not known, so nothing was typed");
        break;
    case DECODED_CLICK:
        clear_notices(view, false);
        move_crosshair(view, input->row, input->col);
        break;
    case DECODED_REPLY:
        if (view->take_reply)
            view->take_reply(view, input->reply);
        break;
    case DECODED_PASTE_START:
        clear_notices(view, false);
        typing_start_paste(view);
        break;
    case DECODED_PASTED:
        typing_paste(view, input->stroke.code);
        break;
    case DECODED_PASTE_END:
        typing_end_paste(view);
        break;
    }
}

/* Returns the time at which to stop waiting for the rest of what the decoder holds. */
static int64_t decoder_deadline(const struct view *view)
{
    enum decode_wait wait = key_decoder_wait(&view->decoder);
    int64_t delay = max_int64(escape_delay(), view->replies_due ? OVERDUE_REPLY_TIMEOUT : 0);

    if (wait == DECODE_AMBIGUOUS)
        return max_int64(clock_now() + delay, view->replies_due);
    return wait == DECODE_IDLE ? NEVER : clock_now() + SEQUENCE_TIMEOUT;
}

void keyboard_read(struct view *view, short revents)
{
    /* While the keyboard is being left unread, the rest of a sequence may be waiting in the tty. */
    bool timed_out = !revents && view->keyboard->events;
    struct decoded input;

    if (revents) {
        uint8_t bytes[4096];
        ssize_t length = read(view->keyboard->fd, bytes, sizeof bytes);

        if (length > 0)
            key_decoder_feed(&view->decoder, bytes, (size_t)length);
        else if (length == 0 || (errno != EINTR && errno != EAGAIN))
            loop_stop(view->loop, STATUS_SIGNAL + SIGHUP);
    }
    if (!view->frame.type)
        view_refresh_frame(view);
    view->decoder.known = view->outer->keys;
    view->decoder.literal = view->frame.modern_keys && view->client.act;
    while (key_decoder_next(&view->decoder, timed_out, &input))
        take_input(view, &input);
    view->keyboard->deadline = decoder_deadline(view);
}
