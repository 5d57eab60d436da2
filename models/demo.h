/* A demonstration: a terminal wired to a small host that speaks its real protocol. */
#ifndef MODELS_DEMO_H
#define MODELS_DEMO_H

#include "models/loopback.h"

/* Every scene shows this text somewhere, because a small window has no status bar. */
#define DEMO_KEYS "Ctrl-N next   Ctrl-P back   Ctrl-] q quit"

struct demo;

/* One page of a demonstration. All that one call of `paint` or `answer` writes is one message. */
struct demo_scene {
    const char *title;
    const char *options; /* settings for model_preset, or NULL */
    /* Writes the first screen. */
    void (*paint)(struct demo *demo);
    /* Answers a message from the terminal. If NULL, Space and Enter also go to the next scene. */
    void (*answer)(struct demo *demo, const uint8_t *text, size_t length);
};

struct demo {
    struct model *terminal;
    int memory[64]; /* for the scene's own state; zero at first */

    const struct demo_scene *scene;
    struct loopback *loopback; /* owns `terminal` */
    struct buffer message;     /* what the scene has written and the driver has not yet taken */
    bool has_message;          /* `message` is to be sent, even if it is empty */
    struct buffer delivered;   /* messages from the terminal that the scene has not yet answered */
};

/* Starts the scene on a fresh terminal. */
struct demo *demo_new(const struct model_type *type, const struct demo_scene *scene);
void demo_free(struct demo *demo);
/*
 * Moves the clock, which counts from 0, on to `now`, and passes messages both ways until there are
 * no more. Returns the time at which to call it again, or NEVER. Call it also after each action on
 * the terminal.
 */
int64_t demo_run(struct demo *demo, int64_t now);

/* A scene calls these to add text to its next message. */
void demo_write(struct demo *demo, const void *bytes, size_t length);
void demo_printf(struct demo *demo, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
