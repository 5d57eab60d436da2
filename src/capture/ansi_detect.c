/*
 * Three kinds of sequence are detected: control sequences (CSI), window titles (OSC) and character
 * set selections (SCS). Some terminals have their own ESC [ code, followed by ordinary text, which
 * must not be reported.
 */
#include "src/capture/ansi_detect.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "models/registry.h"

/*
 * A hint takes HINT_SEQUENCES sequences, because line noise can make one. ansi_detect_scan gives up
 * after MAX_CANDIDATES that were not reported, since they are then the model's own codes.
 */
enum { HINT_SEQUENCES = 2, MAX_CANDIDATES = 1000 };

enum match { PARTIAL, COMPLETE, NOT_ANSI };

static bool is_parameter(uint8_t byte)
{
    return byte >= '0' && byte <= '?';
}

static enum match match_csi(const uint8_t *body, size_t length)
{
    uint8_t byte = body[length - 1];
    bool after_intermediate = length > 1 && !is_parameter(body[length - 2]);

    if (byte >= '@' && byte < ASCII_DEL)
        return COMPLETE;
    return ascii_printable(byte) && !after_intermediate ? PARTIAL : NOT_ANSI;
}

/* The body of an OSC is a number, a semicolon and text, ended by BEL or ST (ESC \). */
static enum match match_osc(const uint8_t *body, size_t length)
{
    uint8_t byte = body[length - 1];

    if (!memchr(body, ';', length - 1))
        return isdigit(byte) || (byte == ';' && length > 1) ? PARTIAL : NOT_ANSI;
    if (body[length - 2] == ASCII_ESC)
        return byte == '\\' ? COMPLETE : NOT_ANSI;
    if (byte == ASCII_BEL)
        return COMPLETE;
    return byte >= ' ' || byte == ASCII_ESC ? PARTIAL : NOT_ANSI;
}

static enum match match_sequence(const uint8_t *bytes, size_t length)
{
    if (bytes[0] != ASCII_ESC || (length > 1 && (!bytes[1] || !strchr("[]()", bytes[1]))))
        return NOT_ANSI;
    if (length <= 2)
        return PARTIAL;
    if (bytes[1] == '[')
        return match_csi(bytes + 2, length - 2);
    if (bytes[1] == ']')
        return match_osc(bytes + 2, length - 2);
    return bytes[2] == 'B' || bytes[2] == '0' ? COMPLETE : NOT_ANSI;
}

static void keep_meaning(void *context, enum code_kind kind, size_t lag, const char *meaning)
{
    struct ansi_detect *detector = context;

    (void)lag;
    if (kind == CODE_COMMAND)
        snprintf(detector->meaning, sizeof detector->meaning, "%s", meaning);
}

/* Feeds the sequence to the ANSI model to get its meaning. Returns whether that model knows it. */
static bool ask_reference(struct ansi_detect *detector)
{
    if (!detector->reference) {
        detector->reference = model_new(registry_reference());
        detector->reference->sink =
            (struct model_sink){.context = detector, .explain = keep_meaning};
    }
    uint64_t unknown = detector->reference->unknown;
    detector->meaning[0] = '\0';
    for (size_t i = 0; i < detector->length; i++)
        model_receive(detector->reference, &detector->bytes[i], 1);
    return detector->reference->unknown == unknown;
}

/*
 * If the model has this ESC code itself, the sequence is reported only if the ANSI model knows it,
 * and it either has parameters and no intermediate byte, or follows an earlier ANSI sequence.
 */
static bool should_report(struct ansi_detect *detector)
{
    bool known = ask_reference(detector);
    bool has_parameters = detector->length > 3 && is_parameter(detector->bytes[2]);
    bool spaced = detector->bytes[1] == '[' && detector->bytes[detector->length - 2] < '0';

    return !detector->model_has_code ||
           (known && (detector->count > 0 || (has_parameters && !spaced)));
}

bool ansi_detect_feed(struct ansi_detect *detector, uint8_t byte, enum code_kind kind)
{
    if (detector->complete || detector->length == ANSI_DETECT_LIMIT)
        detector->length = 0;
    detector->bytes[detector->length++] = byte & ASCII_DEL;
    enum match match = match_sequence(detector->bytes, detector->length);
    if (match == NOT_ANSI) {
        detector->bytes[0] = byte & ASCII_DEL;
        detector->length = detector->bytes[0] == ASCII_ESC;
    }
    if (detector->length == 1)
        detector->model_has_code = kind == CODE_COMMAND || kind == CODE_FRAMING;
    detector->complete = match == COMPLETE;
    detector->candidates += detector->complete;
    if (!detector->complete || !should_report(detector))
        return false;
    detector->count++;
    return true;
}

/* Returns the first ESC that may start a sequence, judging by the byte after it; or `end`. */
static const uint8_t *find_start(const uint8_t *at, const uint8_t *end)
{
    for (; at < end && (at = memchr(at, ASCII_ESC, (size_t)(end - at))); at++)
        if (at + 1 == end || at[1] == '[')
            return at;
    return end;
}

void ansi_detect_scan(struct ansi_detect *detector, const uint8_t *bytes, size_t length)
{
    const uint8_t *end = bytes + length;

    while (bytes < end && detector->count < HINT_SEQUENCES &&
           detector->candidates < MAX_CANDIDATES) {
        if (detector->complete || detector->length == 0 ||
            (detector->length == 1 && *bytes != '[')) {
            detector->length = 0;
            bytes = find_start(bytes, end);
        }
        if (bytes < end)
            ansi_detect_feed(detector, *bytes++, CODE_COMMAND);
    }
}

bool ansi_detect_advise(const struct ansi_detect *detector, const struct model *model, char *advice,
                        size_t size)
{
    if (detector->count < HINT_SEQUENCES || registry_is_reference(model->type))
        return false;
    snprintf(advice, size, "the host sends ANSI codes, which the %s lacks; try --bridge, or -m %s",
             model->type->name, registry_reference()->name);
    return true;
}

void ansi_detect_free(struct ansi_detect *detector)
{
    model_free(detector->reference);
}
