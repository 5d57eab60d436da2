/* Writes a trace: both directions of a session, and the keys, with their times. */
#ifndef CAPTURE_RECORDER_H
#define CAPTURE_RECORDER_H

#include "models/model.h"

struct recorder;

/*
 * Creates a private file that must not exist yet, and notes the model and its options. If the
 * program exits before any event, and without closing it, the file is removed.
 */
struct recorder *recorder_open(const char *path, const struct model *model, struct error *error);
void recorder_close(struct recorder *recorder);
/* Closes it and removes the file, which would only be in the way of another try. */
void recorder_discard(struct recorder *recorder);

/* Each event is in the file when the call returns. `now` is the model's clock. */
void recorder_host(struct recorder *recorder, int64_t now, const uint8_t *bytes, size_t length);
void recorder_sent(struct recorder *recorder, int64_t now, const uint8_t *bytes, size_t length);
void recorder_action(struct recorder *recorder, int64_t now, struct action action);
/* NULL while all is well. After a failed write, why; later events are dropped. */
const char *recorder_trouble(const struct recorder *recorder);

#endif
