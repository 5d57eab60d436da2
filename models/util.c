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

bool error_set(struct error *error, const char *format, ...)
{
    char text[sizeof error->text]; /* the old text may be one of the values */
    va_list values;

    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    memcpy(error->text, text, strlen(text) + 1);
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
