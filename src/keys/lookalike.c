/*
 * A look-alike that is typed must keep the character's meaning. This file therefore uses
 * glyph_ascii only for letters, since that function gives '#' for a sign of inequality and 'L' for
 * a pound sign.
 */
#include "src/keys/lookalike.h"

#include <stdio.h>

#include "models/utf8.h"
#include "src/base/glyph.h"

/* The code point of a fullwidth form is that of its ASCII character plus FULLWIDTH. */
enum { FULLWIDTH = 0xfee0 };

/* Danish and Norwegian letters, and those that Swedish and German write for the same sounds. */
static const uint32_t national_pairs[][2] = {
    {0xc6, 0xc4}, {0xe6, 0xe4}, {0xd8, 0xd6}, {0xf8, 0xf6}};

/* clang-format off */
static const struct {
    uint32_t first, last;
    const char *text;
} spellings[] = {
    /* Spaces, and characters without width, such as the soft hyphen and combining accents. */
    {0x00a0, 0x00a0, " "}, {0x2000, 0x200a, " "}, {0x202f, 0x202f, " "}, {0x205f, 0x205f, " "},
    {0x3000, 0x3000, " "}, {0x00ad, 0x00ad, ""}, {0x0300, 0x0333, ""}, {0x200b, 0x200f, ""},
    {0x202a, 0x202e, ""}, {0x2060, 0x2060, ""}, {0xfe00, 0xfe0f, ""}, {0xfeff, 0xfeff, ""},
    /* Quotation marks and primes. */
    {0x2018, 0x201b, "'"}, {0x2032, 0x2032, "'"}, {0x00b4, 0x00b4, "'"}, {0x02bc, 0x02bc, "'"},
    {0x2039, 0x203a, "'"}, {0x201c, 0x201f, "\""}, {0x2033, 0x2033, "\""}, {0x00ab, 0x00ab, "\""},
    {0x00bb, 0x00bb, "\""},
    /* Dashes and other punctuation. */
    {0x2010, 0x2015, "-"}, {0x2026, 0x2026, "..."}, {0x2022, 0x2022, "*"}, {0x00a6, 0x00a6, "|"},
    {0x02c6, 0x02c6, "^"}, {0x02dc, 0x02dc, "~"}, {0x00a9, 0x00a9, "(C)"}, {0x00ae, 0x00ae, "(R)"},
    {0x2122, 0x2122, "(TM)"},
    /* Operators. */
    {0x2212, 0x2212, "-"}, {0x00d7, 0x00d7, "*"}, {0x00b7, 0x00b7, "*"}, {0x2217, 0x2217, "*"},
    {0x00f7, 0x00f7, "/"}, {0x2044, 0x2044, "/"}, {0x2215, 0x2215, "/"}, {0x2223, 0x2223, "|"},
    {0x223c, 0x223c, "~"}, {0x2260, 0x2260, "<>"}, {0x2264, 0x2264, "<="}, {0x2265, 0x2265, ">="},
    {0x00b1, 0x00b1, "+/-"}, {0x2190, 0x2190, "<-"}, {0x2191, 0x2191, "^"}, {0x2192, 0x2192, "->"},
    /* Letters that are spelt with several. */
    {0x00c6, 0x00c6, "AE"}, {0x00e6, 0x00e6, "ae"}, {0x00de, 0x00de, "TH"}, {0x00fe, 0x00fe, "th"},
    {0x00df, 0x00df, "ss"}, {0x0132, 0x0132, "IJ"}, {0x0133, 0x0133, "ij"}, {0x0152, 0x0152, "OE"},
    {0x0153, 0x0153, "oe"}, {0xfb00, 0xfb00, "ff"}, {0xfb01, 0xfb01, "fi"}, {0xfb02, 0xfb02, "fl"},
    {0xfb03, 0xfb03, "ffi"}, {0xfb04, 0xfb04, "ffl"},
};
/* clang-format on */

static bool can_type(const struct frame *frame, uint32_t codepoint)
{
    return frame->type->can_type && frame->type->can_type(frame->options, codepoint);
}

/* Returns `codepoint` or its national equivalent if the keyboard has either, and otherwise 0. */
static uint32_t find_key(const struct frame *frame, uint32_t codepoint)
{
    if (can_type(frame, codepoint))
        return codepoint;
    for (size_t i = 0; i < COUNT(national_pairs); i++)
        for (size_t side = 0; side < 2; side++)
            if (national_pairs[i][side] == codepoint && can_type(frame, national_pairs[i][!side]))
                return national_pairs[i][!side];
    return 0;
}

bool lookalike_find(const struct frame *frame, uint32_t codepoint, char text[LOOKALIKE_SIZE])
{
    uint32_t single = find_key(frame, codepoint);

    for (size_t i = 0; !single && i < COUNT(spellings); i++)
        if (codepoint >= spellings[i].first && codepoint <= spellings[i].last) {
            snprintf(text, LOOKALIKE_SIZE, "%s", spellings[i].text);
            return true;
        }
    if (!single && codepoint >= 0xc0 && codepoint <= 0x17f) /* Latin letters with accents */
        single = (uint8_t)glyph_ascii(codepoint);
    if (!single && ascii_printable(codepoint - FULLWIDTH))
        single = codepoint - FULLWIDTH;
    text[utf8_encode(single, text)] = '\0';
    return single != 0;
}
