/* A private copy of the far terminal, behind its own line procedure and on its own clock. */
#include "models/loopback.h"

#include <stdlib.h>

#include "src/base/fail.h"

/* Enough for any procedure to deliver a message, if it ever will. */
enum { MOST_TURNS = 64 };

static void terminal_sent(void *context, const uint8_t *bytes, size_t length)
{
    buffer_append(&((struct shadow *)context)->to_host, bytes, length);
}

static void host_sent(void *context, const uint8_t *bytes, size_t length)
{
    buffer_append(&((struct shadow *)context)->to_terminal, bytes, length);
}

static void host_heard(void *context, const uint8_t *text, size_t length)
{
    buffer_append(&((struct shadow *)context)->heard, text, length);
}

struct shadow *shadow_new(const struct model *terminal)
{
    struct shadow *shadow = xcalloc(1, sizeof *shadow);

    shadow->model = model_clone(terminal);
    shadow->model->sink = (struct model_sink){.context = shadow, .send = terminal_sent};
    shadow->driver = driver_new(terminal, (struct driver_sink){shadow, host_sent, host_heard});
    return shadow;
}

void shadow_free(struct shadow *shadow)
{
    if (!shadow)
        return;
    driver_free(shadow->driver);
    model_free(shadow->model);
    buffer_free(&shadow->to_terminal);
    buffer_free(&shadow->to_host);
    buffer_free(&shadow->heard);
    frame_free(&shadow->frame);
    free(shadow);
}

/* Lets both ends talk until they are quiet and the driver is free. */
static void settle(struct shadow *shadow)
{
    for (int turn = 0; turn < MOST_TURNS; turn++) {
        if (shadow->to_terminal.length) {
            model_receive(shadow->model, shadow->to_terminal.bytes, shadow->to_terminal.length);
            buffer_truncate(&shadow->to_terminal, 0);
        } else if (shadow->to_host.length) {
            driver_receive(shadow->driver, shadow->to_host.bytes, shadow->to_host.length);
            buffer_truncate(&shadow->to_host, 0);
        } else if (shadow->driver->busy && shadow->driver->deadline != NEVER) {
            shadow->now = shadow->driver->deadline;
            model_advance(shadow->model, shadow->now);
            driver_advance(shadow->driver, shadow->now);
        } else {
            return;
        }
    }
}

void shadow_write(struct shadow *shadow, const uint8_t *text, size_t length)
{
    buffer_truncate(&shadow->heard, 0);
    while (length > 0 && !shadow->driver->busy) {
        size_t part = min_size(length, shadow->driver->type->message_limit);

        driver_write(shadow->driver, text, part);
        settle(shadow);
        text += part;
        length -= part;
    }
}

void shadow_act(struct shadow *shadow, struct action action)
{
    buffer_truncate(&shadow->heard, 0);
    model_act(shadow->model, action);
    settle(shadow);
}

const struct frame *shadow_frame(struct shadow *shadow)
{
    model_take_frame(shadow->model, &shadow->frame);
    return &shadow->frame;
}
