#include "models/loopback.h"

#include <stdlib.h>

enum {
    MAX_STEPS = 64,   /* enough for any line procedure to deliver a message, if it ever will */
    MAX_TIMEOUTS = 16 /* loopback_wait gives up on a timer that keeps restarting itself */
};

static void append_bounded(struct buffer *buffer, const uint8_t *bytes, size_t length)
{
    if (buffer->length < LOOPBACK_BUFFER_LIMIT)
        buffer_append(buffer, bytes, length);
}

static void on_model_send(void *context, const uint8_t *bytes, size_t length)
{
    append_bounded(&((struct loopback *)context)->to_host, bytes, length);
}

static void on_model_aux(void *context, const uint8_t *bytes, size_t length)
{
    append_bounded(&((struct loopback *)context)->aux, bytes, length);
}

static void on_driver_send(void *context, const uint8_t *bytes, size_t length)
{
    buffer_append(&((struct loopback *)context)->to_terminal, bytes, length);
}

static void on_deliver(void *context, const uint8_t *text, size_t length)
{
    struct loopback *loopback = context;

    if (loopback->settings.deliver)
        loopback->settings.deliver(loopback->settings.context, text, length);
    else
        append_bounded(&loopback->delivered, text, length);
}

struct loopback *loopback_new(const struct model *pattern, struct loopback_settings settings)
{
    struct loopback *loopback = must_calloc(1, sizeof *loopback);

    loopback->settings = settings;
    loopback->model = model_clone(pattern);
    loopback->model->sink =
        (struct model_sink){loopback, settings.raw ? on_deliver : on_model_send, on_model_aux};
    if (!settings.raw)
        loopback->driver =
            driver_new(pattern, (struct driver_sink){loopback, on_driver_send, on_deliver});
    return loopback;
}

void loopback_free(struct loopback *loopback)
{
    if (!loopback)
        return;
    driver_free(loopback->driver);
    model_free(loopback->model);
    buffer_free(&loopback->to_terminal);
    buffer_free(&loopback->to_host);
    buffer_free(&loopback->delivered);
    buffer_free(&loopback->aux);
    frame_free(&loopback->frame);
    free(loopback);
}

static void feed_model(struct loopback *loopback, const uint8_t *bytes, size_t length)
{
    if (loopback->settings.monitor)
        loopback->settings.monitor(loopback->settings.context, bytes, length);
    model_receive(loopback->model, bytes, length);
}

bool loopback_step(struct loopback *loopback)
{
    if (loopback->to_terminal.length > 0) {
        feed_model(loopback, loopback->to_terminal.bytes, loopback->to_terminal.length);
        buffer_truncate(&loopback->to_terminal, 0);
        return true;
    }
    if (loopback->to_host.length > 0) {
        driver_receive(loopback->driver, loopback->to_host.bytes, loopback->to_host.length);
        buffer_truncate(&loopback->to_host, 0);
        return true;
    }
    return false;
}

void loopback_advance(struct loopback *loopback, int64_t now)
{
    model_advance(loopback->model, now);
    if (loopback->driver)
        driver_advance(loopback->driver, now);
}

/* Passes bytes both ways until there are none and the driver has nothing more to try. */
static void run_until_quiet(struct loopback *loopback)
{
    const struct driver *driver = loopback->driver;

    for (int step = 0; driver && step < MAX_STEPS; step++) {
        if (loopback_step(loopback))
            continue;
        if (!driver->busy || driver->deadline == NEVER)
            return;
        loopback_advance(loopback, driver->deadline);
    }
}

void loopback_write(struct loopback *loopback, const void *text, size_t length)
{
    struct driver *driver = loopback->driver;

    if (!driver && length > 0)
        feed_model(loopback, text, length);
    for (size_t done = 0; driver && done < length && !driver->busy;) {
        size_t part = min_size(length - done, driver->type->message_limit);

        driver_write(driver, (const uint8_t *)text + done, part);
        run_until_quiet(loopback);
        done += part;
    }
}

void loopback_act(struct loopback *loopback, struct action action)
{
    model_act(loopback->model, action);
    run_until_quiet(loopback);
}

/* The driver's clock is left alone, because an idle driver would go on polling for ever. */
void loopback_wait(struct loopback *loopback)
{
    for (int i = 0; i < MAX_TIMEOUTS && loopback->model->deadline != NEVER; i++)
        model_advance(loopback->model, loopback->model->deadline);
    run_until_quiet(loopback);
}

const struct frame *loopback_frame(struct loopback *loopback)
{
    model_update_frame(loopback->model, &loopback->frame);
    return &loopback->frame;
}
