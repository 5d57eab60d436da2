#include "src/terminfo/near_names.h"

#include <ctype.h>
#include <string.h>

#include "models/registry.h"
#include "src/base/textfile.h"
#include "src/terminfo/catalog.h"
#include "src/terminfo/tic.h"

enum { MAX_SUGGESTED = 6, MAX_DISTANCE = 2 };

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

/* Appends every known name to `names`, one on each line, with ours first. */
static void list_names(struct buffer *names)
{
    struct error error;

    for (size_t i = 0; registry_at(i); i++)
        buffer_printf(names, "%s\n", registry_at(i)->name);
    for (size_t i = 0; catalog_builtin_name(i); i++)
        buffer_printf(names, "%s\n", catalog_builtin_name(i));
    tic_list(NULL, names, &error);
}

void near_names(const char *name, char *near, size_t size)
{
    struct buffer names = {0}, found[MAX_DISTANCE + 1] = {0}, chosen = {0};
    size_t count = 0;

    if (strlen(name) >= ENTRY_NAME_SIZE)
        return;
    list_names(&names);
    char *rest = (char *)names.bytes;
    for (const char *other; (other = textfile_next_line(&rest));) {
        if (!*other || strlen(other) >= ENTRY_NAME_SIZE)
            continue;
        int apart = distance(name, other);
        /* The start of a longer name counts as near, as "tvi" is to "tvi912". */
        if (apart > MAX_DISTANCE && strlen(name) > 2 && strncasecmp(name, other, strlen(name)) == 0)
            apart = MAX_DISTANCE;
        if (apart <= MAX_DISTANCE && (size_t)apart < strlen(name))
            buffer_printf(&found[apart], "%s\n", other);
    }
    for (int apart = 0; apart <= MAX_DISTANCE; apart++) {
        rest = (char *)found[apart].bytes;
        for (const char *other; rest && (other = textfile_next_line(&rest));) {
            if (!*other || count == MAX_SUGGESTED ||
                word_list_has(buffer_string(&chosen), other, strlen(other)))
                continue;
            buffer_printf(&chosen, "%s ", other);
            string_append(near, size, "%s%s", count++ ? ", " : "", other);
        }
        buffer_free(&found[apart]);
    }
    buffer_free(&names);
    buffer_free(&chosen);
}
