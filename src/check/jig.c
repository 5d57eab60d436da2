#include "src/check/jig.h"

#include <string.h>

enum { MAX_EXCHANGES = 64, MAX_TIMEOUTS = 16, LONGEST_KEPT = 1 << 16 };

static void keep(struct buffer *buffer, const uint8_t *bytes, size_t length)
{
    if (buffer->length < LONGEST_KEPT)
        buffer_append(buffer, bytes, length);
}

static void on_sent(void *context, const uint8_t *bytes, size_t length)
{
    keep(&((struct jig *)context)->sent, bytes, length);
}

static void on_aux(void *context, const uint8_t *bytes, size_t length)
{
    keep(&((struct jig *)context)->aux, bytes, length);
}

static void on_to_host(void *context, const uint8_t *bytes, size_t length)
{
    keep(&((struct jig *)context)->to_host, bytes, length);
}

static void on_to_terminal(void *context, const uint8_t *bytes, size_t length)
{
    buffer_append(&((struct jig *)context)->to_terminal, bytes, length);
}

static void switch_off(struct jig *jig, void (*empty)(struct buffer *))
{
    struct buffer *buffers[] = {&jig->line, &jig->sent, &jig->aux, &jig->to_terminal,
                                &jig->to_host};

    model_free(jig->model);
    driver_free(jig->driver);
    jig->model = NULL;
    jig->driver = NULL;
    for (size_t i = 0; i < COUNT(buffers); i++)
        empty(buffers[i]);
}

static void rewind_buffer(struct buffer *buffer)
{
    buffer_truncate(buffer, 0);
}

void jig_restart(struct jig *jig)
{
    switch_off(jig, rewind_buffer);
    jig->model = model_clone(jig->pattern);
    jig->model->sink = (struct model_sink){jig, jig->framed ? on_to_host : on_sent, on_aux};
    if (jig->framed)
        jig->driver = driver_new(jig->model, (struct driver_sink){jig, on_to_terminal, on_sent});
}

void jig_free(struct jig *jig)
{
    switch_off(jig, buffer_free);
}

static void feed(struct jig *jig, const void *bytes, size_t length)
{
    buffer_append(&jig->line, bytes, length);
    model_receive(jig->model, bytes, length);
}

/* Lets both ends of the line procedure talk until the message has been taken. */
static void exchange(struct jig *jig)
{
    struct driver *driver = jig->driver;

    for (int i = 0; i < MAX_EXCHANGES; i++) {
        if (jig->to_terminal.length) {
            feed(jig, jig->to_terminal.bytes, jig->to_terminal.length);
            rewind_buffer(&jig->to_terminal);
        } else if (jig->to_host.length) {
            driver_receive(driver, jig->to_host.bytes, jig->to_host.length);
            rewind_buffer(&jig->to_host);
        } else if (driver->busy && driver->deadline != NEVER) {
            driver_advance(driver, driver->deadline);
        } else {
            return;
        }
    }
}

void jig_write(struct jig *jig, const void *bytes, size_t length)
{
    if (length && !jig->framed)
        feed(jig, bytes, length);
    for (size_t done = 0; jig->framed && done < length && !jig->driver->busy;) {
        size_t part = min_size(length - done, jig->driver->type->message_limit);

        driver_write(jig->driver, (const uint8_t *)bytes + done, part);
        exchange(jig);
        done += part;
    }
}

void jig_write_text(struct jig *jig, const char *text)
{
    jig_write(jig, text, strlen(text));
}

void jig_wait(struct jig *jig)
{
    for (int i = 0; i < MAX_TIMEOUTS && jig->model->deadline != NEVER; i++)
        model_advance(jig->model, jig->model->deadline);
    if (jig->framed)
        exchange(jig);
}

void jig_press(struct jig *jig, size_t key)
{
    model_act(jig->model, (struct action){ACTION_KEY, (int32_t)key, 0});
    jig_wait(jig);
}
