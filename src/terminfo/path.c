#include "src/terminfo/path.h"

#include <string.h>

#include "src/terminfo/expand.h"

struct pattern_reader {
    struct code_path *path;
    int parameter; /* the parameter that was pushed last, from 1; or 0 */
    int fields;    /* how many decimal fields there have been */
    bool decimal;  /* there has been nothing but bytes, %i, and parameters printed by %d */
};

static bool append(struct code_path *path, uint16_t symbol)
{
    if (path->length == CODES_LONGEST)
        return false;
    path->symbols[path->length++] = symbol;
    return true;
}

bool path_from_bytes(struct code_path *path, const char *string)
{
    path->length = 0;
    while (*string) {
        size_t delay = *string == '$' ? expand_delay_length(string) : 0;

        if (!delay && !append(path, (uint8_t)*string))
            return false;
        string += delay ? delay : 1;
    }
    return path->length > 0;
}

bool path_from_missed_delay(struct code_path *path, const char *string)
{
    bool missed = false;

    path->length = 0;
    for (bool after_dollar = false; *string;) {
        size_t delay = expand_delay_length(string);

        missed = missed || (delay && after_dollar);
        if (delay && !after_dollar) {
            string += delay;
            continue;
        }
        after_dollar = *string == '$' && !after_dollar;
        if (!append(path, (uint8_t)*string++))
            return false;
    }
    return missed;
}

/* Reads a field such as "2d" or "c". Returns its length, or 0 if a wildcard cannot stand for it. */
static size_t read_field(struct pattern_reader *reader, const char *field)
{
    size_t width = strspn(field, "0123456789.");
    char letter = field[width];
    const char *after = field + width + (letter != '\0');
    bool delimited =
        !strchr("%$ 0123456789", *after) ||
        (letter == 'd' && strncmp(after, "%p", 2) == 0 && strcmp(after + 3, "%c") == 0);

    if (letter == 'c') {
        reader->decimal = false;
        return append(reader->path, WILD_ANY) ? width + 1 : 0;
    }
    if (!delimited || (letter != 'd' && letter != 's'))
        return 0;
    if (letter == 'd' && reader->fields < 2 && (reader->parameter == 1 || reader->parameter == 2))
        reader->path->numbers[reader->parameter - 1] =
            reader->fields ? SECOND_NUMBER : FIRST_NUMBER;
    else
        reader->decimal = false;
    reader->fields++;
    reader->parameter = 0;
    return append(reader->path, letter == 'd' ? WILD_NUMBER : WILD_STRING) ? width + 1 : 0;
}

/* Reads what follows a '%'. Returns its length, or 0 if the string has no fixed form. */
static size_t read_code(struct pattern_reader *reader, const char *code)
{
    if (*code == '%')
        return append(reader->path, '%');
    if (*code == 'i') {
        reader->path->from_one = true;
        return 1;
    }
    if (*code == 'p') {
        reader->parameter = code[1] - '0';
        return 2;
    }
    if (!strchr("'{Pg+-*/m&|^=><AO!~l", *code))
        return read_field(reader, code);
    reader->decimal = false;
    if (*code == '{')
        return strcspn(code, "}") + 1;
    return *code == '\'' ? 3 : *code == 'P' || *code == 'g' ? 2 : 1;
}

bool path_from_pattern(struct code_path *path, const char *string)
{
    struct pattern_reader reader = {.path = path, .decimal = true};

    *path = (struct code_path){0};
    for (size_t length; *string; string += length) {
        length = expand_delay_length(string);
        if (length)
            continue;
        if (*string != '%')
            length = append(path, (uint8_t)*string);
        else if ((length = read_code(&reader, string + 1)))
            length++;
        if (!length)
            return false;
    }
    if (!reader.decimal)
        path->numbers[0] = path->numbers[1] = 0;
    return path->length > 0 && path->symbols[0] < WILD_ANY;
}

bool path_from_any(struct code_path *path, const char *string)
{
    bool is_pattern = strstr(string, "%p") && !expand_fault(string, PARAMETERS_ANY);

    return is_pattern ? path_from_pattern(path, string) : path_from_bytes(path, string);
}

bool path_to_message(struct terminfo_message *message, const char *string)
{
    struct code_path path;

    if (!string || !path_from_bytes(&path, string) || path.length > sizeof message->bytes)
        return false;
    message->length = (uint8_t)path.length;
    for (size_t i = 0; i < path.length; i++)
        message->bytes[i] = path.symbols[i] == 0x80 ? ASCII_NUL : (uint8_t)path.symbols[i];
    return true;
}
