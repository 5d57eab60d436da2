/*
 * The parts of the ansi model. libvterm's state machine decides what a code does. Our parser stands
 * in front and hands it only whole sequences that are known to be safe; our screen stands behind.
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

/* libvterm 0.1 has neither rendition, so the bits of its font number carry them. */
enum ansi_font { ANSI_FONT_DIM = 1, ANSI_FONT_INVISIBLE = 2 };

struct ansi_cell {
    uint32_t glyph, combining, fg, bg;
    uint16_t attrs, flags;
};

/* The cells from `length` on are all `rest`, so erasing and scrolling need not touch them. */
struct ansi_row {
    struct ansi_cell *cells;
    int length;
    struct ansi_cell rest;
};

struct ansi_screen {
    struct ansi_row *pages; /* the normal screen's rows, then the alternate's */
    struct ansi_row *rows;  /* those on show */
    struct ansi_cell pen;
    struct ansi_cell *last; /* the cell that a combining mark would go over */
    bool wide_pending;      /* the character being written takes two cells */
    bool reversed, cursor_hidden, cursor_blinks, cursor_underlines;
    uint32_t palette[ANSI_PALETTE_SIZE]; /* COLOUR_DEFAULT where the host has set none */
};

struct ansi_sequence {
    char leader, intermediate, final;
    bool malformed;
    size_t count;
    int values[ANSI_MAX_ARGUMENTS];
    bool joined[ANSI_MAX_ARGUMENTS]; /* to the one before, by a colon */
};

enum ansi_state { ANSI_GROUND, ANSI_ESCAPE, ANSI_CSI, ANSI_STRING, ANSI_STRING_ESCAPE };

struct ansi_parser {
    enum ansi_state state;
    struct ansi_sequence sequence;
    char string[ANSI_MAX_STRING + 1];
    size_t string_length;
    uint8_t partial[4]; /* of a character in UTF-8 */
    size_t partial_length;
    uint32_t previous; /* what REP repeats, or 0 */
};

struct ansi {
    struct model model;
    VTerm *vterm;
    VTerm *width_vterm; /* a scrap terminal for measuring characters */
    struct ansi_parser parser;
    struct ansi_screen screen;
};

void ansi_receive(struct model *model, const uint8_t *bytes, size_t length);

void ansi_text_write(struct ansi *ansi, const uint8_t *ascii, size_t length);
void ansi_text_put(struct ansi *ansi, uint32_t codepoint);
void ansi_text_repeat(struct ansi *ansi, uint32_t codepoint, int count);

/* Gives libvterm a short sequence of our own making. */
void ansi_commands_forward(struct ansi *ansi, const char *format, ...) PRINTF_LIKE(2, 3);
void ansi_commands_reset(struct ansi *ansi);
/* Returns what the code means, or NULL if it means nothing. */
const char *ansi_commands_control(struct ansi *ansi, uint8_t code);
void ansi_commands_escape(struct ansi *ansi, const struct ansi_sequence *sequence);
void ansi_commands_csi(struct ansi *ansi, const struct ansi_sequence *sequence);
void ansi_commands_string(struct ansi *ansi, char introducer, const char *text);

void ansi_rendition_select(struct ansi *ansi, const struct ansi_sequence *sequence);

void ansi_screen_open(struct ansi *ansi);
void ansi_screen_close(struct ansi *ansi);
void ansi_screen_fill(struct ansi *ansi, uint32_t glyph);
void ansi_draw(const struct model *model, struct frame *frame);

extern const struct model_key ansi_keys[ANSI_KEY_COUNT];
void ansi_type_character(struct model *model, uint32_t codepoint);
void ansi_press(struct model *model, const struct model_key *key);
uint8_t ansi_keyboard_erase(const struct model *model);

extern const struct demo_scene ansi_scenes[ANSI_SCENE_COUNT];

#endif
