#include "models/util.h"

#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void *must_calloc(size_t count, size_t size)
{
    void *memory = calloc(count, size);

    if (!memory)
        abort();
    return memory;
}

static void PRINTF_LIKE(4, 0) fill_error(struct error *error, int status, const char *setting,
                                         const char *format, va_list values)
{
    char text[sizeof error->text]; /* The old text may be one of the values. */

    vsnprintf(text, sizeof text, format, values);
    memcpy(error->text, text, strlen(text) + 1);
    error->status = status;
    error->setting = setting;
}

bool error_set(struct error *error, const char *format, ...)
{
    va_list values;

    va_start(values, format);
    fill_error(error, 0, NULL, format, values);
    va_end(values);
    return false;
}

bool error_set_status(struct error *error, int status, const char *format, ...)
{
    va_list values;

    va_start(values, format);
    fill_error(error, status, NULL, format, values);
    va_end(values);
    return false;
}

bool error_set_setting(struct error *error, const char *setting, const char *format, ...)
{
    va_list values;

    va_start(values, format);
    fill_error(error, 0, setting, format, values);
    va_end(values);
    return false;
}

void string_append(char *string, size_t size, const char *format, ...)
{
    size_t length = strlen(string);
    va_list values;

    va_start(values, format);
    vsnprintf(string + length, size - length, format, values);
    va_end(values);
}

bool number_parse(const char *text, int base, long min, long max, long *number)
{
    char *end;

    errno = 0;
    long value = strtol(text, &end, base);
    if (errno != 0 || end == text || *end != '\0' || value < min || value > max)
        return false;
    *number = value;
    return true;
}

bool name_matches(const char *a, const char *b)
{
    for (;; a++, b++) {
        a += strspn(a, " -_+");
        b += strspn(b, " -_+");
        if (tolower((unsigned char)*a) != tolower((unsigned char)*b))
            return false;
        if (*a == '\0')
            return true;
    }
}

bool word_list_has(const char *list, const char *word, size_t length)
{
    for (size_t n; list && *list; list += n + strspn(list + n, " ")) {
        n = strcspn(list, " ");
        if (n == length && memcmp(list, word, n) == 0)
            return true;
    }
    return false;
}

const char *ascii_name(uint8_t code)
{
    static const char *const names[] = {"NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL",
                                        "BS",  "HT",  "LF",  "VT",  "FF",  "CR",  "SO",  "SI",
                                        "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB",
                                        "CAN", "EM",  "SUB", "ESC", "FS",  "GS",  "RS",  "US"};

    if (code == ASCII_DEL)
        return "DEL";
    return code < COUNT(names) ? names[code] : NULL;
}

uint32_t ascii_picture(uint8_t code)
{
    if (code == ASCII_DEL)
        return 0x2421;
    return code < ' ' ? 0x2400U + code : code;
}

/* SplitMix64, which takes any seed, 0 included. */
uint32_t random_below(uint64_t *state, uint32_t limit)
{
    uint64_t mixed = *state += UINT64_C(0x9e3779b97f4a7c15);

    mixed = (mixed ^ (mixed >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    mixed = (mixed ^ (mixed >> 27)) * UINT64_C(0x94d049bb133111eb);
    mixed ^= mixed >> 31;
    return (uint32_t)(((mixed >> 32) * limit) >> 32);
}
