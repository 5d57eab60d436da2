#ifndef EXPORT_JSON_H
#define EXPORT_JSON_H

#include "models/frame.h"

/* Appends the frame as a JSON object. Its text comes from `shown`, whose pixels are converted. */
void json_frame(const struct frame *frame, const struct frame *shown, const struct buffer *sent,
                struct buffer *json);

#endif
