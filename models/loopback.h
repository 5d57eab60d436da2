/* A private copy of the far terminal, behind its own line procedure and on its own clock. */
#ifndef MODELS_LOOPBACK_H
#define MODELS_LOOPBACK_H

#include "models/driver.h"

struct shadow {
    struct model *model;
    struct driver *driver;
    struct buffer to_terminal, to_host;
    struct buffer heard; /* what the driver delivered since the last write or action */
    struct frame frame;
    int64_t now;
};

struct shadow *shadow_new(const struct model *terminal);
void shadow_free(struct shadow *shadow);
void shadow_write(struct shadow *shadow, const uint8_t *text, size_t length);
void shadow_act(struct shadow *shadow, struct action action);
/* Good until the next call. */
const struct frame *shadow_frame(struct shadow *shadow);

#endif
