/* Detects ANSI sequences in the bytes sent to a terminal that is not ANSI. */
#ifndef CAPTURE_ANSI_DETECT_H
#define CAPTURE_ANSI_DETECT_H

#include "models/model.h"

/* The length of the longest sequence that can be detected. */
enum { ANSI_DETECT_LIMIT = 256 };

/* A zeroed structure is ready for use. */
struct ansi_detect {
    uint8_t bytes[ANSI_DETECT_LIMIT]; /* the sequence so far */
    size_t length;
    char meaning[256]; /* what the sequence means to the ANSI model, or "" */
    uint64_t count;    /* the number of sequences reported */

    uint64_t candidates;     /* the number of sequences that were whole, reported or not */
    bool complete;           /* `bytes` holds a whole sequence */
    bool model_has_code;     /* the model treated the ESC as part of one of its own codes */
    struct model *reference; /* the ANSI model, created when first needed */
};

/*
 * Takes the next byte from the host, and the `kind` of code that the model took it to be part of.
 * Returns true if the byte ends an ANSI sequence, which `bytes` and `meaning` then describe.
 */
bool ansi_detect_feed(struct ansi_detect *detector, uint8_t byte, enum code_kind kind);
/*
 * Takes bytes without knowing what the model made of them, and is fast. It counts only sequences
 * that could hardly be the model's own, and stops looking once it has seen enough for a hint.
 */
void ansi_detect_scan(struct ansi_detect *detector, const uint8_t *bytes, size_t length);
/* If the bytes scanned call for a hint, writes a sentence that names the cure, and returns true. */
bool ansi_detect_advise(const struct ansi_detect *detector, const struct model *model, char *advice,
                        size_t size);
void ansi_detect_free(struct ansi_detect *detector);

#endif
