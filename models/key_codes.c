#include "models/key_codes.h"

#include <stdlib.h>

#include "models/loopback.h"

static void learn_key(struct buffer *sent, const struct model *pattern, size_t key,
                      struct key_codes_settings settings)
{
    struct loopback *copy = loopback_new(pattern, (struct loopback_settings){.raw = settings.raw});

    if (settings.setup)
        loopback_write(copy, settings.setup->bytes, settings.setup->length);
    /* A reply to the set-up is not part of the key's code. */
    buffer_truncate(&copy->delivered, 0);
    loopback_act(copy, (struct action){ACTION_KEY, (int32_t)key});
    if (settings.wait)
        loopback_wait(copy);
    buffer_append(sent, copy->delivered.bytes, copy->delivered.length);
    loopback_free(copy);
}

void key_codes_learn(struct key_codes *codes, const struct model *pattern,
                     struct key_codes_settings settings)
{
    key_codes_free(codes);
    codes->count = pattern->type->key_count;
    if (codes->count > 0)
        codes->sent = must_calloc(codes->count, sizeof *codes->sent);
    for (size_t key = 0; key < codes->count; key++)
        learn_key(&codes->sent[key], pattern, key, settings);
}

void key_codes_free(struct key_codes *codes)
{
    for (size_t key = 0; key < codes->count; key++)
        buffer_free(&codes->sent[key]);
    free(codes->sent);
    *codes = (struct key_codes){0};
}
