/*
 * A line to a local program on a pty. The line ends when that program does, even if other processes
 * still have the pty open. We keep the slave side open too, so a program that closes and reopens
 * its tty loses nothing.
 */
#include "src/line/pty.h"

#include <errno.h>
#include <fcntl.h>
#include <pwd.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#include "src/base/child.h"
#include "src/base/compat.h"
#include "src/base/fail.h"
#include "src/line/environment.h"
#include "src/line/inputrc.h"
#include "src/line/stream.h"
#include "src/line/tty.h"

enum { STATUS_NOT_EXECUTABLE = 126, STATUS_NOT_FOUND = 127 };
/*
 * The most that is read after the program has exited. It is more than any pty holds, so only the
 * output of processes that outlive the program is cut short.
 */
enum { LAST_OUTPUT_LIMIT = 256 << 10 };

struct pty {
    struct stream stream;
    int master, slave;
    int inputrc;
    pid_t pid; /* 0 before the program starts and once it has been reaped */
    int wait_status;
    struct watch *child;
};

static void hang_up(struct pty *pty)
{
    stream_detach(&pty->stream);
    if (pty->master >= 0) {
        close(pty->master);
        close(pty->slave);
    }
    pty->master = pty->slave = -1;
}

static void report_exit(struct pty *pty)
{
    struct stream *stream = &pty->stream;
    int status = pty->wait_status;

    hang_up(pty);
    if (WIFSIGNALED(status))
        stream_report(stream, LINE_EXITED, STATUS_SIGNAL + WTERMSIG(status),
                      "%s was ended by signal %d (%s)", stream->line.name, WTERMSIG(status),
                      strsignal(WTERMSIG(status)));
    else
        stream_report(stream, LINE_EXITED, WEXITSTATUS(status), "%s exited with status %d",
                      stream->line.name, WEXITSTATUS(status));
}

/*
 * The input has ended. If the program is still running, the cause is EIO from a hang-up, and
 * child_changed reports the exit status later.
 */
static void ended(struct stream *stream, int error)
{
    struct pty *pty = (struct pty *)stream;

    (void)error;
    if (pty->pid)
        hang_up(pty);
    else
        report_exit(pty);
}

static void child_changed(void *context, short revents)
{
    struct pty *pty = context;

    (void)revents;
    if (pty->pid == 0 || waitpid(pty->pid, &pty->wait_status, WNOHANG) == 0)
        return;
    pty->pid = 0;
    if (pty->master < 0) {
        report_exit(pty);
        return;
    }
    tcflow(pty->slave, TCOOFF); /* stop the output of any processes that it left running */
    stream_finish(&pty->stream, LAST_OUTPUT_LIMIT);
}

/* Whether `bytes` hold a character that makes the tty send a signal to the program. */
static bool interrupts(const struct stream *stream, const uint8_t *bytes, size_t length)
{
    static const int signals[] = {VINTR, VQUIT, VSUSP};
    struct termios modes;

    if (tcgetattr(stream->output, &modes) < 0 || !(modes.c_lflag & ISIG))
        return false;
    for (size_t i = 0; i < COUNT(signals); i++) {
        cc_t code = modes.c_cc[signals[i]];

        if (code != _POSIX_VDISABLE && memchr(bytes, code, length))
            return true;
    }
    return false;
}

/* The number of bytes that the program has yet to read, which a hang-up would discard. */
static size_t in_flight(const struct stream *stream)
{
    int count = 0;

    return ioctl(((const struct pty *)stream)->slave, FIONREAD, &count) == 0 ? (size_t)count : 0;
}

/* A pty carries no break, so we do what a serial driver would on seeing one. */
static void event(struct stream *stream, enum line_event kind)
{
    struct termios modes;

    if (kind != LINE_BREAK || tcgetattr(stream->output, &modes) < 0 || (modes.c_iflag & IGNBRK))
        return;
    pid_t group = tcgetpgrp(stream->output);
    if (!(modes.c_iflag & BRKINT))
        stream_queue(stream, (const uint8_t[]){ASCII_NUL}, 1);
    else if (group > 1)
        kill(-group, SIGINT);
}

static void release(struct stream *stream)
{
    struct pty *pty = (struct pty *)stream;

    hang_up(pty);
    if (pty->pid)
        waitpid(pty->pid, NULL, WNOHANG);
    if (pty->inputrc >= 0)
        close(pty->inputrc);
    loop_unwatch(pty->child);
}

