/* Makes the keyboard of the terminfo model from an entry's key capabilities. */
#ifndef TERMINFO_KEYBOARD_H
#define TERMINFO_KEYBOARD_H

#include "models/terminfo/table.h"
#include "src/terminfo/entry.h"

enum { KEYBOARD_MAX_KEYS = 160 };

struct entry_keyboard {
    struct model_key keys[KEYBOARD_MAX_KEYS];
    struct terminfo_key sends[KEYBOARD_MAX_KEYS];
    struct {
        char name[CAPABILITY_NAME_SIZE], modern[24], help[128];
    } texts[KEYBOARD_MAX_KEYS];
    size_t count;
    char reserved[' ']; /* the control codes that the cursor keys send */
    uint8_t erase;
    bool sends_flow_control; /* a cursor key sends DC1 or DC3 */
};

/* `keyboard` must be all zeros, and must not move afterwards. */
void keyboard_build(struct entry_keyboard *keyboard, const struct entry *entry);

#endif
