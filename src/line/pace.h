/* Meters characters at the speed of an asynchronous line. It reads no clock. */
#ifndef LINE_PACE_H
#define LINE_PACE_H

#include "models/util.h"

struct pace {
    int64_t interval; /* nanoseconds a character, or 0 for no limit */
    int64_t due;      /* when the next may pass, in nanoseconds */
    bool behind;      /* characters were left waiting; its owner clears it when none are */
};

/*
 * The time that one character takes at `baud`, to the nearest microsecond, or 0 if `baud` is 0.
 * A character has 10 bits, or 11 at 110 baud and below, where there are two stop bits.
 */
int64_t character_time(long baud);

/* A speed of 0 sets no limit. */
struct pace pace_at(long baud);
/* How many characters may pass now. Time spent idle earns none. */
size_t pace_allowance(struct pace *pace, int64_t now);
void pace_spend(struct pace *pace, size_t count);
/* Notes that characters may be left waiting, and says when to come back for them. */
int64_t pace_wait(struct pace *pace, int64_t now);

#endif
