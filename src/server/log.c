/*
 * The server and its ssh connection processes all append to one log. Each line goes out in a single
 * write, so that lines from different processes do not mix.
 */
#include "src/server/log.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "src/base/fail.h"
#include "src/base/quote.h"

enum { QUOTED_BYTES = 64, LINE_SIZE = 1024 };

static struct {
    char *path;
    pid_t owner; /* the only process that may rotate the log */
} log_file;

static int open_file(const char *path)
{
    return open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC | O_NOCTTY, S_IRUSR | S_IWUSR);
}

bool log_open(const char *path, struct error *error)
{
    int fd = open_file(path);

    if (fd < 0)
        return error_set(error, "cannot write %s: %s", path, strerror(errno));
    close(fd);
    log_file.path = xstrdup(path);
    return true;
}

void log_redirect_stderr(void)
{
    int fd = log_file.path ? open_file(log_file.path) : -1;

    if (fd < 0)
        fd = open_file("/dev/null");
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
    if (rename(log_file.path, old) == 0)
        log_redirect_stderr();
    free(old);
}

void log_note(const char *format, ...)
{
    char line[LINE_SIZE];
    time_t now = time(NULL);
    struct tm parts;
    size_t length = strftime(line, sizeof line, "%FT%TZ ", gmtime_r(&now, &parts));
    va_list values;

    va_start(values, format);
    vsnprintf(line + length, sizeof line - length, format, values);
    va_end(values);
    for (; line[length]; length++)
        if (!ascii_printable((uint8_t)line[length]))
            line[length] = '?';
    line[length++] = '\n';
    log_rotate_if_full();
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
