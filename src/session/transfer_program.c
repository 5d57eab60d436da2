#include "src/session/transfer_program.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "models/buffer.h"
#include "src/base/child.h"
#include "src/base/compat.h"
#include "src/base/fail.h"

enum {
    /* A small buffer keeps the program from running far ahead of a slow line. */
    SOCKET_BUFFER = 4096,
    MESSAGE_SIZE = 160,
    MESSAGE_READ = 64 << 10, /* what a pipe holds, so that one read after the exit gets it all */
    WAIT_CHECK_MS = 5
};

struct transfer_program {
    void (*changed)(void *context);
    void *context;
    pid_t pid;
    int status;
    struct watch *reader, *writer; /* on our end of the socket */
    struct watch *errors, *child;
    int far_end; /* the program's end of the socket, which holds the input that it has not read */
    struct buffer input;
    bool input_ends;
    char line[MESSAGE_SIZE];       /* the last line of standard error */
    bool line_ended;               /* the next character starts a new line */
    char diagnostic[MESSAGE_SIZE]; /* the last line of the form "program: cause" */
};

static void write_input(struct transfer_program *program)
{
    struct buffer *input = &program->input;
    int fd = program->writer->fd;
    ssize_t count = input->length > 0 ? compat_send(fd, input->bytes, input->length) : 0;

    if (count > 0)
        buffer_consume(input, (size_t)count);
    program->writer->events = input->length > 0 && (count >= 0 || errno == EAGAIN) ? POLLOUT : 0;
    if (input->length == 0 && program->input_ends)
        shutdown(fd, SHUT_WR);
}

static bool is_diagnostic(const char *line)
{
    return islower((uint8_t)line[0]) && line[strcspn(line, ": ")] == ':';
}

static void add_to_line(struct transfer_program *program, uint8_t byte)
{
    if (byte == '\r' || byte == '\n') {
        program->line_ended = true;
        if (is_diagnostic(program->line))
            memcpy(program->diagnostic, program->line, MESSAGE_SIZE);
    } else if (byte > ' ' || (byte == ' ' && !program->line_ended)) {
        if (program->line_ended)
            program->line[0] = '\0';
        program->line_ended = false;
        string_append(program->line, MESSAGE_SIZE, "%c", ascii_printable(byte) ? byte : '?');
    }
}

static void read_errors(struct transfer_program *program)
{
    uint8_t bytes[MESSAGE_READ];
    ssize_t count = read(program->errors->fd, bytes, sizeof bytes);

    if (count == 0)
        program->errors->events = 0;
    for (ssize_t i = 0; i < count; i++)
        add_to_line(program, bytes[i]);
}

/* Kills what is left of the program's process group, and reaps the program. */
static void reap(struct transfer_program *program)
{
    int status = 0;

    kill(-program->pid, SIGKILL);
    kill(program->pid, SIGKILL); /* in case it has not yet made its group */
    while (waitpid(program->pid, &status, 0) < 0 && errno == EINTR)
        continue;
    program->status = WIFSIGNALED(status) ? STATUS_SIGNAL + WTERMSIG(status) : WEXITSTATUS(status);
}

/* The program is not reaped here, so that the number of its process group stays reserved. */
static bool has_exited(const struct transfer_program *program)
{
    siginfo_t exited = {0};

    return waitid(P_PID, (id_t)program->pid, &exited, WEXITED | WNOHANG | WNOWAIT) == 0 &&
           exited.si_pid != 0;
}

static void program_ready(void *context, short revents)
{
    struct transfer_program *program = context;

    (void)revents;
    if (program->status == -1 && has_exited(program))
        reap(program);
    write_input(program);
    read_errors(program);
    program->changed(program->context);
}

static void output_ready(void *context, short revents)
{
    struct transfer_program *program = context;

    program->reader->events = 0;
    program_ready(program, revents);
}

