#include "tests/support/exercise.h"

#include <string.h>

#include "models/utf8.h"

struct subject {
    struct model *model;
    struct frame frame;
    uint64_t digest; /* of all that it sent */
};

static void add_to_digest(void *context, const uint8_t *bytes, size_t length)
{
    struct subject *subject = context;

    for (size_t i = 0; i < length; i++)
        subject->digest = subject->digest * 1000003 + bytes[i] + 1;
}

static void ignore_meaning(void *context, enum code_kind kind, size_t lag, const char *text)
{
    (void)context, (void)kind, (void)lag, (void)text;
}

static bool is_text(const char *text)
{
    while (*text)
        if (!codepoint_is_text(utf8_next(&text)))
            return false;
    return true;
}

/* Returns a description of what is wrong with the frame, or NULL. */
static const char *find_fault(const struct frame *frame)
{
    const struct cursor *cursor = &frame->cursor;

    if (cursor->visible && (cursor->row < 0 || cursor->row >= frame->rows || cursor->col < 0 ||
                            cursor->col >= frame->cols))
        return "the cursor is outside the screen";
    for (int i = 0; i < frame->rows * frame->cols; i++) {
        const struct cell *cell = &frame->cells[i];

        if (!codepoint_is_text(cell->glyph) || (cell->code && !codepoint_is_text(cell->code)) ||
            (cell->combining && !codepoint_is_text(cell->combining)))
            return "a cell holds something other than text";
    }
    if (!is_text(frame->status) || !is_text(frame->modes) || !is_text(frame->notice))
        return "a label holds something other than text";
    return NULL;
}

static void act(struct model *model, const uint8_t step[EXERCISE_STEP])
{
    static const enum action_kind kinds[] = {
        ACTION_CHARACTER, ACTION_CHARACTER, ACTION_CHARACTER, ACTION_KEY,     ACTION_KEY,
        ACTION_KEY,       ACTION_OPTION,    ACTION_POINT,     ACTION_DAMAGED, ACTION_MODEM};
    const struct model_type *type = model->type;
    size_t choice = step[1] % (COUNT(kinds) + 1);

    if (choice == COUNT(kinds)) {
        model_advance(model, model->now + 20 * MILLISECOND * step[2]);
        return;
    }
    struct action action = {kinds[choice], step[2], step[3]};
    if (action.kind == ACTION_KEY)
        action.a %= (int32_t)type->key_count;
    if (action.kind == ACTION_OPTION) {
        action.a %= (int32_t)type->option_count;
        action.b %= type->options[action.a].kind <= OPTION_CHOICE ? 4 : 128;
    }
    model_act(model, action);
}

static const char *compare(struct subject pair[2])
{
    model_take_frame(pair[0].model, &pair[0].frame);
    model_take_frame(pair[1].model, &pair[1].frame);
    if (!frame_equal(&pair[0].frame, &pair[1].frame))
        return "the frame depends on where the input was split";
    if (pair[0].digest != pair[1].digest || pair[0].frame.unknown != pair[1].frame.unknown)
        return "what is sent or counted depends on where the input was split";
    return find_fault(&pair[0].frame);
}

/* Checks that a terminal that has been reset behaves like a new one with the same options. */
static const char *check_reset(struct subject pair[2])
{
    struct model *fresh = model_clone(pair[0].model);

    model_act(fresh, (struct action){ACTION_MODEM, (int32_t)pair[0].model->modem});
    model_advance(fresh, pair[0].model->now);
    model_act(fresh, (struct action){ACTION_RESET});
    model_act(pair[0].model, (struct action){ACTION_RESET});
    fresh->sink = pair[1].model->sink;
    fresh->bells = pair[0].model->bells;
    fresh->unknown = pair[0].model->unknown;
    model_free(pair[1].model);
    pair[1].model = fresh;
    for (size_t i = 0; i < 2; i++)
        model_receive(pair[i].model, "\0021good\r\ntext\003", strlen("\0021good\r\ntext\003"));
    return compare(pair) ? "a reset did not bring back a new terminal" : NULL;
}

const char *exercise(const struct model_type *type, const uint8_t *data, size_t size)
{
    struct subject pair[2] = {{model_new(type)}, {model_new(type)}};
    const char *fault = NULL;
    uint64_t seed = size;

    for (size_t i = 0; i < 2; i++)
        pair[i].model->sink = (struct model_sink){&pair[i], add_to_digest, add_to_digest, NULL,
                                                  i ? ignore_meaning : NULL};
    for (size_t at = 0, steps = 0; at < size && !fault; at += EXERCISE_STEP) {
        const uint8_t *escape = memchr(data + at, EXERCISE_ESCAPE, size - at);
        size_t end = escape ? (size_t)(escape - data) : size;

        model_receive(pair[0].model, data + at, end - at);
        for (size_t piece; at < end; at += piece) {
            piece = min_size(1 + random_below(&seed, 3), end - at);
            model_receive(pair[1].model, data + at, piece);
        }
        for (size_t i = 0; i < 2 && at + EXERCISE_STEP <= size; i++)
            act(pair[i].model, data + at);
        if (++steps % 32 == 0)
            fault = compare(pair);
    }
    fault = fault ? fault : compare(pair);
    fault = fault ? fault : check_reset(pair);
    for (size_t i = 0; i < 2; i++) {
        model_free(pair[i].model);
        frame_free(&pair[i].frame);
    }
    return fault;
}
