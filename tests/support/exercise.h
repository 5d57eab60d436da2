/* Drives a model from arbitrary bytes and checks what must always hold. For tests and fuzzers. */
#ifndef SUPPORT_EXERCISE_H
#define SUPPORT_EXERCISE_H

#include "models/model.h"

/* In the input, EXERCISE_ESCAPE and the three bytes after it stand for an action or a pause. */
enum { EXERCISE_ESCAPE = 0xfe, EXERCISE_STEP = 4 };

/*
 * Feeds `data` to two terminals, whole to one and in pieces to the other, and checks that they
 * agree. Returns a description of what went wrong, or NULL.
 */
const char *exercise(const struct model_type *type, const uint8_t *data, size_t size);

#endif
