/* Forking with clean signals and descriptors, and helper processes. */
#include "src/base/child.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "src/base/compat.h"

pid_t child_fork(void)
{
    sigset_t all, mask;

    /*
     * Signals are blocked across the fork. Otherwise a signal to the child could reach one of our
     * handlers, which would report it to the parent's loop.
     */
    sigfillset(&all);
    sigprocmask(SIG_SETMASK, &all, &mask);
    pid_t pid = fork();
    if (pid == 0) {
        for (int number = 1; number < NSIG; number++)
            signal(number, SIG_DFL);
        sigemptyset(&mask);
    }
    sigprocmask(SIG_SETMASK, &mask, NULL);
    return pid;
}

void child_close_others(int first, int second)
{
    int highest = max_int(max_int(first, second), STDERR_FILENO);

    for (int fd = STDERR_FILENO + 1; fd < highest; fd++) {
        if (fd != first && fd != second)
            close(fd);
    }
    compat_close_from(highest + 1);
}

static void exit_with_parent(pid_t parent)
{
    compat_end_with_parent();
    if (getppid() != parent)
        _exit(0);
}

bool child_start_helper(struct helper *helper, void (*work)(void *context, int answer),
                        void *context, int keep)
{
    pid_t parent = getpid();
    int ends[2];

    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) < 0)
        return false;
    pid_t pid = child_fork();
    if (pid == 0) {
        exit_with_parent(parent);
        child_close_others(ends[1], keep);
        work(context, ends[1]);
        _exit(0);
    }
    close(ends[1]);
    if (pid < 0) {
        close(ends[0]);
        return false;
    }
    fd_prepare(ends[0]);
    helper->pid = pid;
    helper->watch->fd = ends[0];
    helper->watch->events = POLLIN;
    return true;
}

void child_stop_helper(struct helper *helper)
{
    if (helper->pid == 0)
        return;
    kill(helper->pid, SIGKILL);
    while (waitpid(helper->pid, NULL, 0) < 0 && errno == EINTR)
        continue;
    close(helper->watch->fd);
    helper->watch->fd = -1;
    helper->watch->deadline = NEVER;
    helper->pid = 0;
}
