/*
 * Entries are read through ncurses, because programs must see the same entry that we do. The
 * unibilium library (2.1) does not: it refuses a compiled entry of over 4096 bytes, ignores the
 * "hex:" form of $TERMINFO, and does not take an empty member of $TERMINFO_DIRS for the system's
 * folders. ncurses has no function that lists extended capabilities, so their names come from the
 * TERMTYPE that <term.h> declares as the start of every TERMINAL.
 */
#include "src/terminfo/entry.h"

#include <curses.h>
#include <stdlib.h>
#include <string.h>
#include <term.h>

#include "src/base/fail.h"

enum { MAX_SPELLED_BYTES = 400 };

/* Returns the index of the capability `name`, or the index at which it would be inserted. */
static size_t index_of(const struct entry *entry, const char *name)
{
    size_t low = 0, high = entry->count;

    while (low < high) {
        size_t middle = (low + high) / 2;

        if (strcmp(entry->capabilities[middle].name, name) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const struct capability *entry_find(const struct entry *entry, const char *name)
{
    size_t index = index_of(entry, name);

    if (index == entry->count || strcmp(entry->capabilities[index].name, name) != 0)
        return NULL;
    return &entry->capabilities[index];
}

const char *entry_string(const struct entry *entry, const char *name)
{
    const struct capability *capability = entry_find(entry, name);

    return capability ? capability->string : NULL;
}

int entry_number(const struct entry *entry, const char *name)
{
    const struct capability *capability = entry_find(entry, name);

    return capability && capability->kind == CAPABILITY_NUMBER ? capability->number : -1;
}

void entry_remove(struct entry *entry, const char *name)
{
    if (!entry_find(entry, name))
        return;
    size_t index = index_of(entry, name);
    struct capability *capability = &entry->capabilities[index];

    free(capability->string);
    memmove(capability, capability + 1, (--entry->count - index) * sizeof *capability);
}

void entry_set(struct entry *entry, const struct capability *capability)
{
    struct capability copy = *capability;

    copy.string = copy.string ? xstrdup(copy.string) : NULL;
    entry_remove(entry, copy.name);
    size_t index = index_of(entry, copy.name);
    struct capability *all = xreallocarray(entry->capabilities, entry->count + 1, sizeof copy);

    memmove(all + index + 1, all + index, (entry->count++ - index) * sizeof copy);
    all[index] = copy;
    entry->capabilities = all;
}

/* Copies the capability `name` from ncurses' current terminal, if that has it. */
static void add_capability(struct entry *entry, const char *name, enum capability_kind kind)
{
    struct capability capability = {.kind = kind};
    bool present;

    snprintf(capability.name, sizeof capability.name, "%s", name);
    if (kind == CAPABILITY_FLAG) {
        present = tigetflag(name) > 0;
    } else if (kind == CAPABILITY_NUMBER) {
        capability.number = tigetnum(name);
        present = capability.number >= 0;
    } else {
        capability.string = tigetstr(name);
        present = capability.string && (intptr_t)capability.string != -1;
    }
    if (present)
        entry_set(entry, &capability);
}

/*
 * Whether `name` is only one of a boolean, a number and a string. A damaged file can give an
 * extended capability a standard name of another kind, which callers would then misread.
 */
static bool has_one_kind(const char *name)
{
    return (tigetflag(name) != -1) + (tigetnum(name) != -2) + ((intptr_t)tigetstr(name) != -1) == 1;
}

static void add_all_capabilities(struct entry *entry, const TERMTYPE *stored)
{
    const char *const *standard[] = {boolnames, numnames, strnames};
    const int extended[] = {stored->ext_Booleans, stored->ext_Numbers, stored->ext_Strings};
    char **extended_name = stored->ext_Names;

    for (enum capability_kind kind = CAPABILITY_FLAG; kind <= CAPABILITY_STRING; kind++) {
        for (const char *const *name = standard[kind]; *name; name++)
            add_capability(entry, *name, kind);
        for (int i = 0; i < extended[kind]; i++, extended_name++)
            if (has_one_kind(*extended_name))
                add_capability(entry, *extended_name, kind);
    }
}

static bool read_entry(struct entry *entry, const char *name)
{
    TERMINAL *previous = set_curterm(NULL);
    int status;

    /* setupterm reports failure for a hard-copy terminal, but loads its entry anyway. */
    setupterm(name, -1, &status);
    bool found = cur_term != NULL;
    if (found) {
        const TERMTYPE *stored = (const TERMTYPE *)cur_term;
        const char *bar = strrchr(stored->term_names, '|');

        entry->name = xstrdup(name);
        entry->title = xstrdup(bar ? bar + 1 : stored->term_names);
        add_all_capabilities(entry, stored);
        del_curterm(cur_term);
    }
    set_curterm(previous);
    return found;
}

/*
 * Sets an environment variable, or unsets it if `value` is NULL. Returns a copy of the old value.
 */
static char *swap_variable(const char *name, const char *value)
{
    char *old = getenv(name) ? xstrdup(getenv(name)) : NULL;

    if (value)
        setenv(name, value, 1);
    else
        unsetenv(name);
    return old;
}

bool entry_load(struct entry *entry, const char *name, const char *folder, struct error *error)
{
    /* ncurses would let $CC change the command character, and $LINES and $COLUMNS the size. */
    char *usual_cc = swap_variable("CC", NULL);
    char *usual_folder = folder ? swap_variable("TERMINFO", folder) : NULL;

    *entry = (struct entry){0};
    use_env(FALSE);
    bool found = read_entry(entry, name);
    use_env(TRUE);
    free(swap_variable("CC", usual_cc));
    if (folder)
        free(swap_variable("TERMINFO", usual_folder));
    free(usual_cc);
    free(usual_folder);

    if (!found)
        return error_set(error,
                         "ncurses has no usable entry named '%s'; toe -a lists those that are "
                         "installed, and --file takes source",
                         name);
    entry->folder = folder ? xstrdup(folder) : NULL;
    return true;
}

void entry_copy(struct entry *to, const struct entry *from)
{
    *to = (struct entry){.name = xstrdup(from->name),
                         .title = xstrdup(from->title),
                         .folder = from->folder ? xstrdup(from->folder) : NULL};
    for (size_t i = 0; i < from->count; i++)
        entry_set(to, &from->capabilities[i]);
}

void entry_free(struct entry *entry)
{
    for (size_t i = 0; i < entry->count; i++)
        free(entry->capabilities[i].string);
    free(entry->capabilities);
    free(entry->name);
    free(entry->title);
    free(entry->folder);
    *entry = (struct entry){0};
}

void entry_spell_bytes(struct buffer *text, const void *bytes, size_t length)
{
    static const char special[] = "\033\r\n\\,^ ", letters[] = "Ern\\,^s";

    for (size_t i = 0; i < min_size(length, MAX_SPELLED_BYTES); i++) {
        uint8_t byte = ((const uint8_t *)bytes)[i];
        const char *found = byte ? strchr(special, byte) : NULL;

        if (found)
            buffer_printf(text, "\\%c", letters[found - special]);
        else if (byte && byte < ' ')
            buffer_printf(text, "^%c", byte + '@');
        else
            buffer_printf(text, ascii_printable(byte) ? "%c" : "\\%03o", byte);
    }
    if (length > MAX_SPELLED_BYTES)
        buffer_printf(text, "...");
}

void entry_spell(struct buffer *text, const struct capability *capability)
{
    buffer_printf(text, "%s", capability->name);
    if (capability->kind == CAPABILITY_NUMBER)
        buffer_printf(text, "#%d", capability->number);
    if (capability->kind == CAPABILITY_STRING) {
        buffer_append_byte(text, '=');
        entry_spell_bytes(text, capability->string, strlen(capability->string));
    }
}
