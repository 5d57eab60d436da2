#include "src/base/writer.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "models/buffer.h"
#include "src/base/fail.h"

enum { OPEN_FLAGS = O_WRONLY | O_NONBLOCK | O_CLOEXEC | O_NOCTTY };

/* How often a FIFO is tried while it has no reader and output is waiting for one. */
#define READER_CHECK (250 * MILLISECOND)
/* Closing waits until the reader has taken nothing for CLOSE_SILENCE, or CLOSE_LONGEST in all. */
#define CLOSE_SILENCE (500 * MILLISECOND)
#define CLOSE_LONGEST (3 * SECOND)

struct writer {
    char *path;
    int fd;              /* -1 while the path is a FIFO that has had no reader */
    struct watch *watch; /* NULL for writer_save */
    struct buffer queue;
    bool stopped;       /* by a failure */
    struct error error; /* its text is "" until output is lost */
};

static void note_loss(struct writer *writer, const char *cause)
{
    if (!writer->error.text[0])
        error_set_status(&writer->error, STATUS_BROKEN, "cannot write %s: %s", writer->path, cause);
}

static void stop(struct writer *writer, int cause)
{
    note_loss(writer, strerror(cause));
    writer->stopped = true;
    buffer_free(&writer->queue);
}

/* Opens the file. A FIFO with no reader is no failure, and leaves `fd` at -1. */
static bool open_file(struct writer *writer, int flags, mode_t mode)
{
    struct stat status;

    writer->fd = open(writer->path, OPEN_FLAGS | flags, mode);
    return writer->fd >= 0 ||
           (errno == ENXIO && stat(writer->path, &status) == 0 && S_ISFIFO(status.st_mode));
}

/* Writes as much of the queue as the file takes without blocking. */
static void write_queue(struct writer *writer)
{
    struct buffer *queue = &writer->queue;

    if (writer->fd < 0 && queue->length > 0 && !open_file(writer, O_APPEND, 0))
        stop(writer, errno);
    while (writer->fd >= 0 && queue->length > 0) {
        ssize_t count = write(writer->fd, queue->bytes, queue->length);

        if (count > 0)
            buffer_consume(queue, (size_t)count);
        else if (count < 0 && errno == EAGAIN)
            return;
        else if (count == 0 || errno != EINTR)
            stop(writer, count == 0 ? ENOSPC : errno);
    }
}

static void writer_ready(void *context, short revents)
{
    struct writer *writer = context;

    (void)revents;
    write_queue(writer);
    bool waiting = writer->queue.length > 0;
    writer->watch->fd = writer->fd;
    writer->watch->events = waiting ? POLLOUT : 0;
    writer->watch->deadline = waiting && writer->fd < 0 ? clock_now() + READER_CHECK : NEVER;
}

static struct writer *create(const char *path, int flags, mode_t mode, struct error *error)
{
    struct writer *writer = xcalloc(1, sizeof *writer);

    /* A reader that leaves, or a limit on the size of files, must not end the program. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    writer->path = xstrdup(path);
    if (open_file(writer, O_CREAT | flags, mode))
        return writer;
    error_set(error, "cannot open %s: %s", path, strerror(errno));
    free(writer->path);
    free(writer);
    return NULL;
}

struct writer *writer_open(const char *path, struct loop *loop, struct error *error)
{
    struct writer *writer = create(path, O_APPEND, 0600, error);

    if (writer)
        writer->watch = loop_watch(loop, writer_ready, writer);
    return writer;
}

void writer_write(struct writer *writer, const void *bytes, size_t length)
{
    bool was_waiting = writer->queue.length > 0;

    if (writer->stopped)
        return;
    if (length > WRITER_QUEUE_LIMIT - writer->queue.length) {
        note_loss(writer, "its reader is too far behind, so some output was dropped");
        return;
    }
    buffer_append(&writer->queue, bytes, length);
    if (!was_waiting)
        writer_ready(writer, 0);
}

const char *writer_error(const struct writer *writer)
{
    return writer->error.text[0] ? writer->error.text : NULL;
}

static void write_last(struct writer *writer)
{
    int64_t limit = clock_now() + CLOSE_LONGEST;

    write_queue(writer);
    while (writer->queue.length > 0 && clock_now() < limit) {
        /* While a FIFO has no reader, `fd` is -1 and poll only sleeps, so a reader can arrive. */
        int ready = poll(&(struct pollfd){writer->fd, POLLOUT}, 1, CLOSE_SILENCE / MILLISECOND);
        size_t before = writer->queue.length;

        write_queue(writer);
        if (ready == 0 && writer->queue.length == before)
            break;
    }
    if (writer->queue.length > 0)
        note_loss(writer, writer->fd < 0 ? "it is a FIFO with no reader; start one first"
                                         : "its reader did not take the last of the output");
}

bool writer_close(struct writer *writer, struct error *error)
{
    if (!writer)
        return true;
    write_last(writer);
    if (writer->fd >= 0 && close(writer->fd) < 0)
        stop(writer, errno);

    bool whole = !writer_error(writer);
    if (!whole)
        *error = writer->error;
    loop_unwatch(writer->watch);
    buffer_free(&writer->queue);
    free(writer->path);
    free(writer);
    return whole;
}

bool writer_save(const char *path, const void *bytes, size_t length, struct error *error)
{
    struct writer *writer = create(path, O_TRUNC, 0666, error);

    if (!writer)
        return false;
    buffer_append(&writer->queue, bytes, length);
    return writer_close(writer, error);
}
