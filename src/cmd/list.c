/* `vintty list`, which shows the named sessions, and `vintty stop`, which ends one. */
#include "src/cmd/list.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "src/base/fail.h"
#include "src/cmd/dispatch.h"
#include "src/server/channel.h"
#include "src/server/protocol.h"

#define REPLY_TIMEOUT (5 * SECOND)
#define STOP_TIMEOUT (30 * SECOND)

enum { MINUTE = 60, HOUR = 60 * MINUTE, DAY = 24 * HOUR };

static void channel_ready(void *context, short revents)
{
    (void)revents;
    channel_receive(context);
    channel_flush(context);
}

/*
 * Sends HELLO, unless `role` is ROLE_NONE, and reads until the server closes the connection or
 * `deadline` passes. Appends what was read to `reply`, which may be NULL, and closes `fd`. Returns
 * whether the server closed the connection.
 */
static bool read_until_closed(int fd, enum role role, int64_t deadline, struct buffer *reply)
{
    struct loop *loop = loop_new();
    struct channel channel;

    channel_open(&channel, fd, loop, channel_ready, &channel);
    if (role != ROLE_NONE)
        protocol_put_hello(&channel.out, PROTOCOL_FIRST_VERSION, role, "");
    channel_flush(&channel);
    while (!channel.ended && channel.in.length < PROTOCOL_REQUEST_LIMIT && clock_now() < deadline)
        loop_step(loop, deadline);
    if (reply && channel.in.length > 0)
        buffer_append(reply, channel.in.bytes, channel.in.length);
    bool ended = channel.ended;
    channel_close(&channel);
    loop_free(loop);
    return ended;
}

/* Asks the session `name` for its summary. If it gives none, returns false and sets `error`. */
static bool fetch_summary(const struct args *args, const char *name, struct summary *summary,
                          struct error *error)
{
    struct buffer reply = {0};
    struct exit_message exit_message;
    struct wire message;
    int fd;
    bool ok = false;

    if (!socket_dir_try(name, &fd, error))
        args_exit(args, error);
    if (fd >= 0)
        read_until_closed(fd, ROLE_LISTER, clock_now() + REPLY_TIMEOUT, &reply);
    error_set(error, "it does not answer");
    if (wire_take(&reply, PROTOCOL_REQUEST_LIMIT, &message) == WIRE_MESSAGE) {
        if (message.kind == MESSAGE_SUMMARY)
            ok = protocol_read_summary(&message, summary);
        else if (protocol_read_exit(&message, &exit_message))
            error_set(error, "%s", exit_message.text);
    }
    buffer_free(&reply);
    return ok;
}

static char *format_age(unsigned long age)
{
    if (age < MINUTE)
        return xasprintf("%lus", age);
    if (age < HOUR)
        return xasprintf("%lum%02lus", age / MINUTE, age % MINUTE);
    if (age < DAY)
        return xasprintf("%luh%02lum", age / HOUR, age % HOUR / MINUTE);
    return xasprintf("%lud%02luh", age / DAY, age % DAY / HOUR);
}

static void print_row(const struct args *args, const char *name, int width, bool as_menu)
{
    struct summary summary;
    struct error row;

    if (fetch_summary(args, name, &summary, &row)) {
        char *age = format_age((unsigned long)summary.age);

        error_set(&row, "%-12s  %7s  %7u", summary.model, age, summary.viewers);
        if (!as_menu)
            string_append(row.text, sizeof row.text, "  %s%s", summary.line,
                          summary.line_up ? "" : " (not connected)");
        free(age);
    }
    printf("%-*s  ", width, name);
    put_safely(row.text, stdout);
    putchar('\n');
}

void list_print(const struct args *args, const struct session_name *names, size_t count,
                bool as_menu)
{
    int width = (int)strlen("NAME");

    for (size_t i = 0; i < count; i++)
        width = max_int(width, (int)strlen(names[i].text));
    printf("%s%-*s  %-12s  %7s  %7s%s\n", as_menu ? "     " : "", width, "NAME", "MODEL", "AGE",
           "VIEWERS", as_menu ? "" : "  LINE");
    for (size_t i = 0; i < count; i++) {
        if (as_menu)
            printf("%3zu  ", i + 1);
        print_row(args, names[i].text, width, as_menu);
    }
}

static int list(const struct args *args)
{
    struct session_name *names;
    size_t count;
    struct error error;

    if (!socket_dir_list(&names, &count, &error))
        args_exit(args, &error);
    if (count > 0)
        list_print(args, names, count, false);
    else if (isatty(STDOUT_FILENO))
        puts("No session is running; `vintty serve` starts one.");
    free(names);
    return STATUS_OK;
}

/*
 * Stops the session with SIGTERM, and waits for it to close its socket. A signal is used so that
 * the protocol needs no message that ends a session, and so that a session of any version can be
 * stopped.
 */
static int stop(const struct args *args)
{
    const char *name = args->operands[0];
    struct error error;
    int fd = socket_dir_connect(name, &error);

    if (fd < 0)
        args_exit(args, &error);
    pid_t pid = socket_dir_server_pid(name, fd);
    if (pid <= 0)
        die(STATUS_BROKEN, "the process of %s cannot be seen from here; stop it where it runs",
            name);
    if (kill(pid, SIGTERM) < 0 && errno != ESRCH)
        die(STATUS_BROKEN, "cannot stop %s, process %ld: %s", name, (long)pid, strerror(errno));
    kill(pid, SIGCONT);
    if (!read_until_closed(fd, ROLE_NONE, clock_now() + STOP_TIMEOUT, NULL))
        die(STATUS_BROKEN, "%s does not stop; `kill -9 %ld` forces it", name, (long)pid);
    return STATUS_OK;
}

const struct command list_command = {
    .name = "list",
    .usage = "",
    .summary = "List the named sessions",
    .run = list,
};

const struct command stop_command = {
    .name = "stop",
    .usage = "NAME",
    .summary = "End a named session, and hang up its line",
    .min_operands = 1,
    .max_operands = 1,
    .run = stop,
};
