/* A fixture that runs one line in its own loop, and collects what arrives at both of its ends. */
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

    struct watch *peer; /* on the descriptor of the other end of the line */
    struct buffer heard;
    bool peer_closed;
};

/* The fixture of the running test, and the description that its model gives of the terminal. */
extern struct line_fixture fixture;
extern struct model_host fixture_host;

/* Sets up the loop, the model and the settings, from flags written as "name=value name=value". */
void fixture_prepare(const char *format, ...) PRINTF_LIKE(1, 2);
/* Opens the line of those flags, or else a pty on which the shell runs `command`. */
void fixture_open(const char *command);
/* Closes the line, and leaves the rest of the fixture in place. */
void fixture_hang_up(void);
/* Frees the whole fixture. It is safe to call twice. */
void fixture_close(void);

/* Makes `fd` the peer, closing the previous one, and collects what arrives on it in `heard`. */
void fixture_hear(int fd);
void fixture_say(const void *bytes, size_t length);
void fixture_step(const char *awaited);
/* Whether the loop, after at most a few wake-ups, sleeps undisturbed for IDLE_TIME. */
bool fixture_sleeps(void);
bool fixture_received(const char *text);
void fixture_expect(struct buffer *buffer, const void *bytes, size_t length);

#define FIXTURE_UNTIL(condition)                                                                   \
    while (!(condition))                                                                           \
    fixture_step(#condition)
/*
 * These macros take string literals, which may hold NULs. The EXPECT ones wait for the bytes, and
 * then remove them from the buffer.
 */
#define FIXTURE_SAY(text) fixture_say(text, sizeof(text) - 1)
#define FIXTURE_WRITE(text) line_write(fixture.line, text, sizeof(text) - 1)
#define FIXTURE_EXPECT_RECEIVED(text) fixture_expect(&fixture.received, text, sizeof(text) - 1)
#define FIXTURE_EXPECT_HEARD(text) fixture_expect(&fixture.heard, text, sizeof(text) - 1)

#endif
