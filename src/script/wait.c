/* The words `wait` and `sleep`, which run the loop so that the host's output arrives. */
#include <errno.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "src/script/runner.h"

#define DEFAULT_QUIET (300 * MILLISECOND)
/*
 * At the end of a script, hang up once the host has read everything and been silent for
 * HANG_UP_QUIET, or once it has read nothing for HANG_UP_TIMEOUT.
 */
#define HANG_UP_QUIET (200 * MILLISECOND)
#define HANG_UP_TIMEOUT (2 * SECOND)
#define HANG_UP_POLL (10 * MILLISECOND)

/* Something to wait for. await calls `holds` after each event until it returns true. */
struct condition {
    const char *what;
    bool (*holds)(struct runner *runner, struct condition *condition);
    int64_t again; /* when to call `holds` even without an event; `holds` may lower it */
    int lamp;
    bool lit;
    int64_t since, duration;
    int64_t deadline; /* when the wait times out; `holds` may raise it */
    int64_t progress; /* session_progress at the last call of `holds` */
    bool sending;     /* output was waiting at the last call of `holds` */
};

static bool line_has_ended(const struct runner *runner)
{
    const struct line *line = session_line(runner->session);

    return (line->state == LINE_DOWN && !line->retrying) || line->state == LINE_EXITED;
}

/*
 * Whether the line has ended through an error, and not because the host hung up or exited. Only a
 * serial port tells the two apart, since many hosts hang up by resetting the connection.
 */
static bool line_has_failed(const struct runner *runner)
{
    const struct line *line = runner->session ? session_line(runner->session) : NULL;

    return line && runner->settings.session->line.kind == LINE_SERIAL && line->state == LINE_DOWN &&
           !line->retrying && line->status != STATUS_OK;
}

bool wait_fail_for_line(struct runner *runner, const char *what)
{
    const struct line *line = session_line(runner->session);

    runner_unmet(runner, "the line ended before %s: %s", what, line->note);
    if (line->state == LINE_DOWN && line->status != STATUS_OK)
        runner->status = STATUS_BROKEN;
    return false;
}

static bool step(struct runner *runner, int64_t deadline)
{
    runner->has_waited = true;
    if (loop_step(runner->loop, deadline))
        return true;
    runner->status = loop_run(runner->loop);
    return error_set(&runner->lexer.error, "stopped by a signal");
}

static bool await(struct runner *runner, struct condition condition)
{
    if (!runner->session)
        return condition.holds(runner, &condition) ||
               runner_unmet(runner, "with no line, it is no use waiting for %s", condition.what);
    for (condition.deadline = clock_now() + runner->timeout + condition.duration;;) {
        condition.again = condition.deadline;
        if (condition.holds(runner, &condition))
            return true;
        if (line_has_ended(runner) && session_drained(runner->session))
            return wait_fail_for_line(runner, condition.what);
        if (clock_now() >= condition.deadline)
            return runner_unmet(runner, "timed out after %g s, waiting for %s",
                                (double)runner->timeout / (double)SECOND, condition.what);
        if (!step(runner, condition.again))
            return false;
    }
}

static bool shows_text(struct runner *runner, struct condition *condition)
{
    const struct frame *frame = runner_frame(runner);
    const char *wanted = buffer_string(&runner->lexer.bytes);
    struct buffer text = {0};

    (void)condition;
    /* Rows keep their blanks and run together, so a prompt's space and a wrapped word are found. */
    for (const struct cell *cell = frame->cells; cell < frame_cell(frame, frame->rows, 0); cell++) {
        if (!(cell->flags & CELL_COVERED))
            buffer_append_utf8(&text, cell->glyph);
        if (cell->combining)
            buffer_append_utf8(&text, cell->combining);
    }
    bool found = strstr(buffer_string(&text), wanted) || strstr(frame->status, wanted);
    buffer_free(&text);
    return found;
}

