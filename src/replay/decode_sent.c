#include "src/replay/decode_sent.h"

#include <stdlib.h>
#include <string.h>

#include "models/key_codes.h"
#include "src/base/fail.h"

enum {
    KEY_CODE_LIMIT = 16, /* a key that sends more than this is sending the screen, not a code */
    PENDING_LIMIT = 128 << 10,
    MEANING_SIZE = 256
};

struct decode_sent {
    const struct model *model;
    struct listing *listing;
    struct buffer pending;
    int64_t time;          /* when the first byte of `pending` was sent */
    size_t last_key;       /* the index of the key that was just pressed, or SIZE_MAX */
    struct key_codes keys; /* empty until first needed */
    int32_t options[FRAME_MAX_OPTIONS]; /* the model's options when `keys` was learnt */
};

struct decode_sent *decode_sent_new(const struct model *model, struct listing *listing)
{
    struct decode_sent *sent = xcalloc(1, sizeof *sent);

    *sent = (struct decode_sent){.model = model, .listing = listing, .last_key = SIZE_MAX};
    return sent;
}

void decode_sent_free(struct decode_sent *sent)
{
    buffer_free(&sent->pending);
    key_codes_free(&sent->keys);
    free(sent);
}

/* Learns what each key sends, unless that is already known for the model's current options. */
static void learn_keys(struct decode_sent *sent)
{
    const struct model *model = sent->model;

    if (sent->keys.count > 0 && memcmp(sent->options, model->options, sizeof sent->options) == 0)
        return;
    memcpy(sent->options, model->options, sizeof sent->options);
    key_codes_learn(&sent->keys, model, (struct key_codes_settings){.raw = true});
}

/*
 * Finds the key with the longest code that `bytes` starts with, and names it in `meaning`. Returns
 * the length of the code, or 0. A single printable byte counts only if that key was just pressed.
 */
static size_t match_key(const struct decode_sent *sent, const uint8_t *bytes, size_t length,
                        char *meaning)
{
    const struct model_type *type = sent->model->type;
    const struct model_key *best = NULL;
    size_t longest = 0;

    for (size_t key = 0; key < type->key_count; key++) {
        const struct buffer *code = &sent->keys.sent[key];
        bool pressed = key == sent->last_key;
        if (code->length == 0 || code->length > min_size(length, KEY_CODE_LIMIT) ||
            code->bytes[0] != bytes[0] || memcmp(code->bytes, bytes, code->length) != 0 ||
            (ascii_printable(bytes[0]) && code->length == 1 && !pressed))
            continue;
        if (code->length > longest || (code->length == longest && pressed)) {
            best = &type->keys[key];
            longest = code->length;
        }
    }
    if (best)
        snprintf(meaning, MEANING_SIZE, "key %s", best->name);
    return longest;
}

static struct code explain_next(const struct decode_sent *sent, char meaning[MEANING_SIZE])
{
    const struct model *model = sent->model;
    const uint8_t *bytes = sent->pending.bytes;
    size_t length = sent->pending.length;
    struct code code = {FROM_TERMINAL, sent->time, CODE_COMMAND, bytes, 0, meaning};

    if (model->type->explain_sent)
        code.length = model->type->explain_sent(model, bytes, length, meaning, MEANING_SIZE);
    if (code.length == 0)
        code.length = match_key(sent, bytes, length, meaning);
    if (code.length == 0) {
        bool control = ascii_name(bytes[0]) != NULL;
        code.length = 1;
        code.kind = control ? CODE_COMMAND : CODE_TEXT;
        code.meaning = control ? "control code" : "text";
    }
    code.length = min_size(code.length, length);
    return code;
}

/* Lists codes until no more than `left` bytes are pending. */
static void list_until(struct decode_sent *sent, size_t left)
{
    char meaning[MEANING_SIZE];

    if (sent->pending.length > left)
        learn_keys(sent);
    while (sent->pending.length > left) {
        struct code code = explain_next(sent, meaning);
        listing_add(sent->listing, code);
        buffer_consume(&sent->pending, code.length);
        sent->last_key = SIZE_MAX;
    }
}

void decode_sent_flush(struct decode_sent *sent)
{
    list_until(sent, 0);
}

void decode_sent_add(struct decode_sent *sent, int64_t time, const uint8_t *bytes, size_t length)
{
    if (time - sent->time > SECOND)
        decode_sent_flush(sent);
    if (sent->pending.length == 0)
        sent->time = time;
    buffer_append(&sent->pending, bytes, length);
    list_until(sent, PENDING_LIMIT);
}

void decode_sent_note_key(struct decode_sent *sent, size_t key)
{
    sent->last_key = key;
}
