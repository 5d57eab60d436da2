/* Limits characters to the speed of an asynchronous line. The caller supplies the time. */
#ifndef LINE_PACE_H
#define LINE_PACE_H

#include "models/util.h"

struct pace {
    int64_t interval; /* nanoseconds per character, or 0 for no limit */
    int64_t due;      /* when the next character may pass, in nanoseconds */
    bool behind;      /* characters are waiting; set by pace_wait, and cleared by the caller */
};

/*
 * The time that one character takes at `baud`, to the nearest microsecond, or 0 if `baud` is 0.
 * A character has 10 bits, or 11 at the speeds of teleprinters (110 baud, and 75 or less), which
 * need two stop bits.
 */
int64_t character_time(long baud);

/* Returns a pace for `baud`. A speed of 0 sets no limit. */
struct pace pace_at(long baud);
/* Returns how many characters may pass at `now`. Time spent idle does not add to the number. */
size_t pace_allowance(struct pace *pace, int64_t now);
/* Records that `count` characters have passed. */
void pace_spend(struct pace *pace, size_t count);
/* Records that characters may be waiting, and returns the time at which to try again. */
int64_t pace_wait(struct pace *pace, int64_t now);

#endif
