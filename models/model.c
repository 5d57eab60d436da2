/* What all models share: creation, the clock, and the validation of actions. */
#include "models/model.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "models/stroke.h"

/*
 * The most time-outs that one model_advance handles. It keeps a repeating timer from looping for
 * long after the clock has jumped.
 */
enum { MAX_TIMEOUTS_AT_ONCE = 256 };

static void power_on(struct model *model)
{
    model->deadline = NEVER;
    model->used = false;
    model->type->power_on(model);
}

struct model *model_new(const struct model_type *type)
{
    struct model *model = must_calloc(1, type->size);
    struct error error;

    *model = (struct model){.type = type,
                            .rows = type->rows,
                            .cols = type->cols,
                            .modem = MODEM_ALL,
                            .pause_at = UINT64_MAX};
    for (size_t i = 0; i < type->option_count; i++)
        if (!option_parse(&type->options[i], type->options[i].initial, &model->options[i], &error))
            abort();
    power_on(model);
    return model;
}

struct model *model_clone(const struct model *pattern)
{
    struct model *model = model_new(pattern->type);

    for (size_t i = 0; i < pattern->type->option_count; i++)
        model_act(model, (struct action){ACTION_OPTION, (int32_t)i, pattern->options[i]});
    return model;
}

void model_free(struct model *model)
{
    if (model && model->type->release)
        model->type->release(model);
    free(model);
}

void model_receive(struct model *model, const void *bytes, size_t length)
{
    if (length == 0)
        return;
    model->used = true;
    model->type->receive(model, bytes, length);
}

size_t model_receive_some(struct model *model, const void *bytes, size_t length, uint64_t allowance)
{
    model->pause_at = model->work + allowance;
    model->unread = 0;
    model_receive(model, bytes, length);
    model->pause_at = UINT64_MAX;
    return length - model->unread;
}

static bool action_is_valid(const struct model *model, struct action action)
{
    const struct model_type *type = model->type;

    if (action.a < 0)
        return false;
    switch (action.kind) {
    case ACTION_CHARACTER:
        return action.a <= 0x10ffff;
    case ACTION_KEY:
        return (size_t)action.a < type->key_count;
    case ACTION_POINT:
        return type->point && action.a < model->cols * TILE_WIDTH && action.b >= 0 &&
               action.b < model->rows * TILE_HEIGHT;
    case ACTION_OPTION:
        return (size_t)action.a < type->option_count &&
               option_is_valid(&type->options[action.a], action.b);
    case ACTION_RESET:
        return true;
    case ACTION_DAMAGED:
        return action.a <= UINT8_MAX;
    case ACTION_MODEM:
        return action.a <= MODEM_ALL;
    case ACTION_STROKE:
        return action.a <= STROKE_F24 && action.b >= 0 && action.b <= STROKE_MODIFIERS;
    case ACTION_PASTE:
        return action.a <= 1;
    default:
        return false;
    }
}

static void change_option(struct model *model, size_t option, int32_t value)
{
    if (model->options[option] == value)
        return;
    model->options[option] = value;
    if (!model->used)
        power_on(model);
    else if (model->type->option_changed)
        model->type->option_changed(model, option);
}

static void take_input(struct model *model, struct action action)
{
    const struct model_type *type = model->type;
    uint8_t byte = (uint8_t)action.a;

    model->used = true;
    if (action.kind == ACTION_CHARACTER)
        type->type_character(model, (uint32_t)action.a);
    else if (action.kind == ACTION_KEY)
        type->press(model, &type->keys[action.a]);
    else if (action.kind == ACTION_POINT)
        type->point(model, action.a, action.b);
    else if (type->receive_damaged)
        type->receive_damaged(model, byte);
    else
        type->receive(model, &byte, 1);
}

/*
 * A model that has no `stroke` or `paste` function ignores the action, so that a trace of a bridged
 * session can be replayed.
 */
