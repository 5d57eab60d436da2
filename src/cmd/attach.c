/*
 * `vintty attach`, which opens a window on a named session, and `vintty viewer`, a restricted form
 * of it that sshd can run for an untrusted user.
 */
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "src/base/fail.h"
#include "src/base/textfile.h"
#include "src/cmd/dispatch.h"
#include "src/cmd/list.h"
#include "src/cmd/view_flags.h"
#include "src/server/client.h"
#include "src/server/client_env.h"
#include "src/server/log.h"

/*
 * Asks for a session, and returns the index of the user's choice, or `count` for none. A remote
 * viewer is shown no menu, and must know the name.
 */
static size_t prompt_for_session(const struct args *args, const struct session_name *names,
                                 size_t count, bool remote)
{
    if (!remote)
        list_print(args, names, count, true);
    for (;;) {
        char line[256], *rest = line;
        long number;

        printf("\nWhich session? (%s; q leaves) ", remote ? "its name" : "a number or name");
        fflush(stdout);
        const char *answer = fgets(line, sizeof line, stdin) ? textfile_next_line(&rest) : NULL;
        if (!answer)
            return count;
        if (!remote && number_parse(answer, 10, 1, (long)count, &number))
            return (size_t)number - 1;
        for (size_t i = 0; i < count; i++)
            if (strcmp(answer, names[i].text) == 0)
                return i;
        if (name_matches(answer, "q"))
            return count;
        puts("There is no such session.");
    }
}

/*
 * Sets `name` to the only running session or, if there are several, to the one that the user picks.
 * Returns false if the user picks none.
 */
static bool choose_session(const struct args *args, bool remote, struct session_name *name)
{
    struct session_name *names;
    size_t count;
    struct error error;

    if (!socket_dir_list(&names, &count, &error))
        args_exit(args, &error);
    if (count == 0)
        die(STATUS_USAGE, "no session is running; %s",
            remote ? "try again later" : "`vintty serve` starts one");

    size_t chosen = count == 1 ? 0 : prompt_for_session(args, names, count, remote);
    if (chosen < count)
        *name = names[chosen];
    free(names);
    return chosen < count;
}

/* Attaches to the session that `settings` names or, if it names none, to choose_session's. */
static int run_client(const struct args *args, struct client_settings settings)
{
    struct view_settings view_settings = view_flags_read(args);
    struct session_name chosen;
    struct error error;
    int status = STATUS_OK;

    if (!settings.name) {
        if (!view_check(&view_settings, NULL, &error))
            args_exit(args, &error);
        if (choose_session(args, settings.remote, &chosen))
            settings.name = chosen.text;
    }
    if (settings.name && !client_run(settings, &view_settings, &status, &error))
        args_exit(args, &error);
    view_flags_free(&view_settings);
    return status;
}

static int attach(const struct args *args)
{
    enum role role = args_has(args, "read-only") ? ROLE_WATCHER : ROLE_OWNER;

    return run_client(args, (struct client_settings){args->operands[0], role, .who = ""});
}

static int viewer(const struct args *args)
{
    const char *name = args->operands[0], *ssh_command = getenv("SSH_ORIGINAL_COMMAND");
    enum role role = args_has(args, "write") ? ROLE_WRITER : ROLE_WATCHER;
    char client[LOG_QUOTE_SIZE], who[PROTOCOL_TEXT_SIZE];

    if (!name && ssh_command && *ssh_command) {
        if (!socket_dir_is_plain_name(ssh_command))
            die(STATUS_USAGE, "no command is run here; give a session's name, or nothing");
        name = ssh_command;
    }
    if (!isatty(STDOUT_FILENO))
        die(STATUS_USAGE, "watching needs a terminal; use ssh -t");
    /* The tty is not raw yet at the menu of sessions, so keys could send these signals. */
    signal(SIGTSTP, SIG_IGN);
    signal(SIGQUIT, SIG_IGN);
    client_env_prepare();
    snprintf(who, sizeof who, "viewer %ld from %s", (long)getpid(),
             log_quote(getenv("SSH_CLIENT"), client));
    return run_client(args, (struct client_settings){name, role, .remote = true, .who = who});
}

static const struct flag attach_flags[] = {
    {"read-only", 'r', NULL, "watch, and never type"},
    {NULL},
};

static const struct flag viewer_flags[] = {
    {"write", 0, NULL, "let the viewer type"},
    {NULL},
};

const struct command attach_command = {
    .name = "attach",
    .usage = "[--read-only] [FLAG]... [NAME]",
    .summary = "Open a window on a named session",
    .flags = {attach_flags, view_flags},
    .max_operands = 1,
    .run = attach,
};

const struct command viewer_command = {
    .name = "viewer",
    .usage = "[--write] [FLAG]... [NAME]",
    .summary = "Attach without access to files, for command= in sshd's keys",
    .flags = {viewer_flags, view_flags},
    .max_operands = 1,
    .run = viewer,
};
