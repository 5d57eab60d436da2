/*
 * Messages refer to a model's keys, options and lamps by index, so the server and its client
 * compare a digest of the names in those tables.
 */
#ifndef SERVER_MODEL_DIGEST_H
#define SERVER_MODEL_DIGEST_H

#include "models/model.h"

uint32_t model_digest(const struct model_type *type);
/*
 * Finds whether `digest` is that of an older form of `type`, in which every index means the same:
 * one without the last few keys and options, or without the last choices of one option. If so, sets
 * `older` to `type` without those keys and options. Otherwise `older` is left as it was.
 */
bool model_digest_find_older(const struct model_type *type, uint32_t digest,
                             struct model_type *older);
/*
 * Returns the index that stands for `key` in an older form of `type`, which has only the first
 * `older_count` keys: `key` itself, or else a key with the same code, or else -1.
 */
int model_digest_older_key(const struct model_type *type, size_t older_count, int key);

#endif
