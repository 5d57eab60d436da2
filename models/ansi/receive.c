/*
 * Cuts the host's bytes into characters and sequences, by ECMA-48's grammar, in constant memory.
 * libvterm's own parser overruns its arrays on long input and loses UTF-8 that a read has split.
 */
#include "models/ansi/ansi.h"

#include <string.h>

#include "models/grid.h"
#include "models/utf8.h"

static void begin_escape(struct ansi_parser *parser)
{
    parser->state = ANSI_ESCAPE;
    memset(&parser->sequence, 0, sizeof parser->sequence);
}

static bool is_continuation(uint8_t byte)
{
    return (byte & 0xc0) == 0x80;
}

/* Reports that the byte just received has interrupted `what`, and is not a part of it. */
static void abandon(struct ansi *ansi, const char *what)
{
    ansi->model.lag = 1;
    MODEL_UNKNOWN(&ansi->model, "%s, cut short", what);
    ansi->model.lag = 0;
}

static void take_utf8(struct ansi *ansi, uint8_t byte)
{
    struct ansi_parser *parser = &ansi->parser;
    uint32_t codepoint;

    parser->partial[parser->partial_length++] = byte;
    size_t used = utf8_decode(parser->partial, parser->partial_length, &codepoint);
    if (!used)
        return;
    parser->partial_length = 0;
    if (used == 1) {
        ansi_text_put(ansi, UTF8_REPLACEMENT);
        MODEL_UNKNOWN(&ansi->model, "not UTF-8");
    } else if (!codepoint_is_text(codepoint)) {
        MODEL_UNKNOWN(&ansi->model, "U+%04X is not text", (unsigned)codepoint);
    } else {
        ansi_text_put(ansi, codepoint);
        MODEL_EXPLAIN_TEXT(&ansi->model);
    }
}

static void take_ground(struct ansi *ansi, uint8_t byte)
{
    if (byte > ASCII_DEL) {
        take_utf8(ansi, byte);
    } else if (ascii_printable(byte)) {
        ansi_text_put(ansi, byte);
        MODEL_EXPLAIN_TEXT(&ansi->model);
    } else if (byte == ASCII_ESC) {
        begin_escape(&ansi->parser);
    } else {
        const char *meaning = ansi_commands_control(ansi, byte);
        MODEL_EXPLAIN(&ansi->model, meaning ? CODE_COMMAND : CODE_IGNORED, "%s",
                      meaning ? meaning : "no effect");
    }
}

/* Handles an intermediate or final byte. Returns true if it was the final byte. */
static bool take_tail(struct ansi_parser *parser, uint8_t byte)
{
    if (byte < '0') {
        parser->sequence.malformed |= parser->sequence.intermediate != 0;
        parser->sequence.intermediate = (char)byte;
        return false;
    }
    parser->sequence.final = (char)byte;
    parser->state = ANSI_GROUND;
    return true;
}

static void take_escape(struct ansi *ansi, uint8_t byte)
{
    struct ansi_parser *parser = &ansi->parser;
    bool first = !parser->sequence.intermediate;

    if (first && byte == '[') {
        parser->state = ANSI_CSI;
    } else if (first && strchr("]PX^_", byte)) {
        parser->state = ANSI_STRING;
        parser->sequence.leader = (char)byte;
        parser->string_length = 0;
    } else if (take_tail(parser, byte)) {
        ansi_commands_escape(ansi, &parser->sequence);
    }
}

static void take_parameter(struct ansi_sequence *sequence, uint8_t byte)
{
    if (!sequence->count)
        sequence->values[sequence->count++] = ANSI_MISSING;
    if (byte <= '9') {
        int *value = &sequence->values[sequence->count - 1];
        *value = min_int(max_int(*value, 0) * 10 + (byte - '0'), ANSI_MAX_VALUE);
    } else if (sequence->count < ANSI_MAX_ARGUMENTS) {
        sequence->joined[sequence->count] = byte == ':';
        sequence->values[sequence->count++] = ANSI_MISSING;
    } else {
        sequence->malformed = true;
    }
}

static void take_csi(struct ansi *ansi, uint8_t byte)
{
    struct ansi_sequence *sequence = &ansi->parser.sequence;

    if (byte < '0' || byte > '?') {
        if (take_tail(&ansi->parser, byte))
            ansi_commands_csi(ansi, sequence);
    } else if (byte <= ';' && !sequence->intermediate) {
        take_parameter(sequence, byte);
    } else {
        sequence->malformed |= sequence->leader || sequence->count || sequence->intermediate;
        sequence->leader = (char)byte;
    }
}

static void end_string(struct ansi *ansi)
{
    struct ansi_parser *parser = &ansi->parser;

    parser->string[parser->string_length] = '\0';
    parser->state = ANSI_GROUND;
    ansi_commands_string(ansi, parser->sequence.leader, parser->string);
}

static void take_string(struct ansi *ansi, uint8_t byte)
{
    struct ansi_parser *parser = &ansi->parser;

    if (byte == ASCII_ESC)
        parser->state = ANSI_STRING_ESCAPE;
    else if (byte == ASCII_BEL)
        end_string(ansi);
    else if (byte >= ' ' && parser->string_length < ANSI_MAX_STRING)
        parser->string[parser->string_length++] = (char)byte;
}

static void take_in_sequence(struct ansi *ansi, uint8_t byte)
{
    if (byte == ASCII_ESC || byte > ASCII_DEL) {
        abandon(ansi, "a sequence");
        ansi->parser.state = ANSI_GROUND;
        take_ground(ansi, byte);
    } else if (!ascii_printable(byte)) {
        ansi_commands_control(ansi, byte);
    } else if (ansi->parser.state == ANSI_ESCAPE) {
        take_escape(ansi, byte);
    } else {
        take_csi(ansi, byte);
    }
}

static void take_byte(struct ansi *ansi, uint8_t byte)
{
    struct ansi_parser *parser = &ansi->parser;

    if (parser->partial_length && !is_continuation(byte)) {
        parser->partial_length = 0;
        ansi_text_put(ansi, UTF8_REPLACEMENT);
        abandon(ansi, "UTF-8");
    }
    if (parser->state == ANSI_GROUND) {
        take_ground(ansi, byte);
    } else if (byte == ASCII_CAN || byte == ASCII_SUB) {
        parser->state = ANSI_GROUND;
        MODEL_EXPLAIN(&ansi->model, CODE_IGNORED, "a sequence, cancelled");
    } else if (parser->state == ANSI_STRING) {
        take_string(ansi, byte);
    } else if (parser->state != ANSI_STRING_ESCAPE) {
        take_in_sequence(ansi, byte);
    } else if (byte == '\\') {
        end_string(ansi);
    } else {
        begin_escape(parser);
        take_in_sequence(ansi, byte);
    }
}

void ansi_receive(struct model *model, const uint8_t *bytes, size_t length)
{
    struct ansi *ansi = (struct ansi *)model;

    for (size_t i = 0; i < length;) {
        bool idle = ansi->parser.state == ANSI_GROUND && !ansi->parser.partial_length;
        size_t run = idle ? printable_run(bytes + i, length - i) : 0;

        if (run) {
            ansi_text_write(ansi, bytes + i, run);
            MODEL_EXPLAIN_TEXT(model);
            i += run;
        } else {
            take_byte(ansi, bytes[i++]);
        }
    }
}
