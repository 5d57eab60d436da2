/* A block is a piece of the screen. Part of it was painted there, and the rest was typed. */
#ifndef BRIDGE_BLOCK_H
#define BRIDGE_BLOCK_H

#include "src/bridge/remote_screen.h"

struct typing {
    const uint8_t *text;
    size_t length;
    bool in_place; /* all that was painted before the cursor came back unchanged */
    /* It may be only the last row of a long line, which would be harmful to take for the whole. */
    bool may_be_tail;
};

/* The block starts at home or at the start of a row. The result points into it. */
struct typing block_find_typing(const struct remote_screen *screen, const uint8_t *block,
                                size_t length);
/* Whether typing ends by asking for a signal, which makes the rest of it unimportant. */
bool block_interrupts(struct typing typing);
/* Appends the keystrokes that the typing stands for. */
void block_to_keys(struct typing typing, struct buffer *keys);

/* Asks the terminal to send from the start of our cursor's row to its own cursor, if it can. */
bool block_ask_again(struct remote_screen *screen);
/* Whether a block is the answer to that, rather than a new one. */
bool block_is_answer(const struct remote_screen *screen, const struct buffer *first,
                     const uint8_t *block, size_t length);
/* Whether the answer shows that typing ran on from our cursor past the end of its row. */
bool block_ran_on(const struct remote_screen *screen, const uint8_t *block, size_t length);

#endif
