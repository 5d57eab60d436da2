/*
 * Turns pasted text into a vintage terminal's actions. A paste is text and not keys: the user's
 * bindings do not apply to it, and its line ends never press the key that transmits a block.
 */
#ifndef KEYS_PASTE_H
#define KEYS_PASTE_H

#include "src/keys/keymap.h"

/* A structure of all zeros may be started and freed. */
struct paste {
    struct action line_end, tab;
    bool block_mode, after_cr;
    /*
     * The form that is being filled in, or an empty frame. The paste follows the cursor through it,
     * because a terminal leaves a full field by itself, and a line end must not then skip the next.
     */
    struct frame form;
    int position; /* of the cursor in `form`, in cells from the top left */
    bool filled;  /* the last character filled its field */
    bool wrapped; /* the cursor has left the last field, and gone round to the first */
};

enum paste_result {
    PASTE_TYPED,
    PASTE_NEEDLESS, /* the cursor is already where this line end or tab would take it */
    PASTE_CONTROL,  /* a control character, which would be a command to a terminal in block mode */
    PASTE_OVERFLOW  /* there is no field left for it */
};

/* Starts a paste into the terminal that shows `frame`. */
void paste_start(struct paste *paste, const struct frame *frame);
/* Says what becomes of the next character. `action` is set only for PASTE_TYPED. */
enum paste_result paste_translate(struct paste *paste, uint32_t codepoint, struct action *action);
void paste_free(struct paste *paste);

#endif
