/*
 * usage: census [--builtin | --sample COUNT | NAME...]
 * Runs ncurses through the terminfo model, and prints the share of entries that pass. Without
 * arguments it takes every installed entry that has a cup that is not ANSI, and is neither hardcopy
 * nor generic. It fails if too few of those pass, or if a built-in or named terminal does not.
 */
#include <stdlib.h>
#include <string.h>

#include "src/base/fail.h"
#include "src/terminfo/catalog.h"
#include "src/terminfo/names.h"
#include "tests/census/trial.h"

/* A sample may hold more than its share of the entries that fail. */
enum { WHOLE_PERCENT = 96, SAMPLE_PERCENT = 85, SAMPLE_SEED = 1 };

struct tally {
    int tried, passed;
    struct buffer failed;
};

struct census {
    struct tally text, highlights;
    bool verbose;
};

static void count(struct tally *tally, const char *name, bool passed)
{
    tally->tried++;
    tally->passed += passed;
    if (!passed)
        buffer_printf(&tally->failed, " %s", name);
}

/* `entry` is the one that ncurses will use. */
static void try_entry(struct census *census, const char *name, const struct entry *entry,
                      const char *compiled)
{
    struct error error;
    struct trial trial = {catalog_find(name, &error), compiled, .verbose = census->verbose};
    bool passed = trial.type && trial_run(trial);

    count(&census->text, name, passed);
    /* ncurses sends the cookies that end an attribute but not those that start one. */
    if (passed && entry_number(entry, "xmc") < 0 && entry_string(entry, "smso")) {
        trial.highlights = true;
        count(&census->highlights, name, trial_run(trial));
    }
    catalog_forget();
}

/* Tries each built-in terminal with its own entry, and with the installed one of the same name. */
static void try_builtin(struct census *census)
{
    struct entry entry;
    struct error error;

    for (const struct builtin_entry *builtin = builtin_terminals; builtin->name; builtin++) {
        if (!entry_parse(&entry, builtin->terminfo, &error))
            die(STATUS_BROKEN, "%s", error.text);
        try_entry(census, builtin->name, &entry, builtin->compiled);
        entry_free(&entry);
        if (entry_load(&entry, builtin->name, NULL, &error))
            try_entry(census, builtin->name, &entry, NULL);
        entry_free(&entry);
    }
}

/* The entries of our own models are left out, since they are not part of the database. */
static bool is_counted(const struct entry *entry)
{
    const char *cup = entry_string(entry, "cup");

    return cup && !strstr(cup, "\033[") && !strchr(cup, '\x9b') && !entry_find(entry, "hc") &&
           !entry_find(entry, "gn") && !builtin_find(entry->name);
}

/* With `named`, the entry must exist, and it is tried even if the census would leave it out. */
static void try_installed(struct census *census, const char *name, bool named)
{
    struct entry entry;
    struct error error;

    if (!entry_load(&entry, name, NULL, &error) && named)
        die(STATUS_USAGE, "%s", error.text);
    if (named || is_counted(&entry)) {
        char *installed = catalog_installed_name(name);

        try_entry(census, installed, &entry, NULL);
        free(installed);
    }
    entry_free(&entry);
}

/* Tries all the installed entries or, if `limit` is below INT32_MAX, a seeded choice of them. */
static void try_database(struct census *census, int limit)
{
    struct installed_names installed;
    struct error error;
    uint64_t seed = SAMPLE_SEED;

    if (!installed_names_read(&installed, &error))
        die(STATUS_BROKEN, "%s", error.text);
    for (size_t i = 0; i < installed.count && census->text.tried < limit; i++) {
        size_t chosen =
            limit == INT32_MAX ? i : i + random_below(&seed, (uint32_t)(installed.count - i));

        try_installed(census, installed.names[chosen], false);
        installed.names[chosen] = installed.names[i];
    }
    installed_names_free(&installed);
}

static void print_tally(const char *title, struct tally *tally)
{
    printf("%s: %d of %d pass (%.1f%%)\n", title, tally->passed, tally->tried,
           100.0 * tally->passed / max_int(tally->tried, 1));
    if (tally->failed.length)
        printf("  these fail:%s\n", buffer_string(&tally->failed));
    buffer_free(&tally->failed);
}

int main(int count, char **words)
{
    struct census census = {0};
    long sample;
    int percent = 100;

    builtin_export();
    if (count == 1) {
        percent = WHOLE_PERCENT;
        try_database(&census, INT32_MAX);
    } else if (strcmp(words[1], "--builtin") == 0) {
        try_builtin(&census);
    } else if (strcmp(words[1], "--sample") == 0) {
        if (count != 3 || !number_parse(words[2], 10, 1, 10000, &sample))
            die(STATUS_USAGE, "--sample takes a number from 1 to 10000");
        percent = SAMPLE_PERCENT;
        try_database(&census, (int)sample);
    } else {
        census.verbose = true;
        for (int i = 1; i < count; i++)
            try_installed(&census, words[i], true);
    }
    print_tally("text and cursor", &census.text);
    print_tally("highlights, where there are no cookies", &census.highlights);
    return census.text.tried && 100 * census.text.passed >= percent * census.text.tried
               ? STATUS_OK
               : STATUS_UNMET;
}
