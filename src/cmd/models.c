/* `vintty models`: the terminals, from their own tables. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "models/registry.h"
#include "src/base/fail.h"
#include "src/cmd/dispatch.h"
#include "src/terminfo/catalog.h"
#include "src/terminfo/names.h"

static const struct flag flags[] = {
    {"all", 0, NULL, "also list every installed terminfo entry that can be used"},
    {NULL},
};

static void print_summary(const struct model_type *type)
{
    printf("%-13s %dx%d  %s", type->name, type->cols, type->rows, type->title);
    if (type->alias)
        printf(" (also %s)", type->alias);
    putchar('\n');
}

/* Only a terminal gets headings, so that each line that a pipe gets starts with a model's name. */
static void print_heading(const char *text)
{
    if (isatty(STDOUT_FILENO))
        printf("\n%s\n", text);
}

/*
 * Like print_summary, from an entry alone. Making a model_type for each entry would take
 * milliseconds.
 */
static void print_entry_summary(const char *name, const struct entry *entry, const char *note)
{
    printf("%-13s %dx%d  ", name, entry_type_cols(entry), entry_type_rows(entry));
    put_safely(entry->title, stdout);
    puts(note);
}

static void print_builtin_terminals(void)
{
    struct entry entry;
    struct error error;

    print_heading("Built in as terminfo entries, without protected fields or block mode:");
    for (const struct builtin_entry *builtin = builtin_terminals; builtin->name; builtin++) {
        if (!entry_parse(&entry, builtin->terminfo, &error))
            die(STATUS_BROKEN, "%s: %s", builtin->name, error.text);
        print_entry_summary(builtin->name, &entry, " (built-in entry)");
        entry_free(&entry);
    }
}

static void print_installed(const struct args *args)
{
    struct installed_names installed;
    struct entry entry;
    struct error error;

    if (!installed_names_read(&installed, &error))
        args_exit(args, &error);
    print_heading("Installed terminfo entries:");
    for (size_t i = 0; i < installed.count; i++) {
        if (entry_load(&entry, installed.names[i], NULL, &error) && !entry_type_refusal(&entry)) {
            char *name = catalog_installed_name(entry.name);

            print_entry_summary(name, &entry,
                                entry_type_is_ansi(&entry) ? " (by the ansi model)" : "");
            free(name);
        }
        entry_free(&entry);
    }
    installed_names_free(&installed);
}

static void print_list(const struct args *args)
{
    for (size_t i = 0; registry_at(i); i++)
        print_summary(registry_at(i));
    print_builtin_terminals();
    if (args_has(args, "all"))
        print_installed(args);
    else
        print_heading("Any installed terminfo entry can be used too; --all lists them.");
}

static void print_options(const struct model_type *type)
{
    puts("\nOptions (-o NAME=VALUE), with their defaults:");
    for (size_t i = 0; i < type->option_count; i++) {
        const struct model_option *option = &type->options[i];
        char values[OPTION_TEXT_SIZE];

        option_describe(option, values);
        printf("  %s=%s  (%s)\n      %s\n", option->name, option->initial, values, option->help);
    }
}

static void print_keys(const struct model_type *type)
{
    int name_width = 0, modern_width = 0;

    for (size_t i = 0; i < type->key_count; i++) {
        const struct model_key *key = &type->keys[i];

        name_width = max_int(name_width, (int)strlen(key->name));
        modern_width = max_int(modern_width, key->modern ? (int)strlen(key->modern) : 0);
    }
    puts("\nKeys, and the modern keys that press them:");
    for (size_t i = 0; i < type->key_count; i++) {
        const struct model_key *key = &type->keys[i];

        printf("  %-*s  %-*s  %s\n", name_width, key->name, modern_width,
               key->modern ? key->modern : "", key->help);
    }
}

static void print_lamps(const struct model_type *type)
{
    if (type->lamp_count > 0)
        puts("\nLamps:");
    for (size_t i = 0; i < type->lamp_count; i++)
        printf("  %-16s %s\n", type->lamps[i].name, type->lamps[i].help);
}

static void print_pty(const struct model_type *type)
{
    printf("\nA local command gets TERM=%s", model_default_host(type).term);
    if (type->pty_options)
        printf("\n  and the options that the entry assumes: %s", type->pty_options);
    if (type->shell_options)
        printf("\n  and these, which suit a shell: %s", type->shell_options);
    putchar('\n');
}

static int run(const struct args *args)
{
    struct error error;

    if (args->operand_count == 0) {
        print_list(args);
        return STATUS_OK;
    }
    if (args_has(args, "all"))
        args_fail(args, "all", "it lists every terminal, so it takes no model");
    const struct model_type *type = catalog_find(args->operands[0], &error);
    if (!type)
        die(STATUS_USAGE, "%s", error.text);
    print_summary(type);
    print_options(type);
    print_keys(type);
    print_lamps(type);
    print_pty(type);
    return STATUS_OK;
}

const struct command models_command = {
    .name = "models",
    .usage = "[MODEL]",
    .summary = "List the terminals, or one terminal's options, keys and lamps",
    .flags = {flags},
    .max_operands = 1,
    .run = run,
};
