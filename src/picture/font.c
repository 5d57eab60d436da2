/* Finds a character's dots: as drawn, as a shape, put together from others, or as a stand-in. */
#include "src/picture/font.h"

#include <uchar.h>

#include "models/utf8.h"
#include "src/base/glyph.h"
#include "src/picture/font_data.h"
#include "src/picture/shapes.h"

enum { FIRST_CONTROL_PICTURE = 0x2400, RING = 0x30a, CEDILLA = 0x327 };

/* Each of `whole` is the letter at the same place in `bare`, with the mark. */
static const struct {
    uint32_t mark;
    const char32_t *whole;
    const char *bare;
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
    char32_t wanted, drawn;
} twins[] = {{U'♦', U'◆'}, {U'∇', U'▽'}, {U'μ', U'µ'}, {U'␦', U'⸮'}};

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
        for (size_t place = 0; accented[i].whole[place]; place++) {
            uint8_t bare = (uint8_t)accented[i].bare[place];

            if (accented[i].whole[place] == codepoint) {
                font_data_draw(dots, FACE_TEXT, bare == 'i' ? U'ı' : bare, 0, 0);
                add_mark(dots, accented[i].mark);
                return true;
            }
        }
    }
    return false;
}

static uint32_t stand_in(uint32_t codepoint)
{
    uint8_t ascii = (uint8_t)glyph_ascii(codepoint);

    for (size_t i = 0; i < COUNT(twins); i++)
        if (twins[i].wanted == codepoint)
            return twins[i].drawn;
    return ascii == '?' ? UTF8_REPLACEMENT : ascii;
}

struct dots font_dots(uint32_t codepoint, uint32_t mark)
{
    struct dots dots = {0};

    if (codepoint != ' ' && !shapes_draw(&dots, codepoint) &&
        !font_data_draw(&dots, FACE_TEXT, codepoint, 0, 0) &&
        !draw_control_picture(&dots, codepoint) && !draw_accented(&dots, codepoint))
        font_data_draw(&dots, FACE_TEXT, stand_in(codepoint), 0, 0);
    if (mark)
        add_mark(&dots, mark);
    return dots;
}
