/* Word wrapping for help pages and reports. */
#ifndef BASE_WRAP_H
#define BASE_WRAP_H

#include "models/buffer.h"

/*
 * Appends `words` as lines of at most `width` bytes, each ended by a line feed. Every line but the
 * first is preceded by `indent`, which does not count toward `width`. A word that is longer than
 * `width` stays whole, on a line of its own.
 */
void wrap_words(struct buffer *text, const char *words, size_t width, const char *indent);

#endif
