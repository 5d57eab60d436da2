/* Writes a frame as a JSON object: its text, cursor, attributes, lamps and status line. */
#ifndef EXPORT_FRAME_JSON_H
#define EXPORT_FRAME_JSON_H

#include "models/frame.h"

/*
 * Appends `frame` to `text` as JSON. The rows of text are taken from `shown`, the copy of the frame
 * that export_convert made. `sent` holds the bytes that the terminal sent, and may be NULL.
 */
void frame_json(const struct frame *frame, const struct frame *shown, const struct buffer *sent,
                struct buffer *text);

#endif
