#include "tests/bench/process.h"

#include <pty.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "src/base/fail.h"
#include "src/base/loop.h"

#define PATIENCE (120 * SECOND)

enum { NO_BYTE = -1 };

struct rig rig_start(const char *format, ...)
{
    struct buffer command = {0};
    struct rig rig;
    va_list values;

    buffer_printf(&command, "exec ");
    va_start(values, format);
    buffer_vprintf(&command, format, values);
    va_end(values);
    fflush(stdout);
    rig.pid = forkpty(&rig.fd, NULL, NULL, &(struct winsize){.ws_row = 40, .ws_col = 80});
    if (rig.pid == 0) {
        execl("/bin/sh", "sh", "-c", buffer_string(&command), (char *)NULL);
        _exit(127);
    }
    if (rig.pid == -1)
        die(STATUS_BROKEN, "cannot start %s", buffer_string(&command));
    buffer_free(&command);
    return rig;
}

bool rig_read(struct rig rig, int byte, int64_t duration)
{
    char bytes[65536];

    for (int64_t end = clock_now() + duration, now; (now = clock_now()) < end;) {
        if (poll(&(struct pollfd){rig.fd, POLLIN}, 1, (int)((end - now) / MILLISECOND) + 1) <= 0)
            continue;
        ssize_t length = read(rig.fd, bytes, sizeof bytes);
        if (length <= 0)
            return false;
        if (byte != NO_BYTE && memchr(bytes, byte, (size_t)length))
            return true;
    }
    return false;
}

void rig_type(struct rig rig, char key)
{
    if (write(rig.fd, &key, 1) != 1)
        die(STATUS_BROKEN, "a command under test has gone");
}

static int reap(struct rig rig)
{
    int status = 0;

    rig_read(rig, NO_BYTE, PATIENCE);
    waitpid(rig.pid, &status, 0);
    close(rig.fd);
    return status;
}

void rig_finish(struct rig rig)
{
    int status = reap(rig);

    if (!WIFEXITED(status) || (WEXITSTATUS(status) != 0 && WEXITSTATUS(status) != 128 + SIGINT))
        die(STATUS_BROKEN, "a command under test failed; ./quickstart tools installs the peers");
}

void rig_stop(struct rig rig)
{
    kill(rig.pid, SIGTERM);
    reap(rig);
}

long rig_status(struct rig rig, const char *name)
{
    char *path = xasprintf("/proc/%d/status", (int)rig.pid), line[256];
    FILE *stream = fopen(path, "r");
    long value = -1;

    while (stream && fgets(line, sizeof line, stream))
        if (strncmp(line, name, strlen(name)) == 0)
            value = strtol(line + strlen(name) + 1, NULL, 10);
    if (!stream || value == -1)
        die(STATUS_BROKEN, "%s has no %s", path, name);
    fclose(stream);
    free(path);
    return value;
}

void rig_save(const char *path, struct buffer *bytes)
{
    FILE *stream = fopen(path, "wb");

    if (!stream || fwrite(bytes->bytes, bytes->length, 1, stream) != 1 || fclose(stream) != 0)
        die(STATUS_BROKEN, "cannot write %s", path);
    buffer_free(bytes);
}

double seconds_since(int64_t start)
{
    return (double)(clock_now() - start) / (double)SECOND;
}

double rig_time(const char *command)
{
    int64_t start = clock_now();

    rig_finish(rig_start("%s", command));
    return seconds_since(start);
}

static int compare(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double median(double *values, size_t count)
{
    qsort(values, count, sizeof *values, compare);
    return values[count / 2];
}
