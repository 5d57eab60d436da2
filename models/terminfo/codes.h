/*
 * The codes of a terminal, in a trie that maps the host's bytes to what they do. An edge is a byte
 * or a wildcard, so one path can stand for a code with any arguments.
 */
#ifndef MODELS_TERMINFO_CODES_H
#define MODELS_TERMINFO_CODES_H

#include "models/util.h"

/* The longest code, in bytes, and the most memory that a trie may take. */
enum { CODES_LONGEST = 256, CODES_SIZE_LIMIT = 4 << 20 };

/* What a code does besides changing modes. `a` and `b` are its arguments. */
enum terminfo_op {
    OP_NONE, /* no code ends at this node */
    OP_MODES,
    OP_SKIP,
    OP_FILL,
    OP_BELL,
    OP_REPLY, /* a: the first slot of the replies; b: whether there is a slot for each position */
    OP_FOREGROUND, /* a: the colour, as in setaf */
    OP_BACKGROUND,
    OP_SHOW_DIM_AS, /* a: the attributes with which all dim text is shown */

    OP_RETURN,
    OP_LINE_FEED,
    OP_REVERSE_FEED,
    OP_NEW_LINE,
    OP_UP, /* a: the count, as for each of the next three */
    OP_DOWN,
    OP_LEFT,
    OP_RIGHT,
    OP_ADDRESS, /* a, b: the row and the column */
    OP_ROW,
    OP_COLUMN,
    OP_HOME,
    OP_LOWER_LEFT,
    OP_TAB,
    OP_BACK_TAB,
    OP_SET_TAB,
    OP_CLEAR_TAB,
    OP_CLEAR_TABS,
    OP_SAVE,
    OP_RESTORE,
    OP_REGION,        /* a, b: the first and the last row */
    OP_TO_STATUS,     /* a: the column; b: whether the status line is erased */
    OP_STATUS_COLUMN, /* like OP_TO_STATUS, but the cursor is not saved */

    OP_RESET,
    OP_CLEAR,
    OP_CLEAR_BRIGHT,
    OP_CLEAR_STATUS,
    OP_ERASE_BELOW,
    OP_ERASE_ABOVE,
    OP_ERASE_RIGHT,
    OP_ERASE_LEFT,
    OP_ERASE_ROW,
    OP_ERASE_CHARACTERS, /* a: the count, as for each of the next six */
    OP_INSERT_CHARACTERS,
    OP_DELETE_CHARACTERS,
    OP_INSERT_ROWS,
    OP_DELETE_ROWS,
    OP_SCROLL_UP,
    OP_SCROLL_DOWN,
    OP_REPEAT,       /* a: the character; b: the count */
    OP_GRAPHIC,      /* a: a character of the alternate set */
    OP_INSERT_GIVEN, /* a: the character to insert */
    OP_COUNT
};

/* The terminal's modes. The lowest bits are those of enum attribute. */
enum terminfo_mode {
    MODE_ATTRIBUTES = 0x7f,
    MODE_ALTERNATE = 1 << 7, /* the alternate character set */
    MODE_INSERT = 1 << 8,
    MODE_DELETE = 1 << 9, /* codes are looked up under ROOT_DELETE_MODE first */
    MODE_WRAP = 1 << 10,
    MODE_ROLL = 1 << 11, /* a line feed on the last row scrolls, and does not go to the top */
    MODE_CURSOR_HIDDEN = 1 << 12,
    MODE_CURSOR_BLINKS = 1 << 13,
    MODE_KEYPAD = 1 << 14,
    MODE_AUTO_LF = 1 << 15, /* a carriage return also feeds a line */
    MODE_AUTO_CR = 1 << 16, /* a line feed also returns the carriage */
    MODE_INVERSE = 1 << 17, /* the whole screen is dark on light */
    MODE_BLANK = 1 << 18,   /* the screen shows nothing */
    MODE_COLOURS = 1 << 19  /* never on; a code that clears it selects the default colours */
};
enum { MODE_COUNT = 20 };

enum code_flag {
    FLAG_COOKIE = 1 << 0,      /* with cookies on, its change of attributes takes a cell */
    FLAG_ENDS_STATUS = 1 << 1, /* on the status line, it only returns to the page */
    FLAG_FROM_ONE = 1 << 2     /* its decimal arguments count from 1 */
};

/*
 * As a code's `a` or `b`, these stand for the first and the second decimal number in the bytes that
 * matched the code.
 */
enum { FIRST_NUMBER = -1, SECOND_NUMBER = -2 };

struct terminfo_code {
    const char *name;    /* of the capability */
    uint32_t set, clear; /* enum terminfo_mode; a mode that is in both is toggled */
    int32_t a, b;
    uint8_t op;    /* enum terminfo_op */
    uint8_t flags; /* enum code_flag */
};

/* A symbol of a path is a byte or one of these. A byte's own edge overrides ANY and STRING. */
enum code_wildcard {
    WILD_ANY = 256, /* one byte */
    WILD_NUMBER,    /* decimal digits, which spaces may precede */
    WILD_STRING     /* bytes up to one that can follow in the path */
};

enum code_root { ROOT_NORMAL, ROOT_DELETE_MODE, ROOT_COUNT };

struct code_node {
    struct terminfo_code code;
    uint32_t *next; /* the node after each of `count` bytes from `low`, or 0 */
    uint16_t low, count;
    uint32_t wild[3]; /* the node after each wildcard, or 0 */
};

struct codes {
    struct code_node *nodes;
    size_t count, capacity;
    size_t size;       /* the bytes that the nodes and their edges take */
    uint8_t fold[256]; /* what each byte counts as, once bit 7 is dropped where it is not needed */
};

struct code_match {
    const struct terminfo_code *code; /* the longest complete code, or NULL */
    size_t length;                    /* of that code */
    int numbers[2];
    size_t reach; /* how many bytes fit the start of any code */
    bool open;    /* `reach` covers all the bytes, and more could make a longer code */
};

void codes_init(struct codes *codes, bool eight_bit);
void codes_free(struct codes *codes);
/*
 * Returns the code at the end of a path, which has OP_NONE if the path is new. The pointer is valid
 * until the next call. Returns NULL if the trie would grow past CODES_SIZE_LIMIT.
 */
struct terminfo_code *codes_add(struct codes *codes, enum code_root root, const uint16_t *symbols,
                                size_t length);
/* Whether any code starts with `byte`. */
bool codes_start_with(const struct codes *codes, enum code_root root, uint8_t byte);
/*
 * Returns the code under ROOT_NORMAL that consists of `byte` alone. Returns NULL if there is none,
 * or if a longer code starts with `byte`.
 */
const struct terminfo_code *codes_lone(const struct codes *codes, uint8_t byte);
/* Finds the longest code at the start of `bytes`. NUL and DEL inside a code are fill. */
struct code_match codes_match(const struct codes *codes, enum code_root root, const uint8_t *bytes,
                              size_t length);

#endif
