/* Tests of key decoding and of the keymap. */
#include <criterion/criterion.h>
#include <string.h>

#include "models/registry.h"
#include "src/keys/decode.h"
#include "src/keys/keymap.h"

static const struct known_key linux_console[] = {{"\033[[A", STROKE_F1}, {NULL}};

/* Returns the names of the keystrokes in `text`, separated by spaces. */
static const char *decode(const char *text, bool more_may_come)
{
    static char names[256];
    struct keystroke stroke;
    size_t used;

    names[0] = '\0';
    while (*text && (used = decode_keystroke(linux_console, (const uint8_t *)text, strlen(text),
                                             more_may_come, &stroke)) > 0) {
        char name[KEYSTROKE_NAME_SIZE];

        keystroke_format(stroke, name);
        if (stroke.code != STROKE_NONE)
            string_append(names, sizeof names, "%s%s", *names ? " " : "", name);
        text += used;
    }
    return names;
}

/* The sequences are those of xterm's ctlseqs. */
Test(keyboard, sequences_become_keys)
{
    cr_expect_str_eq(decode("\033[A\033OB\033[1;5C\033[1;2H", true),
                     "Up Down Ctrl-Right Shift-Home");
    cr_expect_str_eq(decode("\033OP\033[15~\033[24;2~\033[[A", true), "F1 F5 Shift-F12 F1");
    cr_expect_str_eq(decode("\033[Z\033[3~\033[6~\033OM\033Oq", true),
                     "Shift-Tab Delete PageDown Enter 1");
    cr_expect_str_eq(decode("\033x\035\177é\033[200~", true), "Alt-x Ctrl-] Backspace é");
    cr_expect_str_eq(decode("\033[13;5u\033[27;2;13~", true), "Ctrl-Enter Shift-Enter");
}

Test(keyboard, an_unfinished_sequence_waits_and_is_then_typed)
{
    cr_expect_str_eq(decode("a\033[1", true), "a");
    cr_expect_str_eq(decode("a\033[1", false), "a Alt-[ 1");
    cr_expect_str_eq(decode("\033", false), "Escape");
    cr_expect_str_eq(decode("\033\035", true), "Escape Ctrl-]");
}

Test(keyboard, a_click_gives_its_cell)
{
    struct keystroke stroke;

    cr_assert_eq(
        decode_keystroke(linux_console, (const uint8_t *)"\033[<0;12;5M", 10, true, &stroke), 10);
    cr_expect(stroke.code == STROKE_MOUSE && stroke.col == 11 && stroke.row == 4);
}

Test(keyboard, a_binding_replaces_the_default)
{
    struct action actions[KEYMAP_MAX_ACTIONS];
    struct keymap keymap;
    struct error error;

    keymap_init(&keymap, &tdv2115_type);
    cr_assert(keymap_bind(&keymap, "up = er-page", &error) &&
              keymap_bind(&keymap, "^a=\"x\\r\"", &error));
    cr_assert_eq(keymap_translate(&keymap, keystroke_make(STROKE_UP, 0), 0, actions), 1);
    cr_expect_str_eq(tdv2115_type.keys[actions[0].a].name, "ER-PAGE");
    cr_assert_eq(keymap_translate(&keymap, keystroke_make(ASCII_SOH, 0), 0, actions), 2);
    cr_expect(actions[0].a == 'x' && actions[1].a == '\r');
    cr_expect(!keymap_bind(&keymap, "Hyper-x=UP", &error) && strstr(error.text, "PageDown"));
    keymap_free(&keymap);
}
