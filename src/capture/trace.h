/* The words of a trace, which vintty-trace(5) describes. */
#ifndef CAPTURE_TRACE_H
#define CAPTURE_TRACE_H

#include "src/base/lexer.h"
#include "src/capture/capture.h"

#define TRACE_MAGIC "vintty-trace"
enum { TRACE_VERSION = 1 };

/* Appends an event as a trace has it, without its time or a line end. */
void trace_format(struct buffer *text, const struct event *event);
/* Reads the same. The event points into the scan; after a failure it has the bytes read so far. */
bool trace_parse(struct lexer *lexer, struct event *event);

#endif
