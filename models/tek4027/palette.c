/* The colour map, the inks and the fonts that a host defines. */
#include <stdlib.h>
#include <string.h>

#include "models/tek4027/tek4027.h"

enum { FULL_TURN = 360, PERCENT = 100, TOP_LEVEL = 3 };

static int plane_of(int lightness)
{
    static const int starts[] = {14, 29, 43, 57, 71, 86};
    int plane = 0;

    while (plane < (int)COUNT(starts) && lightness >= starts[plane])
        plane++;
    return plane;
}

/*
 * Converts hue, lightness and saturation to levels of red, green and blue. The Tektronix colour
 * standard is a double cone, which the terminal divides into seven planes of lightness.
 */
static void set_levels(struct tek_colour *colour)
{
    int plane = plane_of(colour->lightness);
    int chroma = TOP_LEVEL - abs(plane - TOP_LEVEL);

    if (colour->saturation == 0 || chroma == 0) {
        memset(colour->levels, (plane + 1) / 2, sizeof(colour->levels));
        return;
    }
    if (chroma == TOP_LEVEL && colour->saturation < PERCENT / 2)
        chroma = 1;

    int hue_step = (colour->hue * chroma + 30) / 60 % (6 * chroma);
    int rising = hue_step % chroma, falling = chroma - rising;
    int sectors[6][3] = {{rising, 0, chroma},  {chroma, 0, falling}, {chroma, rising, 0},
                         {falling, chroma, 0}, {0, chroma, rising},  {0, falling, chroma}};

    for (int i = 0; i < 3; i++)
        colour->levels[i] = (uint8_t)(sectors[hue_step / chroma][i] + (plane - chroma) / 2);
}

static void paint(struct tek_tile *tile, int colour)
{
    tek_fill_words(tile->rows, TILE_HEIGHT, tek_solid(colour));
}

void tek_palette_init(struct tek_graphics *graphics)
{
    static const struct tek_colour initial[TEK_COLOURS] = {
        {0, 100, 100},  {120, 50, 100}, {240, 50, 100}, {0, 50, 100},
        {180, 50, 100}, {300, 50, 100}, {60, 50, 100},  {0, 0, 100}};

    for (int i = 0; i < TEK_COLOURS; i++) {
        graphics->map[i] = initial[i];
        set_levels(&graphics->map[i]);
    }
    for (int i = 0; i < (int)COUNT(graphics->inks); i++)
        paint(&graphics->inks[i], min_int(i, TEK_BACKGROUND));
}

uint32_t tek_palette_rgb(const struct tek_colour *colour)
{
    return (uint32_t)(colour->levels[0] << 16 | colour->levels[1] << 8 | colour->levels[2]) * 85;
}

int tek_palette_ink(struct tek_parameter parameter)
{
    if (parameter.kind == TEK_COLOUR)
        return parameter.value < TEK_COLOURS ? parameter.value : -1;
    return parameter.value < TEK_PATTERNS ? TEK_COLOURS + parameter.value : -1;
}

static struct tek_colour *entry_of(struct tek *tek, const struct tek_call *call)
{
    int number = tek_palette_ink(call->parameters[0]);

    return number < 0 ? NULL : &tek->graphics.map[number];
}

/* Returns whether the parameters from index `first` on are all from 0 to 100. */
static bool are_percentages(const struct tek_call *call, int first)
{
    for (int i = first; i < call->count; i++)
        if (call->parameters[i].value < 0 || call->parameters[i].value > PERCENT)
            return false;
    return true;
}

static int add_degrees(int hue, int32_t change)
{
    return (hue + change % FULL_TURN + FULL_TURN) % FULL_TURN;
}

bool tek_palette_map(struct tek *tek, const struct tek_call *call)
{
    struct tek_colour *colour = entry_of(tek, call);

    if (!colour || !are_percentages(call, 2))
        return false;
    colour->hue = add_degrees(0, call->parameters[1].value);
    colour->lightness = call->parameters[2].value;
    colour->saturation = call->parameters[3].value;
    set_levels(colour);
    return true;
}

static int add_percent(int value, int32_t change)
{
    return clamp_int(value + clamp_int(change, -PERCENT, PERCENT), 0, PERCENT);
}

bool tek_palette_remap(struct tek *tek, const struct tek_call *call)
{
    struct tek_colour *colour = entry_of(tek, call);

    if (!colour)
        return false;
    colour->hue = add_degrees(colour->hue, call->parameters[1].value);
    colour->lightness = add_percent(colour->lightness, call->parameters[2].value);
    colour->saturation = add_percent(colour->saturation, call->parameters[3].value);
    set_levels(colour);
    return true;
}

