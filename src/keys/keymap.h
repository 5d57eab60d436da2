/* What each modern key does on a terminal: the model's own table, then the user's bindings. */
#ifndef KEYS_KEYMAP_H
#define KEYS_KEYMAP_H

#include "models/model.h"
#include "src/keys/keystroke.h"

enum { KEYMAP_MAX_ACTIONS = 256, KEYMAP_NO_KEY = -1 };

struct binding {
    struct keystroke stroke;
    int key;            /* in the model's table, or KEYMAP_NO_KEY to type `text` */
    struct buffer text; /* UTF-8 */
};

struct keymap {
    const struct model_type *type;
    struct binding *bindings;
    size_t count;
};

void keymap_init(struct keymap *keymap, const struct model_type *type);
void keymap_free(struct keymap *keymap);
/* Takes MODERN=KEY or MODERN="TEXT". */
bool keymap_bind(struct keymap *keymap, const char *binding, struct error *error);

/* The model's key that a modern one presses, or KEYMAP_NO_KEY. */
int keymap_key(const struct keymap *keymap, struct keystroke stroke);
/* Returns how many actions the keystroke means. Backspace types `erase` unless it is bound. */
size_t keymap_translate(const struct keymap *keymap, struct keystroke stroke, uint8_t erase,
                        struct action actions[KEYMAP_MAX_ACTIONS]);
/* Names the modern keys that press a key, separated by spaces. */
void keymap_describe(const struct keymap *keymap, int key, char *names, size_t size);

#endif
