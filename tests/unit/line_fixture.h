/* A line in a loop of its own, with what it delivers collected, and a test's end of the wire. */
#ifndef TESTS_UNIT_LINE_FIXTURE_H
#define TESTS_UNIT_LINE_FIXTURE_H

#include <criterion/criterion.h>

#include "models/buffer.h"
#include "src/cmd/line_flags.h"
#include "src/line/open.h"

enum { FIXTURE_MAX_FLAGS = 8 };

struct line_fixture {
    struct loop *loop;
    struct model *model;
    struct args args;
    struct arg flags[FIXTURE_MAX_FLAGS];
    char words[256];
    struct line_settings settings; /* read from the flags */
    struct line_sink sink;
    struct line *line;
    int64_t deadline;

    struct buffer received; /* a damaged byte shows as <x> */
    unsigned modem, modem_reports, changes, drains;
    enum line_state reported_state; /* the state when `changed` was last called */

    struct watch *peer; /* on the far end's descriptor */
    struct buffer heard;
    bool peer_closed;
};

/* The rig of the running test, and how its terminal describes itself. */
extern struct line_fixture fixture;
extern struct model_host fixture_host;

/* Takes flags as "name=value name=value". */
void fixture_prepare(const char *format, ...) PRINTF_LIKE(1, 2);
/* Opens the line of those flags, or else a pty on which the shell runs `command`. */
void fixture_open(const char *command);
/* Closes the line alone. */
void fixture_hang_up(void);
/* Safe to call twice. */
void fixture_close(void);

/* Collects what arrives on `fd` in `heard`, and closes the far end that there was. */
void fixture_hear(int fd);
void fixture_say(const void *bytes, size_t length);
void fixture_step(const char *awaited);
/* Whether the loop sleeps through a moment, once it has settled. */
bool fixture_sleeps(void);
bool fixture_received(const char *text);
void fixture_expect(struct buffer *buffer, const void *bytes, size_t length);

#define FIXTURE_UNTIL(condition)                                                                   \
    while (!(condition))                                                                           \
    fixture_step(#condition)
/* These take string literals, which may hold NULs. An expectation waits, and consumes. */
#define FIXTURE_SAY(text) fixture_say(text, sizeof(text) - 1)
#define FIXTURE_WRITE(text) line_write(fixture.line, text, sizeof(text) - 1)
#define FIXTURE_EXPECT_RECEIVED(text) fixture_expect(&fixture.received, text, sizeof(text) - 1)
#define FIXTURE_EXPECT_HEARD(text) fixture_expect(&fixture.heard, text, sizeof(text) - 1)

#endif
