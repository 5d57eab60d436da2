/* A terminal on the test bench: switched on afresh for each trial, with a record of its line. */
#ifndef CHECK_JIG_H
#define CHECK_JIG_H

#include "models/driver.h"

/* All zeros but for `pattern` is a jig that is switched off. */
struct jig {
    const struct model *pattern; /* has the type and the switches */
    bool framed;                 /* what is written needs the line procedure round it */
    struct model *model;
    struct driver *driver;
    struct buffer line;      /* all that reached the terminal */
    struct buffer sent, aux; /* all that it sent, unwrapped */
    struct buffer to_terminal, to_host;
};

void jig_restart(struct jig *jig);
void jig_free(struct jig *jig);
void jig_write(struct jig *jig, const void *bytes, size_t length);
void jig_write_text(struct jig *jig, const char *text);
/* Lets time pass until the terminal has sent all that it means to. */
void jig_wait(struct jig *jig);
void jig_press(struct jig *jig, size_t key);

#endif
