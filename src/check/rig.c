#include "src/check/rig.h"

#include <string.h>

enum { MAX_EXCHANGES = 64, MAX_TIMEOUTS = 16, LONGEST_KEPT = 1 << 16 };

static void keep(struct buffer *buffer, const uint8_t *bytes, size_t length)
{
    if (buffer->length < LONGEST_KEPT)
        buffer_append(buffer, bytes, length);
}

static void on_sent(void *context, const uint8_t *bytes, size_t length)
{
    keep(&((struct rig *)context)->sent, bytes, length);
}

static void on_aux(void *context, const uint8_t *bytes, size_t length)
{
    keep(&((struct rig *)context)->aux, bytes, length);
}

static void on_to_host(void *context, const uint8_t *bytes, size_t length)
{
    keep(&((struct rig *)context)->to_host, bytes, length);
}

static void on_to_terminal(void *context, const uint8_t *bytes, size_t length)
{
    buffer_append(&((struct rig *)context)->to_terminal, bytes, length);
}

struct model *rig_clone(const struct model *pattern)
{
    struct model *model = model_new(pattern->type);

    for (size_t i = 0; i < pattern->type->option_count; i++)
        model_act(model, (struct action){ACTION_OPTION, (int32_t)i, pattern->options[i]});
    return model;
}

static void switch_off(struct rig *rig, void (*empty)(struct buffer *))
{
    struct buffer *buffers[] = {&rig->line, &rig->sent, &rig->aux, &rig->to_terminal,
                                &rig->to_host};

    model_free(rig->model);
    driver_free(rig->driver);
    rig->model = NULL;
    rig->driver = NULL;
    for (size_t i = 0; i < COUNT(buffers); i++)
        empty(buffers[i]);
}

static void rewind_buffer(struct buffer *buffer)
{
    buffer_truncate(buffer, 0);
}

void rig_restart(struct rig *rig)
{
    switch_off(rig, rewind_buffer);
    rig->model = rig_clone(rig->pattern);
    rig->model->sink = (struct model_sink){rig, rig->framed ? on_to_host : on_sent, on_aux};
    if (rig->framed)
        rig->driver = driver_new(rig->model, (struct driver_sink){rig, on_to_terminal, on_sent});
}

void rig_free(struct rig *rig)
{
    switch_off(rig, buffer_free);
}

static void feed(struct rig *rig, const void *bytes, size_t length)
{
    buffer_append(&rig->line, bytes, length);
    model_receive(rig->model, bytes, length);
}

/* Lets both ends of the line procedure talk until the message has been taken. */
static void exchange(struct rig *rig)
{
    struct driver *driver = rig->driver;

    for (int i = 0; i < MAX_EXCHANGES; i++) {
        if (rig->to_terminal.length) {
            feed(rig, rig->to_terminal.bytes, rig->to_terminal.length);
            rewind_buffer(&rig->to_terminal);
        } else if (rig->to_host.length) {
            driver_receive(driver, rig->to_host.bytes, rig->to_host.length);
            rewind_buffer(&rig->to_host);
        } else if (driver->busy && driver->deadline != NEVER) {
            driver_advance(driver, driver->deadline);
        } else {
            return;
        }
    }
}

void rig_write(struct rig *rig, const void *bytes, size_t length)
{
    if (length && !rig->framed)
        feed(rig, bytes, length);
    for (size_t done = 0; rig->framed && done < length && !rig->driver->busy;) {
        size_t part = min_size(length - done, rig->driver->type->message_limit);

        driver_write(rig->driver, (const uint8_t *)bytes + done, part);
        exchange(rig);
        done += part;
    }
}

void rig_write_text(struct rig *rig, const char *text)
{
    rig_write(rig, text, strlen(text));
}

void rig_wait(struct rig *rig)
{
    for (int i = 0; i < MAX_TIMEOUTS && rig->model->deadline != NEVER; i++)
        model_advance(rig->model, rig->model->deadline);
    if (rig->framed)
        exchange(rig);
}

void rig_press(struct rig *rig, size_t key)
{
    model_act(rig->model, (struct action){ACTION_KEY, (int32_t)key, 0});
    rig_wait(rig);
}
