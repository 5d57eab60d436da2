#include "models/utf8.h"

#include <string.h>

/*
 * Indexed by the length of an encoding: the high bits of its first byte, and the lowest character
 * that needs that length.
 */
static const uint8_t lead_marks[] = {0, 0, 0xc0, 0xe0, 0xf0};
static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};

static bool is_character(uint32_t codepoint)
{
    return codepoint <= 0x10ffff && (codepoint < 0xd800 || codepoint > 0xdfff);
}

size_t utf8_encode(uint32_t codepoint, char bytes[UTF8_MAX])
{
    size_t length = 1;

    if (!is_character(codepoint))
        codepoint = UTF8_REPLACEMENT;
    while (length < UTF8_MAX && codepoint >= least[length + 1])
        length++;
    for (size_t i = length - 1; i > 0; i--, codepoint >>= 6)
        bytes[i] = (char)(0x80 | (codepoint & 0x3f));
    bytes[0] = (char)(lead_marks[length] | codepoint);
    return length;
}

size_t utf8_decode(const uint8_t *bytes, size_t length, uint32_t *codepoint)
{
    if (length == 0)
        return 0;
    *codepoint = bytes[0] < 0x80 ? bytes[0] : UTF8_REPLACEMENT;
    if (bytes[0] < 0xc2 || bytes[0] > 0xf4)
        return 1;

    size_t needed = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    uint32_t value = bytes[0] ^ lead_marks[needed];
    for (size_t i = 1; i < needed; i++) {
        if (i == length)
            return 0;
        if ((bytes[i] & 0xc0) != 0x80)
            return 1;
        value = value << 6 | (bytes[i] & 0x3fU);
    }
    if (value < least[needed] || !is_character(value))
        return 1;
    *codepoint = value;
    return needed;
}

uint32_t utf8_next(const char **text)
{
    if ((uint8_t) * *text <= ASCII_DEL)
        return (uint8_t) * (*text)++;

    uint32_t codepoint = UTF8_REPLACEMENT;
    size_t used = utf8_decode((const uint8_t *)*text, strnlen(*text, UTF8_MAX), &codepoint);

    *text += used > 0 ? used : 1;
    return codepoint;
}

bool codepoint_is_text(uint32_t codepoint)
{
    return ascii_printable(codepoint) || (codepoint >= 0xa0 && is_character(codepoint));
}
