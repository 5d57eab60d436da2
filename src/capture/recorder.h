/* Writes a trace: both directions of a session, and the keys, with their times. */
#ifndef CAPTURE_RECORDER_H
#define CAPTURE_RECORDER_H

#include "models/model.h"

struct recorder;

/*
 * Creates a trace with mode 0600, and writes the model's name and options as its header. `path`
 * must not exist, unless it is a character device other than a tty. Returns NULL on error. If the
 * program exits with the recorder open and no event recorded, the file is removed.
 */
struct recorder *recorder_open(const char *path, const struct model *model, struct error *error);
/* Writes the "end" event and frees the recorder, which may be NULL. */
void recorder_close(struct recorder *recorder);
/* Closes the recorder and removes its file, so that the user can try again with the same name. */
void recorder_discard(struct recorder *recorder);

/* These write the event to the file before they return. `now` is the model's clock. */
void recorder_host(struct recorder *recorder, int64_t now, const uint8_t *bytes, size_t length);
void recorder_sent(struct recorder *recorder, int64_t now, const uint8_t *bytes, size_t length);
void recorder_action(struct recorder *recorder, int64_t now, struct action action);
/* Returns NULL, or a message if a write has failed. No events are recorded after a failure. */
const char *recorder_error(const struct recorder *recorder);

#endif
