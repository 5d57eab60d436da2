#include "src/terminfo/catalog.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "models/registry.h"
#include "src/base/fail.h"
#include "src/terminfo/names.h"

#define FORCED "terminfo:"

/* The most types that one process makes from text that it was sent. */
enum { MAX_CARRIED = 32 };

struct made_type {
    struct made_type *next;
    struct model_type *type;
    char *text; /* the entry as it was given */
};

static struct made_type *made_types;
static size_t carried_count;

static const struct model_type *find_made(const char *name, const char *text)
{
    for (const struct made_type *made = made_types; made; made = made->next)
        if (strcmp(made->type->name, name) == 0 &&
            (strcmp(made->text, text) == 0 || strcmp(made->type->entry, text) == 0))
            return made->type;
    return NULL;
}

static const struct model_type *find_or_make(const char *name, const char *text,
                                             struct error *error)
{
    const struct model_type *known = find_made(name, text);
    struct model_type *type = known ? NULL : entry_type_new(name, text, error);

    if (!type)
        return known;
    struct made_type *made = xcalloc(1, sizeof *made);
    *made = (struct made_type){made_types, type, xstrdup(text)};
    made_types = made;
    return type;
}

const struct model_type *catalog_from_text(const char *name, const char *text, struct error *error)
{
    if (find_made(name, text) || carried_count++ < MAX_CARRIED)
        return find_or_make(name, text, error);
    error_set(error, "more than %d different terminfo entries were sent", MAX_CARRIED);
    return NULL;
}

void catalog_forget(void)
{
    while (made_types) {
        struct made_type *made = made_types;

        made_types = made->next;
        entry_type_free(made->type);
        free(made->text);
        free(made);
    }
    carried_count = 0;
}

const char *catalog_builtin_name(size_t index)
{
    for (size_t i = 0; i < index; i++)
        if (!builtin_terminals[i].name)
            return NULL;
    return builtin_terminals[index].name;
}

/* With `loosely`, the name may also differ in its '-', '_' and '+'. */
static const struct builtin_entry *find_terminal(const char *name, bool loosely)
{
    for (const struct builtin_entry *entry = builtin_terminals; entry->name; entry++)
        if (loosely ? name_matches(entry->name, name) : strcasecmp(entry->name, name) == 0)
            return entry;
    return NULL;
}

/* Reads an entry as ncurses finds it, under `name` as it is or in small letters. */
static bool load_installed(struct entry *entry, const char *name)
{
    char lower[ENTRY_NAME_SIZE] = "";
    struct error error;

    if (!*name || strlen(name) >= sizeof lower)
        return false;
    for (size_t i = 0; name[i]; i++)
        lower[i] = (char)tolower((uint8_t)name[i]);
    builtin_export();
    return entry_load(entry, name, NULL, &error) ||
           (strcmp(lower, name) != 0 && entry_load(entry, lower, NULL, &error));
}

char *catalog_installed_name(const char *name)
{
    struct error error;
    bool taken = registry_find(name, &error) || find_terminal(name, false);

    return xasprintf("%s%s", taken ? FORCED : "", name);
}

static const struct model_type *make_installed(const struct entry *entry, struct error *error)
{
    char *name = catalog_installed_name(entry->name);
    struct buffer text = {0};

    entry_format(entry, &text);
    const struct model_type *type = find_or_make(name, buffer_string(&text), error);
    if (!type)
        string_append(error->text, sizeof error->text,
                      "; vintty models --all lists those that work");
    buffer_free(&text);
    free(name);
    return type;
}

static void report_missing(const char *name, bool forced, struct error *error)
{
    char near[256] = "";

    if (*name)
        names_near(name, near, sizeof near);
    if (forced)
        error_set(error, "no terminfo entry '%.80s' is installed", name);
    else
        registry_find(name, error);
    for (size_t i = 0; !forced && builtin_terminals[i].name; i++)
        string_append(error->text, sizeof error->text, ", %s", builtin_terminals[i].name);
    string_append(error->text, sizeof error->text, "%s vintty models --all lists the %s",
                  forced ? ";" : ", or an installed terminfo entry;", forced ? "entries" : "rest");
    if (*near)
        string_append(error->text, sizeof error->text, "; did you mean %s?", near);
}

const struct model_type *catalog_find(const char *name, struct error *error)
{
    bool forced = strncasecmp(name, FORCED, strlen(FORCED)) == 0;
    const struct model_type *type = forced ? NULL : registry_find(name, error);
    struct entry entry;

    if (type)
        return type;
    name += forced ? strlen(FORCED) : 0;
    if ((forced || !find_terminal(name, false)) && load_installed(&entry, name)) {
        type = make_installed(&entry, error);
        entry_free(&entry);
        return type;
    }
    const struct builtin_entry *builtin = find_terminal(name, true);
    if (builtin)
        return find_or_make(builtin->name, builtin->terminfo, error);
    report_missing(name, forced, error);
    return NULL;
}

void catalog_export(const char *term)
{
    const struct builtin_entry *builtin = find_terminal(term, false);
    struct entry entry;
    struct error error;

    builtin_export();
    if (!builtin)
        return;
    if (entry_load(&entry, term, NULL, &error)) {
        entry_free(&entry);
        return;
    }
    char *folders = xasprintf("%s:%s", getenv("TERMINFO_DIRS"), builtin->compiled);
    setenv("TERMINFO_DIRS", folders, 1);
    free(folders);
}

const char *catalog_locate(const struct model_type *type, const char **name)
{
    const struct builtin_entry *builtin = find_terminal(*name, false);

    if (strncasecmp(*name, FORCED, strlen(FORCED)) == 0)
        *name += strlen(FORCED);
    if (!builtin || strcmp(builtin->name, type->name) != 0)
        return NULL;
    *name = builtin->name;
    return builtin->compiled;
}

const char *catalog_termcap(const char *term)
{
    const struct builtin_entry *entry = builtin_find(term);

    if (!entry)
        entry = find_terminal(term, false);
    return entry ? entry->termcap : NULL;
}
