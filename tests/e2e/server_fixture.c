#include "tests/e2e/server_fixture.h"

#include <grp.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include "src/base/loop.h"
#include "src/server/socket_dir.h"
#include "tests/support/skip.h"

#define WAIT_TIMEOUT (30 * SECOND)

/* Changes the real and effective user, but keeps the means to be root again. */
static bool change_user(uid_t user)
{
#ifdef __linux__
    return setresuid(user, user, 0) == 0;
#else
    (void)user;
    return false;
#endif
}

void server_become_nobody(void)
{
    const struct passwd *nobody = getpwnam("nobody");
    char program[64];

    if (geteuid() != 0 || !nobody) {
        skip_because("only root can become another user");
        return;
    }
    /* The user nobody may be unable to read the build tree, so run a copy of the program. */
    snprintf(program, sizeof program, "%s/program", scratch_folder());
    cr_assert_eq(shell("cp $VINTTY program && chmod 755 program").status, 0);
    setenv("VINTTY", program, 1);
    if (chown(".", nobody->pw_uid, nobody->pw_gid) != 0 || setgroups(0, NULL) != 0 ||
        setgid(nobody->pw_gid) != 0 || !change_user(nobody->pw_uid))
        skip_because("root cannot become another user here");
}

void server_clean_up(void)
{
    shell("for name in $($VINTTY list | sed '1d; s/ .*//'); do $VINTTY stop $name; done");
#ifdef __linux__
    /* LeakSanitizer cannot inspect a process that could still change its user. */
    cr_assert(setresuid(getuid(), getuid(), getuid()) == 0);
    prctl(PR_SET_DUMPABLE, 1);
#endif
}

int server_connect(void)
{
    struct error error;
    int fd = socket_dir_connect("demo", &error);

    cr_assert_geq(fd, 0, "%s", error.text);
    return fd;
}

pid_t server_start(const char *words)
{
    struct outcome outcome = shell("$VINTTY serve demo %s >served", words);

    cr_assert_eq(outcome.status, 0, "%s", outcome.err);
    int fd = server_connect();
    pid_t pid = socket_dir_server_pid("demo", fd);

    cr_assert_gt(pid, 0);
    close(fd);
    return pid;
}

struct terminal *server_window(const char *command)
{
    struct terminal *terminal = terminal_start(28, 100, "exec %s", command);

    terminal_wait_text(terminal, "welcome");
    return terminal;
}

void server_wait(const char *command)
{
    for (int64_t deadline = clock_now() + WAIT_TIMEOUT; shell("%s", command).status != 0;) {
        if (clock_now() > deadline)
            cr_assert_fail("waited in vain for: %s\n%s", command, shell("cat vintty/*.log").out);
        poll(NULL, 0, 20);
    }
}

void server_expect_typed(const char *text)
{
    file_write_text("wanted", text);
    server_wait("cmp wanted typed");
}

void server_wait_log(const char *text)
{
    file_write_text("wanted", text);
    server_wait("grep -qFf wanted vintty/demo.log");
}

void server_read_all(int fd, struct buffer *bytes)
{
    char chunk[4096];
    ssize_t length;

    do {
        cr_assert_eq(poll(&(struct pollfd){fd, POLLIN}, 1, WAIT_TIMEOUT / MILLISECOND), 1);
        length = read(fd, chunk, sizeof chunk);
        buffer_append(bytes, chunk, length > 0 ? (size_t)length : 0);
    } while (length > 0);
    close(fd);
}
