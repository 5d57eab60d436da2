/* A line on standard input and output. Other processes share them, so their state is restored. */
#include "src/line/stdio.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "src/base/fail.h"
#include "src/line/stream.h"
#include "src/line/tty.h"

enum { PTY_NOMINAL_SPEED = 38400 }; /* the speed that a pty reports unless one is set */

/*
 * The original state of each descriptor. It is static so that the clean-up that die runs can reach
 * it; a process has at most one line of this kind.
 */
static struct {
    int flags;
    bool tty;
    struct termios modes;
} saved[STDOUT_FILENO + 1];
static void (*saved_sigpipe)(int);

static void restore(void)
{
    for (int fd = STDIN_FILENO; fd <= STDOUT_FILENO; fd++) {
        if (saved[fd].tty)
            tcsetattr(fd, TCSANOW, &saved[fd].modes);
        fcntl(fd, F_SETFL, saved[fd].flags);
    }
    signal(SIGPIPE, saved_sigpipe);
}

static void ended(struct stream *stream, int error)
{
    if (error == 0 && !saved[STDIN_FILENO].tty) {
        stream->reader->fd = stream->input = -1;
        stream->line.input_ended = true;
        stream_report(stream, LINE_UP, STATUS_OK, "%s", "");
        return;
    }
    stream_detach(stream);
    if (error == 0 || error == EPIPE || (error == EIO && saved[STDIN_FILENO].tty))
        stream_report(stream, LINE_DOWN, STATUS_OK, "the terminal hung up");
    else
        stream_report(stream, LINE_DOWN, STATUS_BROKEN, "%s: %s", stream->line.name,
                      strerror(error));
}

static void release(struct stream *stream)
{
    (void)stream;
    restore();
    die_cleanup(NULL);
}

static void make_raw(struct stream *stream, int fd, bool xon)
{
    struct termios modes = saved[fd].modes;

    tty_make_raw(&modes);
    if (xon && fd == STDIN_FILENO)
        tty_take_over_xon(&modes, &stream->settings);
    tcsetattr(fd, TCSANOW, &modes);
    if (!stream->line.speed && tty_speed(&modes) != PTY_NOMINAL_SPEED)
        stream->line.speed = tty_speed(&modes);
}

struct line *stdio_open(const struct line_settings *settings, struct loop *loop,
                        struct line_sink sink, struct error *error)
{
    static const struct stream_kind kind = {
        .size = sizeof(struct stream), .ended = ended, .release = release};
    struct stream *stream = stream_new(&kind, settings, loop, sink);

    (void)error;
    /* Input and output may be one open file, so both are saved before either is changed. */
    for (int fd = STDIN_FILENO; fd <= STDOUT_FILENO; fd++) {
        saved[fd].flags = fcntl(fd, F_GETFL);
        saved[fd].tty = tcgetattr(fd, &saved[fd].modes) == 0;
    }
    saved_sigpipe = signal(SIGPIPE, SIG_IGN);
    die_cleanup(restore);
    for (int fd = STDOUT_FILENO; fd >= STDIN_FILENO; fd--) {
        fcntl(fd, F_SETFL, saved[fd].flags | O_NONBLOCK);
        if (saved[fd].tty)
            make_raw(stream, fd, settings->flow == FLOW_XON);
    }
    snprintf(stream->line.name, sizeof stream->line.name, "standard input and output");
    stream_attach(stream, STDIN_FILENO, STDOUT_FILENO);
    return &stream->line;
}
