#include "models/option.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

/* Copies word number `index` of a list such as "a|b|c". Returns false if there is none. */
static bool word_at(const char *words, int32_t index, char word[OPTION_TEXT_SIZE])
{
    for (; index > 0 && words; index--) {
        words = strchr(words, '|');
        words = words ? words + 1 : NULL;
    }
    if (index < 0 || !words)
        return false;
    snprintf(word, OPTION_TEXT_SIZE, "%.*s", (int)strcspn(words, "|"), words);
    return true;
}

static bool find_word(const char *words, const char *text, long *index)
{
    char word[OPTION_TEXT_SIZE];

    for (*index = 0; word_at(words, (int32_t)*index, word); ++*index)
        if (name_matches(word, text))
            return true;
    return false;
}

static bool parse_value(const struct model_option *option, const char *text, long *value)
{
    switch (option->kind) {
    case OPTION_SWITCH:
        if (!find_word("off|on|no|yes|false|true|0|1", text, value))
            return false;
        *value %= 2;
        return true;
    case OPTION_CHOICE:
        return find_word(option->choices, text, value);
    case OPTION_NUMBER:
        return number_parse(text, 10, option->min, option->max, value);
    case OPTION_HEX:
        return number_parse(text, 16, option->min, option->max, value);
    case OPTION_CHARACTER:
        *value = (unsigned char)text[0];
        return number_parse(text, 10, 0, UINT8_MAX, value) || strlen(text) == 1;
    case OPTION_TEXT:
        if (strlen(text) != (size_t)option->max)
            return false;
        for (*value = 0; *text; text++)
            *value = *value << 8 | (unsigned char)*text;
        return true;
    }
    return false;
}

bool option_parse(const struct model_option *option, const char *text, int32_t *value,
                  struct error *error)
{
    char wanted[OPTION_TEXT_SIZE];
    long parsed = OPTION_NONE;

    if ((name_matches(text, "none") && option->optional) ||
        (parse_value(option, text, &parsed) && option_is_valid(option, (int32_t)parsed))) {
        *value = (int32_t)parsed;
        return true;
    }
    option_describe(option, wanted);
    return error_set(error, "option %s cannot be '%.80s'; it takes %s", option->name, text, wanted);
}

bool option_is_valid(const struct model_option *option, int32_t value)
{
    char word[OPTION_TEXT_SIZE];

    if (value == OPTION_NONE && option->optional)
        return true;
    switch (option->kind) {
    case OPTION_SWITCH:
        return value == 0 || value == 1;
    case OPTION_CHOICE:
        return word_at(option->choices, value, word);
    case OPTION_TEXT:
        for (int32_t i = 0; i < option->max; i++, value /= 256)
            if (value % 256 <= ' ' || value % 256 >= ASCII_DEL)
                return false;
        return value == 0;
    default:
        return value >= option->min && value <= option->max;
    }
}

void option_format(const struct model_option *option, int32_t value, char text[OPTION_TEXT_SIZE])
{
    text[0] = '\0';
    if (value == OPTION_NONE && option->optional)
        word_at("none", 0, text);
    else if (option->kind == OPTION_SWITCH)
        word_at("off|on", value, text);
    else if (option->kind == OPTION_CHOICE)
        word_at(option->choices, value, text);
    else if (option->kind == OPTION_HEX)
        snprintf(text, OPTION_TEXT_SIZE, "%02X", (unsigned)value);
    else if (option->kind == OPTION_CHARACTER && value > ' ' && value < ASCII_DEL &&
             !isdigit(value))
        snprintf(text, OPTION_TEXT_SIZE, "%c", (char)value);
    else if (option->kind == OPTION_TEXT)
        for (int32_t i = option->max - 1; i >= 0; i--)
            string_append(text, OPTION_TEXT_SIZE, "%c", (char)(value >> 8 * i));
    else
        snprintf(text, OPTION_TEXT_SIZE, "%d", (int)value);
}

void option_describe(const struct model_option *option, char text[OPTION_TEXT_SIZE])
{
    int min = option->min, max = option->max;

    switch (option->kind) {
    case OPTION_SWITCH:
        snprintf(text, OPTION_TEXT_SIZE, "on|off");
        break;
    case OPTION_CHOICE:
        snprintf(text, OPTION_TEXT_SIZE, "%s", option->choices);
        break;
    case OPTION_NUMBER:
        snprintf(text, OPTION_TEXT_SIZE, "%d-%d", min, max);
        break;
    case OPTION_HEX:
        snprintf(text, OPTION_TEXT_SIZE, "%02X-%02X in hex", (unsigned)min, (unsigned)max);
        break;
    case OPTION_CHARACTER:
        snprintf(text, OPTION_TEXT_SIZE, "a character or its code, %d-%d", min, max);
        break;
    case OPTION_TEXT:
        snprintf(text, OPTION_TEXT_SIZE, "%d character%s", max, max == 1 ? "" : "s");
        break;
    }
    if (option->optional)
        string_append(text, OPTION_TEXT_SIZE, ", or none");
}
