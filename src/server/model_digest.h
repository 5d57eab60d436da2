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

#endif
