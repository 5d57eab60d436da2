/* Converts one event to and from its text in a trace. vintty-trace(5) describes the format. */
#ifndef CAPTURE_TRACE_H
#define CAPTURE_TRACE_H

#include "src/base/lexer.h"
#include "src/capture/capture.h"

#define TRACE_MAGIC "vintty-trace"
/* TRACE_VERSION is the newest. A trace names the oldest version that has all of its words. */
enum { TRACE_FIRST_VERSION = 1, TRACE_VERSION = 2 };

/* Appends the text of `event`, without its time and without a line feed. */
void trace_format(struct buffer *text, const struct event *event);
/* Returns the oldest version of the format that has the word for `event`. */
int trace_version(const struct event *event);
/*
 * Parses what trace_format writes. The pointers in `event` refer to the lexer's memory. On error it
 * returns false and sets `lexer->error`, and `event` holds any bytes that were parsed before it.
 */
bool trace_parse(struct lexer *lexer, struct event *event);

#endif
