#include "models/explain.h"

/* When this many bytes are pending, the older half is passed on without waiting for the model. */
enum { PENDING_LIMIT = 64 << 10 };

/* Passes all the pending bytes but the newest `lag` to the handler. */
static void deliver(struct explainer *explainer, enum code_kind kind, size_t lag,
                    const char *meaning)
{
    struct buffer *pending = &explainer->pending;
    struct explained_code code = {.kind = kind,
                                  .offset = explainer->offset,
                                  .bytes = (const uint8_t *)buffer_string(pending),
                                  .length = pending->length - min_size(lag, pending->length),
                                  .meaning = meaning};

    explainer->handler(explainer->context, &code);
    explainer->offset += code.length;
    buffer_consume(pending, code.length);
}

static void model_explained(void *context, enum code_kind kind, size_t lag, const char *meaning)
{
    struct explainer *explainer = context;

    if (!explainer->muted)
        deliver(explainer, kind, lag, meaning);
}

static void add_pending(struct explainer *explainer, uint8_t byte)
{
    if (explainer->pending.length == PENDING_LIMIT)
        deliver(explainer, CODE_COMMAND, PENDING_LIMIT / 2, "the start of a very long code");
    buffer_append_byte(&explainer->pending, byte);
}

void explainer_start(struct explainer *explainer, struct model *model, explain_handler *handler,
                     void *context)
{
    *explainer = (struct explainer){.model = model, .handler = handler, .context = context};
    model->sink = (struct model_sink){.context = explainer, .explain = model_explained};
}

void explainer_feed(struct explainer *explainer, const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        add_pending(explainer, bytes[i]);
        model_receive(explainer->model, &bytes[i], 1);
    }
}

void explainer_feed_damaged(struct explainer *explainer, uint8_t byte)
{
    add_pending(explainer, byte);
    model_act(explainer->model, (struct action){ACTION_DAMAGED, byte});
}

void explainer_finish(struct explainer *explainer, const char *meaning)
{
    if (explainer->pending.length > 0)
        deliver(explainer, CODE_COMMAND, 0, meaning);
    explainer->model->sink = (struct model_sink){0};
    buffer_free(&explainer->pending);
}
