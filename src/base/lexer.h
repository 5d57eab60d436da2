/* Reads the parts of one line of a script. Each function fails with a reason in `error`. */
#ifndef BASE_LEXER_H
#define BASE_LEXER_H

#include "models/buffer.h"

enum { LEXER_MAX_BYTES = 16 << 20 };

struct lexer {
    const char *at;
    struct buffer word;  /* the last that lexer_word read */
    struct buffer bytes; /* the last that lexer_bytes read */
    struct error error;
};

void lexer_free(struct lexer *lexer);
/* Whether only blanks and a comment are left. */
bool lexer_at_end(struct lexer *lexer);
/* A bare word or a quoted string; NULL at the end. `what` names it in the message. */
const char *lexer_word(struct lexer *lexer, const char *what);
/* Takes the next word if it is this one. It never fails. */
bool lexer_keyword(struct lexer *lexer, const char *keyword);
bool lexer_choice(struct lexer *lexer, const char *what, const char *const *words, size_t count,
                  size_t *choice);
bool lexer_number(struct lexer *lexer, const char *what, long min, long max, long *number);
bool lexer_seconds(struct lexer *lexer, int64_t *duration);
/* The rest of the line: quoted strings and hex pairs, each of which *COUNT may follow. */
bool lexer_bytes(struct lexer *lexer);
/* #rrggbb, a name, or Cn, which gives COLOUR_INDEXED(n). */
bool lexer_colour(struct lexer *lexer, uint32_t *colour);

#endif