static bool open_pair(struct pty *pty, struct error *error)
{
    const struct line_settings *settings = &pty->stream.settings;
    struct winsize size = {.ws_row = (unsigned short)settings->rows,
                           .ws_col = (unsigned short)settings->cols};
    struct termios modes;

    if (compat_openpty(&pty->master, &pty->slave, &size) < 0 || tcgetattr(pty->slave, &modes) < 0)
        return error_set_status(error, STATUS_BROKEN, "cannot get a pty: %s; is /dev/pts mounted?",
                                strerror(errno));
    if (settings->raw)
        tty_make_raw(&modes);
    else
        tty_fit_terminal(&modes, settings);
    /* Programs use the speed to work out padding and to choose how to redraw. */
    if (settings->baud)
        tty_set_speed(&modes, settings->baud);
    tcsetattr(pty->slave, TCSANOW, &modes);
    fd_prepare(pty->master);
    fcntl(pty->slave, F_SETFD, FD_CLOEXEC);
    return true;
}

/* Runs in the child. If the program cannot be executed, writes errno to `error_fd` and exits. */
static _Noreturn void exec_program(const struct pty *pty, char *const *program, int error_fd)
{
    /* If we were started without standard descriptors, the pty may have taken their numbers. */
    error_fd = fcntl(error_fd, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    fcntl(pty->slave, F_SETFD, 0);
    environment_prepare(&pty->stream.settings);
    inputrc_export(pty->inputrc, pty->stream.settings.host.erase);
    if (compat_login_tty(pty->slave) == 0) {
        child_close_others(error_fd, -1);
        execvp(program[0], program);
    }
    int error = errno;
    _exit(write(error_fd, &error, sizeof error) < 0 ? STATUS_BROKEN : STATUS_NOT_FOUND);
}

static bool is_on_path(const char *name)
{
    bool found = false;

    for (const char *rest = getenv("PATH"); rest && !found;) {
        int length = (int)strcspn(rest, ":");
        char *path = xasprintf("%.*s%s%s", length, rest, length ? "/" : "", name);

        found = access(path, F_OK) == 0;
        free(path);
        rest = rest[length] ? rest + length + 1 : NULL;
    }
    return found;
}

/* Sets `error` for an execvp of `name` that failed with the error number `cause`. */
static bool exec_failed(const char *name, int cause, struct error *error)
{
    /* execvp also gives EACCES when a folder on the PATH is closed to us. */
    if (cause == ENOENT || cause == ENOTDIR ||
        (cause == EACCES && !strchr(name, '/') && !is_on_path(name)))
        return error_set_status(error, STATUS_NOT_FOUND,
                                "%s: command not found; check its name and PATH", name);
    return error_set_status(error, STATUS_NOT_EXECUTABLE,
                            "cannot run %s: %s; name an executable file", name, strerror(cause));
}

static bool fork_failed(const char *name, int cause, struct error *error)
{
    return error_set_status(error, STATUS_BROKEN, "cannot start %s: %s", name, strerror(cause));
}

/* Starts the program. The child writes errno to a close-on-exec pipe if its exec fails. */
static bool start(struct pty *pty, char *const *program, struct error *error)
{
    int ends[2];

    if (!pty->stream.settings.raw)
        pty->inputrc = inputrc_open();
    if (compat_pipe(ends) < 0)
        return fork_failed(program[0], errno, error);
    pid_t pid = child_fork();
    int cause = pid < 0 ? errno : 0;

    if (pid == 0)
        exec_program(pty, program, ends[1]);
    close(ends[1]);
    while (read(ends[0], &cause, sizeof cause) < 0 && errno == EINTR)
        continue;
    close(ends[0]);
    if (pid < 0)
        return fork_failed(program[0], cause, error);
    if (cause) {
        waitpid(pid, NULL, 0);
        return exec_failed(program[0], cause, error);
    }
    pty->pid = pid;
    return true;
}

static char *user_shell(void)
{
    static char fallback[] = "/bin/sh";
    char *shell = getenv("SHELL");

    if (shell && *shell)
        return shell;
    const struct passwd *user = getpwuid(getuid());
    return user && *user->pw_shell ? user->pw_shell : fallback;
}

struct line *pty_open(const struct line_settings *settings, struct loop *loop,
                      struct line_sink sink, struct error *error)
{
    static const struct stream_kind kind = {.size = sizeof(struct pty),
                                            .ended = ended,
                                            .release = release,
                                            .interrupts = interrupts,
                                            .in_flight = in_flight,
                                            .event = event};
    struct pty *pty = stream_new(&kind, settings, loop, sink);
    struct line *line = &pty->stream.line;
    char *const *program = settings->program;
    char *shell[2] = {NULL};

    if (!program || !program[0]) {
        shell[0] = user_shell();
        program = shell;
    }
    const char *slash = strrchr(program[0], '/');
    snprintf(line->name, sizeof line->name, "%s", slash ? slash + 1 : program[0]);
    pty->child = loop_watch_signal(loop, SIGCHLD, child_changed, pty);
    pty->master = pty->slave = pty->inputrc = -1;
    if (!open_pair(pty, error) || !start(pty, program, error)) {
        line_close(line);
        return NULL;
    }
    stream_attach(&pty->stream, pty->master, pty->master);
    return line;
}
