#include "src/check/ecma48.h"

#include <ctype.h>
#include <string.h>

#include "models/utf8.h"

/* A C1 control is C1_OFFSET above the byte that follows ESC in its 7-bit form. */
enum { C1_FIRST = 0x81, C1_LAST = 0x9f, C1_OFFSET = 0x40, C1_ST = 0x9c };
/* terminfo stores NUL as 80 hex. */
enum { STORED_NUL = 0x80, PALETTE_DIGITS = 7, LARGEST_VALUE = 99999999 };

struct ecma48_reader ecma48_read(const char *string)
{
    return (struct ecma48_reader){string, string ? string + strlen(string) : NULL};
}

/* Returns the next byte without taking it, or -1 at the end. */
static int peek(const struct ecma48_reader *reader)
{
    return reader->next < reader->end ? (uint8_t)*reader->next : -1;
}

static bool next_is(const struct ecma48_reader *reader, int first, int last)
{
    return peek(reader) >= first && peek(reader) <= last;
}

static void add_to_function(struct ecma48_code *code, int byte)
{
    size_t length = strlen(code->function);

    if (length < sizeof code->function - 1)
        code->function[length] = (char)byte;
}

static void leave_unfinished(struct ecma48_code *code)
{
    code->unfinished = true;
    code->fault = "is never finished";
}

static void take_final(struct ecma48_reader *reader, struct ecma48_code *code, int first)
{
    if (next_is(reader, first, '~'))
        add_to_function(code, *reader->next++);
    else
        leave_unfinished(code);
}

static void add_value(struct ecma48_code *code, int value)
{
    if (code->count < ECMA48_MAX_VALUES)
        code->values[code->count++] = max_int(value, 0);
}

/* If the parameters begin with one of < = > ?, the rest of them may have any form. */
static void take_csi(struct ecma48_reader *reader, struct ecma48_code *code)
{
    bool is_private = next_is(reader, '<', '?'), intermediate = false;
    int value = -1;

    code->kind = ECMA48_CSI;
    if (is_private)
        add_to_function(code, *reader->next++);
    while (next_is(reader, ' ', '?')) {
        char byte = *reader->next++;

        if (byte < '0') {
            intermediate = true;
            add_to_function(code, byte);
        } else if (intermediate) {
            code->fault = "has a parameter after a space or another intermediate byte";
        } else if (byte <= '9') {
            value = min_int(max_int(value, 0) * 10 + (byte - '0'), LARGEST_VALUE);
        } else if (byte <= ';') {
            if (byte == ';' || value >= 0)
                add_value(code, value);
            value = -1;
        } else if (!is_private) {
            code->fault = "has one of < = > ? after the start of its parameters";
        }
    }
    add_value(code, value);
    take_final(reader, code, '@');
}

static void take_linux_palette(struct ecma48_reader *reader, struct ecma48_code *code)
{
    size_t digits = *reader->next == 'P' ? PALETTE_DIGITS : 0;

    add_to_function(code, *reader->next++);
    code->body = reader->next;
    for (; code->body_length < digits && isxdigit(peek(reader)); reader->next++)
        code->body_length++;
    if (code->body_length < digits)
        leave_unfinished(code);
}

static void take_string(struct ecma48_reader *reader, struct ecma48_code *code)
{
    bool osc = ecma48_is(code, "]");

    code->kind = ECMA48_STRING;
    if (osc && (peek(reader) == 'P' || peek(reader) == 'R')) {
        take_linux_palette(reader, code);
        return;
    }
    code->body = reader->next;
    while (osc && next_is(reader, '0', '9'))
        add_to_function(code, *reader->next++);
    while (peek(reader) >= 0 && peek(reader) != ASCII_ESC && peek(reader) != C1_ST &&
           !(osc && peek(reader) == ASCII_BEL))
        reader->next++;
    code->body_length = (size_t)(reader->next - code->body);
    if (peek(reader) == ASCII_BEL || peek(reader) == C1_ST)
        reader->next++;
    else if (reader->end - reader->next >= 2 && reader->next[1] == '\\')
        reader->next += 2;
    else
        leave_unfinished(code);
}

