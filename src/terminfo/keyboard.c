#include "src/terminfo/keyboard.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "src/terminfo/path.h"

enum { FUNCTION_KEYS = 64, MODERN_FUNCTION_KEYS = 12, CURSOR_KEYS = 5 };

/* The first CURSOR_KEYS are the cursor keys. */
static const struct {
    const char *capability, *name, *modern;
} named_keys[] = {
    {"kcuu1", "UP", "Up"},
    {"kcud1", "DOWN", "Down"},
    {"kcub1", "LEFT", "Left"},
    {"kcuf1", "RIGHT", "Right"},
    {"khome", "HOME", "Home"},
    {"kend", "END", "End"},
    {"kpp", "PAGE-UP", "PageUp"},
    {"knp", "PAGE-DOWN", "PageDown"},
    {"kich1", "INSERT", "Insert"},
    {"kdch1", "DELETE", "Delete"},
    {"kcbt", "BACKTAB", "Shift-Tab"},
    {"kHOM", "SHIFT-HOME", "Shift-Home"},
    {"kEND", "SHIFT-END", "Shift-End"},
    {"kLFT", "SHIFT-LEFT", "Shift-Left"},
    {"kRIT", "SHIFT-RIGHT", "Shift-Right"},
    {"kri", "SCROLL-BACK", "Shift-Up"},
    {"kind", "SCROLL-FORWARD", "Shift-Down"},
    {"kbs", "BACKSPACE"},
    {"kll", "HOME-DOWN"},
    {"kil1", "INSERT-LINE"},
    {"kdl1", "DELETE-LINE"},
    {"krmir", "END-INSERT"},
    {"kel", "ERASE-LINE"},
    {"ked", "ERASE-PAGE"},
    {"kclr", "CLEAR"},
    {"khts", "SET-TAB"},
    {"kctab", "CLEAR-TAB"},
    {"ktbc", "CLEAR-TABS"},
    {"kent", "SEND"},
    {"kprt", "PRINT"},
    {"khlp", "HELP"},
    {"krpl", "REPLACE"},
    {"kfnd", "FIND"},
    {"kslt", "SELECT"},
    {"kund", "UNDO"},
    {"kcan", "CANCEL"},
    {"kcmd", "COMMAND"},
    {"kbeg", "BEGIN"},
    {"ka1", "UPPER-LEFT"},
    {"ka3", "UPPER-RIGHT"},
    {"kb2", "CENTRE"},
    {"kc1", "LOWER-LEFT"},
    {"kc3", "LOWER-RIGHT"},
};

/* The keys of the numeric keypad, by the label in their capability's name. */
static const struct {
    const char *label, *sends, *modern;
} keypad_keys[] = {
    {"0", "0", "KP-0"}, {"1", "1", "KP-1"}, {"2", "2", "KP-2"},      {"3", "3", "KP-3"},
    {"4", "4", "KP-4"}, {"5", "5", "KP-5"}, {"6", "6", "KP-6"},      {"7", "7", "KP-7"},
    {"8", "8", "KP-8"}, {"9", "9", "KP-9"}, {"PERIOD", ".", "KP-."}, {"ENTER", "\r", "KP-Enter"},
};

static bool has_key(const struct entry_keyboard *keyboard, const char *name)
{
    for (size_t i = 0; i < keyboard->count; i++)
        if (name_matches(keyboard->keys[i].name, name))
            return true;
    return false;
}

/* Adds a key that sends `string`, or a break if that is "". Returns NULL if it adds none. */
static struct terminfo_key *add_key(struct entry_keyboard *keyboard, const char *name,
                                    const char *modern, const char *string)
{
    size_t index = keyboard->count;
    struct buffer help = {0};

    if (!string || index == KEYBOARD_MAX_KEYS || has_key(keyboard, name))
        return NULL;
    struct terminfo_message *message = &keyboard->sends[index].normal;
    if (!path_to_message(message, string) && strcmp(name, "BREAK") != 0)
        return NULL;
    buffer_printf(&help, "send %s", message->length ? "" : "a break");
    entry_spell_bytes(&help, message->bytes, message->length);
    snprintf(keyboard->texts[index].name, sizeof keyboard->texts->name, "%s", name);
    snprintf(keyboard->texts[index].modern, sizeof keyboard->texts->modern, "%s",
             modern ? modern : "");
    snprintf(keyboard->texts[index].help, sizeof keyboard->texts->help, "%s", buffer_string(&help));
    buffer_free(&help);
    keyboard->keys[index] = (struct model_key){keyboard->texts[index].name,
                                               modern ? keyboard->texts[index].modern : NULL,
                                               keyboard->texts[index].help, (int)index};
    return &keyboard->sends[keyboard->count++];
}

