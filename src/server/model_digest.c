#include "src/server/model_digest.h"

#include <string.h>

/* The most keys, and the most options, that an older form of a model may lack. */
enum { MAX_MISSING = 8 };

static uint32_t add_text(uint32_t digest, const char *text, const char *end)
{
    for (; *text && text != end; text++)
        digest = digest * 31 + (uint8_t)*text;
    return digest * 31;
}

/* The choices of the option `shortened`, unless that is NULL, are taken only up to `end`. */
static uint32_t digest_tables(const struct model_type *type, const struct model_option *shortened,
                              const char *end)
{
    uint32_t digest = 0;

    for (size_t i = 0; i < type->key_count; i++)
        digest = add_text(digest, type->keys[i].name, NULL);
    for (size_t i = 0; i < type->option_count; i++) {
        const struct model_option *option = &type->options[i];

        digest = add_text(digest, option->name, NULL);
        digest = add_text(digest, option->choices ? option->choices : "",
                          option == shortened ? end : NULL);
    }
    for (size_t i = 0; i < type->lamp_count; i++)
        digest = add_text(digest, type->lamps[i].name, NULL);
    return digest;
}

uint32_t model_digest(const struct model_type *type)
{
    return digest_tables(type, NULL, NULL);
}

static bool matches_but_for_choices(const struct model_type *type, uint32_t digest)
{
    for (size_t i = 0; i < type->option_count; i++)
        for (const char *end = type->options[i].choices; end && (end = strchr(end, '|')); end++)
            if (digest_tables(type, &type->options[i], end) == digest)
                return true;
    return model_digest(type) == digest;
}

bool model_digest_find_older(const struct model_type *type, uint32_t digest,
                             struct model_type *older)
{
    struct model_type shorter = *type;

    for (size_t keys = 0; keys <= min_size(type->key_count, MAX_MISSING); keys++) {
        for (size_t options = 0; options <= min_size(type->option_count, MAX_MISSING); options++) {
            shorter.key_count = type->key_count - keys;
            shorter.option_count = type->option_count - options;
            if (matches_but_for_choices(&shorter, digest)) {
                *older = shorter;
                return true;
            }
        }
    }
    return false;
}

int model_digest_older_key(const struct model_type *type, size_t older_count, int key)
{
    if ((size_t)key < older_count)
        return key;
    for (size_t twin = 0; twin < older_count; twin++)
        if (type->keys[twin].code == type->keys[key].code)
            return (int)twin;
    return -1;
}
