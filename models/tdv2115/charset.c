/* The TDV 2115's national character sets, which replace brackets and a few signs with letters. */
#include "models/tdv2115/tdv2115.h"

static const uint8_t national_codes[] = {'[', '\\', ']', '{', '|', '}', '~'};
/* The characters for national_codes in each set, in the order of the `charset` option's choices. */
static const uint16_t letters[][COUNT(national_codes) + 1] = {u"[\\]{|}~", u"ÆØÅæøå~", u"ÄÖÅäöå~",
                                                              u"ÄÖÜäöüß"};

uint32_t tdv2115_glyph(const struct tdv2115 *tdv, uint8_t code)
{
    int32_t charset = tdv->model.options[OPT_CHARSET];

    if (charset)
        for (size_t i = 0; i < COUNT(national_codes); i++)
            if (national_codes[i] == code)
                return letters[charset][i];
    return code ? code : ' ';
}

int tdv2115_code(const int32_t *options, uint32_t codepoint)
{
    int code = codepoint <= ASCII_DEL ? (int)codepoint : -1;

    for (size_t i = 0; i < COUNT(national_codes); i++)
        if (letters[options[OPT_CHARSET]][i] == codepoint)
            code = national_codes[i];
    return code;
}

bool tdv2115_can_type(const int32_t *options, uint32_t codepoint)
{
    return tdv2115_code(options, codepoint) >= 0;
}