static bool wait_text(struct runner *runner)
{
    char what[128];

    if (!runner_scan_text(runner))
        return false;
    if (runner->lexer.bytes.length == 0)
        return error_set(&runner->lexer.error, "the text to wait for is missing");
    snprintf(what, sizeof what, "\"%.100s\"", buffer_string(&runner->lexer.bytes));
    return runner_begin(runner) ? await(runner, (struct condition){what, shows_text})
                                : runner_parsed_only(runner);
}

static bool lamp_is(struct runner *runner, struct condition *condition)
{
    return (runner_frame(runner)->lamps >> condition->lamp & 1) == condition->lit;
}

static bool wait_lamp(struct runner *runner)
{
    char what[80];
    struct condition condition = {what, lamp_is};

    if (!runner_scan_lamp(runner, &condition.lamp, &condition.lit))
        return false;
    snprintf(what, sizeof what, "lamp %s %s", runner->type->lamps[condition.lamp].name,
             condition.lit ? "on" : "off");
    return runner_begin(runner) ? await(runner, condition) : runner_parsed_only(runner);
}

static bool is_idle(struct runner *runner, struct condition *condition)
{
    if (!runner->session || line_has_ended(runner))
        return true;

    if (condition->sending)
        condition->since = clock_now();
    condition->sending = !session_drained(runner->session);
    if (condition->sending)
        return false;

    int64_t heard = session_last_heard(runner->session);
    int64_t quiet = (heard > condition->since ? heard : condition->since) + condition->duration;
    if (clock_now() >= quiet)
        return true;
    if (quiet < condition->again)
        condition->again = quiet;
    return false;
}

static bool wait_idle(struct runner *runner)
{
    struct condition condition = {"a quiet line", is_idle, .duration = DEFAULT_QUIET};

    if (!lexer_at_end(&runner->lexer) && !lexer_seconds(&runner->lexer, &condition.duration))
        return false;
    if (!runner_begin(runner))
        return runner_parsed_only(runner);
    bool had_failed = line_has_failed(runner);
    condition.since = clock_now();
    return await(runner, condition) &&
           (had_failed || !line_has_failed(runner) || wait_fail_for_line(runner, "it fell quiet"));
}

/* A listening line returns to LINE_WAITING when its caller leaves, which also counts as an end. */
static bool has_ended(struct runner *runner, struct condition *condition)
{
    (void)condition;
    return runner->session && session_line(runner->session)->state != LINE_UP;
}

static bool wait_exit(struct runner *runner)
{
    long wanted = -1;

    if (!lexer_at_end(&runner->lexer) &&
        !lexer_number(&runner->lexer, "the status", 0, 255, &wanted))
        return false;
    if (!runner_begin(runner))
        return runner_parsed_only(runner);
    if (!await(runner, (struct condition){"the host to finish", has_ended}))
        return false;

    const struct line *line = session_line(runner->session);
    if (wanted == -1 && line_has_failed(runner))
        return wait_fail_for_line(runner, "the host finished");
    runner->host_status = wanted == -1 && line->state == LINE_EXITED ? line->status : STATUS_OK;
    return wanted == -1 || line->status == wanted ||
           runner_unmet(runner, "the exit status is %d, expected %ld", line->status, wanted);
}

static bool wait_up(struct runner *runner)
{
    if (!runner->settings.session)
        return error_set(&runner->lexer.error, "with no line, it is no use waiting for one");

    bool had_ended = runner->session && line_has_ended(runner);
    if (!runner_begin(runner))
        return runner_parsed_only(runner);
    return had_ended ? wait_fail_for_line(runner, "this wait") : wait_connected(runner);
}

bool wait_run(struct runner *runner)
{
    static const struct word words[] = {{"text", wait_text},
                                        {"lamp", wait_lamp},
                                        {"idle", wait_idle},
                                        {"exit", wait_exit},
                                        {"line", wait_up}};

    return runner_dispatch(runner, words, COUNT(words), "a thing to wait for");
}

