/*
 * SGR (select graphic rendition). Renditions are passed to libvterm one at a time, because it has
 * room for only 16 parameters.
 */
#include "models/ansi/ansi.h"

enum {
    SGR_DIM = 2,
    SGR_UNDERLINE = 4,
    SGR_INVISIBLE = 8,
    SGR_FONT = 10,
    SGR_NORMAL_INTENSITY = 22,
    SGR_NO_UNDERLINE = 24,
    SGR_VISIBLE = 28,
    SGR_FOREGROUND = 38,
    SGR_BACKGROUND = 48,
    SGR_UNDERLINE_COLOUR = 58,
    COLOUR_BY_RGB = 2,
    COLOUR_BY_INDEX = 5
};

static const struct rendition {
    int first, last;
    const char *meaning;
    bool shown;
} renditions[] = {
    {0, 0, "normal", true},
    {1, 1, "bold", true},
    {2, 2, "dim", true},
    {3, 3, "italic (not shown)", false},
    {4, 4, "underline", true},
    {5, 5, "blink", true},
    {7, 7, "reverse", true},
    {8, 8, "invisible", true},
    {9, 9, "struck out (not shown)", false},
    {10, 19, "font (not shown)", false},
    {21, 21, "underline", true},
    {22, 22, "neither bold nor dim", true},
    {23, 23, "no italic", false},
    {24, 24, "no underline", true},
    {25, 25, "no blink", true},
    {27, 27, "no reverse", true},
    {28, 28, "visible", true},
    {29, 29, "not struck out", false},
    {30, 38, "foreground", true},
    {39, 39, "default foreground", true},
    {40, 48, "background", true},
    {49, 49, "default background", true},
    {58, 59, "underline colour (not shown)", false},
    {90, 97, "bright foreground", true},
    {100, 107, "bright background", true},
};

static const struct rendition *find_rendition(int number)
{
    for (size_t i = 0; i < COUNT(renditions); i++)
        if (number >= renditions[i].first && number <= renditions[i].last)
            return &renditions[i];
    return NULL;
}

static bool takes_colour(int number)
{
    return number == SGR_FOREGROUND || number == SGR_BACKGROUND || number == SGR_UNDERLINE_COLOUR;
}

/* Returns the number of parameters in the rendition that starts at index `first`. */
static size_t rendition_length(const struct ansi_sequence *sequence, size_t first)
{
    size_t length = 1, left = sequence->count - first;

    while (length < left && sequence->joined[first + length])
        length++;
    if (length > 1 || left == 1 || !takes_colour(sequence->values[first]))
        return length;
    return min_size(left, sequence->values[first + 1] == COLOUR_BY_RGB ? 5 : 3);
}

static void select_colour(struct ansi *ansi, const int *values, size_t count)
{
    if (count == 3 && values[1] == COLOUR_BY_INDEX) {
        ansi_commands_forward(ansi, "\033[%d;5;%dm", values[0], clamp_int(values[2], 0, 255));
    } else if (count >= 5 && values[1] == COLOUR_BY_RGB) {
        const int *rgb = values + (count > 5 ? 3 : 2); /* past the colour space, if any */
        ansi_commands_forward(ansi, "\033[%d;2;%d;%d;%dm", values[0], clamp_int(rgb[0], 0, 255),
                              clamp_int(rgb[1], 0, 255), clamp_int(rgb[2], 0, 255));
    }
}

static void set_font_bit(struct ansi *ansi, int bit, bool on)
{
    VTermValue font;

    vterm_state_get_penattr(vterm_obtain_state(ansi->vterm), VTERM_ATTR_FONT, &font);
    ansi_commands_forward(ansi, "\033[%dm",
                          SGR_FONT + (on ? font.number | bit : font.number & ~bit));
}

static void select_one(struct ansi *ansi, const int *values, size_t count)
{
    int number = max_int(values[0], 0);

    if (number == SGR_DIM || number == SGR_NORMAL_INTENSITY)
        set_font_bit(ansi, ANSI_FONT_DIM, number == SGR_DIM);
    if (number == SGR_INVISIBLE || number == SGR_VISIBLE)
        set_font_bit(ansi, ANSI_FONT_INVISIBLE, number == SGR_INVISIBLE);
    else if (takes_colour(number))
        select_colour(ansi, values, count);
    else if (number == SGR_UNDERLINE && count > 1 && values[1] == 0)
        ansi_commands_forward(ansi, "\033[%dm", SGR_NO_UNDERLINE);
    else if (number != SGR_DIM)
        ansi_commands_forward(ansi, "\033[%dm", number);
}

void ansi_rendition_select(struct ansi *ansi, const struct ansi_sequence *sequence)
{
    static const struct ansi_sequence normal = {.count = 1};
    char meaning[160] = "";
    bool known = true;

    if (!sequence->count)
        sequence = &normal;
    for (size_t i = 0, length; i < sequence->count; i += length) {
        const struct rendition *rendition = find_rendition(max_int(sequence->values[i], 0));

        length = rendition_length(sequence, i);
        known = known && rendition;
        if (rendition && rendition->shown)
            select_one(ansi, &sequence->values[i], length);
        if (ansi->model.sink.explain)
            string_append(meaning, sizeof meaning, "%s%s", i ? ", " : "",
                          rendition ? rendition->meaning : "unknown");
    }
    ansi->model.unknown += !known;
    MODEL_EXPLAIN(&ansi->model, known ? CODE_COMMAND : CODE_UNKNOWN, "rendition: %s", meaning);
}
