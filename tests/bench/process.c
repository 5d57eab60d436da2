#include "tests/bench/process.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "src/base/compat.h"
#include "src/base/fail.h"
#include "src/base/loop.h"

#define WAIT_TIMEOUT (120 * SECOND)

struct process process_start(const char *format, ...)
{
    struct buffer command = {0};
    struct process process;
    va_list values;

    buffer_printf(&command, "exec ");
    va_start(values, format);
    buffer_vprintf(&command, format, values);
    va_end(values);
    fflush(stdout);
    process.pid = compat_forkpty(&process.fd, &(struct winsize){.ws_row = 40, .ws_col = 80});
    if (process.pid == 0) {
        execl("/bin/sh", "sh", "-c", buffer_string(&command), (char *)NULL);
        _exit(127);
    }
    if (process.pid == -1)
        die(STATUS_BROKEN, "cannot start %s", buffer_string(&command));
    buffer_free(&command);
    return process;
}

bool process_read(struct process process, int byte, int64_t duration)
{
    char bytes[65536];

    for (int64_t end = clock_now() + duration, now; (now = clock_now()) < end;) {
        if (poll(&(struct pollfd){process.fd, POLLIN}, 1, (int)((end - now) / MILLISECOND) + 1) <=
            0)
            continue;
        ssize_t length = read(process.fd, bytes, sizeof bytes);
        if (length <= 0)
            return false;
        if (byte != NO_BYTE && memchr(bytes, byte, (size_t)length))
            return true;
    }
    return false;
}

void process_type(struct process process, char key)
{
    if (write(process.fd, &key, 1) != 1)
        die(STATUS_BROKEN, "a command under test has gone");
}

static int reap(struct process process)
{
    int status = 0;

    process_read(process, NO_BYTE, WAIT_TIMEOUT);
    waitpid(process.pid, &status, 0);
    close(process.fd);
    return status;
}

void process_finish(struct process process)
{
    int status = reap(process);

    if (!WIFEXITED(status) || (WEXITSTATUS(status) != 0 && WEXITSTATUS(status) != 128 + SIGINT))
        die(STATUS_BROKEN, "a command under test failed; ./quickstart tools installs the peers");
}

void process_stop(struct process process)
{
    kill(process.pid, SIGTERM);
    reap(process);
}

long process_status(struct process process, const char *name)
{
    char *path = xasprintf("/proc/%d/status", (int)process.pid), line[256];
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

void process_save(const char *path, struct buffer *bytes)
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

double process_time(const char *command)
{
    int64_t start = clock_now();

    process_finish(process_start("%s", command));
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
