/*
 * The relay runs a program on an emulated modern terminal, paints that terminal's screen on a
 * vintage one, and passes the vintage terminal's keys back to the program.
 */
#ifndef BRIDGE_RELAY_H
#define BRIDGE_RELAY_H

#include "src/bridge/painter.h"
#include "src/line/line.h"
#include "src/line/settings.h"

/* The callbacks through which the relay reaches the vintage terminal. */
struct relay_link {
    void *context;
    void (*send)(void *context, const uint8_t *bytes, size_t length);
    /* Returns how many of the bytes given to `send` have not yet reached the terminal. */
    size_t (*unsent)(void *context);
    /* The program has ended and its last screen is sent. The callback must not close the relay. */
    void (*finished)(void *context);
    /* The keyboard modes in relay_frame have changed. This callback may be NULL. */
    void (*modes_changed)(void *context);
};

struct relay;

/* Returns whether the terminal of `target` can be bridged, and sets `error` if it cannot. */
bool relay_check(struct painter_target target, struct error *error);
/*
 * Starts `settings->program` on a pty. Of the other settings, only `term` and `backspace` are used.
 * Returns NULL, and sets `error`, if the program cannot start or relay_check would fail.
 */
struct relay *relay_open(const struct line_settings *settings, struct painter_target target,
                         struct loop *loop, struct relay_link link, struct error *error);
/* Hangs up on the program and frees `relay`, which may be NULL. */
void relay_close(struct relay *relay);

/* Takes bytes that the vintage terminal sent. */
void relay_receive(struct relay *relay, const uint8_t *bytes, size_t length);
/* Makes the relay look for more to paint. Call it when the link has sent all that it held. */
void relay_wake(struct relay *relay);
/* The pty line on which the program runs. */
struct line *relay_program(const struct relay *relay);

/*
 * The remaining functions are for a terminal in the window, whose keys and screen the caller can
 * see.
 */

/* These two return the modern terminal, and the frame of its screen that is being painted. */
const struct model *relay_modern(const struct relay *relay);
const struct frame *relay_frame(const struct relay *relay);
/* Passes each row that leaves the modern terminal's screen to `history`, which may be NULL. */
void relay_keep_history(struct relay *relay,
                        void (*history)(void *context, const char *text, size_t length),
                        void *context);
bool relay_in_block_mode(const struct relay *relay);
/* Whether codes that program the terminal's keys are on their way to it. */
bool relay_is_setting_up(const struct relay *relay);
/*
 * Whether all of relay_frame has been sent to the terminal, and no block awaits a reply or a
 * reread.
 */
bool relay_is_idle(const struct relay *relay);
/* While the relay is frozen, it takes a newer frame only to answer a block. */
void relay_freeze(struct relay *relay, bool frozen);
/* Applies an ACTION_STROKE or ACTION_PASTE to the modern terminal. */
void relay_act(struct relay *relay, struct action action);
/* Gives the program `text`, as if it were the typed part of a block. */
void relay_enter(struct relay *relay, const uint8_t *text, size_t length);
/*
 * Makes the relay answer the next block without reading it. The typing has changed at most `extent`
 * cells from the painted cursor on or, if `extent` is -1, any cell.
 */
void relay_expect_block(struct relay *relay, int extent);

#endif
