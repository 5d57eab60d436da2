/* Tests that hold for the system's own calls and for their fallbacks alike. */
#include <criterion/criterion.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

#include "src/base/compat.h"
#include "tests/support/shell.h"

static void expect_flags(int fd, bool blocks)
{
    cr_expect_eq(fcntl(fd, F_GETFD), FD_CLOEXEC);
    cr_expect_eq(!(fcntl(fd, F_GETFL) & O_NONBLOCK), blocks);
}

Test(compat, sockets_do_not_block_and_know_their_peer)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX, .sun_path = "socket"};
    int listener = compat_socket(AF_UNIX), caller = compat_socket(AF_UNIX);
    pid_t pid = -1;

    scratch_folder();
    cr_assert(bind(listener, (struct sockaddr *)&address, sizeof address) == 0);
    cr_assert(listen(listener, 1) == 0);
    cr_expect_eq(compat_accept(listener, NULL, NULL), -1);
    cr_assert(connect(caller, (struct sockaddr *)&address, sizeof address) == 0);
    int answered = compat_accept(listener, NULL, NULL);
    expect_flags(caller, false);
    expect_flags(answered, false);
    cr_expect(compat_peer_is_this_user(answered, &pid));
    cr_expect_eq(pid, compat_tells_peer_pid ? getpid() : 0);
}

Test(compat, pairs_block_and_sending_to_a_closed_one_raises_no_signal)
{
    int pipe_ends[2], socket_ends[2];

    cr_assert(compat_pipe(pipe_ends) == 0 && compat_socketpair(socket_ends) == 0);
    for (int i = 0; i < 2; i++) {
        expect_flags(pipe_ends[i], true);
        expect_flags(socket_ends[i], true);
    }
    signal(SIGPIPE, SIG_DFL);
    close(socket_ends[1]);
    cr_expect(compat_send(socket_ends[0], "x", 1) == -1 && errno == EPIPE);
    cr_expect(signal(SIGPIPE, SIG_DFL) == SIG_DFL);
}

Test(compat, a_child_gets_the_pty_as_its_own_and_closes_the_rest)
{
    int master, status;
    pid_t pid = compat_forkpty(&master, &(struct winsize){.ws_row = 34, .ws_col = 80});

    if (pid == 0) {
        struct winsize size;
        int spare = dup2(STDIN_FILENO, 99);

        compat_close_from(STDERR_FILENO + 1);
        _exit(spare != 99 || close(spare) == 0 || tcgetpgrp(STDERR_FILENO) != getpid() ||
              ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) < 0 || size.ws_row != 34);
    }
    cr_assert(pid > 0 && waitpid(pid, &status, 0) == pid);
    cr_expect_eq(exit_status(status), 0);
}

Test(compat, peak_memory_is_in_kib)
{
    enum { KIB = 16384 };
    volatile char *memory = compat_reallocarray(NULL, KIB, 1024);

    cr_assert(memory);
    for (size_t i = 0; i < KIB; i++)
        memory[i * 1024] = 1;
    cr_expect(compat_peak_rss() >= KIB && compat_peak_rss() < 256L * KIB);
    free((char *)memory);
}

Test(compat, the_last_of_a_byte_is_found_within_the_length)
{
    static const char text[] = " b c d";

    cr_expect_eq(compat_memrchr(text, ' ', 4), text + 2);
    cr_expect_eq(compat_memrchr(text, ' ', 1), text);
    cr_expect_null(compat_memrchr(text, ' ', 0));
    cr_expect_null(compat_memrchr(text, 'd', 5));
}

Test(compat, numbers_in_names_are_ordered_by_value)
{
    static const char *const names[] = {"",     "el",   "el1",  "kf",    "kf1", "kf1x", "kf2",
                                        "kf10", "kf19", "kf20", "kf100", "kfa", "khome"};

    for (size_t i = 0; i < COUNT(names); i++) {
        for (size_t j = 0; j < COUNT(names); j++) {
            int order = compat_strverscmp(names[i], names[j]);

            cr_expect((order < 0) == (i < j) && (order > 0) == (i > j), "%s, %s", names[i],
                      names[j]);
        }
    }
}