static void take_escape(struct ecma48_reader *reader, struct ecma48_code *code)
{
    code->kind = ECMA48_ESCAPE;
    if (*reader->next++ == ASCII_ESC) {
        while (next_is(reader, ' ', '/'))
            add_to_function(code, *reader->next++);
        take_final(reader, code, '0');
    } else {
        add_to_function(code, (uint8_t)reader->next[-1] - C1_OFFSET);
    }
    if (ecma48_is(code, "["))
        take_csi(reader, code);
    else if (word_list_has("] P X ^ _ k", code->function, strlen(code->function)))
        take_string(reader, code);
}

static void take_text(struct ecma48_reader *reader)
{
    uint32_t codepoint;

    while (next_is(reader, ' ', '~') || peek(reader) > C1_LAST) {
        size_t used = utf8_decode((const uint8_t *)reader->next,
                                  (size_t)(reader->end - reader->next), &codepoint);

        reader->next += used ? used : 1;
    }
}

bool ecma48_next(struct ecma48_reader *reader, struct ecma48_code *code)
{
    int first = peek(reader);

    if (first < 0)
        return false;
    *code = (struct ecma48_code){.bytes = reader->next};
    if (first == ASCII_ESC || next_is(reader, C1_FIRST, C1_LAST)) {
        take_escape(reader, code);
    } else if (first < ' ' || first == ASCII_DEL || first == STORED_NUL) {
        code->kind = ECMA48_CONTROL;
        add_to_function(code, *reader->next++);
    } else {
        take_text(reader);
    }
    code->length = (size_t)(reader->next - code->bytes);
    return true;
}

bool ecma48_is(const struct ecma48_code *code, const char *function)
{
    return !strcmp(code->function, function);
}

bool ecma48_has_value(const struct ecma48_code *code, int value)
{
    for (size_t i = 0; i < code->count; i++)
        if (code->values[i] == value)
            return true;
    return false;
}

bool ecma48_find(const char *string, const char *function, struct ecma48_code *code)
{
    struct ecma48_code next;
    bool found = false;

    for (struct ecma48_reader reader = ecma48_read(string); ecma48_next(&reader, &next);) {
        if (ecma48_is(&next, function)) {
            *code = next;
            found = true;
        }
    }
    return found;
}

bool ecma48_selects(const char *string, int first, int last)
{
    struct ecma48_code code;

    for (struct ecma48_reader reader = ecma48_read(string); ecma48_next(&reader, &code);)
        for (int value = first; value <= last && ecma48_is(&code, "[m"); value++)
            if (ecma48_has_value(&code, value))
                return true;
    return false;
}

enum mode_state ecma48_mode(const char *string, bool dec, int number)
{
    enum mode_state state = MODE_UNTOUCHED;
    struct ecma48_code code;

    for (struct ecma48_reader reader = ecma48_read(string); ecma48_next(&reader, &code);) {
        if (ecma48_is(&code, "c"))
            state = MODE_UNTOUCHED;
        else if (ecma48_is(&code, dec ? "[?h" : "[h") && ecma48_has_value(&code, number))
            state = MODE_SET;
        else if (ecma48_is(&code, dec ? "[?l" : "[l") && ecma48_has_value(&code, number))
            state = MODE_RESET;
    }
    return state;
}

void ecma48_normalise(const void *bytes, size_t length, struct buffer *out)
{
    struct ecma48_reader reader = {bytes, (const char *)bytes + length};

    for (struct ecma48_code code; ecma48_next(&reader, &code);) {
        if (ecma48_is(&code, "]R")) {
            buffer_printf(out, "\033]104\a");
        } else if (ecma48_is(&code, "]P") && code.body_length == PALETTE_DIGITS) {
            int digit = tolower((uint8_t)*code.body);

            buffer_printf(out, "\033]4;%d;rgb:%.2s/%.2s/%.2s\a",
                          digit <= '9' ? digit - '0' : digit - 'a' + 10, code.body + 1,
                          code.body + 3, code.body + 5);
        } else if (code.kind == ECMA48_TEXT) {
            buffer_append(out, code.bytes, code.length);
        } else {
            for (size_t i = 0; i < code.length; i++) {
                uint8_t byte = (uint8_t)code.bytes[i];

                if (byte >= C1_FIRST && byte <= C1_LAST)
                    buffer_printf(out, "\033%c", byte - C1_OFFSET);
                else
                    buffer_append_byte(out, byte == STORED_NUL ? ASCII_NUL : byte);
            }
        }
    }
}
