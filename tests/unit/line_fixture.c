/* A line in a loop of its own, for tests. */
#include "tests/unit/line_fixture.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "src/base/quote.h"

#define PATIENCE (60 * SECOND)
#define MOMENT (120 * MILLISECOND)

enum { WAKES_TO_SETTLE = 200 };

struct rig rig;
struct model_host rig_host = {.term = "rig", .erase = ASCII_BS, .flow_control = true};

static void power_on(struct model *model)
{
    (void)model;
}

static void describe_host(const struct model *model, struct model_host *host)
{
    (void)model;
    *host = rig_host;
}

static void take_data(void *context, const uint8_t *bytes, size_t length)
{
    (void)context;
    buffer_append(&rig.received, bytes, length);
}

static void take_action(void *context, struct action action)
{
    (void)context;
    if (action.kind == ACTION_DAMAGED) {
        buffer_printf(&rig.received, "<%c>", action.a);
    } else {
        rig.modem = (unsigned)action.a;
        rig.modem_reports++;
    }
}

static void note_change(void *context)
{
    (void)context;
    rig.told = rig.line->state;
    rig.changes++;
}

static void note_drained(void *context)
{
    (void)context;
    rig.drains++;
}

static void hear(void *context, short revents)
{
    uint8_t bytes[4096];
    ssize_t length = read(rig.far->fd, bytes, sizeof bytes);

    (void)context, (void)revents;
    if (length > 0) {
        buffer_append(&rig.heard, bytes, (size_t)length);
    } else if (length == 0 || errno != EAGAIN) {
        rig.far_closed = true;
        rig.far->events = 0;
    }
}

void rig_prepare(const char *format, ...)
{
    static const struct model_type type = {.name = "rig",
                                           .rows = 13,
                                           .cols = 255,
                                           .size = sizeof(struct model),
                                           .power_on = power_on,
                                           .describe_host = describe_host};
    va_list values;

    rig_close();
    va_start(values, format);
    vsnprintf(rig.words, sizeof rig.words, format, values);
    va_end(values);
    rig.args.flags = rig.flags;
    for (char *word = strtok(rig.words, " "); word; word = strtok(NULL, " ")) {
        const char *name = strsep(&word, "=");

        rig.flags[rig.args.flag_count++] = (struct arg){name, word};
    }
    rig.loop = loop_new();
    rig.model = model_new(&type);
    rig.sink = (struct line_sink){NULL, take_data, take_action, note_change, note_drained};
    rig.far = loop_watch(rig.loop, hear, NULL);
    rig.give_up = clock_now() + PATIENCE;
}

void rig_open(const char *command)
{
    char shell[] = "/bin/sh", option[] = "-c", text[1024];
    char *program[] = {shell, option, text, NULL};

    if (!rig.loop)
        rig_prepare("%s", "");
    snprintf(text, sizeof text, "%s", command ? command : "");
    rig.args.program = command ? program : NULL;
    rig.line = line_open(&rig.args, rig.model, rig.loop, rig.sink);
    rig.args.program = NULL;
}

void rig_hang_up(void)
{
    line_close(rig.line);
    rig.line = NULL;
}

void rig_close(void)
{
    if (!rig.loop)
        return;
    rig_hang_up();
    rig_hear(-1);
    loop_free(rig.loop);
    model_free(rig.model);
    buffer_free(&rig.received);
    buffer_free(&rig.heard);
    rig = (struct rig){0};
}

void rig_hear(int fd)
{
    if (rig.far->fd >= 0)
        close(rig.far->fd);
    rig.far->fd = fd;
    rig.far->events = POLLIN;
    rig.far_closed = false;
    if (fd >= 0)
        cr_assert(fd_prepare(fd));
}

void rig_say(const void *bytes, size_t length)
{
    cr_assert_eq(write(rig.far->fd, bytes, length), (ssize_t)length);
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

void rig_step(const char *awaited)
{
    if (clock_now() >= rig.give_up)
        cr_assert_fail("waited in vain for %s; received %s, heard %s", awaited,
                       quoted(rig.received.bytes, rig.received.length),
                       quoted(rig.heard.bytes, rig.heard.length));
    loop_step(rig.loop, rig.give_up);
}

static void ring_alarm(void *context, short revents)
{
    (void)revents;
    *(bool *)context = true;
}

bool rig_sleeps(void)
{
    bool undisturbed = false;
    struct watch *alarm = loop_watch(rig.loop, ring_alarm, &undisturbed);

    for (int wakes = 0; wakes < WAKES_TO_SETTLE && !undisturbed; wakes++) {
        alarm->deadline = clock_now() + MOMENT;
        loop_step(rig.loop, NEVER);
    }
    loop_unwatch(alarm);
    return undisturbed;
}

bool rig_received(const char *text)
{
    return memmem(buffer_string(&rig.received), rig.received.length, text, strlen(text)) != NULL;
}

void rig_expect(struct buffer *buffer, const void *bytes, size_t length)
{
    RIG_UNTIL(buffer->length >= length);
    cr_assert(memcmp(buffer->bytes, bytes, length) == 0, "got %s, not %s",
              quoted(buffer->bytes, buffer->length), quoted(bytes, length));
    buffer_consume(buffer, length);
}
