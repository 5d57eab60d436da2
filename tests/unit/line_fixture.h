/* A line in a loop of its own, with what it delivers collected, and a test's end of the wire. */
#ifndef TESTS_UNIT_LINE_FIXTURE_H
#define TESTS_UNIT_LINE_FIXTURE_H

#include <criterion/criterion.h>

#include "models/buffer.h"
#include "src/line/line.h"

enum { RIG_MAX_FLAGS = 8 };

struct rig {
    struct loop *loop;
    struct model *model;
    struct args args;
    struct arg flags[RIG_MAX_FLAGS];
    char words[256];
    struct line_sink sink;
    struct line *line;
    int64_t give_up;

    struct buffer received; /* a damaged byte shows as <x> */
    unsigned modem, modem_reports, changes, drains;
    enum line_state told; /* the state when `changed` was last called */

    struct watch *far; /* on the far end's descriptor */
    struct buffer heard;
    bool far_closed;
};

/* The rig of the running test, and how its terminal describes itself. */
extern struct rig rig;
extern struct model_host rig_host;

/* Takes flags as "name=value name=value". */
void rig_prepare(const char *format, ...) PRINTF_LIKE(1, 2);
/* Opens the line of those flags, or else a pty on which the shell runs `command`. */
void rig_open(const char *command);
/* Closes the line alone. */
void rig_hang_up(void);
/* Safe to call twice. */
void rig_close(void);

/* Collects what arrives on `fd` in `heard`, and closes the far end that there was. */
void rig_hear(int fd);
void rig_say(const void *bytes, size_t length);
void rig_step(const char *awaited);
/* Whether the loop sleeps through a moment, once it has settled. */
bool rig_sleeps(void);
bool rig_received(const char *text);
void rig_expect(struct buffer *buffer, const void *bytes, size_t length);

#define RIG_UNTIL(condition)                                                                       \
    while (!(condition))                                                                           \
    rig_step(#condition)
/* These take string literals, which may hold NULs. An expectation waits, and consumes. */
#define RIG_SAY(text) rig_say(text, sizeof(text) - 1)
#define RIG_WRITE(text) line_write(rig.line, text, sizeof(text) - 1)
#define RIG_EXPECT_RECEIVED(text) rig_expect(&rig.received, text, sizeof(text) - 1)
#define RIG_EXPECT_HEARD(text) rig_expect(&rig.heard, text, sizeof(text) - 1)

#endif
