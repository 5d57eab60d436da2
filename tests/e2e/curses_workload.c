/*
 * curses_workload SEED REFRESHES FILE: edits the screen at random with curses, writes the last
 * snapshot to FILE, and waits for a hang-up.
 */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "src/check/curses_workload.h"

struct record {
    const char *path;
    long left;
};

/* After the last refresh, saves the snapshot and then its cells, as they are in memory. */
static void save_last(void *context, const struct curses_snapshot *snapshot)
{
    struct record *record = context;
    char partial[4096];

    if (--record->left)
        return;
    snprintf(partial, sizeof partial, "%s.partial", record->path);
    FILE *stream = fopen(partial, "wb");
    if (!stream)
        exit(EXIT_FAILURE);
    fwrite(snapshot, sizeof *snapshot, 1, stream);
    fwrite(snapshot->cells, sizeof *snapshot->cells,
           (size_t)snapshot->rows * (size_t)snapshot->cols, stream);
    if (fclose(stream) != 0 || rename(partial, record->path) != 0)
        exit(EXIT_FAILURE);
}

int main(int argc, char **argv)
{
    struct record record;
    long seed;

    if (argc != 4 || !number_parse(argv[1], 10, 0, INT32_MAX, &seed) ||
        !number_parse(argv[2], 10, 1, INT32_MAX, &record.left)) {
        fputs("usage: curses_workload SEED REFRESHES FILE\n", stderr);
        return EXIT_FAILURE;
    }
    record.path = argv[3];
    if (!curses_workload_run((struct curses_workload_plan){(uint64_t)seed, (int)record.left, false,
                                                           save_last, &record}))
        return EXIT_FAILURE;
    while (read(STDIN_FILENO, &seed, 1) > 0)
        continue;
    _exit(EXIT_SUCCESS);
}
