#include "src/base/loop.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "src/base/fail.h"

struct loop_entry {
    struct watch watch; /* first, so that a pointer to the watch is a pointer to the entry */
    int signal;
    bool removed;
    bool called; /* in the current step */
};

struct loop {
    struct loop_entry **entries;
    struct pollfd *polled;
    size_t count;
    bool stopped;
    int status;
    int signal_pipe[2];
    bool caught[NSIG];
    struct sigaction old_actions[NSIG];
    int current_signal;
};

/* The pipe to which the signal handler writes each signal's number, for the loop to read. */
static volatile sig_atomic_t signal_fd = -1;

int64_t clock_now(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * SECOND + now.tv_nsec / 1000;
}

bool fd_prepare(int fd)
{
    int flags = fcntl(fd, F_GETFL);

    return flags != -1 && fcntl(fd, F_SETFL, flags | O_NONBLOCK) != -1 &&
           fcntl(fd, F_SETFD, FD_CLOEXEC) != -1;
}

struct loop *loop_new(void)
{
    struct loop *loop = xcalloc(1, sizeof *loop);

    loop->signal_pipe[0] = loop->signal_pipe[1] = -1;
    return loop;
}

void loop_free(struct loop *loop)
{
    for (int number = 1; number < NSIG; number++)
        if (loop->caught[number])
            sigaction(number, &loop->old_actions[number], NULL);
    if (loop->signal_pipe[0] != -1) {
        close(loop->signal_pipe[0]);
        close(loop->signal_pipe[1]);
    }
    for (size_t i = 0; i < loop->count; i++)
        free(loop->entries[i]);
    free(loop->entries);
    free(loop->polled);
    free(loop);
}

struct watch *loop_watch(struct loop *loop, void (*ready)(void *context, short revents),
                         void *context)
{
    struct loop_entry *entry = xcalloc(1, sizeof *entry);

    entry->watch = (struct watch){.fd = -1, .deadline = NEVER, .ready = ready, .context = context};
    loop->entries = xreallocarray(loop->entries, loop->count + 1, sizeof(struct loop_entry *));
    loop->polled = xreallocarray(loop->polled, loop->count + 1, sizeof *loop->polled);
    loop->polled[loop->count] = (struct pollfd){.fd = -1};
    loop->entries[loop->count++] = entry;
    return &entry->watch;
}

void loop_unwatch(struct watch *watch)
{
    if (watch)
        ((struct loop_entry *)watch)->removed = true;
}

static void note_signal(int number)
{
    int saved_errno = errno;
    uint8_t byte = (uint8_t)number;
    ssize_t ignored = write(signal_fd, &byte, 1); /* a full pipe will wake the loop anyway */

    (void)ignored;
    errno = saved_errno;
}

static void dispatch_signals(void *context, short revents)
{
    struct loop *loop = context;
    uint8_t numbers[64];
    ssize_t count = read(loop->signal_pipe[0], numbers, sizeof numbers);

    (void)revents;
    for (ssize_t n = 0; n < count; n++) {
        loop->current_signal = numbers[n];
        for (size_t i = 0; i < loop->count; i++) {
            struct loop_entry *entry = loop->entries[i];
            if (!entry->removed && entry->signal == numbers[n])
                entry->watch.ready(entry->watch.context, 0);
        }
    }
}

static void open_signal_pipe(struct loop *loop)
{
    int *ends = loop->signal_pipe;

    if (pipe(ends) == -1 || !fd_prepare(ends[0]) || !fd_prepare(ends[1]))
        die(STATUS_BROKEN, "cannot make a pipe: %s", strerror(errno));
    struct watch *watch = loop_watch(loop, dispatch_signals, loop);
    watch->fd = ends[0];
    watch->events = POLLIN;
}

