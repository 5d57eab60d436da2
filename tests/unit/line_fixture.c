/* A line in a loop of its own, for tests. */
#include "tests/unit/line_fixture.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "src/base/quote.h"

#define WAIT_TIMEOUT (60 * SECOND)
#define IDLE_TIME (120 * MILLISECOND)

enum { WAKES_TO_SETTLE = 200 };

struct line_fixture fixture;
struct model_host fixture_host = {.term = "test", .erase = ASCII_BS, .flow_control = true};

static void power_on(struct model *model)
{
    (void)model;
}

static void describe_host(const struct model *model, struct model_host *host)
{
    (void)model;
    *host = fixture_host;
}

static void take_data(void *context, const uint8_t *bytes, size_t length)
{
    (void)context;
    buffer_append(&fixture.received, bytes, length);
}

static void take_action(void *context, struct action action)
{
    (void)context;
    if (action.kind == ACTION_DAMAGED) {
        buffer_printf(&fixture.received, "<%c>", action.a);
    } else {
        fixture.modem = (unsigned)action.a;
        fixture.modem_reports++;
    }
}

static void note_change(void *context)
{
    (void)context;
    fixture.reported_state = fixture.line->state;
    fixture.changes++;
}

static void note_drained(void *context)
{
    (void)context;
    fixture.drains++;
}

static void hear(void *context, short revents)
{
    uint8_t bytes[4096];
    ssize_t length = read(fixture.peer->fd, bytes, sizeof bytes);

    (void)context, (void)revents;
    if (length > 0) {
        buffer_append(&fixture.heard, bytes, (size_t)length);
    } else if (length == 0 || errno != EAGAIN) {
        fixture.peer_closed = true;
        fixture.peer->events = 0;
    }
}

void fixture_prepare(const char *format, ...)
{
    static const struct model_type type = {.name = "test",
                                           .rows = 13,
                                           .cols = 255,
                                           .size = sizeof(struct model),
                                           .power_on = power_on,
                                           .describe_host = describe_host};
    va_list values;

    fixture_close();
    va_start(values, format);
    vsnprintf(fixture.words, sizeof fixture.words, format, values);
    va_end(values);
    fixture.args.flags = fixture.flags;
    for (char *word = strtok(fixture.words, " "); word; word = strtok(NULL, " ")) {
        const char *name = strsep(&word, "=");

        fixture.flags[fixture.args.flag_count++] = (struct arg){name, word};
    }
    fixture.settings = line_flags_read(&fixture.args);
    fixture.loop = loop_new();
    fixture.model = model_new(&type);
    fixture.sink = (struct line_sink){NULL, take_data, take_action, note_change, note_drained};
    fixture.peer = loop_watch(fixture.loop, hear, NULL);
    fixture.deadline = clock_now() + WAIT_TIMEOUT;
}

void fixture_open(const char *command)
{
    char shell[] = "/bin/sh", option[] = "-c", text[1024];
    char *program[] = {shell, option, text, NULL};
    struct error error;

    if (!fixture.loop)
        fixture_prepare("%s", "");
    snprintf(text, sizeof text, "%s", command ? command : "");
    fixture.settings.program = command ? program : NULL;
    fixture.line = line_open(&fixture.settings, fixture.model, fixture.loop, fixture.sink, &error);
    cr_assert_not_null(fixture.line, "%s", error.text);
    fixture.settings.program = NULL;
}

void fixture_hang_up(void)
{
    line_close(fixture.line);
    fixture.line = NULL;
}

void fixture_close(void)
{
    if (!fixture.loop)
        return;
    fixture_hang_up();
    fixture_hear(-1);
    loop_free(fixture.loop);
    model_free(fixture.model);
    buffer_free(&fixture.received);
    buffer_free(&fixture.heard);
    fixture = (struct line_fixture){0};
}

void fixture_hear(int fd)
{
    if (fixture.peer->fd >= 0)
        close(fixture.peer->fd);
    fixture.peer->fd = fd;
    fixture.peer->events = POLLIN;
    fixture.peer_closed = false;
    if (fd >= 0)
        cr_assert(fd_prepare(fd));
}

void fixture_say(const void *bytes, size_t length)
{
    cr_assert_eq(write(fixture.peer->fd, bytes, length), (ssize_t)length);
}

static const char *quoted(const void *bytes, size_t length)
{
    static struct buffer texts[2];
    static size_t turn;
    struct buffer *text = &texts[turn++ % COUNT(texts)];

    buffer_truncate(text, 0);
    quote_bytes(text, bytes, min_size(length, 400));
    return buffer_string(text);
}

void fixture_step(const char *awaited)
{
    if (clock_now() >= fixture.deadline)
        cr_assert_fail("waited in vain for %s; received %s, heard %s", awaited,
                       quoted(fixture.received.bytes, fixture.received.length),
                       quoted(fixture.heard.bytes, fixture.heard.length));
    loop_step(fixture.loop, fixture.deadline);
}

static void ring_alarm(void *context, short revents)
{
    (void)revents;
    *(bool *)context = true;
}

bool fixture_sleeps(void)
{
    bool undisturbed = false;
    struct watch *alarm = loop_watch(fixture.loop, ring_alarm, &undisturbed);

    for (int wakes = 0; wakes < WAKES_TO_SETTLE && !undisturbed; wakes++) {
        alarm->deadline = clock_now() + IDLE_TIME;
        loop_step(fixture.loop, NEVER);
    }
    loop_unwatch(alarm);
    return undisturbed;
}

bool fixture_received(const char *text)
{
    return memmem(buffer_string(&fixture.received), fixture.received.length, text, strlen(text)) !=
           NULL;
}

void fixture_expect(struct buffer *buffer, const void *bytes, size_t length)
{
    FIXTURE_UNTIL(buffer->length >= length);
    cr_assert(memcmp(buffer->bytes, bytes, length) == 0, "got %s, not %s",
              quoted(buffer->bytes, buffer->length), quoted(bytes, length));
    buffer_consume(buffer, length);
}
