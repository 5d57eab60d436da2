/* A terminal's capabilities: the strings of its terminfo entry, and what probing found out. */
#ifndef BRIDGE_CAPS_H
#define BRIDGE_CAPS_H

#include "models/model.h"

/* clang-format off */
enum cap {
    /* Each single step is followed by its form that takes a count. */
    CAP_CUU1, CAP_CUU, CAP_CUD1, CAP_CUD, CAP_CUB1, CAP_CUB, CAP_CUF1, CAP_CUF,
    CAP_IND, CAP_INDN, CAP_RI, CAP_RIN, CAP_IL1, CAP_IL, CAP_DL1, CAP_DL, CAP_DCH1, CAP_DCH,

    CAP_CUP, CAP_HOME, CAP_CR, CAP_NEL, CAP_TSL, CAP_FSL,
    CAP_CLEAR, CAP_ED, CAP_EL, CAP_ERASE_ROW,
    CAP_ICH1, CAP_SMIR, CAP_RMIR, CAP_IP, CAP_SMAM, CAP_RMAM,
    /* In the order of enum style. */
    CAP_REV, CAP_SMUL, CAP_BOLD, CAP_BLINK, CAP_DIM,
    CAP_SMSO, CAP_SGR0, CAP_SETAF, CAP_STYLE, CAP_SMACS, CAP_RMACS, CAP_ACSC,
    CAP_BEL, CAP_CIVIS, CAP_CNORM,
    CAP_IS2, CAP_ENACS, CAP_SMKX, CAP_RMKX, CAP_PROGRAM_KEY,
    CAP_MARK_END, CAP_SEND,
    CAP_COUNT
};
/* clang-format on */

/* A style is a cell's attributes and colour. If only one attribute fits, the lowest bit is kept. */
enum style {
    STYLE_PLAIN = 0,
    STYLE_REVERSE = 1 << 0,
    STYLE_UNDERLINE = 1 << 1,
    STYLE_BOLD = 1 << 2,
    STYLE_BLINK = 1 << 3,
    STYLE_DIM = 1 << 4,
    STYLE_ATTRIBUTE_COUNT = 5,
    STYLE_COLOUR = 7 << STYLE_ATTRIBUTE_COUNT, /* an ANSI colour, or 0 for the default */
    STYLE_UNKNOWN = STYLE_COLOUR /* matches no wanted style, since white is stored as 0 */
};

/* How the terminal applies a style. */
enum rendition {
    RENDITION_PEN,    /* characters take the style that is current when they are written */
    RENDITION_MARKER, /* a marker at a screen position styles the text after it (xhp) */
    RENDITION_COOKIE  /* like a marker, but it occupies a cell: a magic cookie (xmc) */
};

/*
 * The ways to write the bottom-right cell without scrolling, best first: write it directly; turn
 * automatic margins off first; write one cell early and insert before it; let the screen scroll and
 * then scroll it back; or leave the cell blank.
 */
enum corner { CORNER_DIRECT, CORNER_MARGINS_OFF, CORNER_INSERT, CORNER_ROLL_BACK, CORNER_NEVER };

/*
 * The code of a cell is a printable byte, plus CODE_ALTERNATE if it is in the alternate character
 * set. Otherwise the cell is erased, holds a magic cookie, or has contents that are not known.
 */
enum { CODE_ERASED, CODE_COOKIE, CODE_UNCERTAIN, CODE_ALTERNATE = 0x80, CODE_COUNT = 0x100 };

/*
 * Costs are in bytes. This is the cost of what the terminal cannot do; a few may safely be added.
 */
enum { COST_IMPOSSIBLE = 1 << 20 };

struct caps {
    char *strings[CAP_COUNT]; /* NULL where the terminal has none that works */
    struct caps *styled;      /* the entry to switch to once styles are needed (Rc), or NULL */
    int rows, cols;
    int scroll_rows; /* how many rows scroll; a status row below them is reached by tsl */
    long speed;      /* the baud rate that padding is computed for, or 0 */
    uint8_t pad;     /* the character that fills a delay */
    bool moves_in_style, keeps_rows_below; /* terminfo's msgr; and db or da */
    enum rendition rendition;
    /*
     * The entry has markers but the model, which was made from it, has a pen. The codes sent must
     * then give the same picture on both, since the terminal may be either.
     */
    bool may_be_pen;

    /* Found by probing. */
    uint32_t glyphs[CODE_COUNT]; /* what each code shows, or 0 if it must not be sent */
    unsigned styles;             /* the bits of enum style that work */
    unsigned visible_on_blank;   /* the bits of `styles` that can be seen on a blank */
    bool spans_rows;             /* a marker or cookie also styles the rows below it */
    bool markers_stay;           /* erasing or inserting leaves a marker at the cursor */
    bool ends_styles;            /* the cookie that ends a style is blank */
    bool wraps;                  /* writing the last column moves to the next row at once */
    bool inserts_at_top;         /* il1 works on the first row */
    bool marks_erased;           /* an erased cell does not look like a space */
    enum corner corner;
};

/*
 * Loads the terminfo entry `name`. If `name` is NULL, it takes the entry that the terminal's model
 * was made from, or else the one that it names, preferring one that ends in "-bridge". Returns NULL
 * and sets `error` if there is no such entry. The result must go through probe_caps before it is
 * used for painting.
 */
struct caps *caps_load(const struct model *terminal, const char *name, long speed,
                       struct error *error);
void caps_free(struct caps *caps);
/* Removes a capability that does not work. */
void caps_drop(struct caps *caps, enum cap cap);
/* Replaces clear by a move to the top left, followed by ed or else by the old clear. */
void caps_clear_by_erasing(struct caps *caps);

/*
 * Appends `cap` with the parameters `a` and `b`, and its padding. Appends nothing if it is absent.
 */
void caps_put(const struct caps *caps, struct buffer *out, enum cap cap, int a, int b);
/* Returns the number of bytes that caps_put would append, or COST_IMPOSSIBLE. */
int caps_cost(const struct caps *caps, enum cap cap, int a, int b);
/*
 * Returns the cost of doing the single step `one` `count` times, by repeating it or by its form
 * that takes a count. Unless `counted` is NULL, it is set to whether that form is the cheaper.
 */
int caps_repeat_cost(const struct caps *caps, enum cap one, int count, bool *counted);
/* Returns the code that looks most like the Unicode character `glyph`, or else a space. */
uint8_t caps_code(const struct caps *caps, uint32_t glyph);

#endif
