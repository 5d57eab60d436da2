#include "models/demo.h"

#include <stdlib.h>
#include <string.h>

/* Two ends that never fall quiet are left to go on at the next call. */
enum { MAX_TURNS = 1000 };

static void terminal_sent(void *context, const uint8_t *bytes, size_t length)
{
    buffer_append(&((struct demo *)context)->to_host, bytes, length);
}

static void host_sent(void *context, const uint8_t *bytes, size_t length)
{
    buffer_append(&((struct demo *)context)->to_terminal, bytes, length);
}

/* The driver may not be called back, so each text waits behind its length. */
static void delivered(void *context, const uint8_t *text, size_t length)
{
    struct demo *demo = context;

    buffer_append(&demo->delivered, &length, sizeof length);
    buffer_append(&demo->delivered, text, length);
}

static void answer_next(struct demo *demo)
{
    size_t length;

    memcpy(&length, demo->delivered.bytes, sizeof length);
    if (demo->scene->answer)
        demo->scene->answer(demo, demo->delivered.bytes + sizeof length, length);
    buffer_consume(&demo->delivered, sizeof length + length);
}

static bool take_turn(struct demo *demo)
{
    if (demo->to_terminal.length > 0) {
        model_receive(demo->terminal, demo->to_terminal.bytes, demo->to_terminal.length);
        buffer_truncate(&demo->to_terminal, 0);
    } else if (demo->to_host.length > 0) {
        driver_receive(demo->driver, demo->to_host.bytes, demo->to_host.length);
        buffer_truncate(&demo->to_host, 0);
    } else if (demo->delivered.length > 0) {
        answer_next(demo);
    } else if (demo->has_message && !demo->driver->busy) {
        driver_write(demo->driver, demo->message.bytes, demo->message.length);
        buffer_truncate(&demo->message, 0);
        demo->has_message = false;
    } else {
        return false;
    }
    return true;
}

struct demo *demo_new(const struct model_type *type, const struct demo_scene *scene)
{
    struct demo *demo = must_calloc(1, sizeof *demo);

    demo->scene = scene;
    demo->terminal = model_new(type);
    model_preset(demo->terminal, scene->options);
    demo->terminal->sink = (struct model_sink){.context = demo, .send = terminal_sent};
    demo->driver = driver_new(demo->terminal, (struct driver_sink){demo, host_sent, delivered});
    scene->paint(demo);
    return demo;
}

void demo_free(struct demo *demo)
{
    if (!demo)
        return;
    model_free(demo->terminal);
    driver_free(demo->driver);
    buffer_free(&demo->message);
    buffer_free(&demo->to_terminal);
    buffer_free(&demo->to_host);
    buffer_free(&demo->delivered);
    free(demo);
}

int64_t demo_run(struct demo *demo, int64_t now)
{
    model_advance(demo->terminal, now);
    driver_advance(demo->driver, now);
    for (int turn = 0; take_turn(demo); turn++)
        if (turn == MAX_TURNS)
            return now + 10 * MILLISECOND;

    int64_t terminal = demo->terminal->deadline, host = demo->driver->deadline;
    return terminal < host ? terminal : host;
}

void demo_write(struct demo *demo, const void *bytes, size_t length)
{
    buffer_append(&demo->message, bytes, length);
    demo->has_message = true;
}

void demo_printf(struct demo *demo, const char *format, ...)
{
    va_list values;

    va_start(values, format);
    buffer_vprintf(&demo->message, format, values);
    va_end(values);
    demo->has_message = true;
}
