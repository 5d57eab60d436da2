/*
 * The state of the ansi model, and the functions that its files share. libvterm's state machine
 * decides what each code does. The model's own parser passes it only complete sequences that are
 * known to be safe, and its callbacks write to the model's own screen.
 */
#ifndef ANSI_ANSI_H
#define ANSI_ANSI_H

#include <vterm.h>

#include "models/demo.h"

enum ansi_option { ANSI_ROWS, ANSI_COLS, ANSI_BACKSPACE };

enum {
    ANSI_MAX_ARGUMENTS = 32,
    ANSI_MAX_VALUE = 9999,
    ANSI_MISSING = -1,
    ANSI_MAX_STRING = 255,
    ANSI_PALETTE_SIZE = 256,
    ANSI_KEY_COUNT = 64,
    ANSI_SCENE_COUNT = 1
};

/* libvterm 0.1 has no dim or invisible text, so these are carried as bits of its font number. */
enum ansi_font { ANSI_FONT_DIM = 1, ANSI_FONT_INVISIBLE = 2 };

/* The modes that the model keeps itself, as bits. libvterm has the others. */
enum ansi_mode {
    ANSI_APPLICATION_CURSOR = 1 << 0, /* DECCKM */
    ANSI_APPLICATION_KEYPAD = 1 << 1, /* DECKPAM */
    ANSI_NEW_LINE = 1 << 2,           /* LNM */
    ANSI_BRACKETED_PASTE = 1 << 3,
    ANSI_CURSOR_VISIBLE = 1 << 4 /* DECTCEM */
};

struct ansi_cell {
    uint32_t glyph, combining, fg, bg;
    uint16_t attrs, flags;
};

/*
 * One row. All cells from `length` on equal `rest`, so erasing and scrolling need not write them.
 */
struct ansi_row {
    struct ansi_cell *cells;
    int length;
    struct ansi_cell rest;
};

struct ansi_screen {
    struct ansi_row *pages; /* the normal screen's rows, then the alternate's */
    struct ansi_row *rows;  /* the rows of the screen that is displayed */
    struct ansi_cell pen;   /* the colours and attributes for new text */
    struct ansi_cell *last; /* the last cell written, to which a combining mark is added */
    bool wide_pending;      /* the character being written takes two cells */
    bool deleting;          /* the rows being scrolled are deleted, and so are not history */
    bool reversed, cursor_blinks, cursor_underlines;
    uint32_t palette[ANSI_PALETTE_SIZE]; /* COLOUR_DEFAULT where the host has set none */
};

/* A parsed escape or control sequence. An omitted parameter has the value ANSI_MISSING. */
struct ansi_sequence {
    char leader, intermediate, final;
    bool malformed;
    size_t count;
    int values[ANSI_MAX_ARGUMENTS];
    bool joined[ANSI_MAX_ARGUMENTS]; /* a colon joins this value to the one before */
};

enum ansi_state { ANSI_GROUND, ANSI_ESCAPE, ANSI_CSI, ANSI_STRING, ANSI_STRING_ESCAPE };

struct ansi_parser {
    enum ansi_state state;
    struct ansi_sequence sequence;
    char string[ANSI_MAX_STRING + 1];
    size_t string_length;
    uint8_t partial[4]; /* the bytes so far of an incomplete UTF-8 character */
    size_t partial_length;
    uint32_t previous; /* what REP repeats, or 0 */
};

struct ansi {
    struct model model;
    VTerm *vterm;
    VTerm *width_vterm; /* a spare terminal, used to measure the width of characters */
    struct ansi_parser parser;
    struct ansi_screen screen;
    unsigned modes;   /* enum ansi_mode */
    bool in_brackets; /* the start of a paste has been sent, and its end has not */
};

static inline VTermPos ansi_cursor(const struct ansi *ansi)
{
    VTermPos cursor;

    vterm_state_get_cursorpos(vterm_obtain_state(ansi->vterm), &cursor);
    return cursor;
}

static inline bool ansi_shows_alternate(const struct ansi *ansi)
{
    return ansi->screen.rows != ansi->screen.pages;
}

/* receive.c: splits the host's bytes into characters and sequences. */
void ansi_receive(struct model *model, const uint8_t *bytes, size_t length);

/* text.c: writes characters. ansi_text_write takes one or more printable ASCII bytes. */
void ansi_text_write(struct ansi *ansi, const uint8_t *ascii, size_t length);
void ansi_text_put(struct ansi *ansi, uint32_t codepoint);
void ansi_text_repeat(struct ansi *ansi, uint32_t codepoint, int count);

/* Formats a sequence of up to 63 bytes, and passes it to libvterm. */
void ansi_commands_forward(struct ansi *ansi, const char *format, ...) PRINTF_LIKE(2, 3);
void ansi_commands_reset(struct ansi *ansi);
/* Obeys a control code. Returns a description of the code, or NULL if it has no effect. */
const char *ansi_commands_control(struct ansi *ansi, uint8_t code);
void ansi_commands_escape(struct ansi *ansi, const struct ansi_sequence *sequence);
void ansi_commands_csi(struct ansi *ansi, const struct ansi_sequence *sequence);
/* Obeys a control string, such as OSC. `introducer` is the character that followed ESC. */
void ansi_commands_string(struct ansi *ansi, char introducer, const char *text);

/* Obeys SGR (select graphic rendition). */
void ansi_rendition_select(struct ansi *ansi, const struct ansi_sequence *sequence);

void ansi_screen_open(struct ansi *ansi);
void ansi_screen_close(struct ansi *ansi);
/* Sets the size of the model and of libvterm. Text beyond the new edges is lost. */
void ansi_screen_resize(struct ansi *ansi, int rows, int cols);
/* Moves the cells from `at` to the end of its row `left` columns left, or right if it is negative.
 */
void ansi_screen_shift(struct ansi *ansi, VTermPos at, int left);
/* Fills the screen with one character, for DECALN. */
void ansi_screen_fill(struct ansi *ansi, uint32_t glyph);

void ansi_draw(const struct model *model, struct frame *frame);
/*
 * These pass the top `count` rows, or the whole page, to the history. They do nothing while the
 * alternate screen is displayed.
 */
void ansi_draw_history_rows(struct ansi *ansi, int count);
void ansi_draw_history_page(struct ansi *ansi);

extern const struct model_key ansi_keys[ANSI_KEY_COUNT];
void ansi_type_character(struct model *model, uint32_t codepoint);
void ansi_press(struct model *model, const struct model_key *key);
void ansi_stroke(struct model *model, uint32_t code, unsigned modifiers);
void ansi_paste(struct model *model, bool starts);
/* Returns the code that the BACKSPACE key sends. */
uint8_t ansi_keyboard_erase(const struct model *model);

extern const struct demo_scene ansi_scenes[ANSI_SCENE_COUNT];

#endif
