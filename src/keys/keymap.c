#include "src/keys/keymap.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "models/utf8.h"
#include "src/base/fail.h"
#include "src/base/quote.h"

static struct binding *find(const struct keymap *keymap, struct keystroke stroke)
{
    for (size_t i = 0; i < keymap->count; i++)
        if (keystroke_equal(keymap->bindings[i].stroke, stroke))
            return &keymap->bindings[i];
    return NULL;
}

static void add(struct keymap *keymap, struct binding binding)
{
    struct binding *slot = find(keymap, binding.stroke);

    if (slot) {
        buffer_free(&slot->text);
    } else {
        keymap->bindings = xreallocarray(keymap->bindings, keymap->count + 1, sizeof binding);
        slot = &keymap->bindings[keymap->count++];
    }
    *slot = binding;
}

static bool parse_stroke(const char *name, size_t length, struct keystroke *stroke,
                         struct error *error)
{
    while (length > 1 && name[length - 1] == ' ')
        length--;

    char *copy = xasprintf("%.*s", (int)length, name);
    bool ok = keystroke_parse(copy, stroke, error);
    free(copy);
    return ok;
}

void keymap_init(struct keymap *keymap, const struct model_type *type)
{
    *keymap = (struct keymap){.type = type};
    for (size_t key = 0; key < type->key_count; key++)
        for (const char *names = type->keys[key].modern; names && *names;) {
            struct binding binding = {.key = (int)key};
            size_t length = strcspn(names, " ");
            struct error error;

            /* The names are compiled in, so a wrong one is a bug in the model's key table. */
            bool known = parse_stroke(names, length, &binding.stroke, &error);
            assert(known);
            (void)known;
            add(keymap, binding);
            names += length + strspn(names + length, " ");
        }
}

void keymap_init_modern(struct keymap *keymap, const struct model_type *type)
{
    *keymap = (struct keymap){.type = type, .modern = true};
}

void keymap_free(struct keymap *keymap)
{
    for (size_t i = 0; i < keymap->count; i++)
        buffer_free(&keymap->bindings[i].text);
    free(keymap->bindings);
    *keymap = (struct keymap){0};
}

static bool parse_text(const char *quoted, struct buffer *text, struct error *error)
{
    if (!unquote_bytes(&quoted, text, error))
        return false;
    if (*quoted)
        return error_set(error, "'%.40s' follows the closing quote", quoted);
    return text->length <= KEYMAP_MAX_ACTIONS ||
           error_set(error, "a key can type at most %d bytes", KEYMAP_MAX_ACTIONS);
}

bool keymap_bind(struct keymap *keymap, const char *text, struct error *error)
{
    const char *equals = *text ? strchr(text + 1, '=') : NULL;
    struct binding binding = {.key = KEYMAP_NO_KEY};

    if (!equals)
        return error_set(error, "'%.80s' is not a binding, such as F5=KEY or F5=\"text\"", text);
    /* In "Alt-==KEY", the first '=' is the name of the modern key. */
    equals += equals[1] == '=';
    if (!parse_stroke(text, (size_t)(equals - text), &binding.stroke, error))
        return false;

    const char *target = equals + 1 + strspn(equals + 1, " ");
    if (*target == '"' ? !parse_text(target, &binding.text, error)
                       : (binding.key = model_find_key(keymap->type, target, error)) < 0) {
        buffer_free(&binding.text);
        return false;
    }
    add(keymap, binding);
    return true;
}

static const struct binding *find_closest(const struct keymap *keymap, struct keystroke stroke)
{
    const struct binding *binding = find(keymap, stroke);

    return binding ? binding : find(keymap, keystroke_synonym(stroke));
}

int keymap_key(const struct keymap *keymap, struct keystroke stroke)
{
    const struct binding *binding = find_closest(keymap, stroke);

    return binding ? binding->key : KEYMAP_NO_KEY;
}

static struct action character(const struct keymap *keymap, uint32_t codepoint)
{
    return (struct action){keymap->modern ? ACTION_STROKE : ACTION_CHARACTER, (int32_t)codepoint};
}

static size_t bound_actions(const struct keymap *keymap, const struct binding *binding,
                            struct action *actions)
{
    const char *text = buffer_string(&binding->text), *end = text + binding->text.length;
    size_t count = 0;

    if (binding->key != KEYMAP_NO_KEY)
        actions[count++] = (struct action){ACTION_KEY, binding->key};
    while (text < end)
        actions[count++] = character(keymap, *text ? utf8_next(&text) : (uint32_t)*text++);
    return count;
}

/*
 * Returns the key that an unbound `stroke` stands for. A key that moves the cursor loses all its
 * modifiers, and a character keeps only Alt. Function keys, Insert, Delete and Tab keep theirs,
 * because the user means something else by the modified key, and the plain key may erase text.
 */
static struct keystroke without_modifiers(struct keystroke stroke)
{
    if (stroke.code >= STROKE_UP && stroke.code <= STROKE_PAGE_DOWN)
        stroke.modifiers = 0;
    else if (stroke.code < STROKE_UP && stroke.code != STROKE_TAB)
        stroke.modifiers &= STROKE_ALT;
    return stroke;
}

static const struct binding *find_for_typing(const struct keymap *keymap, struct keystroke stroke)
{
    const struct binding *binding = find_closest(keymap, stroke);

    return binding || keymap->modern ? binding : find(keymap, without_modifiers(stroke));
}

bool keymap_has(const struct keymap *keymap, struct keystroke stroke, bool block_mode)
{
    unsigned modifiers = without_modifiers(stroke).modifiers;

    return keymap->modern || find_for_typing(keymap, stroke) ||
           (stroke.code < STROKE_UP && (!modifiers || (modifiers == STROKE_ALT && !block_mode)));
}

size_t keymap_translate(const struct keymap *keymap, struct keystroke stroke, uint8_t erase,
                        struct action actions[KEYMAP_MAX_ACTIONS])
{
    const struct binding *binding = find_for_typing(keymap, stroke);
    size_t count = 0;

    if (binding)
        return bound_actions(keymap, binding, actions);
    if (keymap->modern) {
        actions[0] =
            (struct action){ACTION_STROKE, (int32_t)stroke.code, (int32_t)stroke.modifiers};
        return 1;
    }
    if (!keymap_has(keymap, stroke, false))
        return 0;
    if (stroke.modifiers & STROKE_ALT)
        actions[count++] = character(keymap, ASCII_ESC);
    actions[count++] = character(keymap, stroke.code == STROKE_BACKSPACE ? erase : stroke.code);
    return count;
}

void keymap_describe(const struct keymap *keymap, int key, char *names, size_t size)
{
    names[0] = '\0';
    for (size_t i = 0; i < keymap->count; i++) {
        char name[KEYSTROKE_NAME_SIZE];

        if (keymap->bindings[i].key != key)
            continue;
        keystroke_format(keymap->bindings[i].stroke, name);
        string_append(names, size, "%s%s", *names ? " " : "", name);
    }
}