bool wait_sleep(struct runner *runner)
{
    int64_t duration;

    if (!lexer_seconds(&runner->lexer, &duration))
        return false;
    if (!runner_begin(runner))
        return runner_parsed_only(runner);
    if (!runner->session) {
        model_advance(runner->model, runner->model->now + duration);
        return true;
    }

    bool had_failed = line_has_failed(runner);
    for (int64_t end = clock_now() + duration; clock_now() < end;) {
        if (!step(runner, end))
            return false;
        if (!had_failed && line_has_failed(runner))
            return wait_fail_for_line(runner, "the time was up");
    }
    return true;
}

static bool is_connected(struct runner *runner, struct condition *condition)
{
    const struct line *line = session_line(runner->session);

    (void)condition;
    if (line->state == LINE_DOWN)
        return line->status == STATUS_OK && !line->retrying;
    return line->state != LINE_WAITING;
}

bool wait_connected(struct runner *runner)
{
    const struct line *line = session_line(runner->session);

    if (await(runner, (struct condition){line->name, is_connected}))
        return true;
    if (line->state == LINE_DOWN && runner->status < STATUS_SIGNAL) {
        error_set(&runner->lexer.error, "%s", line->note);
        runner->status = STATUS_BROKEN;
    }
    return false;
}

static bool is_drained(struct runner *runner, struct condition *condition)
{
    int64_t progress = session_progress(runner->session);
    bool drained = session_drained(runner->session);

    if (condition->sending)
        runner->last_sent = clock_now();
    condition->sending = !drained;
    if (progress > condition->progress)
        condition->deadline = clock_now() + runner->timeout;
    condition->progress = progress;
    return drained;
}

bool wait_drained(struct runner *runner)
{
    return await(runner, (struct condition){"the host to take what was sent", is_drained});
}

/*
 * No event reports that the kernel has delivered its bytes, so this function polls. It does not
 * wait for what the terminal sends in the meantime, because a polled terminal never stops sending.
 */
bool wait_to_hang_up(struct runner *runner)
{
    const struct line *line = session_line(runner->session);

    if (!wait_drained(runner))
        return false;

    int64_t goal = session_progress(runner->session) + (int64_t)line_unsent(line), taken = goal;
    /* If the script has never waited, its command has had no time to run yet. */
    int64_t moved = runner->has_waited ? runner->last_sent : clock_now();
    while (line->state == LINE_UP) {
        int64_t now = clock_now(), progress = session_progress(runner->session), before = taken;

        taken = progress < goal ? progress : goal;
        if (taken != before)
            moved = now;
        bool quiet = now >= moved + HANG_UP_QUIET &&
                     now >= session_last_heard(runner->session) + HANG_UP_QUIET;
        if ((taken == goal && quiet) || now >= moved + HANG_UP_TIMEOUT)
            break;
        if (!step(runner, now + HANG_UP_POLL))
            return false;
    }
    return true;
}

static void output_ready(void *context, short revents)
{
    (void)context, (void)revents;
}

/* Standard output is shared, so it stays blocking; a pipe that polls ready takes PIPE_BUF bytes. */
bool wait_printed(struct runner *runner, const char *bytes, size_t length)
{
    struct watch *watch = loop_watch(runner->loop, output_ready, NULL);
    bool ok = true;

    watch->fd = STDOUT_FILENO;
    watch->events = POLLOUT;
    for (size_t done = 0; ok && done < length;) {
        if (poll(&(struct pollfd){STDOUT_FILENO, POLLOUT}, 1, 0) <= 0) {
            ok = step(runner, NEVER);
            continue;
        }
        ssize_t count = write(STDOUT_FILENO, bytes + done, min_size(length - done, PIPE_BUF));
        if (count < 0)
            ok = error_set(&runner->lexer.error, "cannot write the output: %s", strerror(errno));
        else
            done += (size_t)count;
    }
    loop_unwatch(watch);
    return ok;
}
