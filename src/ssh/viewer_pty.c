/* The pty is raw from the start, so that no early key is echoed, edited or made a signal. */
#include "src/ssh/viewer_pty.h"

#include <errno.h>
#include <pty.h>
#include <sys/wait.h>
#include <unistd.h>
#include <utmp.h>

#include "src/base/child.h"
#include "src/base/fail.h"
#include "src/base/loop.h"
#include "src/server/client_env.h"

enum { USUAL_ROWS = 24, USUAL_COLS = 80, READ_SIZE = 16 << 10 };

void booth_resize(struct booth *booth, int rows, int cols)
{
    booth->size.ws_row = (unsigned short)(rows > 0 ? min_int(rows, BOOTH_MAX_ROWS) : USUAL_ROWS);
    booth->size.ws_col = (unsigned short)(cols > 0 ? min_int(cols, BOOTH_MAX_COLS) : USUAL_COLS);
    if (booth->master >= 0)
        ioctl(booth->master, TIOCSWINSZ, &booth->size);
}

static void make_raw(int slave)
{
    struct termios modes;

    if (tcgetattr(slave, &modes) < 0)
        return;
    cfmakeraw(&modes);
    modes.c_oflag |= OPOST | ONLCR;
    tcsetattr(slave, TCSANOW, &modes);
}

static _Noreturn void become_window(int slave, struct window_settings settings)
{
    int status = STATUS_BROKEN;

    if (login_tty(slave) == 0) {
        child_close_others(-1, -1);
        visitor_prepare();
        status = window_run(&(struct args){.command_name = "viewer"}, settings);
    }
    _exit(status);
}

bool booth_open(struct booth *booth, struct window_settings settings)
{
    int slave;

    if (openpty(&booth->master, &slave, NULL, NULL, &booth->size) < 0)
        return false;
    make_raw(slave);
    booth->pid = child_fork();
    if (booth->pid == 0)
        become_window(slave, settings);
    close(slave);
    return booth->pid > 0 && fd_prepare(booth->master);
}

static bool must_wait(ssize_t result)
{
    return result < 0 && (errno == EAGAIN || errno == EINTR);
}

void booth_exchange(struct booth *booth)
{
    uint8_t bytes[READ_SIZE];

    if (booth->typed.length > 0) {
        ssize_t written = write(booth->master, booth->typed.bytes, booth->typed.length);

        /* A pty whose window has gone takes nothing, yet is always ready. */
        struct pollfd state = {booth->master};
        if (written > 0)
            buffer_consume(&booth->typed, (size_t)written);
        else if (!must_wait(written) || poll(&state, 1, 0) > 0)
            buffer_truncate(&booth->typed, 0);
    }
    if (booth->drawn.length == 0 && !booth->ended) {
        ssize_t length = read(booth->master, bytes, sizeof bytes);

        if (length > 0)
            buffer_append(&booth->drawn, bytes, (size_t)length);
        else
            booth->ended = !must_wait(length);
    }
}

struct pollfd booth_wants(const struct booth *booth)
{
    return (struct pollfd){booth->master, (short)((booth->drawn.length == 0 ? POLLIN : 0) |
                                                  (booth->typed.length > 0 ? POLLOUT : 0))};
}

int booth_close(struct booth *booth)
{
    int status = 0;

    close(booth->master);
    booth->master = -1;
    buffer_free(&booth->typed);
    buffer_free(&booth->drawn);
    if (waitpid(booth->pid, &status, 0) < 0)
        return STATUS_BROKEN;
    return WIFSIGNALED(status) ? STATUS_SIGNAL + WTERMSIG(status) : WEXITSTATUS(status);
}
