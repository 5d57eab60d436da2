/* `vintty terminfo`: our entries, as source for another machine. */
#include <strings.h>

#include "models/registry.h"
#include "src/base/fail.h"
#include "src/cmd/dispatch.h"
#include "src/terminfo/catalog.h"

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
    const struct builtin_entry *const tables[] = {builtin_entries, builtin_terminals}, *entry;
    char names[1024] = "";

    for (size_t i = 0; i < COUNT(tables); i++) {
        for (entry = tables[i]; entry->name; entry++) {
            if (strcasecmp(entry->name, name) == 0)
                return entry;
            string_append(names, sizeof names, "%s%s", *names ? ", " : "", entry->name);
        }
    }
    entry = entry_of_model(name);
    if (!entry)
        die(STATUS_USAGE, "no entry '%s'; ours are %s", name, names);
    return entry;
}

static void print_entry(const struct args *args, const struct builtin_entry *entry)
{
    fputs(args_has(args, "termcap") ? entry->period_termcap : entry->terminfo, stdout);
}

static int run(const struct args *args)
{
    if (args->operand_count) {
        print_entry(args, find_entry(args->operands[0]));
        return STATUS_OK;
    }
    /*
     * builtin_terminals is left out, because tic would install those over a system's own entries.
     */
    for (const struct builtin_entry *entry = builtin_entries; entry->name; entry++)
        print_entry(args, entry);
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
