#ifndef EXPORT_FRAME_JSON_H
#define EXPORT_FRAME_JSON_H

#include "models/frame.h"

/* Appends the frame as a JSON object. Its text comes from `shown`, whose pixels are converted. */
void frame_json(const struct frame *frame, const struct frame *shown, const struct buffer *sent,
                struct buffer *json);

#endif
