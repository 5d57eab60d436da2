#include "src/base/tmpdir.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

enum { MAX_OPEN_FOLDERS = 8 };

const char *tmpdir_path(void)
{
    const char *chosen = getenv("TMPDIR");

    return chosen && *chosen ? chosen : "/tmp";
}

static int remove_one(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    remove(path);
    return 0;
}

void tmpdir_remove(const char *folder)
{
    nftw(folder, remove_one, MAX_OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}
