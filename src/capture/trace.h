/* The words of a trace, which vintty-trace(5) describes. */
#ifndef CAPTURE_TRACE_H
#define CAPTURE_TRACE_H

#include "src/capture/capture.h"

#define TRACE_MAGIC "vintty-trace"
enum { TRACE_VERSION = 1 };

/* Appends an event as a trace has it, without its time or a line end. */
void trace_format(struct buffer *text, const struct event *event);
/* Takes what follows the time. The event points into `text`, which is altered, and `bytes`. */
bool trace_parse(char *text, struct event *event, struct buffer *bytes, struct error *error);
/* Cuts the next word off `*rest`, in place; "" after the last. */
char *trace_next_word(char **rest);

#endif