static void take_modern_input(struct model *model, struct action action)
{
    const struct model_type *type = model->type;

    if (action.kind == ACTION_STROKE && type->stroke) {
        model->used = true;
        type->stroke(model, (uint32_t)action.a, (unsigned)action.b);
    } else if (action.kind == ACTION_PASTE && type->paste) {
        type->paste(model, action.a);
    }
}

bool model_act(struct model *model, struct action action)
{
    if (!action_is_valid(model, action))
        return false;
    if (action.kind == ACTION_OPTION)
        change_option(model, (size_t)action.a, action.b);
    else if (action.kind == ACTION_RESET)
        power_on(model);
    else if (action.kind == ACTION_MODEM)
        model->modem = (unsigned)action.a;
    else if (action.kind == ACTION_STROKE || action.kind == ACTION_PASTE)
        take_modern_input(model, action);
    else
        take_input(model, action);
    return true;
}

bool model_set_option(struct model *model, const char *setting, struct error *error)
{
    struct action action;

    return model_parse_setting(model->type, setting, &action, error) && model_act(model, action);
}

void model_preset(struct model *model, const char *settings)
{
    while (settings && *settings) {
        char setting[OPTION_TEXT_SIZE];
        struct error error;
        size_t length = strcspn(settings, " ");

        snprintf(setting, sizeof setting, "%.*s", (int)length, settings);
        if (length > 0 && !model_set_option(model, setting, &error))
            abort();
        settings += length + strspn(settings + length, " ");
    }
}

void model_suit_program(struct model *model, bool bridged)
{
    model_preset(model, model->type->pty_options);
    model_preset(model, model->type->shell_options);
    if (bridged)
        model_preset(model, model->type->bridge_options);
}

void model_advance(struct model *model, int64_t now)
{
    for (int i = 0; i < MAX_TIMEOUTS_AT_ONCE && model->deadline <= now; i++) {
        if (model->deadline > model->now)
            model->now = model->deadline;
        model->deadline = NEVER;
        model->type->timeout(model);
    }
    if (now > model->now)
        model->now = now;
}

void model_update_frame(const struct model *model, struct frame *frame)
{
    struct model_host host = model_describe_host(model);

    frame_renew(frame, model->rows, model->cols);
    frame->basis = stamp_add((uintptr_t)model->type, model->options, sizeof model->options);
    frame->type = model->type;
    frame->erase = host.erase;
    frame->block_mode = host.block_mode;
    frame->modern_keys = model->type->stroke != NULL;
    frame->bells = model->bells;
    frame->unknown = model->unknown;
    memcpy(frame->options, model->options, sizeof frame->options);
    model->type->draw(model, frame);
}

void model_take_frame(const struct model *model, struct frame *frame)
{
    frame_remove_stamps(frame);
    model_update_frame(model, frame);
    frame_remove_stamps(frame);
}

struct model_host model_describe_host(const struct model *model)
{
    struct model_host host = {.erase = ASCII_BS};

    model->type->describe_host(model, &host);
    return host;
}

struct model_host model_default_host(const struct model_type *type)
{
    struct model *model = model_new(type);

    model_preset(model, type->pty_options);
    struct model_host host = model_describe_host(model);
    model_free(model);
    return host;
}

void model_send(struct model *model, const void *bytes, size_t length)
{
    if (model->sink.send && length > 0)
        model->sink.send(model->sink.context, bytes, length);
}

void model_send_byte(struct model *model, uint8_t byte)
{
    model_send(model, &byte, 1);
}

void model_send_aux(struct model *model, const void *bytes, size_t length)
{
    if (model->sink.aux && length > 0)
        model->sink.aux(model->sink.context, bytes, length);
}

void model_line_event(struct model *model, enum line_event event)
{
    if (model->sink.line_event)
        model->sink.line_event(model->sink.context, event);
}

void model_tell(struct model *model, enum code_kind kind, const char *format, ...)
{
    char meaning[256];
    va_list values;

    if (!model->sink.explain)
        return;
    va_start(values, format);
    vsnprintf(meaning, sizeof meaning, format, values);
    va_end(values);
    model->sink.explain(model->sink.context, kind, model->lag, meaning);
}
