/* A line on standard input and output, which we share with others and give back as they were. */
#include "src/line/stdio.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "src/base/fail.h"
#include "src/line/stream.h"
#include "src/line/tty.h"

enum { PTY_NOMINAL_SPEED = 38400 }; /* what a pty says until it is told otherwise */

/* By descriptor. A process has one such line, and `die` must be able to find this. */
static struct {
    int flags;
    bool tty;
    struct termios modes;
} found[STDOUT_FILENO + 1];
static void (*found_sigpipe)(int);

static void give_back(void)
{
    for (int fd = STDIN_FILENO; fd <= STDOUT_FILENO; fd++) {
        if (found[fd].tty)
            tcsetattr(fd, TCSANOW, &found[fd].modes);
        fcntl(fd, F_SETFL, found[fd].flags);
    }
    signal(SIGPIPE, found_sigpipe);
}

static void ended(struct stream *stream, int error)
{
    if (error == 0 && !found[STDIN_FILENO].tty) {
        stream->reader->fd = stream->input = -1;
        stream->line.input_ended = true;
        stream_report(stream, LINE_UP, STATUS_OK, "%s", "");
        return;
    }
    stream_detach(stream);
    if (error == 0 || error == EPIPE || (error == EIO && found[STDIN_FILENO].tty))
        stream_report(stream, LINE_DOWN, STATUS_OK, "the terminal hung up");
    else
        stream_report(stream, LINE_DOWN, STATUS_BROKEN, "%s: %s", stream->line.name,
                      strerror(error));
}

static void release(struct stream *stream)
{
    (void)stream;
    give_back();
    die_cleanup(NULL);
}

static void make_raw(struct stream *stream, int fd, bool xon)
{
    struct termios modes = found[fd].modes;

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
    /* The two may be one open file, so both are noted before either is changed. */
    for (int fd = STDIN_FILENO; fd <= STDOUT_FILENO; fd++) {
        found[fd].flags = fcntl(fd, F_GETFL);
        found[fd].tty = tcgetattr(fd, &found[fd].modes) == 0;
    }
    found_sigpipe = signal(SIGPIPE, SIG_IGN);
    die_cleanup(give_back);
    for (int fd = STDOUT_FILENO; fd >= STDIN_FILENO; fd--) {
        fcntl(fd, F_SETFL, found[fd].flags | O_NONBLOCK);
        if (found[fd].tty)
            make_raw(stream, fd, settings->flow == FLOW_XON);
    }
    snprintf(stream->line.name, sizeof stream->line.name, "standard input and output");
    stream_attach(stream, STDIN_FILENO, STDOUT_FILENO);
    return &stream->line;
}
