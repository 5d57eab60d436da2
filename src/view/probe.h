/*
 * Finds out whether and how the outer terminal shows pixels. It appends its questions to `output`,
 * and is given the replies whenever they come. It never waits for them.
 */
#ifndef VIEW_PROBE_H
#define VIEW_PROBE_H

#include "src/picture/overlay.h"
#include "src/view/curses.h"
#include "src/view/view.h"

struct pixel_size {
    int width, height;
};

/* A structure of all zeros is a probe that has asked nothing. */
struct probe {
    bool has_asked, has_asked_kitty;
    int unanswered; /* each group of questions ends with DA1, and counts until that is answered */
    int answered;   /* groups of questions, counted only as far as probe_is_responsive needs */
    size_t unpaced; /* the bytes of pixels that have been sent since probe_pace last asked */
    enum { PROBE_UNNAMED, PROBE_XTERM, PROBE_MULTIPLEXER, PROBE_OTHER } name;
    bool has_sixel, has_kitty;
    enum { REGISTERS_UNKNOWN, REGISTERS_ASKED, REGISTERS_RAISED } registers;
    int colours;                   /* the number of sixel colour registers, or 0 */
    struct pixel_size cell, whole; /* as the terminal has reported them, or 0 */
};

/* Asks what has not been asked yet, and is of use for `graphics`. */
void probe_ask(struct probe *probe, const struct outer_terminal *outer, enum graphics graphics,
               struct buffer *output);
void probe_take_reply(struct probe *probe, const struct outer_terminal *outer, const char *reply);
/* Asks for the size of a cell again, if the terminal has reported it before. */
void probe_resized(struct probe *probe, struct buffer *output);
/*
 * Notes that `length` bytes of pixels have been added to `output`, and now and then adds a
 * question. Its answer shows that the terminal has drawn them, however much ssh has buffered on the
 * way.
 */
void probe_pace(struct probe *probe, size_t length, struct buffer *output);
/* Whether the terminal has answered more than once, and so can be expected to go on. */
bool probe_is_responsive(const struct probe *probe);
/* Whether the terminal has so many pixels still to draw that no more should be sent. */
bool probe_is_behind(const struct probe *probe);
/* Undoes what probe_ask has changed in the terminal. */
void probe_restore(struct probe *probe, struct buffer *output);
/* Returns the way to show pixels, by what is known so far. Its protocol may be PROTOCOL_NONE. */
struct pixel_terminal probe_result(const struct probe *probe, const struct outer_terminal *outer,
                                   enum graphics graphics);

#endif
