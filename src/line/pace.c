/* Limits characters to the speed of an asynchronous line. */
#include "src/line/pace.h"

#define NANOSECONDS INT64_C(1000) /* in a microsecond */
/* The least time between wake-ups. A fast line passes several characters at each. */
#define SHORTEST_WAIT (4 * MILLISECOND)
/*
 * A late wake-up passes extra characters, so that the average speed holds. This limit keeps a
 * process that was suspended from passing a large burst.
 */
#define LONGEST_CATCH_UP (250 * MILLISECOND)

static int64_t character_nanoseconds(long baud)
{
    /* A start bit, eight bits and a stop bit; at teleprinter speeds, two stop bits. */
    int64_t bits = baud == 110 || baud <= 75 ? 11 : 10;

    return baud ? bits * SECOND * NANOSECONDS / baud : 0;
}

int64_t character_time(long baud)
{
    return (character_nanoseconds(baud) + NANOSECONDS / 2) / NANOSECONDS;
}

struct pace pace_at(long baud)
{
    return (struct pace){.interval = character_nanoseconds(baud)};
}

size_t pace_allowance(struct pace *pace, int64_t now)
{
    int64_t earliest = (pace->behind ? now - LONGEST_CATCH_UP : now) * NANOSECONDS;

    if (pace->interval == 0)
        return SIZE_MAX;
    if (pace->due < earliest)
        pace->due = earliest;
    int64_t late = now * NANOSECONDS - pace->due;
    return late < 0 ? 0 : (size_t)(late / pace->interval) + 1;
}

void pace_spend(struct pace *pace, size_t count)
{
    pace->due += (int64_t)count * pace->interval;
}

int64_t pace_wait(struct pace *pace, int64_t now)
{
    int64_t due = (pace->due + NANOSECONDS - 1) / NANOSECONDS;

    pace->behind = true;
    return due > now + SHORTEST_WAIT ? due : now + SHORTEST_WAIT;
}
