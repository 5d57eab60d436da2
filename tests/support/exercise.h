/* Drives a model from arbitrary bytes and checks what must always hold. For tests and fuzzers. */
#ifndef SUPPORT_EXERCISE_H
#define SUPPORT_EXERCISE_H

#include "models/model.h"

/* This byte and the three after it are something other than input from the host. */
enum { EXERCISE_ESCAPE = 0xfe, EXERCISE_STEP = 4 };

/* One terminal gets runs of bytes whole, and its twin in pieces. Returns what went wrong, or NULL.
 */
const char *exercise(const struct model_type *type, const uint8_t *data, size_t size);

#endif
