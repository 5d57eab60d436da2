/*
 * Input from a terminal in block mode. Such a terminal sends a block of its screen, in which what
 * the operator typed is mixed with what the bridge painted. These functions separate the two.
 */
#ifndef BRIDGE_BLOCK_H
#define BRIDGE_BLOCK_H

#include "src/bridge/remote_screen.h"

/* The part of a block that the operator typed. */
struct typing {
    const uint8_t *text;
    size_t length;
    bool in_place; /* the prompt before the cursor came back unchanged */
    /* The text may be just the last row of a long command, which must not be run by itself. */
    bool may_be_tail;
    bool is_output; /* nothing was typed: the text is that of another row of the screen */
};

/*
 * Finds the typed part of `block`, which starts at home or at the start of a row. The text of the
 * result points into `block`.
 */
struct typing block_find_typing(const struct remote_screen *screen, const uint8_t *block,
                                size_t length);
/* Whether `typing` ends with a request for a signal, such as "^C". The rest is then ignored. */
bool block_interrupts(struct typing typing);
/*
 * Appends to `keys` the bytes that the program should read. A final caret pair, such as "^D",
 * becomes its control code. Otherwise CR is added, unless the text ends with a control code.
 */
void block_to_keys(struct typing typing, struct buffer *keys);

/*
 * Asks the terminal to send again, from the start of the row in which typing began to where its
 * cursor now is. Returns false if the terminal has no codes for that.
 */
bool block_ask_again(struct remote_screen *screen);
/*
 * Whether `block` is the answer to block_ask_again, rather than new input. `first` is the block
 * that caused the request.
 */
bool block_is_answer(const struct remote_screen *screen, const struct buffer *first,
                     const uint8_t *block, size_t length);
/* Whether the answer, `block`, shows that the typed text wrapped beyond the row where it began. */
bool block_ran_on(const struct remote_screen *screen, const uint8_t *block, size_t length);

#endif
