/* Builds the bitmap of a character from shapes.c, from font_data.c, or from a letter and accent. */
#include "src/picture/font.h"

#include "models/utf8.h"
#include "src/base/glyph.h"
#include "src/picture/font_data.h"
#include "src/picture/shapes.h"

enum { FIRST_CONTROL_PICTURE = 0x2400, RING = 0x30a, CEDILLA = 0x327 };

/* Each character of `composed` is the letter at the same index of `base`, with `mark` added. */
static const struct {
    uint32_t mark;
    const uint32_t *composed;
    const char *base;
} accented[] = {
    {0x300, U"ÀÈÌÒÙàèìòù", "AEIOUaeiou"},
    {0x301, U"ÁÉÍÓÚÝáéíóúý", "AEIOUYaeiouy"},
    {0x302, U"ÂÊÎÔÛâêîôû", "AEIOUaeiou"},
    {0x303, U"ÃÑÕãñõ", "ANOano"},
    {0x308, U"ÄËÏÖÜäëïöüÿ", "AEIOUaeiouy"},
    {0x30c, U"ČŠŽčšž", "CSZcsz"},
    {RING, U"Åå", "Aa"},
    {CEDILLA, U"Çç", "Cc"},
};

static const struct {
    uint32_t wanted, drawn;
} substitutes[] = {{U'♦', U'◆'}, {U'∇', U'▽'}, {U'μ', U'µ'}, {U'␦', U'⸮'}};

/* Two letters for each control picture, from NUL to US and then space and DEL. */
static const char control_names[][3] = {"NU", "SH", "SX", "EX", "ET", "EQ", "AK", "BL", "BS",
                                        "HT", "LF", "VT", "FF", "CR", "SO", "SI", "DL", "D1",
                                        "D2", "D3", "D4", "NK", "SY", "EB", "CN", "EM", "SB",
                                        "EC", "FS", "GS", "RS", "US", "SP", "DT"};

static bool draw_control_picture(struct dots *dots, uint32_t codepoint)
{
    uint32_t code = codepoint - FIRST_CONTROL_PICTURE;

    return code < COUNT(control_names) &&
           font_data_draw(dots, FACE_TINY, (uint8_t)control_names[code][0], 0, 1) &&
           font_data_draw(dots, FACE_TINY, (uint8_t)control_names[code][1], 4, 7);
}

/* Draws the accent `mark`. An accent above a tall letter is moved up to clear it. */
static void add_mark(struct dots *dots, uint32_t mark)
{
    bool tall = dots->row[SMALL_TOP - 1] != 0;

    font_data_draw(dots, FACE_MARKS, mark, 0,
                   !tall || mark == CEDILLA ? 0
                   : mark == RING           ? -1
                                            : -2);
}

static bool draw_accented(struct dots *dots, uint32_t codepoint)
{
    for (size_t i = 0; i < COUNT(accented); i++) {
        for (size_t index = 0; accented[i].composed[index]; index++) {
            uint8_t base = (uint8_t)accented[i].base[index];

            if (accented[i].composed[index] == codepoint) {
                font_data_draw(dots, FACE_TEXT, base == 'i' ? U'ı' : base, 0, 0);
                add_mark(dots, accented[i].mark);
                return true;
            }
        }
    }
    return false;
}

static uint32_t fallback(uint32_t codepoint)
{
    uint8_t ascii = (uint8_t)glyph_ascii(codepoint);

    for (size_t i = 0; i < COUNT(substitutes); i++)
        if (substitutes[i].wanted == codepoint)
            return substitutes[i].drawn;
    return ascii == '?' ? UTF8_REPLACEMENT : ascii;
}

struct dots font_dots(uint32_t codepoint, uint32_t mark)
{
    struct dots dots = {0};

    if (codepoint != ' ' && !shapes_draw(&dots, codepoint) &&
        !font_data_draw(&dots, FACE_TEXT, codepoint, 0, 0) &&
        !draw_control_picture(&dots, codepoint) && !draw_accented(&dots, codepoint))
        font_data_draw(&dots, FACE_TEXT, fallback(codepoint), 0, 0);
    if (mark)
        add_mark(&dots, mark);
    return dots;
}
