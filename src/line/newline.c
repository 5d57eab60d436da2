#include "src/line/newline.h"

static void code_ended(void *context, enum code_kind kind, size_t lag, const char *meaning)
{
    (void)kind, (void)meaning;
    ((struct newline_filter *)context)->inside_code = lag > 0;
}

/* Whether `byte` is a whole code, and so is no part of a cursor address. */
static bool stands_alone(struct newline_filter *filter, uint8_t byte)
{
    bool was_inside = filter->inside_code;

    if (!filter->copy)
        return true;
    filter->inside_code = true;
    filter->copy->sink = (struct model_sink){.context = filter, .explain = code_ended};
    model_receive(filter->copy, &byte, 1);
    return !was_inside;
}

static void add_cr(struct newline_filter *filter, uint8_t byte)
{
    bool feeds =
        filter->implicit_lf && filter->state != NEWLINE_BY_LF && filter->state != NEWLINE_BY_ECHO;

    buffer_append_byte(&filter->output, byte);
    if (feeds)
        buffer_append_byte(&filter->output, ASCII_LF);
    if (filter->state != NEWLINE_BY_ECHO)
        filter->state = feeds ? NEWLINE_BY_CR : NEWLINE_NONE;
}

static void add_lf(struct newline_filter *filter, uint8_t byte)
{
    if (filter->state == NEWLINE_BY_CR || filter->state == NEWLINE_BY_ECHO) {
        filter->state = NEWLINE_NONE;
        return;
    }
    if (filter->implicit_cr)
        buffer_append_byte(&filter->output, ASCII_CR);
    buffer_append_byte(&filter->output, byte);
    filter->state = NEWLINE_BY_LF;
}

static const uint8_t *take_output(const struct newline_filter *filter, size_t *length)
{
    *length = filter->output.length;
    return (const uint8_t *)buffer_string(&filter->output);
}

const uint8_t *newline_filter(struct newline_filter *filter, const struct model *model,
                              const uint8_t *bytes, size_t *length)
{
    bool implicit = filter->implicit_lf || filter->implicit_cr;

    if (!implicit && filter->state != NEWLINE_BY_ECHO)
        return bytes;
    struct model_host host = model_describe_host(model);
    if (host.raw_output)
        return bytes;
    if (implicit && host.binary_addresses && !filter->copy)
        filter->copy = model_clone(model);

    buffer_truncate(&filter->output, 0);
    for (size_t i = 0; i < *length; i++) {
        bool alone = stands_alone(filter, bytes[i]);

        if (alone && bytes[i] == ASCII_CR) {
            add_cr(filter, bytes[i]);
        } else if (alone && bytes[i] == ASCII_LF) {
            add_lf(filter, bytes[i]);
        } else {
            buffer_append_byte(&filter->output, bytes[i]);
            /* Fill may come between the two halves of a line end. */
            if (bytes[i] != ASCII_NUL && bytes[i] != ASCII_DEL)
                filter->state = NEWLINE_NONE;
        }
    }
    return take_output(filter, length);
}

const uint8_t *newline_echo(struct newline_filter *filter, const uint8_t *bytes, size_t *length)
{
    buffer_truncate(&filter->output, 0);
    for (size_t i = 0; i < *length; i++) {
        if (bytes[i] == ASCII_LF) {
            add_lf(filter, bytes[i]);
            continue;
        }
        buffer_append_byte(&filter->output, bytes[i]);
        if (bytes[i] == ASCII_CR)
            buffer_append_byte(&filter->output, ASCII_LF);
        filter->state = bytes[i] == ASCII_CR ? NEWLINE_BY_ECHO : NEWLINE_NONE;
    }
    return take_output(filter, length);
}

void newline_reset(struct newline_filter *filter)
{
    buffer_free(&filter->output);
    model_free(filter->copy);
    *filter = (struct newline_filter){filter->implicit_lf, filter->implicit_cr};
}
