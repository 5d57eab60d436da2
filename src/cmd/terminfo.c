/* `vintty terminfo`: our entries, as source for another machine. */
#include <strings.h>

#include "models/registry.h"
#include "src/base/fail.h"
#include "src/cmd/dispatch.h"
#include "src/terminfo/builtin.h"

static const struct flag flags[] = {
    {"termcap", 0, NULL, "print termcap text"},
    {NULL},
};

/* A model's name stands for the entry that its pty gets. */
static const struct builtin_entry *entry_of_model(const char *name)
{
    struct error error;
    const struct model_type *type = registry_find(name, &error);

    return type ? builtin_find(model_default_host(type).term) : NULL;
}

static const struct builtin_entry *find_entry(const char *name)
{
    char names[1024] = "";
    const struct builtin_entry *entry;

    for (entry = builtin_entries; entry->name; entry++) {
        if (strcasecmp(entry->name, name) == 0)
            return entry;
        string_append(names, sizeof names, "%s%s", *names ? ", " : "", entry->name);
    }
    entry = entry_of_model(name);
    if (!entry)
        die(STATUS_USAGE, "no entry '%s'; ours are %s", name, names);
    return entry;
}

static int run(const struct args *args)
{
    const struct builtin_entry *only = args->operand_count ? find_entry(args->operands[0]) : NULL;

    for (const struct builtin_entry *entry = builtin_entries; entry->name; entry++)
        if (!only || entry == only)
            fputs(args_has(args, "termcap") ? entry->termcap : entry->terminfo, stdout);
    return STATUS_OK;
}

const struct command terminfo_command = {
    .name = "terminfo",
    .usage = "[--termcap] [ENTRY]",
    .summary = "Print our terminfo entries, or the one for a name or model",
    .flags = {flags},
    .max_operands = 1,
    .run = run,
};
