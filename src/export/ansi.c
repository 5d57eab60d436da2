/* Writes the rows of a frame as text with the SGR codes of a modern terminal. */
#include "models/model.h"
#include "src/export/export.h"

enum { SGR_FOREGROUND = 30, SGR_BACKGROUND = 40, SGR_EXTENDED = 8, SGR_BRIGHT = 60 };

static const struct {
    enum attribute attribute;
    int code;
} renditions[] = {
    {ATTR_BRIGHT, 1}, {ATTR_DIM, 2}, {ATTR_UNDERLINE, 4}, {ATTR_BLINK, 5}, {ATTR_REVERSE, 7},
};

/* Returns a cell with the glyph, attributes and colours that it is to be drawn with. */
static struct cell appearance(const struct frame *frame, int row, int col)
{
    struct cell cell = *frame_cell(frame, row, col);

    cell.attrs &= (uint16_t) ~(ATTR_INVISIBLE | ATTR_PROTECTED);
    if (cell.flags & CELL_MARKED) {
        cell.glyph = cell.code;
        cell.attrs |= ATTR_DIM;
    }
    /*
     * On a colour terminal, a cell that sets one colour gets the model's default for the other. The
     * default of the reader's terminal might not contrast with it.
     */
    if (frame->type && frame->type->own_colours && (cell.fg || cell.bg)) {
        cell.fg = COLOUR_RGB(colour_to_rgb(cell.fg, frame->type->phosphor));
        cell.bg = COLOUR_RGB(colour_to_rgb(cell.bg, 0));
    }
    return cell;
}

static bool same_pen(struct cell a, struct cell b)
{
    return a.attrs == b.attrs && a.fg == b.fg && a.bg == b.bg;
}

static void append_colour(struct buffer *text, uint32_t colour, unsigned base)
{
    unsigned low = colour & 0xff;

    if (colour & COLOUR_IS_RGB)
        buffer_printf(text, ";%u;2;%u;%u;%u", base + SGR_EXTENDED, colour >> 16 & 0xff,
                      colour >> 8 & 0xff, low);
    else if (colour & COLOUR_IS_INDEXED && low < 16)
        buffer_printf(text, ";%u", base + low % 8 + (low < 8 ? 0 : SGR_BRIGHT));
    else if (colour & COLOUR_IS_INDEXED)
        buffer_printf(text, ";%u;5;%u", base + SGR_EXTENDED, low);
}

static void change_pen(struct buffer *text, struct cell *pen, struct cell cell)
{
    if (same_pen(*pen, cell))
        return;
    buffer_printf(text, "\033[0");
    for (size_t i = 0; i < COUNT(renditions); i++)
        if (cell.attrs & renditions[i].attribute)
            buffer_printf(text, ";%d", renditions[i].code);
    append_colour(text, cell.fg, SGR_FOREGROUND);
    append_colour(text, cell.bg, SGR_BACKGROUND);
    buffer_append_byte(text, 'm');
    *pen = cell;
}

static bool is_blank(struct cell cell)
{
    return cell.glyph == ' ' && !cell.combining && same_pen(cell, (struct cell){0});
}

void export_ansi_row(const struct frame *frame, int row, struct buffer *text)
{
    struct cell pen = {0};
    int end = frame->cols;

    while (end > 0 && is_blank(appearance(frame, row, end - 1)))
        end--;
    for (int col = 0; col < end; col++) {
        struct cell cell = appearance(frame, row, col);

        if (cell.flags & CELL_COVERED)
            continue;
        change_pen(text, &pen, cell);
        buffer_append_utf8(text, cell.glyph);
        if (cell.combining)
            buffer_append_utf8(text, cell.combining);
    }
    change_pen(text, &pen, (struct cell){0});
}
