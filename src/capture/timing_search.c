#include "src/capture/timing_search.h"

#include <ctype.h>
#include <dirent.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "src/base/fail.h"

enum { MAX_FILES = 10000, HEAD_SIZE = 20 << 10, OPENING_SIZE = 256, ECHOED_KEYS = 2 };

#define HEADER(name) "H 0.000000 " name " "

static const char *base_name(const char *path)
{
    const char *slash = strrchr(path, '/');

    return slash ? slash + 1 : path;
}

/* Reads the start of a file as a string, without moving its offset. */
static void read_head(int fd, char *head, size_t size)
{
    ssize_t length = pread(fd, head, size - 1, 0);

    head[length > 0 ? length : 0] = '\0';
}

/* Returns whether `head` has the line `header`, and its value is a path that ends in `name`. */
static bool header_names(const char *head, const char *header, const char *name)
{
    const char *found = strstr(head, header);

    if (!found)
        return false;
    found += strlen(header);

    char *path = xasprintf("%.*s", (int)strcspn(found, "\r\n"), found);
    bool same = strcmp(base_name(path), name) == 0;
    free(path);
    return same;
}

/*
 * Returns whether `head` starts the timing file of the log `name`, which starts with `opening`.
 * script(1) reads the clock once for each file, so their times are compared without the seconds.
 */
static bool belongs_to_log(const char *head, const char *name, const char *opening)
{
    static const char start_time[] = HEADER("START_TIME");
    const size_t to_minutes = strlen("1978-01-01 12:00");
    const char *time = head + strlen(start_time);

    return strncmp(head, start_time, strlen(start_time)) == 0 && strlen(time) >= to_minutes &&
           memmem(opening, strlen(opening), time, to_minutes) &&
           header_names(head, HEADER("OUTPUT_LOG"), name) &&
           header_names(head, HEADER("INPUT_LOG"), name);
}

static bool is_timing_file(const char *path, const char *name, const char *opening)
{
    struct stat status;
    char head[HEAD_SIZE];
    int fd = stat(path, &status) == 0 && S_ISREG(status.st_mode)
                 ? open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK)
                 : -1;

    if (fd < 0)
        return false;
    read_head(fd, head, sizeof head);
    close(fd);
    return belongs_to_log(head, name, opening);
}

char *timing_search(struct capture_file log)
{
    const char *name = base_name(log.name);
    char *prefix = xasprintf("%.*s", (int)(name - log.name), log.name), *found = NULL;
    char opening[OPENING_SIZE];
    DIR *folder = opendir(*prefix ? prefix : ".");
    const struct dirent *entry;

    read_head(log.fd, opening, sizeof opening);
    for (int i = 0; folder && !found && i < MAX_FILES && (entry = readdir(folder)); i++) {
        char *path = xasprintf("%s%s", prefix, entry->d_name);

        if (is_timing_file(path, name, opening))
            found = path;
        else
            free(path);
    }
    if (folder)
        closedir(folder);
    free(prefix);
    return found;
}

/* Returns whether `bytes` starts with ECHOED_KEYS different letters, each of them twice. */
static bool is_echoed(const uint8_t *bytes)
{
    for (size_t i = 0; i < ECHOED_KEYS; i++, bytes += 2)
        if (!isalpha(bytes[0]) || bytes[1] != bytes[0] || bytes[2] == bytes[0])
            return false;
    return true;
}

bool timing_seems_needed(const struct input *input)
{
    static const char echoed_return[] = "\r\r\n";
    const size_t keys = 2 * (size_t)ECHOED_KEYS, length = strlen(echoed_return);

    for (size_t at = keys; at + length <= input->length; at++)
        if (memcmp(input->bytes + at, echoed_return, length) == 0 &&
            is_echoed(input->bytes + at - keys))
            return true;
    return false;
}
