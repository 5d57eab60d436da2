/*
 * An entry as terminfo source. The writer puts it on one line. The reader takes that, and what
 * infocmp prints; it needs neither tic nor a database, and trusts nothing in the text.
 */
#include "src/terminfo/entry.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/fail.h"

#define BLANKS " \t\r\n"

enum { MAX_TITLE = 120 };

/* Appends `word` with '?' in place of any byte that would end it or is not printable. */
static void append_word(struct buffer *text, const char *word, size_t limit)
{
    for (size_t i = 0; word[i] && i < limit; i++) {
        uint8_t byte = (uint8_t)word[i];

        buffer_append_byte(text, ascii_printable(byte) && !strchr(",|", byte) ? byte : '?');
    }
}

static bool is_capability_name(const char *name, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (!ascii_printable((uint8_t)name[i]) || strchr(" ,#=@", name[i]))
            return false;
    return length > 0 && length < CAPABILITY_NAME_SIZE;
}

void entry_format(const struct entry *entry, struct buffer *text)
{
    append_word(text, entry->name, SIZE_MAX);
    buffer_append_byte(text, '|');
    append_word(text, entry->title, MAX_TITLE);
    buffer_append_byte(text, ',');
    for (size_t i = 0; i < entry->count; i++) {
        const struct capability *capability = &entry->capabilities[i];

        if (!is_capability_name(capability->name, strlen(capability->name)))
            continue;
        buffer_printf(text, " %s%s", capability->name, capability->string ? "=" : "");
        if (capability->kind == CAPABILITY_NUMBER)
            buffer_printf(text, "#%d", capability->number);
        for (const char *at = capability->string; at && *at; at++) {
            /* After a '%', a caret is an operator, so "^A" cannot stand for a control code. */
            if ((uint8_t)*at < ' ' && at > capability->string && at[-1] == '%')
                buffer_printf(text, "\\%03o", (unsigned)*at);
            else
                entry_spell_bytes(text, at, 1);
        }
        buffer_append_byte(text, ',');
    }
}

/* Reads what follows a backslash, and advances `*at`. */
static uint8_t read_escape(const char **at)
{
    static const char letters[] = "Eenlrtbfsa", codes[] = "\033\033\n\n\r\t\b\f \a";
    const char *letter = strchr(letters, **at);
    unsigned value = 0;
    size_t digits = min_size(strspn(*at, "01234567"), 3);

    if (!digits) {
        ++*at;
        return (uint8_t)(letter ? codes[letter - letters] : (*at)[-1]);
    }
    while (digits--)
        value = 8 * value + (unsigned)(*(*at)++ - '0');
    return (uint8_t)value;
}

/* Reads the value of a string capability, up to its comma. As in tic, NUL becomes 0x80. */
static void read_string(const char **at, struct buffer *string)
{
    for (char before = '\0'; **at && **at != ','; before = (*at)[-1]) {
        uint8_t byte = (uint8_t) * (*at)++;

        if (byte == '\\' && **at) {
            byte = read_escape(at);
        } else if (byte == '^' && **at && before != '%') {
            byte = **at == '?' ? ASCII_DEL : **at & 0x1f;
            ++*at;
        }
        buffer_append_byte(string, byte ? byte : 0x80);
    }
}

/* Reads one capability with its comma, and advances `*at`. Returns false if it is malformed. */
static bool read_capability(struct entry *entry, const char **at)
{
    struct capability capability = {.kind = CAPABILITY_FLAG};
    struct buffer string = {0};
    size_t length = strcspn(*at, ",#=@");
    char sign = (*at)[length], *end;

    if (!sign || !is_capability_name(*at, length))
        return false;
    memcpy(capability.name, *at, length);
    *at += length + (sign != ',');
    if (sign == '#') {
        long number = strtol(*at, &end, 0);

        if (end == *at || number < 0 || number > INT32_MAX)
            return false;
        capability.kind = CAPABILITY_NUMBER;
        capability.number = (int)number;
        *at = end;
    } else if (sign == '=') {
        read_string(at, &string);
        capability.kind = CAPABILITY_STRING;
        capability.string = xstrdup(buffer_string(&string));
    }
    if (sign != '@')
        entry_set(entry, &capability);
    free(capability.string);
    buffer_free(&string);
    return *(*at)++ == ',';
}

static bool read_names(struct entry *entry, const char **at)
{
    size_t length = strcspn(*at, ","), title = length;

    while (title > 0 && (*at)[title - 1] != '|')
        title--;
    entry->name = xasprintf("%.*s", (int)strcspn(*at, ",|"), *at);
    entry->title = xasprintf("%.*s", (int)(length - title), *at + title);
    *at += length;
    return *entry->name && *(*at)++ == ',';
}

bool entry_parse(struct entry *entry, const char *text, struct error *error)
{
    const char *at = text, *field = text;

    *entry = (struct entry){0};
    if (strnlen(text, ENTRY_TEXT_LIMIT) == ENTRY_TEXT_LIMIT)
        return error_set(error, "the terminfo entry is longer than %d KiB", ENTRY_TEXT_LIMIT >> 10);
    bool sound = read_names(entry, &at);
    while (sound && *(at += strspn(at, BLANKS))) {
        field = at;
        sound = read_capability(entry, &at);
    }
    if (sound)
        return true;
    entry_free(entry);
    return error_set(error, "the terminfo entry is malformed at its byte %zu",
                     (size_t)(field - text));
}
