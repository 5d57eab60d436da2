#include "src/keys/known_keys.h"

#include <stdio.h>
#include <string.h>
#include <term.h>

#include "src/base/fail.h"

/* The entries number F13 to F63 in different ways, so only F1 to F12 overrule a common sequence. */
enum { PLAIN_FUNCTION_KEYS = 12, FUNCTION_KEYS = 24, MAX_MODIFIER_PARAMETER = 8 };

/*
 * The capabilities of each key. `shifted` is the key with Shift; with xterm's modifier parameter
 * after it, as in kLFT5, it is the key with those modifiers. kri and kind are not listed, because
 * PuTTY's entry gives them the sequences of the plain arrows.
 */
static const struct {
    const char *plain, *shifted;
    uint32_t code;
} capabilities[] = {
    {"kcuu1", "kUP", STROKE_UP},     {"kcud1", "kDN", STROKE_DOWN},
    {"kcuf1", "kRIT", STROKE_RIGHT}, {"kcub1", "kLFT", STROKE_LEFT},
    {"khome", "kHOM", STROKE_HOME},  {"kend", "kEND", STROKE_END},
    {"kpp", "kPRV", STROKE_PAGE_UP}, {"knp", "kNXT", STROKE_PAGE_DOWN},
    {"kich1", "kIC", STROKE_INSERT}, {"kdch1", "kDC", STROKE_DELETE},
    {"kbeg", "kBEG", STROKE_BEGIN},
};

struct table {
    struct known_key *keys;
    size_t count;
};

/*
 * Decodes `sequence` with the keys that are already in `table`. The result is DECODED_UNKNOWN_KEY
 * unless the sequence is exactly one input.
 */
static struct decoded decode(const struct table *table, const char *sequence)
{
    struct key_decoder decoder = {table->keys};
    struct decoded decoded;

    key_decoder_feed(&decoder, sequence, strlen(sequence));
    if (!key_decoder_next(&decoder, true, &decoded) || decoder.input.length > 0)
        decoded.kind = DECODED_UNKNOWN_KEY;
    key_decoder_free(&decoder);
    return decoded;
}

/*
 * Adds the capability `name`, unless it is a single byte, or could be typed as text. A sequence
 * that already decodes as a key other than Alt with a character is added only if `overrules` is
 * set, and never if that key is on the keypad.
 */
static void add(struct table *table, const char *name, struct keystroke stroke, bool overrules)
{
    const char *sequence = tigetstr(name);
    size_t length = !sequence || (intptr_t)sequence == -1 ? 0 : strlen(sequence);

    if (length < 2 || length >= KNOWN_KEY_SIZE || ascii_printable((uint8_t)sequence[0]))
        return;
    struct decoded meaning = decode(table, sequence);
    bool is_alt_character =
        meaning.stroke.code < STROKE_UP && meaning.stroke.modifiers == STROKE_ALT;
    if (meaning.kind == DECODED_KEY && !is_alt_character &&
        (!overrules || meaning.stroke.modifiers & STROKE_KEYPAD ||
         keystroke_equal(meaning.stroke, stroke)))
        return;

    table->keys = xreallocarray(table->keys, table->count + 2, sizeof *table->keys);
    table->keys[table->count].stroke = stroke;
    memcpy(table->keys[table->count++].sequence, sequence, length + 1);
    table->keys[table->count] = (struct known_key){0};
}

struct known_key *known_keys_read(void)
{
    struct table table = {xcalloc(1, sizeof *table.keys)};
    char name[16];

    for (size_t i = 0; i < COUNT(capabilities); i++)
        add(&table, capabilities[i].plain, keystroke_make(capabilities[i].code, 0), true);
    for (uint32_t i = 0; i < FUNCTION_KEYS; i++) {
        snprintf(name, sizeof name, "kf%u", i + 1);
        add(&table, name, keystroke_make(STROKE_F1 + i, 0), i < PLAIN_FUNCTION_KEYS);
    }
    add(&table, "kcbt", keystroke_make(STROKE_TAB, STROKE_SHIFT), false);
    add(&table, "kent", keystroke_make(STROKE_ENTER, 0), false);
    for (size_t i = 0; i < COUNT(capabilities); i++)
        for (unsigned parameter = 2; parameter <= MAX_MODIFIER_PARAMETER; parameter++) {
            /* A precision of 0 prints nothing for the number 0, which gives the shifted key. */
            snprintf(name, sizeof name, "%s%.0u", capabilities[i].shifted,
                     parameter == 2 ? 0 : parameter);
            add(&table, name, keystroke_make(capabilities[i].code, parameter - 1), false);
        }
    for (size_t i = 0; strnames[i]; i++)
        if (strnames[i][0] == 'k' && strcmp(strnames[i], "kmous") != 0)
            add(&table, strnames[i], keystroke_make(STROKE_NONE, 0), false);
    return table.keys;
}
