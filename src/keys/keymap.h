/*
 * Maps keystrokes on the modern keyboard to actions of the emulated terminal. A keymap starts from
 * the model's key table, and the user's bindings override that.
 */
#ifndef KEYS_KEYMAP_H
#define KEYS_KEYMAP_H

#include "models/model.h"
#include "src/keys/keystroke.h"

/* KEYMAP_MAX_ACTIONS is also the most bytes of text that one key can be bound to. */
enum { KEYMAP_MAX_ACTIONS = 256, KEYMAP_NO_KEY = -1 };

struct binding {
    struct keystroke stroke;
    int key;            /* an index in the model's key table, or KEYMAP_NO_KEY to type `text` */
    struct buffer text; /* UTF-8 */
};

struct keymap {
    const struct model_type *type;
    struct binding *bindings;
    size_t count;
    bool modern; /* the host takes modern keys as they are, so only the user's bindings apply */
};

/* Fills `keymap` with the default bindings of the model `type`. */
void keymap_init(struct keymap *keymap, const struct model_type *type);
/* Starts `keymap` with no bindings, for a host that takes modern keys by ACTION_STROKE. */
void keymap_init_modern(struct keymap *keymap, const struct model_type *type);
void keymap_free(struct keymap *keymap);
/*
 * Adds a binding of the form MODERN=KEY or MODERN="TEXT", replacing any other for that keystroke.
 */
bool keymap_bind(struct keymap *keymap, const char *binding, struct error *error);

/* Returns the index in the model's key table of the key that `stroke` presses, or KEYMAP_NO_KEY. */
int keymap_key(const struct keymap *keymap, struct keystroke stroke);
/*
 * Whether `stroke` presses a key or types anything. In `block_mode` an unbound character with Alt
 * does neither, because the ESC before it would not reach the host, but would start a command or be
 * stored on the page.
 */
bool keymap_has(const struct keymap *keymap, struct keystroke stroke, bool block_mode);
/*
 * Stores the actions for `stroke` in `actions`, and returns their number. An unbound character
 * types itself, after ESC if Alt is held. An unbound Backspace types `erase`.
 */
size_t keymap_translate(const struct keymap *keymap, struct keystroke stroke, uint8_t erase,
                        struct action actions[KEYMAP_MAX_ACTIONS]);
/*
 * Writes the names of the keystrokes that press the model's `key` to `names`, separated by spaces.
 */
void keymap_describe(const struct keymap *keymap, int key, char *names, size_t size);

#endif