/* Runs in the child. A session of its own keeps the program away from the user's tty. */
static _Noreturn void exec_command(const char *command, const char *directory, int data, int errors)
{
    setsid();
    if (dup2(data, STDIN_FILENO) >= 0 && dup2(data, STDOUT_FILENO) >= 0 &&
        dup2(errors, STDERR_FILENO) >= 0 && (!directory || chdir(directory) == 0)) {
        child_close_others(-1, -1);
        execl("/bin/sh", "sh", "-c", command, (char *)NULL);
    }
    dprintf(errors, "cannot start in %s: %s\n", directory ? directory : ".", strerror(errno));
    _exit(STATUS_BROKEN);
}

static struct watch *watch_fd(struct loop *loop, void (*ready)(void *context, short revents),
                              struct transfer_program *program, int fd)
{
    struct watch *watch = loop_watch(loop, ready, program);

    fd_prepare(fd);
    watch->fd = fd;
    watch->events = POLLIN;
    return watch;
}

struct transfer_program *transfer_program_start(const char *command, const char *directory,
                                                struct loop *loop, void (*changed)(void *context),
                                                void *context, struct error *error)
{
    struct transfer_program *program = xcalloc(1, sizeof *program);
    int data[2] = {-1, -1}, errors[2] = {-1, -1};

    *program = (struct transfer_program){changed, context, .pid = -1, .status = -1};
    program->child = loop_watch_signal(loop, SIGCHLD, program_ready, program);
    if (compat_socketpair(data) == 0 && compat_pipe(errors) == 0) {
        setsockopt(data[1], SOL_SOCKET, SO_SNDBUF, &(int){SOCKET_BUFFER}, sizeof(int));
        program->pid = child_fork();
    }
    if (program->pid == 0)
        exec_command(command, directory, data[1], errors[1]);
    int cause = errno;

    close(errors[1]);
    program->far_end = data[1];
    program->reader = watch_fd(loop, output_ready, program, data[0]);
    program->writer = watch_fd(loop, program_ready, program, data[0]);
    program->errors = watch_fd(loop, program_ready, program, errors[0]);
    program->writer->events = 0;
    if (program->pid > 0)
        return program;
    transfer_program_free(program);
    error_set_status(error, STATUS_BROKEN, "cannot start the transfer: %s", strerror(cause));
    return NULL;
}

void transfer_program_free(struct transfer_program *program)
{
    if (program->pid > 0 && program->status == -1)
        reap(program);
    close(program->reader->fd);
    close(program->errors->fd);
    close(program->far_end);
    loop_unwatch(program->reader);
    loop_unwatch(program->writer);
    loop_unwatch(program->errors);
    loop_unwatch(program->child);
    buffer_free(&program->input);
    free(program);
}

void transfer_program_write(struct transfer_program *program, const uint8_t *bytes, size_t length)
{
    buffer_append(&program->input, bytes, length);
    write_input(program);
}

size_t transfer_program_backlog(const struct transfer_program *program)
{
    return program->input.length;
}

void transfer_program_end_input(struct transfer_program *program)
{
    program->input_ends = true;
    write_input(program);
}

size_t transfer_program_read(struct transfer_program *program, uint8_t *bytes, size_t size)
{
    ssize_t count = read(program->reader->fd, bytes, size);

    program->reader->events = (short)(count < 0 ? POLLIN : 0);
    return count > 0 ? (size_t)count : 0;
}

size_t transfer_program_take_back(struct transfer_program *program, uint8_t *bytes, size_t size)
{
    write_input(program);
    ssize_t count = recv(program->far_end, bytes, size, MSG_DONTWAIT);

    return count > 0 ? (size_t)count : 0;
}

void transfer_program_interrupt(struct transfer_program *program)
{
    if (program->status == -1)
        kill(-program->pid, SIGTERM);
}

void transfer_program_wait(struct transfer_program *program, int64_t timeout)
{
    int64_t limit = clock_now() + timeout;

    /* The shell may die before its children, which hold standard error open until they have too. */
    while (program->status == -1 && (!has_exited(program) || program->errors->events) &&
           clock_now() < limit) {
        write_input(program);
        read_errors(program);
        poll(NULL, 0, WAIT_CHECK_MS);
    }
}

int transfer_program_status(const struct transfer_program *program)
{
    return program->status;
}

const char *transfer_program_message(const struct transfer_program *program)
{
    return program->diagnostic[0] ? program->diagnostic : program->line;
}
