/* A terminfo entry in memory: a sorted list of its capabilities, standard and extended alike. */
#ifndef TERMINFO_ENTRY_H
#define TERMINFO_ENTRY_H

#include "models/buffer.h"

enum capability_kind { CAPABILITY_FLAG, CAPABILITY_NUMBER, CAPABILITY_STRING };
enum { CAPABILITY_NAME_SIZE = 32 };
/* An entry as text is shorter than this. */
enum { ENTRY_TEXT_LIMIT = 32768 };

struct capability {
    char name[CAPABILITY_NAME_SIZE];
    enum capability_kind kind;
    int number;
    char *string;
};

struct entry {
    char *name, *title;
    char *folder;                    /* the folder that it was read from, or NULL if installed */
    struct capability *capabilities; /* those that are present, sorted by name */
    size_t count;
};

/*
 * Reads the entry `name` through ncurses. It looks in `folder` first, unless that is NULL. ncurses'
 * current terminal is left as it was.
 */
bool entry_load(struct entry *entry, const char *name, const char *folder, struct error *error);
/* Reads one entry from terminfo source that has no comments and no use=. It may be hostile. */
bool entry_parse(struct entry *entry, const char *text, struct error *error);
/* Appends the entry as terminfo source, on one line of printable ASCII. */
void entry_format(const struct entry *entry, struct buffer *text);
void entry_copy(struct entry *to, const struct entry *from);
void entry_free(struct entry *entry);

/* For an absent capability, entry_find and entry_string return NULL, and entry_number -1. */
const struct capability *entry_find(const struct entry *entry, const char *name);
const char *entry_string(const struct entry *entry, const char *name);
int entry_number(const struct entry *entry, const char *name);

/* Adds a copy of `capability`, replacing any capability of the same name. */
void entry_set(struct entry *entry, const struct capability *capability);
void entry_remove(struct entry *entry, const char *name);

/* These append bytes, or a capability, as terminfo source writes them. Long strings are cut. */
void entry_spell_bytes(struct buffer *text, const void *bytes, size_t length);
void entry_spell(struct buffer *text, const struct capability *capability);

#endif
