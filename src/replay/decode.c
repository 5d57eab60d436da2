#include "src/replay/decode.h"

#include "models/explain.h"
#include "models/registry.h"
#include "src/capture/ansi_detect.h"
#include "src/capture/trace.h"
#include "src/replay/decode_sent.h"

struct decoder {
    struct source *source;
    struct explainer explainer;
    struct listing *listing;
    struct decode_sent *sent;
    struct ansi_detect detector;
    bool is_ansi; /* the model is the ANSI terminal, so `detector` is not used */
};

/* Adds a remark about the ANSI sequence that the detector has just found, which ends in `code`. */
static void list_ansi_sequence(struct decoder *decoder, struct code code)
{
    const struct ansi_detect *detector = &decoder->detector;
    char remark[512];

    snprintf(remark, sizeof remark, "ANSI sequence, not for the %s%s%s",
             decoder->source->model->type->name, detector->meaning[0] ? ": " : "",
             detector->meaning);
    code.bytes = detector->bytes;
    code.length = detector->length;
    code.meaning = remark;
    listing_remark(decoder->listing, code);
}

static void list_host_code(void *context, const struct explained_code *explained)
{
    struct decoder *decoder = context;
    struct code code = {.direction = FROM_HOST,
                        .time = decoder->source->model->now,
                        .kind = explained->kind,
                        .bytes = explained->bytes,
                        .length = explained->length,
                        .meaning = explained->meaning};

    listing_add(decoder->listing, code);
    for (size_t i = 0; i < code.length && !decoder->is_ansi; i++)
        if (ansi_detect_feed(&decoder->detector, code.bytes[i], code.kind))
            list_ansi_sequence(decoder, code);
}

/* Lists and applies typed text or an action. */
static void decode_action(struct decoder *decoder, const struct event *event)
{
    const struct model_type *type = decoder->source->model->type;
    struct buffer text = {0};
    bool is_action = event->kind == EVENT_ACTION;

    trace_format(&text, event);
    if (is_action && event->action.kind == ACTION_KEY) {
        buffer_printf(&text, ": %s", type->keys[event->action.a].help);
        decode_sent_note_key(decoder->sent, (size_t)event->action.a);
    }
    listing_action(decoder->listing, event->time, buffer_string(&text));
    buffer_free(&text);

    if (is_action && event->action.kind == ACTION_DAMAGED) {
        explainer_feed_damaged(&decoder->explainer, (uint8_t)event->action.a);
        return;
    }
    /* What the model explains while it acts on a key does not describe the host's bytes. */
    decoder->explainer.muted = true;
    source_apply(decoder->source, event);
    decoder->explainer.muted = false;
}

static void decode_host(struct decoder *decoder, const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length && source_check_work(decoder->source); i++)
        explainer_feed(&decoder->explainer, &bytes[i], 1);
}

static void decode_event(struct decoder *decoder, const struct event *event)
{
    if (event->kind != EVENT_SENT)
        decode_sent_flush(decoder->sent);
    model_advance(decoder->source->model, event->time);
    if (event->kind == EVENT_HOST)
        decode_host(decoder, event->bytes, event->length);
    else if (event->kind == EVENT_SENT)
        decode_sent_add(decoder->sent, event->time, event->bytes, event->length);
    else if (event->kind != EVENT_END)
        decode_action(decoder, event);
    source_check_work(decoder->source);
}

uint64_t decode_source(struct source *source, FILE *stream)
{
    struct decoder decoder = {.source = source,
                              .is_ansi = registry_is_reference(source->model->type)};
    struct event event;

    decoder.listing = listing_open(stream, source->capture->timed, !decoder.is_ansi);
    decoder.sent = decode_sent_new(source->model, decoder.listing);
    explainer_start(&decoder.explainer, source->model, list_host_code, &decoder);

    while (!ferror(stream) && source_next(source, &event)) {
        decode_event(&decoder, &event);
        /* The capture may be a pipe from a live line, so flush before a read that could block. */
        if (source->capture->input.length == 0)
            fflush(stream);
    }
    decode_sent_flush(decoder.sent);
    explainer_finish(&decoder.explainer, "unfinished: the capture ends here");

    decode_sent_free(decoder.sent);
    ansi_detect_free(&decoder.detector);
    listing_close(decoder.listing);
    return decoder.detector.count;
}
