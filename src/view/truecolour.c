/*
 * Most terminals with direct colour announce it in $COLORTERM, and keep a TERM with 256 colours.
 * ncurses accepts a compiled entry, written in hex, as the value of $TERMINFO. This file compiles
 * such an entry, in the format of term(5).
 */
#include "src/view/truecolour.h"

#include <string.h>
#include <term.h>

#include "models/buffer.h"
#include "src/base/fail.h"

enum { MAGIC_WIDE_NUMBERS = 01036, ABSENT = -1 };

#define SET_COLOUR(plain, bright, extended)                                                        \
    "\033[%?%p1%{16777216}%<%t" extended ";2;%p1%{65536}%/%d;%p1%{256}%/%{255}%&%d;%p1%{255}%&%d"  \
    "%e%p1%{255}%&%{8}%<%t" plain "%p1%{7}%&%d%e%p1%{255}%&%{16}%<%t" bright "%p1%{7}%&%d"         \
    "%e" extended ";5;%p1%{255}%&%d%;m"

static const struct {
    const char *name, *value;
} new_strings[] = {
    {"setaf", SET_COLOUR("3", "9", "38")},
    {"setab", SET_COLOUR("4", "10", "48")},
    {"setf", NULL},
    {"setb", NULL},
    {"initc", NULL},
    {"oc", NULL},
};

static void put_number(struct buffer *out, long value, size_t size)
{
    for (size_t i = 0; i < size; i++)
        buffer_append_byte(out, (uint8_t)((unsigned long)value >> 8 * i));
}

static void put_shorts(struct buffer *out, const size_t *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        put_number(out, (long)values[i], 2);
}

static void put_padded(struct buffer *out, struct buffer *part)
{
    buffer_append(out, part->bytes, part->length);
    if (out->length % 2)
        buffer_append_byte(out, 0);
    buffer_free(part);
}

static const char *string_for(const char *name)
{
    for (size_t i = 0; i < COUNT(new_strings); i++)
        if (strcmp(new_strings[i].name, name) == 0)
            return new_strings[i].value;
    return tigetstr(name);
}

static void compile(const char *name, struct buffer *out)
{
    struct buffer flags = {0}, numbers = {0}, offsets = {0}, table = {0};

    for (size_t i = 0; boolnames[i]; i++)
        buffer_append_byte(&flags, tigetflag(boolnames[i]) > 0 && strcmp(boolnames[i], "ccc") != 0);
    for (size_t i = 0; numnames[i]; i++)
        put_number(&numbers,
                   strcmp(numnames[i], "colors") == 0 ? TRUECOLOUR_ENTRY_COLOURS
                                                      : tigetnum(numnames[i]),
                   4);
    for (size_t i = 0; strnames[i]; i++) {
        const char *value = string_for(strnames[i]);

        put_number(&offsets, value ? (long)table.length : ABSENT, 2);
        if (value)
            buffer_append(&table, value, strlen(value) + 1);
    }
    const size_t header[] = {MAGIC_WIDE_NUMBERS, strlen(name) + 1,   flags.length,
                             numbers.length / 4, offsets.length / 2, table.length};
    put_shorts(out, header, COUNT(header));
    buffer_append(out, name, strlen(name) + 1);
    put_padded(out, &flags);
    put_padded(out, &numbers);
    put_padded(out, &offsets);
    put_padded(out, &table);

    /* One extended boolean, RGB: the counts, its padded value, and the offset of its name. */
    const size_t extension[] = {1, 0, 0, 1, sizeof "RGB", true, 0};
    put_shorts(out, extension, COUNT(extension));
    buffer_append(out, "RGB", sizeof "RGB");
}

char *truecolour_entry(const char *name)
{
    struct buffer compiled = {0}, hex = {0};

    compile(name, &compiled);
    for (size_t i = 0; i < compiled.length; i++)
        buffer_printf(&hex, "%02X", compiled.bytes[i]);
    char *value = xasprintf("hex:%s", buffer_string(&hex));
    buffer_free(&compiled);
    buffer_free(&hex);
    return value;
}
