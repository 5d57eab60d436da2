/* Reads the parts of one line of a script. Each function fails with a reason in `error`. */
#ifndef BASE_LEXER_H
#define BASE_LEXER_H

#include "models/buffer.h"

enum { SCAN_MAX_BYTES = 16 << 20 };

struct scan {
    const char *at;
    struct buffer word;  /* the last that scan_word read */
    struct buffer bytes; /* the last that scan_bytes read */
    struct error error;
};

void scan_free(struct scan *scan);
/* Whether only blanks and a comment are left. */
bool scan_at_end(struct scan *scan);
/* A bare word or a quoted string; NULL at the end. `what` names it in the message. */
const char *scan_word(struct scan *scan, const char *what);
/* Takes the next word if it is this one. It never fails. */
bool scan_keyword(struct scan *scan, const char *keyword);
bool scan_choice(struct scan *scan, const char *what, const char *const *words, size_t count,
                 size_t *choice);
bool scan_number(struct scan *scan, const char *what, long min, long max, long *number);
bool scan_seconds(struct scan *scan, int64_t *duration);
/* The rest of the line: quoted strings and hex pairs, each of which *COUNT may follow. */
bool scan_bytes(struct scan *scan);
/* #rrggbb, a name, or Cn, which gives COLOUR_INDEXED(n). */
bool scan_colour(struct scan *scan, uint32_t *colour);

#endif
