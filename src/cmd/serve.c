/*
 * `vintty serve`: runs a named session with no display of its own, in the background unless
 * --foreground is given. Clients attach through its Unix socket, or by ssh.
 */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "src/base/child.h"
#include "src/base/compat.h"
#include "src/base/fail.h"
#include "src/cmd/dispatch.h"
#include "src/cmd/session_flags.h"
#include "src/cmd/ssh_flags.h"
#include "src/server/log.h"
#include "src/server/server.h"
#include "src/server/socket_dir.h"
#include "src/ssh/listener.h"

/* How long an ending session waits for its clients to receive the last screen. */
#define EXIT_LINGER (2 * SECOND)

/*
 * After BRIEF_LIMIT connections in a row that are shorter than BRIEF_CONNECTION, the line's changes
 * are not logged until a connection lasts that long.
 */
#define BRIEF_CONNECTION (60 * SECOND)
enum { BRIEF_LIMIT = 2 };

/* The value of `ready_fd` when no parent process is waiting for the session to start. */
enum { IN_FOREGROUND = -1 };

struct serve_state {
    struct loop *loop;
    struct session *session;
    struct server *server;
    struct ssh_listener *ssh_listener; /* NULL without --ssh */
    const char *log_path;              /* from choose_log */
    enum line_state line_state;        /* as last seen */
    bool redialling;
    int64_t connected_at;
    int brief_connections;
    bool finished;
    struct exit_message exit_message;
};

/* Ends the main loop with an exit status and a message for the clients. The first call wins. */
static void PRINTF_LIKE(3, 4) finish(struct serve_state *state, int status, const char *format, ...)
{
    va_list values;

    if (state->finished)
        return;
    state->finished = true;
    state->exit_message.status = status;
    va_start(values, format);
    vsnprintf(state->exit_message.text, sizeof state->exit_message.text, format, values);
    va_end(values);
}

/* Whether the host keeps taking the call and dropping it, as a busy one does. */
static bool keeps_dropping(struct serve_state *state, const struct line *line)
{
    bool was_up = state->line_state == LINE_UP, is_up = line->state == LINE_UP;
    bool dropping = state->brief_connections == BRIEF_LIMIT;

    if (!line->retrying || (!was_up && !is_up))
        return dropping;
    if (!was_up) {
        state->connected_at = clock_now();
    } else if (clock_now() - state->connected_at >= BRIEF_CONNECTION) {
        if (dropping)
            log_note("line: the connection has held");
        state->brief_connections = 0;
    } else if (!is_up && !dropping && ++state->brief_connections == BRIEF_LIMIT) {
        log_note("line: %s; more brief connections will not be logged", line->note);
    }
    return state->brief_connections == BRIEF_LIMIT;
}

/* Logs a change of the line's state. A line that keeps dialling is logged once, until it is up. */
static void log_line_state(struct serve_state *state, const struct line *line)
{
    if (!keeps_dropping(state, line) && line->state != state->line_state &&
        (line->state == LINE_UP || !state->redialling)) {
        log_note("line: %s", line->state == LINE_UP ? "connected" : line->note);
        state->redialling = line->state == LINE_DOWN && line->retrying;
    }
    state->line_state = line->state;
}

static void session_changed(void *context)
{
    struct serve_state *state = context;
    const struct line *line = session_line(state->session);

    if (line->state == LINE_EXITED)
        finish(state, line->status, "ended: %s", line->note);
    else
        log_line_state(state, line);
    server_changed(state->server);
}

static void session_reported(void *context, const char *text)
{
    log_note("%s", text);
    server_notify(((struct serve_state *)context)->server, text);
}

static void on_stop_signal(void *context, short revents)
{
    (void)revents;
    finish(context, STATUS_OK, "stopped");
}

/* Makes the usual signals stop the session, except those that nohup or a shell has ignored. */
static void watch_signals(struct serve_state *state)
{
    static const int from_tty[] = {SIGHUP, SIGINT, SIGQUIT};
    struct sigaction old;

    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    loop_watch_signal(state->loop, SIGTERM, on_stop_signal, state);
    for (size_t i = 0; i < COUNT(from_tty); i++)
        if (sigaction(from_tty[i], NULL, &old) == 0 && old.sa_handler != SIG_IGN)
            loop_watch_signal(state->loop, from_tty[i], on_stop_signal, state);
}

/*
 * Returns the file that --log names, or NULL. Other commands take a profile's `log` as a
 * transcript. If that file holds one, this warns and returns NULL, so that the transcript is not
 * mixed with the session's log or rotated.
 */
static const char *choose_log(const struct args *args)
{
    const char *path = args_value(args, "log");

    if (!session_log_is_from_profile(args) || log_inspect(path) != LOG_OTHER_TEXT)
        return path;
    warn_user("%s holds a transcript, so joins are not logged there; to have serve add to it, "
              "write transcript for log in the profile",
              path);
    return NULL;
}

/*
 * Opens `given`, from choose_log, or, for a background session, NAME.log in the state folder. If
 * that default log cannot be written, the session runs without one.
 */
