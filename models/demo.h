/* A demonstration: a terminal wired to a small host that speaks its real protocol. */
#ifndef MODELS_DEMO_H
#define MODELS_DEMO_H

#include "models/driver.h"

/* Every scene shows this somewhere, since a small window has no bar. */
#define DEMO_KEYS "Ctrl-N next   Ctrl-P back   Ctrl-] q quit"

struct demo;

/* What one call writes goes to the terminal as one message. */
struct demo_scene {
    const char *title;
    const char *options; /* as for model_preset, or NULL */
    void (*paint)(struct demo *demo);
    /* Gets what the terminal sent. Where it is NULL, Space and Enter also go to the next scene. */
    void (*answer)(struct demo *demo, const uint8_t *text, size_t length);
};

struct demo {
    struct model *terminal;
    int memory[64]; /* the scene's own, zero at first */

    const struct demo_scene *scene;
    struct driver *driver;
    struct buffer message, to_terminal, to_host, delivered;
    bool has_message;
};

/* Starts the scene on a fresh terminal. */
struct demo *demo_new(const struct model_type *type, const struct demo_scene *scene);
void demo_free(struct demo *demo);
/*
 * Lets both ends talk until they are quiet. Call it after acting on the terminal, and at the time
 * that it returns, which may be NEVER. The clock counts from 0.
 */
int64_t demo_run(struct demo *demo, int64_t now);

/* For scenes. */
void demo_write(struct demo *demo, const void *bytes, size_t length);
void demo_printf(struct demo *demo, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