bool tek_palette_mix(struct tek *tek, const struct tek_call *call)
{
    struct tek_colour *colour = entry_of(tek, call);

    if (!colour || !are_percentages(call, 1))
        return false;
    for (int i = 0; i < 3; i++)
        colour->levels[i] = (uint8_t)((TOP_LEVEL * call->parameters[i + 1].value + 50) / PERCENT);
    return true;
}

bool tek_palette_colour(struct tek *tek, const struct tek_call *call)
{
    int ink = tek_palette_ink(call->parameters[0]);
    int outline_ink = tek_palette_ink(call->parameters[call->count - 1]);

    if (ink < 0 || outline_ink < 0)
        return false;
    tek->graphics.ink = ink;
    tek->graphics.outline_ink = outline_ink;
    return true;
}

static void paint_bits(uint32_t *word, int32_t bits, int colour)
{
    uint32_t mask = 0;

    for (int x = 0; x < TILE_WIDTH; x++)
        mask |= (uint32_t)(bits >> (TILE_WIDTH - 1 - x) & 1) * 0xfU << 4 * x;
    *word = (*word & ~mask) | (tek_solid(colour) & mask);
}

/*
 * Reads a tile from the parameters, starting at index `first`. The syntax is [Cb] [Cf] v1..v14 [Cf
 * v1..v14]..., where Cb is the background colour, Cf is a foreground colour, and each v is a bit
 * mask of the pixels in one scan line.
 */
static bool read_tile(const struct tek_call *call, int first, struct tek_tile *tile)
{
    int colour = 0, row = 0;

    paint(tile, TEK_BACKGROUND);
    for (int i = first; i < call->count; i++) {
        int32_t value = call->parameters[i].value;

        if (call->parameters[i].kind == TEK_NUMBER) {
            if (value < 0 || value > UINT8_MAX || row == TILE_HEIGHT)
                return false;
            paint_bits(&tile->rows[row++], value, colour);
            continue;
        }
        if (value >= TEK_COLOURS)
            return false;
        colour = value;
        row = 0;
        if (i == first && (i + 1 == call->count || call->parameters[i + 1].kind == TEK_COLOUR))
            paint(tile, colour);
    }
    return true;
}

bool tek_palette_pattern(struct tek *tek, const struct tek_call *call)
{
    int ink = tek_palette_ink(call->parameters[0]);
    struct tek_tile tile;

    if (ink < 0 || !read_tile(call, 1, &tile))
        return false;
    tek->graphics.inks[ink] = tile;
    return true;
}

/* Returns the font that parameter `index` names, or NULL if that is not a font in RAM. */
static struct tek_font *font_of(struct tek *tek, const struct tek_call *call, int index)
{
    int first = tek->model.options[TEK_OPTION_RULINGS] ? TEK_RULINGS_FONT + 1 : TEK_RULINGS_FONT;
    int32_t number = tek_argument(call, index, 0);

    if (number < first || number >= TEK_FONTS || call->parameters[index].kind != TEK_NUMBER)
        return NULL;
    if (!tek->graphics.fonts[number])
        tek->graphics.fonts[number] = must_calloc(1, sizeof(struct tek_font));
    return tek->graphics.fonts[number];
}

bool tek_palette_symbol(struct tek *tek, const struct tek_call *call)
{
    struct tek_font *font = font_of(tek, call, 1);
    int32_t code = call->parameters[0].value;
    struct tek_tile tile;

    if (!font || code < 0 || code >= TEK_FONT_CELLS || !read_tile(call, 2, &tile))
        return false;
    font->cells[code] = tile;
    font->defined[code] = true;
    return true;
}

bool tek_palette_font(struct tek *tek, const struct tek_call *call)
{
    struct tek_font *font = font_of(tek, call, 0);
    struct tek_tile tile;

    if (!font || !read_tile(call, 1, &tile))
        return false;
    tek_work(&tek->model, 1, TEK_WORK_FONT);
    for (int code = 0; code < TEK_FONT_CELLS; code++) {
        font->cells[code] = tile;
        font->defined[code] = true;
    }
    return true;
}

bool tek_palette_release_font(struct tek *tek, const struct tek_call *call)
{
    struct tek_font *font = font_of(tek, call, 0);

    if (font)
        memset(font->defined, 0, sizeof(font->defined));
    return font != NULL;
}
