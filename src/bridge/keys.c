/* Each vintage key is translated into the modern key that its model's key table lists for it. */
#include "src/bridge/keys.h"

#include <string.h>

#include "models/key_codes.h"
#include "src/bridge/remote_screen.h"

/* Returns the index of the first key in the list `names` that the modern terminal has, or -1. */
static int modern_key(const struct model_type *modern, const char *names)
{
    for (size_t n; names && *names; names += n + strspn(names + n, " ")) {
        n = strcspn(names, " ");
        for (size_t key = 0; key < modern->key_count; key++)
            if (word_list_has(modern->keys[key].modern, names, n))
                return (int)key;
    }
    return -1;
}

/*
 * Whether a key that sends the single control code `code` may be translated. The user may also want
 * to type that code, so the two keys must have the same name, and the codes that a shell needs are
 * never translated.
 */
static bool may_take(const struct keys *keys, const struct model_key *key, int modern, uint8_t code)
{
    static const uint8_t kept[] = {ASCII_ETX, ASCII_EOT, ASCII_HT, ASCII_CR, ASCII_ESC};

    return code != keys->erase && !memchr(kept, code, sizeof kept) &&
           name_matches(key->name, keys->modern->type->keys[modern].name);
}

/* Finds the key whose code is `bytes` or, unless `whole` is set, is longer and starts with them. */
static const struct key_translation *find(const struct keys *keys, const uint8_t *bytes,
                                          size_t length, bool whole)
{
    for (size_t i = 0; i < keys->count; i++) {
        const struct key_translation *code = &keys->codes[i];

        if ((whole ? code->length == length : code->length > length) &&
            memcmp(code->bytes, bytes, length) == 0)
            return code;
    }
    return NULL;
}

/* Whether a user could send these bytes by typing text. */
static bool is_text(const struct buffer *sent)
{
    size_t length = 0;

    while (length < sent->length && sent->bytes[length] >= ' ' && sent->bytes[length] <= ASCII_DEL)
        length++;
    return length == sent->length || (length > 0 && sent->bytes[length] == ASCII_CR);
}

static void add(struct keys *keys, const struct model_key *key, int modern,
                const struct buffer *sent)
{
    if (is_text(sent) || sent->length > KEYS_MAX_LENGTH || keys->count == KEYS_MAX_COUNT ||
        find(keys, sent->bytes, sent->length, true))
        return;
    bool is_control = sent->length == 1 && sent->bytes[0] < ' ';

    if (is_control && !may_take(keys, key, modern, sent->bytes[0]))
        return;
    struct key_translation *code = &keys->codes[keys->count++];

    *code = (struct key_translation){.length = sent->length, .key = modern};
    memcpy(code->bytes, sent->bytes, sent->length);
    keys->takes_controls |= is_control;
    for (size_t i = 0; i < sent->length; i++)
        keys->eight_bits |= sent->bytes[i] > ASCII_DEL;
}

void keys_learn(struct keys *keys, const struct caps *caps, const struct model *terminal)
{
    struct remote_screen screen;
    struct key_codes codes = {0};

    /* The screen serves only to make the bytes that set the terminal up. */
    remote_screen_open(&screen, caps, terminal);
    remote_screen_start(&screen, true);
    key_codes_learn(&codes, terminal, (struct key_codes_settings){.setup = &screen.out});
    remote_screen_close(&screen);
    for (size_t i = 0; i < codes.count; i++) {
        const struct model_key *key = &terminal->type->keys[i];
        int modern = modern_key(keys->modern->type, key->modern);

        if (modern >= 0)
            add(keys, key, modern, &codes.sent[i]);
    }
    key_codes_free(&codes);
}

void keys_act(struct keys *keys, struct action action)
{
    bool is_ff = (action.kind == ACTION_CHARACTER || action.kind == ACTION_STROKE) &&
                 action.a == ASCII_FF && action.b == 0;

    keys->redraw |= is_ff;
    keys->set_up |= is_ff && keys->after_ff;
    keys->after_ff = is_ff;
    model_act(keys->modern, action);
}

void keys_type(struct keys *keys, uint8_t code)
{
    code &= 0x7f;
    uint32_t character = ascii_printable(code) && keys->glyphs[code] ? keys->glyphs[code] : code;

    keys_act(keys, (struct action){ACTION_CHARACTER, (int32_t)character});
}

/* Types the key with the longest code at the start of `held`, or else one byte, and removes it. */
static void type_held_key(struct keys *keys)
{
    size_t length = keys->held_length;
    const struct key_translation *code;

    while (!(code = find(keys, keys->held, length, true)) && length > 1)
        length--;
    if (code)
        keys_act(keys, (struct action){ACTION_KEY, code->key});
    else if (keys->held[0] == keys->erase)
        keys_type(keys, model_describe_host(keys->modern).erase);
    else
        keys_type(keys, keys->held[0]);
    keys->held_length -= length;
    memmove(keys->held, keys->held + length, keys->held_length);
}

void keys_flush(struct keys *keys)
{
    while (keys->held_length > 0)
        type_held_key(keys);
}

static void receive_byte(struct keys *keys, uint8_t code)
{
    bool ends_line =
        keys->after_cr && code == ASCII_LF; /* a TCP client may end a line with CR LF */

    keys->after_cr = code == ASCII_CR;
    if (keys->quoting) {
        keys->quoting = false;
        keys_type(keys, code);
    } else if (code == KEYS_QUOTE && keys->takes_controls) {
        keys_flush(keys);
        keys->quoting = true;
    } else if (!ends_line) {
        keys->held[keys->held_length++] = code;
        while (keys->held_length > 0 && !find(keys, keys->held, keys->held_length, false))
            type_held_key(keys);
    }
}

void keys_receive(struct keys *keys, const uint8_t *bytes, size_t length)
{
    /* CR LF is one line end only within one read. An LF that comes later is a key of its own. */
    keys->after_cr = false;
    for (size_t i = 0; i < length; i++)
        receive_byte(keys, keys->eight_bits ? bytes[i] : bytes[i] & 0x7f);
}
