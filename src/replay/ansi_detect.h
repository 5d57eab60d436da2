/* Spots ANSI sequences among the bytes for a terminal that is not ANSI. */
#ifndef REPLAY_ANSI_DETECT_H
#define REPLAY_ANSI_DETECT_H

#include "models/model.h"

enum { ANSI_DETECT_LIMIT = 256 };

/* All zeros is ready for use. */
struct ansi_detect {
    uint8_t bytes[ANSI_DETECT_LIMIT]; /* the sequence so far */
    size_t length;
    char meaning[256]; /* by the reference terminal; "" if that says nothing */
    uint64_t count;

    bool complete;
    bool model_has_code; /* the terminal took its ESC for part of a code of its own */
    struct model *reference;
};

/* Takes the next byte, and what the terminal made of it. Returns whether a sequence ends there. */
bool ansi_detect_feed(struct ansi_detect *detector, uint8_t byte, enum code_kind kind);
void ansi_detect_free(struct ansi_detect *detector);

#endif
