/*
 * Splits one line of a script or a trace into words, numbers and bytes. A function that fails
 * returns false or NULL, and leaves the reason in the lexer's `error`. `what` names the expected
 * item in that message.
 */
#ifndef BASE_LEXER_H
#define BASE_LEXER_H

#include "models/buffer.h"

/* The most bytes that lexer_bytes accepts on one line. */
enum { LEXER_MAX_BYTES = 16 << 20 };

struct lexer {
    const char *at;
    struct buffer word;  /* the result of the last lexer_word */
    struct buffer bytes; /* the result of the last lexer_bytes */
    struct error error;
};

void lexer_free(struct lexer *lexer);
/* Whether only blanks and a comment are left. */
bool lexer_at_end(struct lexer *lexer);
/* Reads a bare word or a quoted string. It fails at the end of the line. */
const char *lexer_word(struct lexer *lexer, const char *what);
/* If the next word is `keyword`, skips it and returns true. Otherwise nothing changes. */
bool lexer_keyword(struct lexer *lexer, const char *keyword);
/* Reads a word that must be one of the `count` in `words`, and stores its index in `choice`. */
bool lexer_choice(struct lexer *lexer, const char *what, const char *const *words, size_t count,
                  size_t *choice);
bool lexer_number(struct lexer *lexer, const char *what, long min, long max, long *number);
/* Reads a number of seconds, such as 2.5, and stores it in microseconds. */
bool lexer_seconds(struct lexer *lexer, int64_t *duration);
/*
 * Reads the rest of the line into `bytes`. It consists of quoted strings and pairs of hex digits,
 * each of which may be followed by *COUNT to repeat it.
 */
bool lexer_bytes(struct lexer *lexer);
/* Like lexer_at_end, but a '#' that starts a colour, even a mistyped one, is not a comment. */
bool lexer_lacks_colour(struct lexer *lexer);
/* Reads #rrggbb or a colour's name as COLOUR_RGB, or C0 to C7 as COLOUR_INDEXED. */
bool lexer_colour(struct lexer *lexer, uint32_t *colour);

#endif
