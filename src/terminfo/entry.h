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

struct entry {
    char *name, *title;
    char *folder;                    /* that holds it, or NULL if it is installed */
    struct capability *capabilities; /* those that it has, in the order of their names */
    size_t count;
};

bool entry_load(struct entry *entry, const char *name, const char *folder, struct error *error);
void entry_copy(struct entry *to, const struct entry *from);
void entry_free(struct entry *entry);

/* These return NULL, NULL and -1 for what is absent. */
const struct capability *entry_find(const struct entry *entry, const char *name);
const char *entry_string(const struct entry *entry, const char *name);
int entry_number(const struct entry *entry, const char *name);

/* Adds a copy of the capability, in place of any of that name. */
void entry_set(struct entry *entry, const struct capability *capability);
void entry_remove(struct entry *entry, const char *name);

/* Appends bytes, or a capability, in terminfo's notation. What is very long is cut. */
void entry_spell_bytes(struct buffer *text, const void *bytes, size_t length);
void entry_spell(struct buffer *text, const struct capability *capability);

#endif