/* Keeps a tty from acting on a cursor key that is one control code, such as Ctrl-Z for up. */
static void reserve(struct entry_keyboard *keyboard, const struct terminfo_message *message)
{
    uint8_t code = message->bytes[0];

    /* Ctrl-C and Ctrl-D stay with the tty, because a user could not do without them. */
    if (message->length != 1 || !code || code >= ' ' || code == ASCII_ETX || code == ASCII_EOT)
        return;
    keyboard->reserved[strlen(keyboard->reserved)] = (char)code;
    keyboard->sends_flow_control |= code == ASCII_DC1 || code == ASCII_DC3;
}

static void add_function_keys(struct entry_keyboard *keyboard, const struct entry *entry)
{
    char capability[16], name[16], modern[24];

    for (int number = 0; number < FUNCTION_KEYS; number++) {
        /* On a terminal that counts from F0, that key follows F9. */
        int place = number || entry_find(entry, "kf10") ? number : 10;

        snprintf(capability, sizeof capability, "kf%d", number);
        snprintf(name, sizeof name, "F%d", number);
        snprintf(modern, sizeof modern, "F%d", place);
        if (place > MODERN_FUNCTION_KEYS && !entry_find(entry, "kF1"))
            string_append(modern, sizeof modern, " Shift-F%d", place - MODERN_FUNCTION_KEYS);
        add_key(keyboard, name, place >= 1 && place <= 2 * MODERN_FUNCTION_KEYS ? modern : NULL,
                entry_string(entry, capability));
    }
    for (int number = 1; number <= 16; number++) {
        snprintf(capability, sizeof capability, "kF%d", number);
        snprintf(name, sizeof name, "SHIFT-F%d", number);
        snprintf(modern, sizeof modern, "Shift-F%d", number);
        add_key(keyboard, name, number <= MODERN_FUNCTION_KEYS ? modern : NULL,
                entry_string(entry, capability));
    }
}

static void add_keypad(struct entry_keyboard *keyboard, const struct entry *entry)
{
    char capability[CAPABILITY_NAME_SIZE], name[CAPABILITY_NAME_SIZE];

    for (size_t i = 0; i < COUNT(keypad_keys); i++) {
        struct terminfo_message message;

        snprintf(capability, sizeof capability, "appkey_%s", keypad_keys[i].label);
        snprintf(name, sizeof name, "KP-%s", keypad_keys[i].label);
        if (!path_to_message(&message, entry_string(entry, capability)))
            continue;
        struct terminfo_key *key =
            add_key(keyboard, name, keypad_keys[i].modern, keypad_keys[i].sends);
        if (key)
            key->keypad = message;
    }
}

/* Adds a key for each capability named press_NAME. */
static void add_own_keys(struct entry_keyboard *keyboard, const struct entry *entry)
{
    for (size_t i = 0; i < entry->count; i++) {
        const char *label = entry->capabilities[i].name + strlen("press_");
        char name[CAPABILITY_NAME_SIZE] = "";

        if (strncmp(entry->capabilities[i].name, "press_", strlen("press_")) != 0 ||
            !isalnum((uint8_t)*label))
            continue;
        for (size_t at = 0; label[at]; at++)
            name[at] = (char)(isalnum((uint8_t)label[at]) ? toupper((uint8_t)label[at]) : '-');
        add_key(keyboard, name, NULL, entry->capabilities[i].string);
    }
}

void keyboard_build(struct entry_keyboard *keyboard, const struct entry *entry)
{
    struct terminfo_message backspace;

    for (size_t i = 0; i < COUNT(named_keys); i++) {
        const struct terminfo_key *key = add_key(keyboard, named_keys[i].name, named_keys[i].modern,
                                                 entry_string(entry, named_keys[i].capability));

        if (key && i < CURSOR_KEYS)
            reserve(keyboard, &key->normal);
    }
    add_key(keyboard, "RETURN", "Enter", "\r");
    add_key(keyboard, "LINE-FEED", NULL, "\n");
    add_key(keyboard, "RUBOUT", has_key(keyboard, "DELETE") ? NULL : "Delete", "\177");
    add_key(keyboard, "BREAK", NULL, "");
    add_function_keys(keyboard, entry);
    add_keypad(keyboard, entry);
    add_own_keys(keyboard, entry);
    keyboard->erase = ASCII_BS;
    if (path_to_message(&backspace, entry_string(entry, "kbs")) && backspace.length == 1 &&
        backspace.bytes[0])
        keyboard->erase = backspace.bytes[0];
}
