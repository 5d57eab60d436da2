/*
 * All that the terminfo model knows about one terminal. src/terminfo fills in a table from an
 * entry, and the model only reads it.
 */
#ifndef MODELS_TERMINFO_TABLE_H
#define MODELS_TERMINFO_TABLE_H

#include "models/model.h"
#include "models/terminfo/codes.h"

enum { TERMINFO_MAX_ROWS = 255, TERMINFO_MAX_COLS = 255, TERMINFO_MAX_COOKIE = 8 };

/* Bytes for the host: a reply, or what a key sends. */
struct terminfo_message {
    uint8_t length;
    uint8_t bytes[31];
};

struct terminfo_key {
    struct terminfo_message normal; /* empty for the break key */
    struct terminfo_message keypad; /* sent in MODE_KEYPAD, unless it is empty */
};

enum terminfo_option { TERMINFO_AUTO_WRAP, TERMINFO_COOKIES, TERMINFO_ALL_CAP, TERMINFO_OPTIONS };

struct terminfo_table {
    /*
     * The code that fills in the table sets the name, title, entry, size and keys of `type`. The
     * `code` of a key is its index in `keys`.
     */
    struct model_type type;
    struct model_option options[TERMINFO_OPTIONS];
    struct model_host host;
    struct codes codes;
    struct terminfo_key *keys;
    struct terminfo_message *replies;

    /* The glyph of each byte, in the normal and in the alternate set; or 0 if it has none. */
    uint32_t glyphs[2][256];
    /*
     * `plain` marks the printable ASCII bytes that start no code. `all_plain` is set if no
     * printable byte starts a code.
     */
    bool plain[256], all_plain;
    /* For each control code, its operation if that is a plain CR or LF; or OP_NONE. */
    uint8_t line_ends[' '];

    int cookie_width, tab_width;
    int status_width;      /* 0 if there is no status line */
    bool status_editable;  /* eslok: clear and ed act on the status line when the cursor is there */
    bool has_cookies;      /* xmc */
    bool wraps;            /* am */
    bool wraps_late;       /* xenl: the cursor leaves the last column only for the next character */
    bool left_wraps;       /* bw */
    bool right_wraps;      /* moving right from the last column goes to the next row */
    bool up_wraps;         /* moving up from the first row goes to the last */
    bool down_wraps;       /* moving down from the last row goes to the first */
    bool keeps_row;        /* an address below the screen leaves the row as it is */
    bool rows_keep_column; /* inserting or deleting a row does not return the cursor */
    bool cookies_end;      /* a cookie governs only the rest of its row */
    bool pixel_blocks;     /* outside a code, any byte with bit 7 set is a character */
    bool erases_in_colour; /* bce */
};

/* Fills in the rest of `table->type`. The table must not move afterwards. */
void terminfo_table_finish(struct terminfo_table *table);

#endif
