/*
 * The server and its ssh connection processes all append to one log. Each line goes out in a single
 * write, so that lines from different processes do not mix.
 */
#include "src/server/log.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "src/base/fail.h"
#include "src/base/quote.h"

#define TIME_FORMAT "%Y-%m-%dT%H:%M:%SZ "

enum { QUOTED_BYTES = 64, LINE_SIZE = 1024 };

static struct {
    char *path;
    int fd; /* from log_open until log_redirect_stderr, so that a FIFO's reader sees no end; or -1
             */
    pid_t owner; /* the only process that may rotate the log */
} log_file = {.fd = -1};

/* A FIFO is opened for reading too, so that it need not have a reader yet. */
static int open_file(const char *path)
{
    struct stat status;
    int access_mode = stat(path, &status) == 0 && S_ISFIFO(status.st_mode) ? O_RDWR : O_WRONLY;

    return open(path, access_mode | O_CREAT | O_APPEND | O_CLOEXEC | O_NOCTTY | O_NONBLOCK,
                S_IRUSR | S_IWUSR);
}

enum log_contents log_inspect(const char *path)
{
    char line[LINE_SIZE];
    struct stat status;
    FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "r") : NULL;
    enum log_contents contents = LOG_NOTHING;

    if (!file)
        return contents;
    if (fgets(line, sizeof line, file))
        contents = strptime(line, TIME_FORMAT, &(struct tm){0}) ? LOG_EVENTS : LOG_OTHER_TEXT;
    fclose(file);
    return contents;
}

bool log_open(const char *path, struct error *error)
{
    log_file.fd = open_file(path);
    if (log_file.fd < 0)
        return error_set(error, "cannot write %s: %s", path, strerror(errno));
    log_file.path = xstrdup(path);
    return true;
}

void log_redirect_stderr(void)
{
    int fd = log_file.fd >= 0 ? log_file.fd : open_file("/dev/null");

    log_file.fd = -1;
    dup2(fd, STDERR_FILENO);
    close(fd);
    log_file.owner = getpid();
}

void log_rotate_if_full(void)
{
    struct stat status;

    if (!log_file.path || log_file.owner != getpid() || lstat(log_file.path, &status) < 0 ||
        !S_ISREG(status.st_mode) || status.st_size < LOG_LIMIT)
        return;
    char *old = xasprintf("%s.old", log_file.path);
    if (rename(log_file.path, old) == 0) {
        log_file.fd = open_file(log_file.path);
        log_redirect_stderr();
    }
    free(old);
}

void log_note(const char *format, ...)
{
    char line[LINE_SIZE];
    time_t now = time(NULL);
    struct tm parts;
    size_t length = strftime(line, sizeof line, TIME_FORMAT, gmtime_r(&now, &parts));
    va_list values;

    va_start(values, format);
    vsnprintf(line + length, sizeof line - length, format, values);
    va_end(values);
    for (; line[length]; length++)
        if (!ascii_printable((uint8_t)line[length]))
            line[length] = '?';
    line[length++] = '\n';
    log_rotate_if_full();
    if (poll(&(struct pollfd){STDERR_FILENO, POLLOUT}, 1, 0) == 0)
        return;
    ssize_t ignored = write(STDERR_FILENO, line, length);
    (void)ignored;
}

const char *log_quote(const char *text, char quoted[LOG_QUOTE_SIZE])
{
    struct buffer buffer = {0};
    size_t length = text ? strnlen(text, QUOTED_BYTES) : 0;

    quote_bytes(&buffer, (const uint8_t *)text, length);
    snprintf(quoted, LOG_QUOTE_SIZE, "%s%s", buffer_string(&buffer),
             text && text[length] ? "..." : "");
    buffer_free(&buffer);
    return quoted;
}
