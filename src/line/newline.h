/*
 * Completes the line ends of a host that sends only CR or only LF, and of a local echo. It does no
 * I/O, and its result does not depend on where the bytes are split.
 */
#ifndef LINE_NEWLINE_H
#define LINE_NEWLINE_H

#include "models/model.h"

/* What a filter last put out, which decides whether the next CR or LF starts another line. */
enum newline_state { NEWLINE_NONE, NEWLINE_BY_CR, NEWLINE_BY_LF, NEWLINE_BY_ECHO };

/* Set the first two members, and zero the others. */
struct newline_filter {
    bool implicit_lf; /* a CR also feeds a line */
    bool implicit_cr; /* an LF also returns the carriage */

    enum newline_state state;
    struct buffer output;
    /* Where a cursor address can hold CR or LF, a copy of the terminal tells where codes end. */
    struct model *copy;
    bool inside_code;
};

/*
 * Returns the bytes to give `model` in place of the host's `bytes`, and updates `length`. They are
 * valid until the next call. A line that ends in both CR and LF still ends once. Nothing is added
 * to a cursor address, or on a link whose blocks must not be altered.
 */
const uint8_t *newline_filter(struct newline_filter *filter, const struct model *model,
                              const uint8_t *bytes, size_t *length);
/*
 * Like newline_filter, for the echo of `bytes` that the terminal has sent. A CR starts a new line,
 * and if the host's answer begins with a line end, that does not start another.
 */
const uint8_t *newline_echo(struct newline_filter *filter, const uint8_t *bytes, size_t *length);
/* Frees the filter's memory, and makes it ready for a new stream of bytes. */
void newline_reset(struct newline_filter *filter);

#endif
