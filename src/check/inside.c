/*
 * A terminal that itself runs in a terminal, such as tmux. It runs on the ansi model, and inside it
 * runs a probe: a shell script that relays bytes between its tty and two FIFOs.
 *
 *     test cases -> FIFO -> probe -> the terminal under test -> pty -> the ansi model
 */
#include "src/check/remote.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "models/registry.h"
#include "src/base/fail.h"
#include "src/base/tmpdir.h"
#include "src/line/open.h"

#define START_TIMEOUT (10 * SECOND)
#define ECHO_TIMEOUT (4 * SECOND)
#define EXIT_TIMEOUT (2 * SECOND)
/*
 * A screen that differs from the prediction is accepted as final once the terminal has drawn
 * nothing for SETTLE_TIME.
 */
#define SETTLE_TIME (25 * MILLISECOND)

/* SENTINEL is typed to see that the terminal has caught up. No key's code holds it. */
enum { SENTINEL = '\\', READY = '+', MAX_SETTLE_ROUNDS = 20 };
/* The corner is marked with this text, to find where the terminal draws its screen. */
#define CORNER "<corner>"

static const char probe_script[] = "#!/bin/sh\n"
                                   "cd \"${0%/*}\" && stty raw -echo || exit\n"
                                   "exec 3<&0 4>replies 5<output\n"
                                   "printf + >&4\n"
                                   "cat <&3 >&4 &\n"
                                   "cat <&5\n"
                                   "kill $!\n";

struct inside {
    struct remote remote;
    char *folder;
    struct watch *output, *replies; /* our ends of the FIFOs */
    struct buffer queue;            /* bytes that have yet to be written to `output` */
    struct model *outer;
    struct frame frame;     /* the outer model's screen */
    struct position corner; /* where the terminal's top left cell is on that screen */
    uint64_t drawn;         /* the number of bytes that the terminal has sent to the outer model */
};

static void flush_output(void *context, short revents)
{
    struct inside *inside = context;
    ssize_t written =
        write(inside->output->fd, buffer_string(&inside->queue), inside->queue.length);

    (void)revents;
    if (written > 0)
        buffer_consume(&inside->queue, (size_t)written);
    inside->output->events = inside->queue.length ? POLLOUT : 0;
}

static void inside_write(struct remote *remote, const void *bytes, size_t length)
{
    struct inside *inside = (struct inside *)remote;

    buffer_append(&inside->queue, bytes, length);
    inside->output->events = POLLOUT;
}

static void read_replies(void *context, short revents)
{
    struct inside *inside = context;
    uint8_t chunk[4096];
    ssize_t length = read(inside->replies->fd, chunk, sizeof chunk);

    (void)revents;
    if (length > 0)
        remote_receive(&inside->remote, chunk, (size_t)length);
}

static void on_drawn(void *context, const uint8_t *bytes, size_t length)
{
    struct inside *inside = context;

    inside->drawn += length;
    model_receive(inside->outer, bytes, length);
}

static void on_outer_send(void *context, const uint8_t *bytes, size_t length)
{
    line_write(((struct remote *)context)->line, bytes, length);
}

/* GNU screen would run its print command for a media copy. */
static bool inside_permits(const struct ecma48_code *code)
{
    return !ecma48_is(code, "[i") && !ecma48_is(code, "[?i");
}

/* Types SENTINEL, and waits until it has reached the probe. Leaves what came first in `received`.
 */
static void echo(struct inside *inside)
{
    struct remote *remote = &inside->remote;
    int64_t deadline = clock_now() + ECHO_TIMEOUT;
    const char *found;

    buffer_truncate(&remote->received, 0);
    line_write(remote->line, (const char[]){SENTINEL}, 1);
    while (!(found = memchr(buffer_string(&remote->received), SENTINEL, remote->received.length))) {
        if (remote->failed || !remote_step(remote, deadline)) {
            remote_fail(remote, STATUS_BROKEN, "the terminal does not pass on what is typed");
            return;
        }
    }
    buffer_truncate(&remote->received, (size_t)(found - buffer_string(&remote->received)));
}

