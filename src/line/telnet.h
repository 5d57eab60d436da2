/* A telnet client's side of the network virtual terminal (RFC 854). It does no I/O. */
#ifndef LINE_TELNET_H
#define LINE_TELNET_H

#include "models/buffer.h"
#include "src/line/settings.h"

/* While more than this many bytes are unsent, the host's requests are not answered. */
enum { TELNET_CLIENT_ANSWER_LIMIT = 64 << 10 };

struct telnet_client;

/* Makes a client that appends all of its output to `wire`. Both arguments must outlive it. */
struct telnet_client *telnet_client_new(const struct line_settings *settings, struct buffer *wire);
/* Frees `client`, which may be NULL. */
void telnet_client_free(struct telnet_client *client);
/* Decodes bytes from the host in place, answering any commands. Returns the length of the data. */
size_t telnet_client_receive(struct telnet_client *client, uint8_t *bytes, size_t length);
/* Encodes bytes for the host. `lf_follows` says that the next call will begin with an LF. */
void telnet_client_send(struct telnet_client *client, const uint8_t *bytes, size_t length,
                        bool lf_follows);
void telnet_client_break(struct telnet_client *client);
/* While `raw` is set, the client asks for BINARY, and codes any byte so that it arrives as it is.
 */
void telnet_client_set_raw(struct telnet_client *client, bool raw);
/* Whether the server has yet to answer a request about BINARY. */
bool telnet_client_awaits_answer(const struct telnet_client *client);

/* Whether `bytes` hold a telnet request for an option. */
bool telnet_is_negotiating(const uint8_t *bytes, size_t length);

#endif
