/* What a terminal can do: the codes of a terminfo entry, and what probing found out about them. */
#ifndef BRIDGE_CAPS_H
#define BRIDGE_CAPS_H

#include "models/model.h"

/* clang-format off */
enum cap {
    /* Each is followed by its form that takes a count. */
    CAP_CUU1, CAP_CUU, CAP_CUD1, CAP_CUD, CAP_CUB1, CAP_CUB, CAP_CUF1, CAP_CUF,
    CAP_IND, CAP_INDN, CAP_RI, CAP_RIN, CAP_IL1, CAP_IL, CAP_DL1, CAP_DL, CAP_DCH1, CAP_DCH,

    CAP_CUP, CAP_HOME, CAP_CR, CAP_NEL, CAP_TSL, CAP_FSL,
    CAP_CLEAR, CAP_ED, CAP_EL, CAP_ERASE_ROW,
    CAP_ICH1, CAP_SMIR, CAP_RMIR, CAP_SMAM, CAP_RMAM,
    /* In the order of enum style. */
    CAP_REV, CAP_SMUL, CAP_BOLD, CAP_BLINK, CAP_DIM,
    CAP_SMSO, CAP_SGR0, CAP_SETAF, CAP_STYLE, CAP_SMACS, CAP_RMACS, CAP_ACSC,
    CAP_BEL, CAP_CIVIS, CAP_CNORM,
    CAP_IS2, CAP_ENACS, CAP_SMKX, CAP_RMKX, CAP_PROGRAM_KEY,
    CAP_MARK_END, CAP_SEND,
    CAP_COUNT
};
/* clang-format on */

/* Where only one attribute can be had, the lowest bit wins. */
enum style {
    STYLE_PLAIN = 0,
    STYLE_REVERSE = 1 << 0,
    STYLE_UNDERLINE = 1 << 1,
    STYLE_BOLD = 1 << 2,
    STYLE_BLINK = 1 << 3,
    STYLE_DIM = 1 << 4,
    STYLE_ATTRIBUTE_COUNT = 5,
    STYLE_COLOUR = 7 << STYLE_ATTRIBUTE_COUNT, /* an ANSI colour, or 0 for the default */
    STYLE_UNKNOWN = STYLE_COLOUR               /* never wanted, since white is the default */
};

enum rendition {
    RENDITION_PEN,    /* a style goes with the characters that are written */
    RENDITION_MARKER, /* it stays at a position, and governs what follows */
    RENDITION_COOKIE  /* the same, and it takes a cell */
};

/* The ways to fill the bottom-right cell, best first. */
enum corner { CORNER_DIRECT, CORNER_MARGINS_OFF, CORNER_INSERT, CORNER_ROLL_BACK, CORNER_NEVER };

/* A code is a printable byte, with CODE_ALTERNATE for the other character set; or one of these. */
enum { CODE_ERASED, CODE_COOKIE, CODE_UNCERTAIN, CODE_ALTERNATE = 0x80, CODE_COUNT = 0x100 };

enum { COST_IMPOSSIBLE = 1 << 20 };

struct caps {
    char *strings[CAP_COUNT]; /* NULL where the terminal has none that works */
    struct caps *styled;      /* for a screen with styles, if this has none */
    int rows, cols;
    int scroll_rows; /* the rows that scroll; one more below them is reached by tsl */
    long speed;      /* that padding is made for, or 0 */
    bool moves_in_style, keeps_rows_below;
    enum rendition rendition;

    /* Found by probing. */
    uint32_t glyphs[CODE_COUNT]; /* what each code shows, or 0 if it must not be sent */
    unsigned styles;             /* the bits that work */
    unsigned visible_on_blank;   /* those that show on a blank */
    bool spans_rows;             /* a marker or cookie governs the following rows too */
    bool markers_stay;           /* erasing and inserting spare a marker at the cursor */
    bool ends_styles;            /* the cookie that ends a style is blank */
    bool wraps;                  /* the last column leads at once to the next row */
    bool inserts_at_top;         /* il1 works on the first row */
    bool marks_erased;           /* an erased cell does not look like a space */
    enum corner corner;
};

/*
 * Reads an entry for this terminal: the one named, or else the one that its model names, by
 * preference with "-bridge" added. The result promises too much until it has been probed.
 */
struct caps *caps_load(const struct model *terminal, const char *name, long speed,
                       struct error *error);
void caps_free(struct caps *caps);
void caps_drop(struct caps *caps, enum cap cap);

/* Appends a capability with its padding, or nothing if there is none. */
void caps_put(const struct caps *caps, struct buffer *out, enum cap cap, int a, int b);
/* Its length, or COST_IMPOSSIBLE. */
int caps_cost(const struct caps *caps, enum cap cap, int a, int b);
/* The cost of doing `one` so many times; `counted` says whether the form with a count is cheaper.
 */
int caps_repeat_cost(const struct caps *caps, enum cap one, int count, bool *counted);
/* The code that looks most like a character. */
uint8_t caps_code(const struct caps *caps, uint32_t glyph);

#endif
