#include "src/check/remote.h"

#include <ctype.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/fail.h"
#include "src/check/fixture.h"

/* An answer may take ANSWER_TIMEOUT, and as long again as the bytes before it need on the line. */
#define ANSWER_TIMEOUT (4 * SECOND)
enum { MAX_RECEIVED = 1 << 20, ASSUMED_SPEED = 115200, BITS_THERE_AND_BACK = 24 };

void remote_fail(struct remote *remote, int status, const char *format, ...)
{
    va_list values;

    if (remote->failed)
        return;
    remote->failed = true;
    remote->error = (struct error){.status = status};
    va_start(values, format);
    vsnprintf(remote->error.text, sizeof remote->error.text, format, values);
    va_end(values);
}

static void interrupt(struct remote *remote, int number)
{
    remote_fail(remote, STATUS_SIGNAL + number, "the check was interrupted");
}

/* A signal does not stop the loop, because the answers that are on their way must be read. */
#define DEFINE_HANDLER(name, number)                                                               \
    static void name(void *context, short revents)                                                 \
    {                                                                                              \
        (void)revents;                                                                             \
        interrupt(context, number);                                                                \
    }
DEFINE_HANDLER(on_hup, SIGHUP)
DEFINE_HANDLER(on_int, SIGINT)
DEFINE_HANDLER(on_quit, SIGQUIT)
DEFINE_HANDLER(on_term, SIGTERM)

void *remote_new(size_t size, const struct remote_ops *ops, const char *name)
{
    struct remote *remote = xcalloc(1, size);

    *remote = (struct remote){.ops = ops,
                              .name = name,
                              .ansi = true,
                              .loop = loop_new(),
                              .answer = "\033[%d;%dR",
                              .origin = {1, 1}};
    buffer_printf(&remote->query, "\033[6n");
    loop_watch_signal(remote->loop, SIGHUP, on_hup, remote);
    loop_watch_signal(remote->loop, SIGINT, on_int, remote);
    loop_watch_signal(remote->loop, SIGQUIT, on_quit, remote);
    loop_watch_signal(remote->loop, SIGTERM, on_term, remote);
    return remote;
}

void remote_close(struct remote *remote)
{
    if (!remote)
        return;
    remote->ops->close(remote);
    loop_free(remote->loop);
    buffer_free(&remote->place);
    buffer_free(&remote->reset);
    buffer_free(&remote->query);
    buffer_free(&remote->received);
    buffer_free(&remote->withheld);
    free(remote);
}

struct remote *remote_opened(struct remote *remote, struct error *error)
{
    if (remote->rows < FIXTURE_MIN_ROWS || remote->cols < FIXTURE_MIN_COLS ||
        remote->rows > FRAME_MAX_ROWS || remote->cols > FRAME_MAX_COLS)
        remote_fail(remote, STATUS_USAGE,
                    "the screen is %d by %d; the tests need from %d by %d to %d by %d",
                    remote->rows, remote->cols, FIXTURE_MIN_ROWS, FIXTURE_MIN_COLS, FRAME_MAX_ROWS,
                    FRAME_MAX_COLS);
    if (!remote->failed)
        return remote;
    *error = remote->error;
    remote_close(remote);
    return NULL;
}

/* The tty is raw, so Ctrl-C arrives as a byte. No answer of an ANSI terminal holds that byte. */
void remote_receive(void *context, const uint8_t *bytes, size_t length)
{
    struct remote *remote = context;

    if (remote->ansi && memchr(bytes, ASCII_ETX, length))
        interrupt(remote, SIGINT);
    if (remote->received.length < MAX_RECEIVED)
        buffer_append(&remote->received, bytes, length);
}

bool remote_step(struct remote *remote, int64_t deadline)
{
    if (clock_now() >= deadline || remote->line->state != LINE_UP)
        return false;
    loop_step(remote->loop, deadline);
    return true;
}

/* Reads a field of the answer: a byte if `conversion` is 'c', and otherwise a decimal number. */
static bool read_field(char conversion, const char **text, const char *end, int *field)
{
    const char *start = *text;

    *field = 0;
    if (conversion == 'c' && *text < end)
        *field = (uint8_t) * (*text)++;
    while (conversion == 'd' && *text < end && isdigit((uint8_t) * *text))
        *field = min_int(*field * 10 + (*(*text)++ - '0'), INT16_MAX);
    return *text > start;
}

/*
 * Matches the start of `text` with the `form` of the answer, and returns the end of the match or
 * NULL. Of the % codes only %d and %c count; remote.origin makes up for any arithmetic.
 */
