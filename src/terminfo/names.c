#include "src/terminfo/names.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "models/registry.h"
#include "src/base/fail.h"
#include "src/base/textfile.h"
#include "src/terminfo/catalog.h"
#include "src/terminfo/tic.h"

enum { MAX_SUGGESTED = 6, MAX_DISTANCE = 2 };

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

bool installed_names_read(struct installed_names *installed, struct error *error)
{
    size_t count = 0;

    *installed = (struct installed_names){0};
    builtin_export();
    if (!tic_list(NULL, &installed->text, error))
        return false;
    const char **names = xcalloc(installed->text.length + 1, sizeof *names);
    for (char *rest = (char *)installed->text.bytes;
         rest && (names[count] = textfile_next_line(&rest));)
        count += *names[count] != '\0';
    qsort((void *)names, count, sizeof *names, compare_names);
    for (size_t i = 0; i < count; i++)
        if (i == 0 || strcmp(names[i], names[installed->count - 1]) != 0)
            names[installed->count++] = names[i];
    installed->names = names;
    return true;
}

void installed_names_free(struct installed_names *installed)
{
    free((void *)installed->names);
    buffer_free(&installed->text);
}

static bool same_letter(char a, char b)
{
    return tolower((uint8_t)a) == tolower((uint8_t)b);
}

/*
 * Counts the characters that must be added, dropped, changed or exchanged with a neighbour to make
 * `a` into `b`. Both are shorter than ENTRY_NAME_SIZE.
 */
static int distance(const char *a, const char *b)
{
    int costs[ENTRY_NAME_SIZE][ENTRY_NAME_SIZE];
    int rows = (int)strlen(a), cols = (int)strlen(b);

    for (int i = 0; i <= rows; i++) {
        for (int j = 0; j <= cols; j++) {
            int cost = i + j;

            if (i && j)
                cost = min_int(min_int(costs[i - 1][j], costs[i][j - 1]) + 1,
                               costs[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                cost = min_int(cost, costs[i - 2][j - 2] + 1);
            costs[i][j] = cost;
        }
    }
    return costs[rows][cols];
}

/* Returns the name at `index` among all that -m takes, with ours first; or NULL past the end. */
static const char *name_at(const struct installed_names *installed, size_t index)
{
    for (size_t i = 0; registry_at(i); i++)
        if (index-- == 0)
            return registry_at(i)->name;
    for (size_t i = 0; builtin_terminals[i].name; i++)
        if (index-- == 0)
            return builtin_terminals[i].name;
    return index < installed->count ? installed->names[index] : NULL;
}

/* The start of a longer name counts as near, as "tvi" is to "tvi912". */
static int nearness(const char *typed, const char *name)
{
    if (strlen(typed) >= ENTRY_NAME_SIZE || strlen(name) >= ENTRY_NAME_SIZE)
        return INT_MAX;
    if (strlen(typed) > MAX_DISTANCE && strncasecmp(typed, name, strlen(typed)) == 0)
        return min_int(distance(typed, name), MAX_DISTANCE);
    return distance(typed, name);
}

void names_near(const char *name, char *near, size_t size)
{
    struct installed_names installed;
    struct buffer chosen = {0};
    struct error error;
    size_t count = 0;
    const char *other;

    installed_names_read(&installed, &error);
    for (int apart = 0; apart <= MAX_DISTANCE && (size_t)apart < strlen(name); apart++) {
        for (size_t i = 0; count < MAX_SUGGESTED && (other = name_at(&installed, i)); i++) {
            if (nearness(name, other) != apart ||
                word_list_has(buffer_string(&chosen), other, strlen(other)))
                continue;
            buffer_printf(&chosen, "%s ", other);
            string_append(near, size, "%s%s", count++ ? ", " : "", other);
        }
    }
    installed_names_free(&installed);
    buffer_free(&chosen);
}
