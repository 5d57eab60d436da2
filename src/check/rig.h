/* A terminal on the test bench: switched on afresh for each trial, with a record of its line. */
#ifndef CHECK_RIG_H
#define CHECK_RIG_H

#include "models/driver.h"

/* All zeros but for `pattern` is a rig that is switched off. */
struct rig {
    const struct model *pattern; /* has the type and the switches */
    bool framed;                 /* what is written needs the line procedure round it */
    struct model *model;
    struct driver *driver;
    struct buffer line;      /* all that reached the terminal */
    struct buffer sent, aux; /* all that it sent, unwrapped */
    struct buffer to_terminal, to_host;
};

/* A new terminal that is set as the pattern is. */
struct model *rig_clone(const struct model *pattern);
void rig_restart(struct rig *rig);
void rig_free(struct rig *rig);
void rig_write(struct rig *rig, const void *bytes, size_t length);
void rig_write_text(struct rig *rig, const char *text);
/* Lets time pass until the terminal has sent all that it means to. */
void rig_wait(struct rig *rig);
void rig_press(struct rig *rig, size_t key);

#endif
