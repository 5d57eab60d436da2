/* A telnet client's side of the network virtual terminal (RFC 854). It does no I/O. */
#ifndef LINE_TELNET_H
#define LINE_TELNET_H

#include "models/buffer.h"
#include "src/line/settings.h"

/* Past this much unsent on the wire, the host's requests go unanswered. */
enum { NVT_ANSWER_LIMIT = 64 << 10 };

struct nvt;

/* Whatever is for the host is appended to `wire`. Both must outlive it. */
struct nvt *nvt_new(const struct line_settings *settings, struct buffer *wire);
/* Safe on NULL. */
void nvt_free(struct nvt *nvt);
/* Replaces bytes from the host by the data in them, and returns its length. */
size_t nvt_receive(struct nvt *nvt, uint8_t *bytes, size_t length);
void nvt_send(struct nvt *nvt, const uint8_t *bytes, size_t length);
void nvt_break(struct nvt *nvt);

#endif
