/* One line of a scroll: its characters, its attribute markers and its pixels. */
#ifndef MODELS_TEK4027_ROW_H
#define MODELS_TEK4027_ROW_H

#include "models/frame.h"

enum { TEK_ROWS = 34, TEK_COLS = 80, TEK_BACKGROUND = 7 };

/* The low byte of a cell is ASCII or one of these. */
enum {
    TEK_CELL_PIXELS = 0x80,
    TEK_CELL_RULING,         /* four: across, across and double, down, down and double */
    TEK_CELL_STYLED = 0x100, /* STRING wrote it, and its look is in the bits above */
    TEK_CELL_VISUAL_SHIFT = 9
};

/* A look is a colour number and these. */
enum { TEK_VISUAL_COLOUR = 7, TEK_VISUAL_INVERTED = 8 };

enum tek_logical { TEK_ANY, TEK_NUMERIC, TEK_PROTECTED, TEK_PROTECTED_MODIFIED };

enum { TEK_SETS_FONT = 1, TEK_SETS_LOGICAL = 2, TEK_SETS_VISUAL = 4 };

/* The markers at one column. All zeros is no marker, and also how a line starts. */
struct tek_mark {
    uint8_t sets; /* which of the next three classes it names */
    uint8_t font;
    uint8_t logical;
    uint8_t visuals[2]; /* the two phases of blinking; the same if it is steady */
    bool modified;      /* the field that starts here was typed in */
};

/* Eight pixels are a word of colour numbers, four bits each, the leftmost lowest. */
struct tek_pixels {
    uint32_t rows[TILE_HEIGHT][TEK_COLS];
};

/* One cell of such words: a colour, a pattern or a symbol. */
struct tek_tile {
    uint32_t rows[TILE_HEIGHT];
};

struct tek_row {
    int length;
    bool has_marks, has_pixels; /* until then, those members hold nothing */
    uint16_t cells[TEK_COLS];
    struct tek_pixels *pixels; /* seen only through TEK_CELL_PIXELS cells */
    struct tek_row *next_spare;
    struct tek_mark marks[TEK_COLS];
};

/* Ranges of columns are [from, to). */
void tek_row_clear(struct tek_row *row);
void tek_row_blank(struct tek_row *row, int from, int to);
/* Moves the text within the range. Markers and pixels go with it where `whole` says so. */
void tek_row_insert(struct tek_row *row, int from, int to, bool move_all);
void tek_row_delete(struct tek_row *row, int from, int to, int count, bool move_all);

struct tek_mark *tek_row_mark(struct tek_row *row, int col);
/* Lets the classes that `mark` names replace those of `state`. */
void tek_row_apply_mark(struct tek_mark *state, const struct tek_mark *mark);
/* What governs a column. The line may be NULL. */
struct tek_mark tek_row_attributes(const struct tek_row *row, int col);

/* Gives the line pixels, all of the background colour. */
void tek_row_add_pixels(struct tek_row *row);
/* Makes cells graphic, and floods them with the ink or, if it is NULL, the background. */
void tek_row_flood(struct tek_row *row, int from, int to, const struct tek_tile *ink);

static inline uint32_t tek_solid(int colour)
{
    return (uint32_t)colour * 0x11111111U;
}

static inline uint8_t tek_word_pixel(uint32_t word, int x)
{
    return word >> (4 * x) & TEK_VISUAL_COLOUR;
}

/* Eight at a time, which compilers turn into wide stores. */
static inline void tek_fill_words(uint32_t *words, int count, uint32_t word)
{
    for (; count >= 8; count -= 8, words += 8)
        for (int i = 0; i < 8; i++)
            words[i] = word;
    for (int i = 0; i < count; i++)
        words[i] = word;
}

#endif
