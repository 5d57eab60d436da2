/*
 * Recognises the last exchange of an XMODEM or ZMODEM transfer. The host's "last word" is its final
 * message, such as ACK or "OO"; all the data has been acknowledged by then. It matters for two
 * reasons. lrzsz flushes its tty as it exits, so on a host's pty the last word is often lost, and
 * our program would then repeat itself to the host's shell. And our program would swallow a prompt
 * that comes close behind the last word. This code does no I/O.
 */
#ifndef SESSION_TRANSFER_END_H
#define SESSION_TRANSFER_END_H

#include "models/util.h"

/* A zeroed structure is ready for use. */
struct transfer_end {
    enum { END_NOT_NEAR, END_CUED, END_AWAITED, END_PASSED } state;
    const struct ending *ending; /* the protocol's, unless the state is END_NOT_NEAR */
};

/* Takes bytes that the program has sent. */
void transfer_end_sent(struct transfer_end *end, const uint8_t *bytes, size_t length);
/*
 * Takes bytes from the host, and returns how many of the first are for the program; the rest are
 * for the terminal. Sets `lost` to a last word that the program must be given instead, or to "".
 */
size_t transfer_end_received(struct transfer_end *end, const uint8_t *bytes, size_t length,
                             const char **lost);
/* Stops waiting for the host's last word, and returns it; or returns "" if none is awaited. */
const char *transfer_end_give_up(struct transfer_end *end);

#endif
