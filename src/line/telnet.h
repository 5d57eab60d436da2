/* A telnet client's side of the network virtual terminal (RFC 854). It does no I/O. */
#ifndef LINE_TELNET_H
#define LINE_TELNET_H

#include "models/buffer.h"
#include "src/line/settings.h"

/* Past this much unsent on the wire, the host's requests go unanswered. */
enum { TELNET_CLIENT_ANSWER_LIMIT = 64 << 10 };

struct telnet_client;

/* Whatever is for the host is appended to `wire`. Both must outlive it. */
struct telnet_client *telnet_client_new(const struct line_settings *settings, struct buffer *wire);
/* Safe on NULL. */
void telnet_client_free(struct telnet_client *client);
/* Replaces bytes from the host by the data in them, and returns its length. */
size_t telnet_client_receive(struct telnet_client *client, uint8_t *bytes, size_t length);
void telnet_client_send(struct telnet_client *client, const uint8_t *bytes, size_t length);
void telnet_client_break(struct telnet_client *client);

#endif