static const char *match_answer(const char *form, const char *text, const char *end, int fields[2])
{
    size_t count = 0;

    while (*form) {
        if (*form != '%') {
            if (text == end || *text++ != *form++)
                return NULL;
            continue;
        }
        form += 1 + strspn(form + 1, "0123456789.");
        if ((*form == 'd' || *form == 'c') && !read_field(*form, &text, end, &fields[count++ % 2]))
            return NULL;
        size_t length = *form == '{'    ? strcspn(form, "}") + 1
                        : *form == '\'' ? 3
                        : *form == 'p'  ? 2
                                        : 1;
        form += strnlen(form, length);
    }
    return count >= 2 ? text : NULL;
}

/* If `wanted` answers have come, takes the cursor from the last of them and removes that one. */
static bool take_answer(struct remote *remote, size_t wanted)
{
    const char *start = buffer_string(&remote->received), *end = start + remote->received.length;
    int fields[2];

    for (const char *text = start; text < end;) {
        const char *after = match_answer(remote->answer, text, end, fields);

        if (after && --wanted == 0) {
            remote->cursor = (struct position){fields[remote->column_first] - remote->origin.row,
                                               fields[!remote->column_first] - remote->origin.col};
            buffer_truncate(&remote->received, (size_t)(text - start));
            return true;
        }
        text = after ? after : text + 1;
    }
    return false;
}

bool remote_ask(struct remote *remote, const char *text)
{
    const char *query = buffer_string(&remote->query);
    size_t wanted = 1, length = strlen(text);
    int64_t speed = remote->line->speed ? remote->line->speed : ASSUMED_SPEED;
    int64_t deadline =
        clock_now() + ANSWER_TIMEOUT + (int64_t)length * BITS_THERE_AND_BACK * SECOND / speed;

    for (const char *at = text; (at = strstr(at, query)); at += remote->query.length)
        wanted++;
    buffer_truncate(&remote->received, 0);
    remote->ops->write(remote, text, length);
    remote->ops->write(remote, query, remote->query.length);
    while (!take_answer(remote, wanted))
        if (!remote_step(remote, deadline))
            return false;
    return true;
}

void remote_measure(struct remote *remote)
{
    if (!remote_ask(remote, "\033[r\033[999;999H"))
        remote_fail(remote, STATUS_BROKEN, "the terminal stopped answering");
    remote->rows = remote->cursor.row + 1;
    remote->cols = remote->cursor.col + 1;
}

/*
 * Returns whether `code` may be sent. An ANSI terminal is never sent a malformed code, which could
 * swallow the query that follows. Another terminal has codes of its own, which are sent unchecked.
 * But the entry may be the wrong one, so a well-formed CSI, control string or RIS still needs
 * ops->permits.
 */
static bool may_send(const struct remote *remote, const struct ecma48_code *code)
{
    bool whole = !code->fault &&
                 (code->kind == ECMA48_CSI || code->kind == ECMA48_STRING || ecma48_is(code, "c"));

    return (!remote->ansi && !whole) || (!code->fault && remote->ops->permits(code));
}

void remote_filter(struct remote *remote, struct ecma48_reader reader, struct buffer *text)
{
    for (struct ecma48_code code; ecma48_next(&reader, &code);) {
        if (!*code.bytes)
            continue;
        if (may_send(remote, &code))
            buffer_append(text, code.bytes, code.length);
        else if (!remote->withheld.length)
            entry_spell_bytes(&remote->withheld, code.bytes, code.length);
    }
}

void remote_exchange(struct remote *remote, bool reset, const char *bytes, size_t length,
                     struct frame *frame, struct buffer *replies)
{
    struct buffer text = {0};

    if (remote->failed)
        return;
    if (reset)
        buffer_printf(&text, "%s", buffer_string(&remote->reset));
    remote_filter(remote, (struct ecma48_reader){bytes, bytes + length}, &text);
    if (remote_ask(remote, buffer_string(&text))) {
        /* An ANSI terminal's replies start with ESC. Other input was typed by the user. */
        if (!remote->ansi || *buffer_string(&remote->received) == ASCII_ESC)
            buffer_append(replies, buffer_string(&remote->received), remote->received.length);
        /* While a wrap is pending, some terminals report a column beyond the last. */
        frame->cursor.row = clamp_int(remote->cursor.row, 0, frame->rows - 1);
        frame->cursor.col = clamp_int(remote->cursor.col, 0, frame->cols - 1);
        remote->ops->read_screen(remote, frame);
    } else {
        remote_fail(remote, STATUS_BROKEN, "the terminal stopped answering");
    }
    buffer_free(&text);
}
