/* `vintty serve`: a session with no window of its own. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "src/base/child.h"
#include "src/base/fail.h"
#include "src/cmd/dispatch.h"
#include "src/cmd/ssh_flags.h"
#include "src/server/log.h"
#include "src/server/server.h"
#include "src/server/socket_dir.h"
#include "src/ssh/listener.h"

/* How long the windows are given to take their last screen. */
#define TIME_TO_PART (2 * SECOND)

enum { IN_FOREGROUND = -1 };

struct server {
    struct loop *loop;
    struct session *session;
    struct server *server;
    struct ssh_listener *ssh_listener; /* or NULL */
    enum line_state line_state;
    bool over;
    struct exit_message exit_message;
};

static void PRINTF_LIKE(3, 4) finish(struct server *server, int status, const char *format, ...)
{
    va_list values;

    if (server->over)
        return;
    server->over = true;
    server->exit_message.status = status;
    va_start(values, format);
    vsnprintf(server->exit_message.text, sizeof server->exit_message.text, format, values);
    va_end(values);
}

static void session_changed(void *context)
{
    struct server *server = context;
    const struct line *line = session_line(server->session);

    if (line->state == LINE_EXITED)
        finish(server, line->status, "ended: %s", line->note);
    else if (line->state != server->line_state)
        log_note("line: %s", line->state == LINE_UP ? "connected" : line->note);
    server->line_state = line->state;
    server_changed(server->server);
}

static void session_warned(void *context, const char *text)
{
    log_note("%s", text);
    server_notify(((struct server *)context)->server, text);
}

static void stop(void *context, short revents)
{
    (void)revents;
    finish(context, STATUS_OK, "stopped");
}

/* What nohup or a shell has set to be ignored stays so. */
static void watch_signals(struct server *server)
{
    static const int from_tty[] = {SIGHUP, SIGINT, SIGQUIT};
    struct sigaction old;

    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    loop_watch_signal(server->loop, SIGTERM, stop, server);
    for (size_t i = 0; i < COUNT(from_tty); i++)
        if (sigaction(from_tty[i], NULL, &old) == 0 && old.sa_handler != SIG_IGN)
            loop_watch_signal(server->loop, from_tty[i], stop, server);
}

/* A background session that has nowhere to keep a log runs without one. */
static void open_journal(const struct args *args, bool in_background)
{
    struct error error;

    if (args_has(args, "log")) {
        if (!log_open(args_value(args, "log"), &error))
            args_fail(args, "log", "%s", error.text);
    } else if (in_background) {
        char *name = xasprintf("%s.log", args->operands[0]),
             *path = socket_dir_state_file(name, &error);

        if ((!path || !log_open(path, &error)) && args_has(args, "ssh"))
            warn_user("no log is kept: %s", error.text);
        free(name);
        free(path);
    }
}

static struct ssh_listener *open_ssh_listener(const struct args *args, struct loop *loop)
{
    struct ssh_listener_settings settings;
    struct error error;

    if (!ssh_flags_read(args, args->operands[0], &settings))
        return NULL;
    struct ssh_listener *listener = ssh_listener_open(&settings, loop, &error);
    if (!listener)
        args_exit(args, &error);
    return listener;
}

static void start(struct server *server, const struct args *args, bool in_background)
{
    struct model *model = session_new_model(args, args_model_type(args));
    struct error error;

    server->loop = loop_new();
    watch_signals(server);
    int listening = socket_dir_claim(args->operands[0], &error);
    if (listening < 0)
        args_exit(args, &error);
    die_cleanup(socket_dir_release);
    server->ssh_listener = open_ssh_listener(args, server->loop);
    open_journal(args, in_background);
    server->session = session_open(
        args, model, server->loop,
        (struct session_observer){server, .changed = session_changed, .warn = session_warned});
    server->line_state = session_line(server->session)->state;
    server->server = server_open(listening, server->session, line_is_remote(args), server->loop);
}

static void announce(const struct server *server, const char *name)
{
    const struct line *line = session_line(server->session);

    printf("Serving %s: `vintty attach %s` opens it, `vintty stop %s` ends it.\n", name, name,
           name);
    if (line->state != LINE_UP) {
        printf("Line: ");
        put_safely(line->note, stdout);
        putchar('\n');
    }
    if (server->ssh_listener)
        ssh_listener_announce(server->ssh_listener);
    fflush(stdout);
}

/* Lets go of the caller's streams before it is told to return. */
static void release_caller(int caller)
{
    int nothing = open("/dev/null", O_RDWR);

    dup2(nothing, STDIN_FILENO);
    dup2(nothing, STDOUT_FILENO);
    close(nothing);
    ssize_t ignored = write(caller, "", 1);
    (void)ignored;
    close(caller);
}

static void wind_up(struct server *server)
{
    int64_t deadline = clock_now() + TIME_TO_PART;

    log_note("%s", server->exit_message.text);
    ssh_listener_shut(server->ssh_listener);
    socket_dir_release();
    server_send_exit(server->server, &server->exit_message);
    session_close(server->session);
    while (
        (server_client_count(server->server) > 0 || ssh_listener_is_busy(server->ssh_listener)) &&
        clock_now() < deadline)
        loop_step(server->loop, deadline);
    ssh_listener_close(server->ssh_listener);
    server_close(server->server);
    loop_free(server->loop);
}

static int hold(const struct args *args, int caller)
{
    struct server server = {0};

    start(&server, args, caller != IN_FOREGROUND);
    announce(&server, args->operands[0]);
    if (caller != IN_FOREGROUND || args_has(args, "log"))
        log_take_stderr();
    log_note("serving %s as process %ld: %s on %s", args->operands[0], (long)getpid(),
             session_model(server.session)->type->name, session_line(server.session)->name);
    if (caller != IN_FOREGROUND)
        release_caller(caller);
    while (!server.over)
        loop_step(server.loop, NEVER);
    wind_up(&server);
    return server.exit_message.status;
}

/* The child starts the session itself, and either says that it is ready or dies with a message. */
static int serve(const struct args *args)
{
    int ends[2], status = 0;
    pid_t pid;
    char ready;

    if (args_has(args, "foreground"))
        return hold(args, IN_FOREGROUND);
    signal(SIGCHLD, SIG_DFL);
    if (pipe2(ends, O_CLOEXEC) < 0 || (pid = child_fork()) < 0)
        die(STATUS_BROKEN, "cannot start the session's process: %s", strerror(errno));
    if (pid == 0) {
        setsid();
        child_close_others(ends[1], -1);
        exit(hold(args, ends[1]));
    }
    close(ends[1]);
    if (read(ends[0], &ready, 1) == 1)
        return STATUS_OK;
    if (waitpid(pid, &status, 0) < 0 || !WIFEXITED(status))
        die(STATUS_BROKEN, "the session's process was killed as it started");
    return WEXITSTATUS(status);
}

static const struct flag serve_flags[] = {
    {"foreground", 0, NULL, "stay in the foreground, and log to standard error"},
    {"log", 0, "FILE", "append the log to this file"},
    {NULL},
};

const struct command serve_command = {
    .name = "serve",
    .usage = "NAME -m MODEL [FLAG]... [@PROFILE] [-- COMMAND...]",
    .summary = "Hold a named session that outlives its windows",
    .flags = {model_flags, line_flags, session_flags, serve_flags, ssh_flags},
    .min_operands = 1,
    .max_operands = 1,
    .takes_program = true,
    .takes_profile = true,
    .run = serve,
};
