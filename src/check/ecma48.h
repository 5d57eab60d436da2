/*
 * Splits bytes into the codes of ECMA-48, and says which of them break its grammar. Three
 * departures are accepted because well-known terminals rely on them: BEL may end an OSC, ESC k
 * starts a title as in GNU screen, and the Linux console's ESC ] R and ESC ] P need no terminator.
 */
#ifndef CHECK_ECMA48_H
#define CHECK_ECMA48_H

#include "models/buffer.h"

enum ecma48_kind { ECMA48_TEXT, ECMA48_CONTROL, ECMA48_ESCAPE, ECMA48_CSI, ECMA48_STRING };
enum { ECMA48_MAX_VALUES = 32 };
/* The numbers of the DEC private modes that the checker reasons about. */
enum { DECCKM = 1, DECCOLM = 3, DECAWM = 7, DECTCEM = 25 };
enum { SGR_ITALIC = 3, SGR_FIRST_FONT = 11, SGR_LAST_FONT = 19, SGR_NOT_ITALIC = 23 };

struct ecma48_code {
    enum ecma48_kind kind;
    const char *bytes;
    size_t length;
    const char *fault; /* how it breaks the grammar, as in "is never finished"; or NULL */
    bool unfinished;
    /*
     * The code in its 7-bit form, without ESC and without parameters, such as "(B" or "[?h". An OSC
     * keeps its number, as in "]52". A control character is itself, and text is "".
     */
    char function[12];
    /* A CSI's parameters. An empty one is 0, unless a colon follows it; then it is left out. */
    int values[ECMA48_MAX_VALUES];
    size_t count;
    const char *body; /* the contents of a control string */
    size_t body_length;
};

struct ecma48_reader {
    const char *next, *end;
};

struct ecma48_reader ecma48_read(const char *string);
/* Reads the next code, or run of text. Returns false at the end. */
bool ecma48_next(struct ecma48_reader *reader, struct ecma48_code *code);
bool ecma48_is(const struct ecma48_code *code, const char *function);
bool ecma48_has_value(const struct ecma48_code *code, int value);

/* In the next three functions, `string` may be NULL. */

/* Finds the last code in `string` that has the given `function`. */
bool ecma48_find(const char *string, const char *function, struct ecma48_code *code);
/* Returns whether `string` selects a graphic rendition from `first` to `last`. */
bool ecma48_selects(const char *string, int first, int last);

enum mode_state { MODE_UNTOUCHED, MODE_SET, MODE_RESET };
/* Returns the state in which `string` leaves an ANSI mode, or a private one if `dec` is set. */
enum mode_state ecma48_mode(const char *string, bool dec, int number);

/*
 * Appends `bytes` to `out` as xterm would be sent them: with 7-bit controls for 8-bit ones, and
 * with OSC 4 and OSC 104 for the Linux console's palette codes.
 */
void ecma48_normalise(const void *bytes, size_t length, struct buffer *out);

#endif
