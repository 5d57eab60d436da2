#include "models/demo.h"

#include <stdlib.h>
#include <string.h>

/* If the two ends are not quiet after this many steps, demo_run leaves the rest for later. */
enum { MAX_STEPS = 1000 };

/*
 * A scene cannot answer from within the driver's callback, so each message from the terminal is
 * queued as its length followed by its text.
 */
static void on_deliver(void *context, const uint8_t *text, size_t length)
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

/* Does the next piece of work. Returns false if there is none. */
static bool step(struct demo *demo)
{
    struct driver *driver = demo->loopback->driver;

    if (loopback_step(demo->loopback))
        return true;
    if (demo->delivered.length > 0) {
        answer_next(demo);
    } else if (demo->has_message && !driver->busy) {
        driver_write(driver, demo->message.bytes, demo->message.length);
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
    struct model *pattern = model_new(type);

    model_preset(pattern, scene->options);
    demo->scene = scene;
    demo->loopback =
        loopback_new(pattern, (struct loopback_settings){.context = demo, .deliver = on_deliver});
    demo->terminal = demo->loopback->model;
    model_free(pattern);
    scene->paint(demo);
    return demo;
}

void demo_free(struct demo *demo)
{
    if (!demo)
        return;
    loopback_free(demo->loopback);
    buffer_free(&demo->message);
    buffer_free(&demo->delivered);
    free(demo);
}

int64_t demo_run(struct demo *demo, int64_t now)
{
    loopback_advance(demo->loopback, now);
    for (int steps = 0; step(demo); steps++)
        if (steps == MAX_STEPS)
            return now + 10 * MILLISECOND;
    return min_int64(demo->terminal->deadline, demo->loopback->driver->deadline);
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