struct watch *loop_watch_signal(struct loop *loop, int number,
                                void (*ready)(void *context, short revents), void *context)
{
    if (loop->signal_pipe[0] == -1)
        open_signal_pipe(loop);
    signal_fd = loop->signal_pipe[1];
    if (!loop->caught[number]) {
        struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
        sigset_t only;

        sigaction(number, &action, &loop->old_actions[number]);
        loop->caught[number] = true;
        sigemptyset(&only);
        sigaddset(&only, number);
        sigprocmask(SIG_UNBLOCK, &only, NULL);
    }
    struct watch *watch = loop_watch(loop, ready, context);
    ((struct loop_entry *)watch)->signal = number;
    return watch;
}

static void stop_for_signal(void *context, short revents)
{
    struct loop *loop = context;

    (void)revents;
    loop_stop(loop, STATUS_SIGNAL + loop->current_signal);
}

void loop_stop_on_signals(struct loop *loop)
{
    static const int numbers[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM};

    for (size_t i = 0; i < COUNT(numbers); i++) {
        struct sigaction old;

        /* A signal that our parent ignores for us, as nohup does, must stay ignored. */
        if (sigaction(numbers[i], NULL, &old) == 0 && old.sa_handler != SIG_IGN)
            loop_watch_signal(loop, numbers[i], stop_for_signal, loop);
    }
}

/* Frees removed entries and fills in the poll list. Returns the earliest deadline. */
static int64_t prepare(struct loop *loop, int64_t deadline)
{
    size_t kept = 0;

    for (size_t i = 0; i < loop->count; i++) {
        struct loop_entry *entry = loop->entries[i];
        const struct watch *watch = &entry->watch;

        if (entry->removed) {
            free(entry);
            continue;
        }
        if (watch->deadline < deadline)
            deadline = watch->deadline;
        loop->polled[kept] = (struct pollfd){watch->events ? watch->fd : -1, watch->events};
        entry->called = false;
        loop->entries[kept++] = entry;
    }
    loop->count = kept;
    return deadline;
}

static int milliseconds_until(int64_t deadline)
{
    if (deadline == NEVER)
        return -1;

    int64_t wait = deadline - clock_now();
    if (wait <= 0)
        return 0;
    return wait > 3600 * SECOND ? 3600 * 1000 : (int)((wait + MILLISECOND - 1) / MILLISECOND);
}

/*
 * Calls those of the first `count` watches that are ready and have not been called in this step.
 * Returns whether there were any.
 */
static bool call_ready(struct loop *loop, size_t count, int64_t now)
{
    bool any = false;

    for (size_t i = 0; i < count; i++) {
        struct loop_entry *entry = loop->entries[i];
        struct watch *watch = &entry->watch;
        bool due = watch->deadline <= now;
        short revents = loop->polled[i].revents;

        if (watch->fd != loop->polled[i].fd || !watch->events)
            revents = 0; /* an earlier callback changed it */
        loop->polled[i].revents = 0;
        if (entry->removed || entry->called || (!due && !revents))
            continue;
        if (due)
            watch->deadline = NEVER;
        entry->called = any = true;
        watch->ready(watch->context, revents);
    }
    return any;
}

bool loop_step(struct loop *loop, int64_t deadline)
{
    if (loop->stopped)
        return false;
    deadline = prepare(loop, deadline);
    if (poll(loop->polled, loop->count, milliseconds_until(deadline)) == -1 && errno != EINTR)
        die(STATUS_BROKEN, "poll failed: %s", strerror(errno));

    int64_t now = clock_now();
    size_t count = loop->count;
    /*
     * A callback may make an earlier watch due, as when a key gives the line something to send.
     * That watch is called in this step, without another poll.
     */
    while (call_ready(loop, count, now) && !loop->stopped)
        continue;
    return !loop->stopped;
}

int loop_run(struct loop *loop)
{
    while (loop_step(loop, NEVER))
        ;
    return loop->status;
}

void loop_stop(struct loop *loop, int status)
{
    if (!loop->stopped)
        loop->status = status;
    loop->stopped = true;
}
