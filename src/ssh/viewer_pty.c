#include "src/ssh/viewer_pty.h"

#include <errno.h>
#include <limits.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#include "src/base/child.h"
#include "src/base/compat.h"
#include "src/base/fail.h"
#include "src/base/loop.h"
#include "src/server/client_env.h"

enum { DEFAULT_ROWS = 24, DEFAULT_COLS = 80, READ_SIZE = 16 << 10 };

void viewer_pty_set_pixels(struct viewer_pty *viewer_pty, int width, int height)
{
    bool fits = width > 0 && width <= USHRT_MAX && height > 0 && height <= USHRT_MAX;

    viewer_pty->size.ws_xpixel = (unsigned short)(fits ? width : 0);
    viewer_pty->size.ws_ypixel = (unsigned short)(fits ? height : 0);
}

void viewer_pty_resize(struct viewer_pty *viewer_pty, int rows, int cols)
{
    viewer_pty->size.ws_row =
        (unsigned short)(rows > 0 ? min_int(rows, VIEWER_PTY_MAX_ROWS) : DEFAULT_ROWS);
    viewer_pty->size.ws_col =
        (unsigned short)(cols > 0 ? min_int(cols, VIEWER_PTY_MAX_COLS) : DEFAULT_COLS);
    /* If the rows or columns were adjusted, the size in pixels would imply a wrong cell size. */
    if (viewer_pty->size.ws_row != rows || viewer_pty->size.ws_col != cols)
        viewer_pty_set_pixels(viewer_pty, 0, 0);
    if (viewer_pty->master >= 0)
        ioctl(viewer_pty->master, TIOCSWINSZ, &viewer_pty->size);
}

/*
 * Makes the pty raw before the viewer starts, so that keys which arrive early are not echoed,
 * edited or turned into signals. Output processing stays on, for the line ends of error messages.
 */
static void make_raw(int slave)
{
    struct termios modes;

    if (tcgetattr(slave, &modes) < 0)
        return;
    cfmakeraw(&modes);
    modes.c_oflag |= OPOST | ONLCR;
    tcsetattr(slave, TCSANOW, &modes);
}

static _Noreturn void run_child(int slave, struct client_settings settings)
{
    const struct view_settings view_settings = view_default_settings();
    struct error error;
    int status = STATUS_BROKEN;

    if (compat_login_tty(slave) == 0) {
        child_close_others(-1, -1);
        client_env_prepare();
        if (!client_run(settings, &view_settings, &status, &error)) {
            warn_user("%s", error.text);
            status = error.status ? error.status : STATUS_USAGE;
        }
    }
    _exit(status);
}

bool viewer_pty_open(struct viewer_pty *viewer_pty, struct client_settings settings)
{
    int slave;

    if (compat_openpty(&viewer_pty->master, &slave, &viewer_pty->size) < 0)
        return false;
    make_raw(slave);
    viewer_pty->pid = child_fork();
    if (viewer_pty->pid == 0)
        run_child(slave, settings);
    close(slave);
    return viewer_pty->pid > 0 && fd_prepare(viewer_pty->master);
}

static bool would_block(ssize_t result)
{
    return result < 0 && (errno == EAGAIN || errno == EINTR);
}

void viewer_pty_exchange(struct viewer_pty *viewer_pty)
{
    uint8_t bytes[READ_SIZE];

    if (viewer_pty->input.length > 0) {
        ssize_t written =
            write(viewer_pty->master, viewer_pty->input.bytes, viewer_pty->input.length);

        /*
         * Once the viewer has gone, the pty accepts nothing, yet poll always reports a hang-up.
         * Discard the input then, or the relay would spin.
         */
        struct pollfd state = {viewer_pty->master};
        if (written > 0)
            buffer_consume(&viewer_pty->input, (size_t)written);
        else if (!would_block(written) || poll(&state, 1, 0) > 0)
            buffer_truncate(&viewer_pty->input, 0);
    }
    if (viewer_pty->output.length == 0 && !viewer_pty->ended) {
        ssize_t length = read(viewer_pty->master, bytes, sizeof bytes);

        if (length > 0)
            buffer_append(&viewer_pty->output, bytes, (size_t)length);
        else
            viewer_pty->ended = !would_block(length);
    }
}

struct pollfd viewer_pty_pollfd(const struct viewer_pty *viewer_pty)
{
    return (struct pollfd){viewer_pty->master,
                           (short)((viewer_pty->output.length == 0 ? POLLIN : 0) |
                                   (viewer_pty->input.length > 0 ? POLLOUT : 0))};
}

int viewer_pty_close(struct viewer_pty *viewer_pty)
{
    int status = 0;

    close(viewer_pty->master);
    viewer_pty->master = -1;
    buffer_free(&viewer_pty->input);
    buffer_free(&viewer_pty->output);
    if (waitpid(viewer_pty->pid, &status, 0) < 0)
        return STATUS_BROKEN;
    return WIFSIGNALED(status) ? STATUS_SIGNAL + WTERMSIG(status) : WEXITSTATUS(status);
}
