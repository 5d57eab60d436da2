/* One row of a scroll: its characters, its attribute markers and its pixels. */
#ifndef MODELS_TEK4027_ROW_H
#define MODELS_TEK4027_ROW_H

#include "models/frame.h"

enum { TEK_ROWS = 34, TEK_COLS = 80, TEK_BACKGROUND = 7 };

/* The low byte of a cell is ASCII or one of these. */
enum {
    TEK_CELL_PIXELS = 0x80,
    /* The first of four rulings: single and double horizontal, then single and double vertical. */
    TEK_CELL_RULING,
    TEK_CELL_STYLED = 0x100, /* written by STRING; the bits above hold its visual attribute */
    TEK_CELL_VISUAL_SHIFT = 9
};

/* A visual attribute is a colour number, with a flag for inverse video. */
enum { TEK_VISUAL_COLOUR = 7, TEK_VISUAL_INVERTED = 8 };

/* The logical attribute of a field. SEND MOD always sends a TEK_PROTECTED_MODIFIED field. */
enum tek_logical { TEK_ANY, TEK_NUMERIC, TEK_PROTECTED, TEK_PROTECTED_MODIFIED };

enum { TEK_SETS_FONT = 1, TEK_SETS_LOGICAL = 2, TEK_SETS_VISUAL = 4 };

/*
 * The attribute markers at one column. A structure of all zeros means that there is no marker, and
 * also holds the attributes with which every row starts.
 */
struct tek_mark {
    uint8_t sets; /* TEK_SETS_ flags: which of the next three members are set */
    uint8_t font;
    uint8_t logical;
    uint8_t visuals[2]; /* one for each phase of blinking; equal for steady text */
    bool modified;      /* the user has typed in the field that starts here */
};

/*
 * The pixels of a row. Each word holds eight pixels as four-bit colour numbers, with the leftmost
 * pixel in the lowest bits.
 */
struct tek_pixels {
    uint32_t rows[TILE_HEIGHT][TEK_COLS];
};

/* The pixels of one cell, packed as in struct tek_pixels: a colour, a pattern or a symbol. */
struct tek_tile {
    uint32_t rows[TILE_HEIGHT];
};

struct tek_row {
    int length;
    bool has_marks, has_pixels; /* `marks` and `pixels` are valid only while these are true */
    uint16_t cells[TEK_COLS];
    struct tek_pixels *pixels; /* displayed only where the cell is TEK_CELL_PIXELS */
    struct tek_row *next_spare;
    struct tek_mark marks[TEK_COLS];
};

/* The functions below take ranges of columns that include `from` and exclude `to`. */
void tek_row_clear(struct tek_row *row);
void tek_row_blank(struct tek_row *row, int from, int to);
/*
 * Insert a blank, or delete `count` cells, at `from`, and shift the rest of the range. If
 * `move_all` is true, markers and pixels move with the text.
 */
void tek_row_insert(struct tek_row *row, int from, int to, bool move_all);
void tek_row_delete(struct tek_row *row, int from, int to, int count, bool move_all);

/* Returns the marker at `col`, for the caller to change. */
struct tek_mark *tek_row_mark(struct tek_row *row, int col);
/* Copies into `state` those attributes that `mark` sets. */
void tek_row_apply_mark(struct tek_mark *state, const struct tek_mark *mark);
/* Returns the attributes that are in effect at `col`. `row` may be NULL. */
struct tek_mark tek_row_attributes(const struct tek_row *row, int col);

/* Allocates the row's pixels if necessary, and sets them all to the background colour. */
void tek_row_add_pixels(struct tek_row *row);
/* Turns cells into graphic cells filled with `ink`, or with the background if `ink` is NULL. */
void tek_row_flood(struct tek_row *row, int from, int to, const struct tek_tile *ink);

/* Returns a word of eight pixels of one colour. */
static inline uint32_t tek_solid(int colour)
{
    return (uint32_t)colour * 0x11111111U;
}

static inline uint8_t tek_word_pixel(uint32_t word, int x)
{
    return word >> (4 * x) & TEK_VISUAL_COLOUR;
}

/* Sets `count` words to `word`. Compilers turn the inner loop of eight into wide stores. */
static inline void tek_fill_words(uint32_t *words, int count, uint32_t word)
{
    for (; count >= 8; count -= 8, words += 8)
        for (int i = 0; i < 8; i++)
            words[i] = word;
    for (int i = 0; i < count; i++)
        words[i] = word;
}

#endif
