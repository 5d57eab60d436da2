#include "tests/support/shell.h"

#include <criterion/criterion.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "src/base/tmpdir.h"
#include "tests/support/skip.h"

static char scratch[] = "/tmp/vintty-test-XXXXXX";
static pid_t scratch_owner;

static void remove_scratch(void)
{
    if (getpid() == scratch_owner)
        tmpdir_remove(scratch);
}

const char *scratch_folder(void)
{
    static const char *const homes[] = {"HOME", "XDG_CONFIG_HOME", "XDG_STATE_HOME",
                                        "XDG_RUNTIME_DIR"};
    static const char *const unwanted[] = {"VINTTY_DIR", "LINES",    "COLUMNS", "COLORTERM",
                                           "NO_COLOR",   "ESCDELAY", "TMUX",    "LESS",
                                           "LANGUAGE",   "LC_CTYPE", "LC_ALL",  "TERMINFO"};

    if (scratch_owner)
        return scratch;
    cr_assert(mkdtemp(scratch) && chdir(scratch) == 0);
    scratch_owner = getpid();
    atexit(remove_scratch);
    for (size_t i = 0; i < COUNT(homes); i++)
        setenv(homes[i], scratch, 1);
    for (size_t i = 0; i < COUNT(unwanted); i++)
        unsetenv(unwanted[i]);
    setenv("LANG", "C.UTF-8", 1);
    setenv("SHELL", "/bin/sh", 1);
    setenv("SRCDIR", SOURCE_DIR, 1);
    setenv("BUILDDIR", BUILD_DIR, 1);
    setenv("VINTTY", BUILD_DIR "/vintty", 1);
    return scratch;
}

void file_write(const char *path, const void *bytes, size_t length)
{
    scratch_folder();
    FILE *stream = fopen(path, "wb");
    cr_assert(stream, "cannot create %s", path);
    cr_assert(length == 0 || fwrite(bytes, length, 1, stream) == 1);
    cr_assert(fclose(stream) == 0);
}

void file_write_text(const char *path, const char *text)
{
    file_write(path, text, strlen(text));
}

void file_read(const char *path, struct buffer *contents)
{
    char chunk[65536];

    scratch_folder();
    FILE *stream = fopen(path, "rb");
    cr_assert(stream, "cannot read %s", path);
    for (size_t length; (length = fread(chunk, 1, sizeof chunk, stream)) > 0;)
        buffer_append(contents, chunk, length);
    fclose(stream);
}

int blocking_socket(int family)
{
    int fd = socket(family, SOCK_STREAM, 0);

    fcntl(fd, F_SETFD, FD_CLOEXEC);
    return fd;
}

int exit_status(int wait_status)
{
    return WIFSIGNALED(wait_status) ? 128 + WTERMSIG(wait_status) : WEXITSTATUS(wait_status);
}

struct outcome shell(const char *format, ...)
{
    static struct buffer out, err;
    struct buffer command = {0};
    va_list values;

    scratch_folder();
    buffer_printf(&command, "rm -f .out .err; exec </dev/null >.out 2>.err; ");
    va_start(values, format);
    buffer_vprintf(&command, format, values);
    va_end(values);
    int status = system(buffer_string(&command));
    buffer_free(&command);

    buffer_truncate(&out, 0);
    buffer_truncate(&err, 0);
    file_read(".out", &out);
    file_read(".err", &err);
    return (struct outcome){exit_status(status), buffer_string(&out), buffer_string(&err),
                            out.length};
}

const char *capture_path(const char *name)
{
    static char path[PATH_MAX];

    snprintf(path, sizeof path, "%s/../shared/captures/%s", SOURCE_DIR, name);
    if (access(path, R_OK) != 0)
        skip_because("the capture %s is absent", path);
    return path;
}
