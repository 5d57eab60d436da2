#include "src/keys/keystroke.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "models/utf8.h"

struct named_value {
    const char *name;
    uint32_t value;
};

/* The names of keys. Those after "Space" are aliases, which are accepted but never shown. */
static const struct named_value codes[] = {
    {"Up", STROKE_UP},          {"Down", STROKE_DOWN},
    {"Left", STROKE_LEFT},      {"Right", STROKE_RIGHT},
    {"Home", STROKE_HOME},      {"End", STROKE_END},
    {"PageUp", STROKE_PAGE_UP}, {"PageDown", STROKE_PAGE_DOWN},
    {"Insert", STROKE_INSERT},  {"Delete", STROKE_DELETE},
    {"Begin", STROKE_BEGIN},    {"Enter", STROKE_ENTER},
    {"Tab", STROKE_TAB},        {"Backspace", STROKE_BACKSPACE},
    {"Escape", STROKE_ESCAPE},  {"Space", ' '},
    {"Return", STROKE_ENTER},   {"Esc", STROKE_ESCAPE},
    {"PgUp", STROKE_PAGE_UP},   {"PgDn", STROKE_PAGE_DOWN},
};

/* keystroke_format uses the first SHOWN_PREFIXES of `prefixes`. The rest are aliases. */
enum { SHOWN_PREFIXES = 4 };
static const struct named_value prefixes[] = {
    {"Ctrl-", STROKE_CTRL}, {"Alt-", STROKE_ALT}, {"Shift-", STROKE_SHIFT}, {"KP-", STROKE_KEYPAD},
    {"Ctrl+", STROKE_CTRL}, {"Alt+", STROKE_ALT}, {"Shift+", STROKE_SHIFT}, {"C-", STROKE_CTRL},
    {"M-", STROKE_ALT},     {"^", STROKE_CTRL},
};

/* The characters that X11, and so most terminals, turn into the control code of another. */
static const char control_aliases[128] = {
    ['2'] = '@', ['3'] = '[', ['4'] = '\\', ['5'] = ']', ['6'] = '^',
    ['7'] = '_', ['/'] = '_', [' '] = '@',  ['8'] = '?', ['?'] = '?',
};

struct keystroke keystroke_make(uint32_t code, unsigned modifiers)
{
    bool letter = code < ASCII_DEL && isalpha((int)code);

    if (modifiers & STROKE_SHIFT && letter)
        return keystroke_make((uint32_t)toupper((int)code), modifiers & ~(unsigned)STROKE_SHIFT);
    if (modifiers & STROKE_CTRL && code >= '@' && code < ASCII_DEL)
        return keystroke_make(code & 0x1f, modifiers & ~(unsigned)STROKE_CTRL);
    if (modifiers & STROKE_CTRL && !(modifiers & STROKE_KEYPAD) && code < '@' &&
        control_aliases[code])
        return keystroke_make((uint32_t)control_aliases[code] ^ 0x40,
                              modifiers & ~(unsigned)STROKE_CTRL);
    return (struct keystroke){code, modifiers};
}

/* Advances `*name` past one modifier prefix and returns the modifier, or 0 if there is none. */
static unsigned take_prefix(const char **name)
{
    for (size_t i = 0; i < COUNT(prefixes); i++) {
        size_t length = strlen(prefixes[i].name);

        if (strncasecmp(*name, prefixes[i].name, length) == 0 && (*name)[length]) {
            *name += length;
            return prefixes[i].value;
        }
    }
    return 0;
}

static uint32_t find_code(const char *name)
{
    long number;

    for (size_t i = 0; i < COUNT(codes); i++)
        if (name_matches(codes[i].name, name))
            return codes[i].value;
    if (toupper((unsigned char)*name) == 'F' && number_parse(name + 1, 10, 1, 24, &number))
        return STROKE_F1 + (uint32_t)number - 1;

    uint32_t character = *name ? utf8_next(&name) : STROKE_NONE;
    return *name ? STROKE_NONE : character;
}

bool keystroke_parse(const char *name, struct keystroke *stroke, struct error *error)
{
    const char *rest = name;
    unsigned modifiers = 0;

    for (unsigned modifier; (modifier = take_prefix(&rest));)
        modifiers |= modifier;
    *stroke = keystroke_make(find_code(rest), modifiers);
    if (stroke->code != STROKE_NONE)
        return true;
    error_set(error,
              "no key '%.80s'; after any of Ctrl-, Alt- and Shift- comes a character, F1-F24",
              name);
    for (size_t i = 0; codes[i].value != ' '; i++)
        string_append(error->text, sizeof error->text, ", %s", codes[i].name);
    string_append(error->text, sizeof error->text, " or Space");
    return false;
}

void keystroke_format(struct keystroke stroke, char name[KEYSTROKE_NAME_SIZE])
{
    char bytes[UTF8_MAX + 1] = "";

    name[0] = '\0';
    for (size_t i = 0; i < SHOWN_PREFIXES; i++)
        if (stroke.modifiers & prefixes[i].value)
            string_append(name, KEYSTROKE_NAME_SIZE, "%s", prefixes[i].name);
    for (size_t i = 0; i < COUNT(codes); i++)
        if (codes[i].value == stroke.code) {
            string_append(name, KEYSTROKE_NAME_SIZE, "%s", codes[i].name);
            return;
        }
    utf8_encode(stroke.code < ' ' ? stroke.code + '@' : stroke.code, bytes);
    if (stroke.code >= STROKE_F1 && stroke.code <= STROKE_F24)
        string_append(name, KEYSTROKE_NAME_SIZE, "F%d", (int)(stroke.code - STROKE_F1) + 1);
    else
        string_append(name, KEYSTROKE_NAME_SIZE, "%s%s", stroke.code < ' ' ? "Ctrl-" : "", bytes);
}

bool keystroke_equal(struct keystroke a, struct keystroke b)
{
    return a.code == b.code && a.modifiers == b.modifiers;
}

struct keystroke keystroke_synonym(struct keystroke stroke)
{
    bool high = stroke.code >= STROKE_F1 + 12, shifted = stroke.modifiers & STROKE_SHIFT;

    if (stroke.code < STROKE_F1 || stroke.code > STROKE_F24 || high == shifted)
        return stroke;
    return keystroke_make(high ? stroke.code - 12 : stroke.code + 12,
                          stroke.modifiers ^ STROKE_SHIFT);
}

bool keystroke_is_distinct(struct keystroke stroke)
{
    if (stroke.code >= STROKE_UP)
        return !(stroke.modifiers & STROKE_KEYPAD);
    return stroke.modifiers == 0 ||
           (stroke.modifiers == STROKE_ALT && stroke.code != STROKE_ESCAPE) ||
           (stroke.modifiers == STROKE_SHIFT && stroke.code == STROKE_TAB);
}