static void open_log(const struct args *args, const char *given, bool in_background)
{
    struct error error;

    if (given) {
        if (!log_open(given, &error))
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

/* Starts the ssh server that the flags ask for. Returns NULL if they ask for none. */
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

/* Claims the session's name, and opens the ssh port, the log and the line. Exits on failure. */
static void start(struct serve_state *state, const struct args *args, bool in_background)
{
    const struct model_type *type = args_model_type(args);
    struct session_settings settings = session_flags_read(args);
    struct model *model = session_new_model(&settings, type);
    struct error error;

    args_apply_options(args, model);
    state->loop = loop_new();
    watch_signals(state);
    int listen_fd = socket_dir_claim(args->operands[0], &error);
    if (listen_fd < 0)
        args_exit(args, &error);
    die_cleanup(socket_dir_release);
    state->ssh_listener = open_ssh_listener(args, state->loop);
    state->log_path = choose_log(args);
    open_log(args, state->log_path, in_background);
    state->session = session_open(&settings, model, state->loop,
                                  (struct session_observer){state, .changed = session_changed,
                                                            .warn = session_reported,
                                                            .notify = session_reported},
                                  &error);
    if (!state->session)
        args_exit(args, &error);
    state->line_state = session_line(state->session)->state;
    state->server = server_open(listen_fd, state->session,
                                (struct server_settings){line_is_remote(&settings.line),
                                                         args_has(args, "share-scrollback")},
                                state->loop);
}

/* Prints how to attach to the session, and the line's state if it is not connected. */
static void announce(const struct serve_state *state, const char *name)
{
    const struct line *line = session_line(state->session);

    printf("Serving %s: `vintty attach %s` opens it, `vintty stop %s` ends it.\n", name, name,
           name);
    if (line->state != LINE_UP) {
        printf("Line: ");
        put_safely(line->note, stdout);
        putchar('\n');
    }
    if (state->ssh_listener)
        ssh_listener_announce(state->ssh_listener);
    fflush(stdout);
}

/*
 * Tells the parent process that the session has started. Standard input and output are replaced
 * first, so that a pipeline that reads `vintty serve` ends when the parent exits.
 */
static void report_ready(int ready_fd)
{
    int null_fd = open("/dev/null", O_RDWR);

    dup2(null_fd, STDIN_FILENO);
    dup2(null_fd, STDOUT_FILENO);
    close(null_fd);
    ssize_t ignored = write(ready_fd, "", 1);
    (void)ignored;
    close(ready_fd);
}

/* Sends the clients the exit message, waits up to EXIT_LINGER for them, and frees everything. */
static void shut_down(struct serve_state *state)
{
    int64_t deadline = clock_now() + EXIT_LINGER;

    log_note("%s", state->exit_message.text);
    ssh_listener_stop_accepting(state->ssh_listener);
    socket_dir_release();
    server_send_exit(state->server, &state->exit_message);
    session_close(state->session);
    while ((server_client_count(state->server) > 0 ||
            ssh_listener_has_connections(state->ssh_listener)) &&
           clock_now() < deadline)
        loop_step(state->loop, deadline);
    ssh_listener_close(state->ssh_listener);
    server_close(state->server);
    loop_free(state->loop);
}

/* Runs the session until it ends, and returns its exit status. */
static int run_session(const struct args *args, int ready_fd)
{
    struct serve_state state = {0};

    start(&state, args, ready_fd != IN_FOREGROUND);
    announce(&state, args->operands[0]);
    if (ready_fd != IN_FOREGROUND || state.log_path)
        log_redirect_stderr();
    log_note("serving %s as process %ld: %s on %s", args->operands[0], (long)getpid(),
             session_model(state.session)->type->name, session_line(state.session)->name);
    if (ready_fd != IN_FOREGROUND)
        report_ready(ready_fd);
    while (!state.finished)
        loop_step(state.loop, NEVER);
    shut_down(&state);
    return state.exit_message.status;
}

/*
 * For a background session, forks a child that starts and runs it. The child either writes one byte
 * to a pipe once it is ready, or prints an error and exits. The parent then exits with 0 or with
 * the child's status.
 */
static int serve(const struct args *args)
{
    int pipe_fds[2], status = 0;
    pid_t pid;
    char ready;

    if (args_has(args, "foreground"))
        return run_session(args, IN_FOREGROUND);
    signal(SIGCHLD, SIG_DFL);
    if (compat_pipe(pipe_fds) < 0 || (pid = child_fork()) < 0)
        die(STATUS_BROKEN, "cannot start the session's process: %s", strerror(errno));
    if (pid == 0) {
        setsid();
        child_close_others(pipe_fds[1], -1);
        exit(run_session(args, pipe_fds[1]));
    }
    close(pipe_fds[1]);
    if (read(pipe_fds[0], &ready, 1) == 1)
        return STATUS_OK;
    if (waitpid(pid, &status, 0) < 0 || !WIFEXITED(status))
        die(STATUS_BROKEN, "the session's process was killed as it started");
    return WEXITSTATUS(status);
}

static const struct flag serve_flags[] = {
    {"foreground", 0, NULL, "stay in the foreground, and log to standard error"},
    {"log", 0, "FILE", "append the log of joins and leaves to this file"},
    {"share-scrollback", 0, NULL, "let read-only viewers read the scrollback too"},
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
