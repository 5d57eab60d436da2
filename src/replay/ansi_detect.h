/* Spots ANSI sequences among the bytes for a terminal that is not ANSI. */
#ifndef REPLAY_ANSI_DETECT_H
#define REPLAY_ANSI_DETECT_H

#include "models/model.h"

enum { STRAY_LIMIT = 256 };

/* All zeros is ready for use. */
struct stray {
    uint8_t bytes[STRAY_LIMIT]; /* the sequence so far */
    size_t length;
    char meaning[256]; /* by the reference terminal; "" if that says nothing */
    uint64_t count;

    bool complete;
    bool obeyed; /* the terminal took its ESC for part of a code of its own */
    struct model *reference;
};

/* Takes the next byte, and what the terminal made of it. Returns whether a sequence ends there. */
bool stray_feed(struct stray *stray, uint8_t byte, enum code_kind kind);
void stray_free(struct stray *stray);

#endif
