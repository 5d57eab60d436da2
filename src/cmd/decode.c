/* vintty decode: a capture explained code by code, by the model that acts on it. */
#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "models/registry.h"
#include "src/base/fail.h"
#include "src/capture/trace.h"
#include "src/cmd/dispatch.h"
#include "src/replay/ansi_detect.h"
#include "src/replay/decode_sent.h"
#include "src/replay/source.h"

enum { UNEXPLAINED_LIMIT = 64 << 10 };

struct decoder {
    struct source source;
    struct listing *listing;
    struct decode_sent *sent;
    struct ansi_detect detector;
    bool is_ansi;
    struct buffer unexplained; /* fed to the model, which has yet to say what they were */
};

static void point_out_stray(struct decoder *decoder, struct code code)
{
    const struct ansi_detect *detector = &decoder->detector;
    char remark[512];

    snprintf(remark, sizeof remark, "ANSI sequence, not for the %s%s%s",
             decoder->source.model->type->name, detector->meaning[0] ? ": " : "",
             detector->meaning);
    code.bytes = detector->bytes;
    code.length = detector->length;
    code.meaning = remark;
    listing_remark(decoder->listing, code);
}

static void explain(void *context, enum code_kind kind, size_t lag, const char *meaning)
{
    struct decoder *decoder = context;
    struct buffer *bytes = &decoder->unexplained;
    struct code code = {.direction = FROM_HOST,
                        .time = decoder->source.model->now,
                        .kind = kind,
                        .bytes = (const uint8_t *)buffer_string(bytes),
                        .length = bytes->length - min_size(lag, bytes->length),
                        .meaning = meaning};

    listing_add(decoder->listing, code);
    for (size_t i = 0; i < code.length && !decoder->is_ansi; i++)
        if (ansi_detect_feed(&decoder->detector, code.bytes[i], kind))
            point_out_stray(decoder, code);
    buffer_consume(bytes, code.length);
}

static void expect_explanation(struct decoder *decoder, uint8_t byte)
{
    if (decoder->unexplained.length == UNEXPLAINED_LIMIT)
        explain(decoder, CODE_COMMAND, UNEXPLAINED_LIMIT / 2, "the start of a very long code");
    buffer_append_byte(&decoder->unexplained, byte);
}

static void decode_host(struct decoder *decoder, const struct event *event)
{
    for (size_t i = 0; i < event->length; i++) {
        expect_explanation(decoder, event->bytes[i]);
        model_receive(decoder->source.model, &event->bytes[i], 1);
    }
}

/* Whatever the model says while it acts on a key is not about the host's bytes. */
static void decode_action(struct decoder *decoder, const struct event *event)
{
    struct model *model = decoder->source.model;
    struct buffer text = {0};
    bool is_action = event->kind == EVENT_ACTION;

    trace_format(&text, event);
    if (is_action && event->action.kind == ACTION_KEY) {
        buffer_printf(&text, ": %s", model->type->keys[event->action.a].help);
        decode_sent_note_key(decoder->sent, (size_t)event->action.a);
    }
    listing_action(decoder->listing, event->time, buffer_string(&text));
    buffer_free(&text);

    if (is_action && event->action.kind == ACTION_DAMAGED)
        expect_explanation(decoder, (uint8_t)event->action.a);
    else
        model->sink.explain = NULL;
    source_apply(&decoder->source, event);
    model->sink.explain = explain;
}

static void decode_event(struct decoder *decoder, const struct event *event)
{
    if (event->kind != EVENT_SENT)
        decode_sent_flush(decoder->sent);
    model_advance(decoder->source.model, event->time);
    if (event->kind == EVENT_HOST)
        decode_host(decoder, event);
    else if (event->kind == EVENT_SENT)
        decode_sent_add(decoder->sent, event->time, event->bytes, event->length);
    else if (event->kind != EVENT_END)
        decode_action(decoder, event);
}

static void decode_all(struct decoder *decoder)
{
    struct event event;

    while (!ferror(stdout) && source_next(&decoder->source, &event)) {
        decode_event(decoder, &event);
        /* The capture may be a live line, whose next byte is long in coming. */
        if (decoder->source.capture->input.length == 0)
            fflush(stdout);
    }
    decode_sent_flush(decoder->sent);
    if (decoder->unexplained.length > 0)
        explain(decoder, CODE_COMMAND, 0, "unfinished: the capture ends here");
}

static void warn_of_strays(const struct decoder *decoder)
{
    const struct model *model = decoder->source.model;
    uint64_t count = decoder->detector.count;

    if (count > 0)
        warn_user("the host sent %" PRIu64 " ANSI sequence%s, but the %s is not ANSI; set TERM=%s "
                  "there, or try -m %s",
                  count, count == 1 ? "" : "s", model->type->name, model_describe_host(model).term,
                  registry_reference()->name);
}

static int decode(const struct args *args)
{
    struct decoder decoder = {0};

    source_open(&decoder.source, args, false);
    struct model *model = decoder.source.model;
    model->sink = (struct model_sink){.context = &decoder, .explain = explain};
    decoder.is_ansi = model->type == registry_reference();
    decoder.listing = listing_open(stdout, decoder.source.capture->timed, !decoder.is_ansi);
    decoder.sent = decode_sent_new(model, decoder.listing);

    decode_all(&decoder);
    listing_close(decoder.listing);
    if (fflush(stdout) != 0 || ferror(stdout))
        die(STATUS_BROKEN, "cannot write to standard output: %s", strerror(errno));
    source_check(&decoder.source);
    source_warn(&decoder.source);
    warn_of_strays(&decoder);

    decode_sent_free(decoder.sent);
    ansi_detect_free(&decoder.detector);
    buffer_free(&decoder.unexplained);
    source_close(&decoder.source);
    return STATUS_OK;
}

const struct command decode_command = {
    .name = "decode",
    .usage = "[-m MODEL] [-o NAME=VALUE]... [FILE]",
    .summary = "Explain a capture code by code",
    .flags = {model_flags, source_flags},
    .max_operands = 1,
    .run = decode,
};