/* Waits until the terminal has had its turn to draw, and has then drawn nothing for SETTLE_TIME. */
static void settle(struct inside *inside)
{
    uint64_t before;
    int rounds = 0;

    do {
        before = inside->drawn;
        for (int64_t deadline = clock_now() + SETTLE_TIME; remote_step(&inside->remote, deadline);)
            continue;
        echo(inside);
        echo(inside);
    } while (inside->drawn != before && ++rounds < MAX_SETTLE_ROUNDS && !inside->remote.failed);
    model_take_frame(inside->outer, &inside->frame);
}

static struct cell *outer_row(const struct inside *inside, int row)
{
    return frame_cell(&inside->frame, inside->corner.row + row, inside->corner.col);
}

static bool shows(const struct inside *inside, const struct frame *predicted)
{
    struct cursor cursor = inside->frame.cursor;

    for (int row = 0; row < predicted->rows; row++)
        if (memcmp(outer_row(inside, row), frame_cell(predicted, row, 0),
                   (size_t)predicted->cols * sizeof(struct cell)) != 0)
            return false;
    return cursor.visible == predicted->cursor.visible;
}

/*
 * The terminal draws some time after it has answered. A screen that is as predicted is taken at
 * once, which is what keeps a check short.
 */
static void inside_read_screen(struct remote *remote, struct frame *frame)
{
    struct inside *inside = (struct inside *)remote;

    for (int tries = 0; tries < 3; tries++) {
        echo(inside);
        model_take_frame(inside->outer, &inside->frame);
        if (shows(inside, frame))
            break;
    }
    if (!shows(inside, frame))
        settle(inside);
    for (int row = 0; row < frame->rows; row++)
        memcpy(frame_cell(frame, row, 0), outer_row(inside, row),
               (size_t)frame->cols * sizeof(struct cell));
    frame->cursor.visible = inside->frame.cursor.visible;
    frame->cursor.blinks = inside->frame.cursor.blinks;
    frame->cursor.shape = inside->frame.cursor.shape;
    frame->modes[0] = '\0';
}

static void inside_press(struct remote *remote, size_t key, struct buffer *sent)
{
    struct inside *inside = (struct inside *)remote;

    model_act(inside->outer, (struct action){ACTION_KEY, (int32_t)key, 0});
    echo(inside);
    buffer_append(sent, buffer_string(&remote->received), remote->received.length);
}

/* Each FIFO is opened for both reading and writing, so that opening it does not wait. */
static bool open_fifo(const struct inside *inside, const char *name, struct watch *watch)
{
    char *path = xasprintf("%s/%s", inside->folder, name);

    if (mkfifo(path, S_IRUSR | S_IWUSR) == 0)
        watch->fd = open(path, O_RDWR | O_NONBLOCK | O_CLOEXEC);
    free(path);
    return watch->fd >= 0;
}

static bool write_probe(const char *path)
{
    int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRWXU);
    bool written =
        fd >= 0 && write(fd, probe_script, strlen(probe_script)) == (ssize_t)strlen(probe_script);

    return fd >= 0 && close(fd) == 0 && written && access(path, X_OK) == 0;
}

/* The probe's path is passed as an argument of sh, so that it needs no quoting. */
static void start(struct inside *inside, const char *command)
{
    static char shell[] = "sh", flag[] = "-c";
    struct remote *remote = &inside->remote;
    bool made = mkdtemp(inside->folder);
    char *probe = xasprintf("%s/probe", inside->folder), *script = xasprintf("%s \"$0\"", command);
    char *const program[] = {shell, flag, script, probe, NULL};

    if (made && open_fifo(inside, "output", inside->output) &&
        open_fifo(inside, "replies", inside->replies) && write_probe(probe)) {
        remote->line =
            line_open(&(struct line_settings){.program = program}, inside->outer, remote->loop,
                      (struct line_sink){.context = inside, .data = on_drawn}, &remote->error);
        remote->failed |= !remote->line;
    } else {
        remote_fail(remote, STATUS_BROKEN, "cannot make a program in %s: %s; set TMPDIR",
                    tmpdir_path(), strerror(errno));
    }
    inside->replies->events = POLLIN;
    free(probe);
    free(script);
}

