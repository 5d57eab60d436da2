/* A terminfo entry in memory, as ncurses read it. */
#ifndef TERMINFO_ENTRY_H
#define TERMINFO_ENTRY_H

#include "models/buffer.h"

enum capability_kind { CAPABILITY_FLAG, CAPABILITY_NUMBER, CAPABILITY_STRING };
enum { CAPABILITY_NAME_SIZE = 32 };

struct capability {
    char name[CAPABILITY_NAME_SIZE];
    enum capability_kind kind;
    int number;
    char *string;
};

struct description {
    char *name, *title;
    char *folder;                    /* that holds it, or NULL if it is installed */
    struct capability *capabilities; /* those that it has, in the order of their names */
    size_t count;
};

bool description_load(struct description *description, const char *name, const char *folder,
                      struct error *error);
void description_copy(struct description *to, const struct description *from);
void description_free(struct description *description);

/* These return NULL, NULL and -1 for what is absent. */
const struct capability *description_find(const struct description *description, const char *name);
const char *description_string(const struct description *description, const char *name);
int description_number(const struct description *description, const char *name);

/* Adds a copy of the capability, in place of any of that name. */
void description_set(struct description *description, const struct capability *capability);
void description_remove(struct description *description, const char *name);

/* Appends bytes, or a capability, in terminfo's notation. What is very long is cut. */
void description_spell_bytes(struct buffer *text, const void *bytes, size_t length);
void description_spell(struct buffer *text, const struct capability *capability);

#endif
