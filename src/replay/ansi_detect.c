/*
 * Spots ANSI sequences: control sequences, window titles and choices of character set. Some
 * terminals have an ESC [ of their own, which ordinary text follows, and that must not count.
 */
#include "src/replay/ansi_detect.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "models/registry.h"

enum progress { SO_FAR, COMPLETE, NOT_ANSI };

static bool is_parameter(uint8_t byte)
{
    return byte >= '0' && byte <= '?';
}

static enum progress judge_control(const uint8_t *body, size_t length)
{
    uint8_t byte = body[length - 1];
    bool after_intermediate = length > 1 && !is_parameter(body[length - 2]);

    if (byte >= '@' && byte < ASCII_DEL)
        return COMPLETE;
    return ascii_printable(byte) && !after_intermediate ? SO_FAR : NOT_ANSI;
}

/* A number, a semicolon and text, up to BEL or ESC \. */
static enum progress judge_title(const uint8_t *body, size_t length)
{
    uint8_t byte = body[length - 1];

    if (!memchr(body, ';', length - 1))
        return isdigit(byte) || (byte == ';' && length > 1) ? SO_FAR : NOT_ANSI;
    if (body[length - 2] == ASCII_ESC)
        return byte == '\\' ? COMPLETE : NOT_ANSI;
    if (byte == ASCII_BEL)
        return COMPLETE;
    return byte >= ' ' || byte == ASCII_ESC ? SO_FAR : NOT_ANSI;
}

static enum progress judge(const uint8_t *bytes, size_t length)
{
    if (bytes[0] != ASCII_ESC || (length > 1 && (!bytes[1] || !strchr("[]()", bytes[1]))))
        return NOT_ANSI;
    if (length <= 2)
        return SO_FAR;
    if (bytes[1] == '[')
        return judge_control(bytes + 2, length - 2);
    if (bytes[1] == ']')
        return judge_title(bytes + 2, length - 2);
    return bytes[2] == 'B' || bytes[2] == '0' ? COMPLETE : NOT_ANSI;
}

static void keep_meaning(void *context, enum code_kind kind, size_t lag, const char *meaning)
{
    struct stray *stray = context;

    (void)lag;
    if (kind == CODE_COMMAND)
        snprintf(stray->meaning, sizeof stray->meaning, "%s", meaning);
}

/* Returns whether the reference terminal knows the sequence. */
static bool consult(struct stray *stray)
{
    if (!stray->reference) {
        stray->reference = model_new(registry_reference());
        stray->reference->sink = (struct model_sink){.context = stray, .explain = keep_meaning};
    }
    uint64_t unknown = stray->reference->unknown;
    stray->meaning[0] = '\0';
    for (size_t i = 0; i < stray->length; i++)
        model_receive(stray->reference, &stray->bytes[i], 1);
    return stray->reference->unknown == unknown;
}

/* If the terminal obeyed its start, it takes parameters, or earlier strays, to convince us. */
static bool is_convincing(struct stray *stray)
{
    bool known = consult(stray);
    bool has_parameters = stray->length > 3 && is_parameter(stray->bytes[2]);
    bool spaced = stray->bytes[1] == '[' && stray->bytes[stray->length - 2] < '0';

    return !stray->obeyed || (known && (stray->count > 0 || (has_parameters && !spaced)));
}

bool stray_feed(struct stray *stray, uint8_t byte, enum code_kind kind)
{
    if (stray->complete || stray->length == STRAY_LIMIT)
        stray->length = 0;
    stray->bytes[stray->length++] = byte & ASCII_DEL;
    enum progress progress = judge(stray->bytes, stray->length);
    if (progress == NOT_ANSI) {
        stray->bytes[0] = byte & ASCII_DEL;
        stray->length = stray->bytes[0] == ASCII_ESC;
    }
    if (stray->length == 1)
        stray->obeyed = kind == CODE_COMMAND || kind == CODE_FRAMING;
    stray->complete = progress == COMPLETE;
    if (!stray->complete || !is_convincing(stray))
        return false;
    stray->count++;
    return true;
}

void stray_free(struct stray *stray)
{
    model_free(stray->reference);
}