/* If the probe does not start, the first line on the outer screen usually says why. */
static void await_probe(struct inside *inside, const char *command)
{
    struct remote *remote = &inside->remote;
    int64_t deadline = clock_now() + START_TIMEOUT;
    struct buffer text = {0};

    while (!remote->received.length && !remote->failed && remote_step(remote, deadline))
        continue;
    if (*buffer_string(&remote->received) == READY)
        return;
    model_take_frame(inside->outer, &inside->frame);
    for (int row = 0; row < inside->frame.rows && !text.length; row++)
        frame_row_text(&inside->frame, row, &text);
    remote_fail(remote, STATUS_USAGE, "'%s' did not run the command that was appended to it%s%s",
                command, text.length ? ": " : "", buffer_string(&text));
    buffer_free(&text);
}

static bool find_corner(struct inside *inside)
{
    const struct frame *frame = &inside->frame;

    for (int row = 0; row <= frame->rows - inside->remote.rows; row++) {
        for (int col = 0; col <= frame->cols - inside->remote.cols; col++) {
            size_t same = 0;

            while (CORNER[same] && col + (int)same < frame->cols &&
                   frame_cell(frame, row, col + (int)same)->glyph == (uint32_t)CORNER[same])
                same++;
            inside->corner = (struct position){row, col};
            if (!CORNER[same])
                return true;
        }
    }
    return false;
}

static void locate_screen(struct inside *inside)
{
    struct remote *remote = &inside->remote;
    int64_t deadline = clock_now() + START_TIMEOUT;

    do {
        settle(inside);
        remote_measure(remote);
        if (remote->failed)
            return;
        remote_ask(remote, "\033[H\033[2J" CORNER);
        settle(inside);
    } while (!find_corner(inside) && clock_now() < deadline);
    if (!find_corner(inside))
        remote_fail(remote, STATUS_USAGE,
                    "the terminal does not draw its whole screen on the one that it runs in");
}

/* Closing the FIFO ends the probe, and with it the terminal's session. */
static void inside_close(struct remote *remote)
{
    struct inside *inside = (struct inside *)remote;
    struct watch *const watches[] = {inside->output, inside->replies};

    for (size_t i = 0; i < COUNT(watches); i++) {
        if (watches[i]->fd >= 0)
            close(watches[i]->fd);
        loop_unwatch(watches[i]);
    }
    for (int64_t deadline = clock_now() + EXIT_TIMEOUT;
         remote->line && remote_step(remote, deadline);)
        continue;
    line_close(remote->line);
    tmpdir_remove(inside->folder);
    free(inside->folder);
    buffer_free(&inside->queue);
    frame_free(&inside->frame);
    model_free(inside->outer);
}

struct remote *inside_open(const char *command, struct error *error)
{
    static const struct remote_ops ops = {inside_write, inside_permits, inside_read_screen,
                                          inside_press, inside_close};
    struct inside *inside = remote_new(sizeof *inside, &ops, "inside");
    struct remote *remote = &inside->remote;

    remote->view = VIEW_SCREEN;
    buffer_printf(&remote->place, "inside '%s'", command);
    /* RIS does not leave the alternate screen, or reset the cursor, on every terminal. */
    buffer_printf(&remote->reset, "\033[?1049l\033c\033[34h\033[?25h");
    inside->folder = xasprintf("%s/vintty-inside-XXXXXX", tmpdir_path());
    inside->output = loop_watch(remote->loop, flush_output, inside);
    inside->replies = loop_watch(remote->loop, read_replies, inside);
    inside->outer = model_new(registry_reference());
    inside->outer->sink = (struct model_sink){.context = remote, .send = on_outer_send};
    start(inside, command);
    if (!remote->failed)
        await_probe(inside, command);
    if (!remote->failed)
        locate_screen(inside);
    return remote_opened(remote, error);
}
