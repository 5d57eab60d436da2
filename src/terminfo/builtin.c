#include "src/terminfo/builtin.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "src/base/compat.h"
#include "src/base/fail.h"

const struct builtin_entry *builtin_find(const char *name)
{
    for (const struct builtin_entry *entry = builtin_entries; entry->name; entry++)
        if (strcmp(entry->name, name) == 0)
            return entry;
    return NULL;
}

static bool holds_entries(const char *folder)
{
    const char *name = builtin_entries[0].name;

    if (!name)
        return false;
    char *path = xasprintf("%s/%c/%s", folder, name[0], name);
    /* Where file names ignore case, as on macOS, tic writes the first letter in hexadecimal. */
    char *hex_path = xasprintf("%s/%02x/%s", folder, (unsigned)name[0], name);
    bool found = access(path, R_OK) == 0 || access(hex_path, R_OK) == 0;
    free(path);
    free(hex_path);
    return found;
}

/*
 * Returns the folder of our compiled entries. It looks near the executable first, so that it works
 * in the build tree and in an installation that has been moved.
 */
static char *find_folder(void)
{
    static const char *const candidates[] = {"terminfo", "../share/terminfo", "../../terminfo"};
    char *program = compat_program_path(), *folder = NULL;

    if (program) {
        *strrchr(program, '/') = '\0';
        for (size_t i = 0; i < COUNT(candidates) && !folder; i++) {
            char *candidate = xasprintf("%s/%s", program, candidates[i]);

            folder = holds_entries(candidate) ? realpath(candidate, NULL) : NULL;
            free(candidate);
        }
    }
    free(program);
    return folder ? folder : xstrdup(TERMINFO_DIR);
}

void builtin_export(void)
{
    const char *others = getenv("TERMINFO_DIRS");
    char *folder = find_folder();
    size_t length = strlen(folder);

    if (!others || strncmp(others, folder, length) != 0 || others[length] != ':') {
        /* An empty member of the list stands for the system's own folders. */
        char *folders = xasprintf("%s:%s", folder, others ? others : "");
        setenv("TERMINFO_DIRS", folders, 1);
        free(folders);
    }
    free(folder);
}
