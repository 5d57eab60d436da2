/*
 * Runs ncurses itself with the entry, on a pty, and compares the terminal's screen with curses' own
 * after each refresh. ncurses runs in a child process, so that nothing in an entry can crash or
 * hang the check.
 */
#include "src/check/tests.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#include "src/base/child.h"
#include "src/base/compat.h"
#include "src/base/fail.h"
#include "src/check/curses_workload.h"
#include "src/check/family.h"
#include "src/check/testcase.h"
#include "src/line/tty.h"

/* The child writes this to the pty after each refresh. It holds no byte that a tty mode alters. */
#define REFRESH_MARK "\376-END-OF-REFRESH-\376"

/*
 * A screen of more than LARGE_AREA cells gets FEW_REFRESHES. SPEED is the pty's baud rate, and
 * MAX_OUTPUT bounds the bytes taken from the child.
 */
enum { REFRESHES = 60, FEW_REFRESHES = 6, LARGE_AREA = 10000, SPEED = 9600, MAX_OUTPUT = 16 << 20 };
/*
 * narrow_focus searches refreshes of up to MAX_SEARCHED_BYTES, and keeps LEAD_IN bytes of context.
 */
enum { MAX_SEARCHED_BYTES = 8192, LEAD_IN = 12 };
#define CURSES_TIMEOUT (20 * SECOND)

struct curses_run {
    struct check *check;
    pid_t child;
    int master, snapshot_fd;
    int64_t deadline;
    struct buffer output, snapshot;
    bool compare_styles;
};

static void write_all(int fd, const void *bytes, size_t length)
{
    for (size_t done = 0; done < length;) {
        ssize_t written = write(fd, (const char *)bytes + done, length - done);

        if (written < 0)
            _exit(STATUS_BROKEN);
        done += (size_t)written;
    }
}

static void send_snapshot(void *context, const struct curses_snapshot *snapshot)
{
    int fd = *(int *)context;

    write_all(STDOUT_FILENO, REFRESH_MARK, strlen(REFRESH_MARK));
    write_all(fd, snapshot, sizeof *snapshot);
    write_all(fd, snapshot->cells,
              (size_t)(snapshot->rows * snapshot->cols) * sizeof *snapshot->cells);
}

static _Noreturn void run_child(const struct check *check, int slave, int snapshot_fd,
                                struct curses_workload_plan plan)
{
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        dup2(slave, fd);
    child_close_others(snapshot_fd, -1);
    setenv("TERM", check->entry->name, 1);
    if (check->entry->folder)
        setenv("TERMINFO", check->entry->folder, 1);
    unsetenv("CC");
    unsetenv("LINES");
    unsetenv("COLUMNS");
    plan.refreshed = send_snapshot;
    plan.context = &snapshot_fd;
    /*
     * Wait to be killed, since output that is still in the pty would be lost if the child exited.
     */
    if (curses_workload_run(plan))
        while (read(STDIN_FILENO, &slave, 1) > 0)
            continue;
    _exit(STATUS_BROKEN);
}

/* Aborts the check because the system call that set errno failed. Returns false. */
static bool abort_check(struct check *check, const char *action)
{
    check->aborted = true;
    return error_set_status(check->error, STATUS_BROKEN, "cannot %s: %s", action, strerror(errno));
}

/* Starts the workload in a child on a new pty. On failure, leaves nothing open. */
static bool start(struct curses_run *run, struct curses_workload_plan plan)
{
    struct check *check = run->check;
    struct winsize size = {(unsigned short)check->fixture.rows,
                           (unsigned short)check->fixture.cols};
    struct line_settings settings = settings_for(check->settings.terminal);
    struct termios modes;
    int slave, ends[2];

    if (compat_openpty(&run->master, &slave, &size) < 0)
        return abort_check(check, "make a pty for curses");
    if (tcgetattr(slave, &modes) < 0 || pipe(ends) < 0) {
        abort_check(check, "make a pty for curses");
        close(slave);
        close(run->master);
        return false;
    }
    settings.baud = SPEED;
    tty_fit_terminal(&modes, &settings);
    tcsetattr(slave, TCSANOW, &modes);
    fflush(NULL);
    run->child = child_fork();
    if (run->child < 0)
        abort_check(check, "start curses");
    if (run->child == 0)
        run_child(check, slave, ends[1], plan);
    close(slave);
    close(ends[1]);
    if (run->child < 0) {
        close(run->master);
        close(ends[0]);
        return false;
    }
    run->snapshot_fd = ends[0];
    run->deadline = clock_now() + CURSES_TIMEOUT;
    return true;
}

static void stop(struct curses_run *run)
{
    kill(run->child, SIGKILL);
    waitpid(run->child, NULL, 0);
    close(run->master);
    close(run->snapshot_fd);
    buffer_free(&run->output);
    buffer_free(&run->snapshot);
}

static bool read_more(const struct curses_run *run, int fd, struct buffer *buffer)
{
    struct pollfd wanted = {fd, POLLIN, 0};
    int64_t left = run->deadline - clock_now();
    char chunk[16384];

    if (left <= 0 || buffer->length + run->check->input.length > MAX_OUTPUT ||
        poll(&wanted, 1, (int)(left / MILLISECOND)) <= 0)
        return false;
    ssize_t length = read(fd, chunk, sizeof chunk);
    if (length > 0)
        buffer_append(buffer, chunk, (size_t)length);
    return length > 0;
}

/*
 * Gives the terminal all that curses wrote for one refresh. Returns false if no whole refresh
 * comes.
 */
static bool take_refresh(struct curses_run *run)
{
    struct buffer *output = &run->output;
    const char *mark;
    size_t searched = 0;

    while (!(mark = memmem(buffer_string(output) + searched, output->length - searched,
                           REFRESH_MARK, strlen(REFRESH_MARK)))) {
        searched = output->length - min_size(output->length, strlen(REFRESH_MARK));
        if (!read_more(run, run->master, output))
            return false;
    }
    size_t length = (size_t)(mark - buffer_string(output));
    run->check->focus = run->check->input.length;
    testcase_send_bytes(run->check, output->bytes, length);
    buffer_consume(output, length + strlen(REFRESH_MARK));
    return true;
}

static bool take_bytes(struct curses_run *run, void *bytes, size_t length)
{
    while (run->snapshot.length < length)
        if (!read_more(run, run->snapshot_fd, &run->snapshot))
            return false;
    memcpy(bytes, run->snapshot.bytes, length);
    buffer_consume(&run->snapshot, length);
    return true;
}

static bool is_untested(const struct check *check, const char *name)
{
    const struct finding *finding = check_find(check->report, name);

    return check_is_ansi(check) && finding && finding->verdict == VERDICT_UNTESTED;
}

static struct cell expect_cell(const struct check *check, struct curses_snapshot_cell snapshot,
                               const struct cell *seen)
{
    struct cell cell = check->fixture.plain;

    if (snapshot.rendition != SNAPSHOT_NONE)
        cell = renditions_expect(check, snapshot.rendition, seen);
    if (snapshot.colour != SNAPSHOT_NONE)
        cell.fg = colours_expect(snapshot.colour, seen->fg, check->actual.type->phosphor);
    if ((snapshot.rendition != SNAPSHOT_NONE &&
         is_untested(check, renditions_name(snapshot.rendition))) ||
        (snapshot.colour != SNAPSHOT_NONE && is_untested(check, "setaf")))
        cell.flags = ANY_STYLE;
    cell.glyph =
        snapshot.line ? acs_expect(snapshot.character, seen->glyph) : (uint8_t)snapshot.character;
    return cell;
}

/* Reads the child's next snapshot into the expected screen. */
static bool take_snapshot(struct curses_run *run)
{
    struct check *check = run->check;
    struct frame *expected = &check->expected.frame;
    struct curses_snapshot snapshot;
    struct curses_snapshot_cell cell;

    testcase_expect_actual(check);
    if (!take_bytes(run, &snapshot, sizeof snapshot) || snapshot.rows != expected->rows ||
        snapshot.cols != expected->cols)
        return false;
    for (int i = 0; i < snapshot.rows * snapshot.cols; i++) {
        if (!take_bytes(run, &cell, sizeof cell))
            return false;
        expected->cells[i] = expect_cell(check, cell, &check->actual.cells[i]);
        expected->cells[i].flags |= run->compare_styles ? 0 : ANY_STYLE;
    }
    expected->cursor.visible = true;
    expected_move(&check->expected, snapshot.cursor_row, snapshot.cursor_col);
    return true;
}

/*
 * Runs the workload, and returns whether the screens matched after every refresh. If not, the test
 * case is left at the first refresh that differed.
 */
static bool run_workload(struct check *check, bool plain, bool compare_styles)
{
    struct curses_run run = {.check = check, .compare_styles = compare_styles};
    int count = check->fixture.rows * check->fixture.cols > LARGE_AREA ? FEW_REFRESHES : REFRESHES;
    int matched = 0;

    if (check_failed(check) || check->aborted)
        return false;
    testcase_reset(check, check->fixture.login_length);
    if (!start(&run, (struct curses_workload_plan){
                         check->settings.seed, count, plain,
                         .no_lines = is_untested(check, "smacs") ||
                                     (!check_has(check, "smacs") && is_untested(check, "acsc"))}))
        return false;
    for (; matched < count; matched++) {
        if (!take_refresh(&run) || !take_snapshot(&run)) {
            testcase_fail(check, NULL, "ncurses crashed, hung or refused the entry");
            break;
        }
        if (!testcase_matches(check))
            break;
    }
    stop(&run);
    snprintf(check->situation, sizeof check->situation, "after refresh %d with seed %llu",
             matched + 1, (unsigned long long)check->settings.seed);
    check->finding->cases = (unsigned)matched;
    return matched == count;
}

/*
 * A refresh has too many codes to list in a failure. Sets check->explain_from to just before the
 * byte that last changed the first wrong cell.
 */
static void narrow_focus(struct check *check)
{
    const struct buffer *input = &check->input;
    struct frame frame = {0};
    struct cell last = {0};
    struct position at;

    if (check_failed(check) || check->settings.remote ||
        input->length - check->focus > MAX_SEARCHED_BYTES ||
        check->fixture.rows * check->fixture.cols > LARGE_AREA || !testcase_same_size(check) ||
        !expected_find_difference(&check->expected, &check->actual, &at))
        return;
    struct model *model = model_clone(check->settings.terminal);
    model_receive(model, input->bytes, check->focus);
    for (size_t fed = check->focus; fed < input->length; fed++) {
        model_receive(model, &input->bytes[fed], 1);
        model_take_frame(model, &frame);
        const struct cell *cell =
            frame_cell(&frame, min_int(at.row + check->fixture.top, frame.rows - 1),
                       min_int(at.col, frame.cols - 1));
        if (memcmp(cell, &last, sizeof last) != 0)
            check->explain_from = fed - min_size(fed, LEAD_IN);
        last = *cell;
    }
    frame_free(&frame);
    model_free(model);
}

static const char *reason_to_skip(const struct check *check)
{
    for (size_t i = 0; i < check->report->count; i++)
        if (check->report->findings[i]->malformed)
            return "a malformed string could harm ncurses";
    if (!check_has(check, "clear") || check->fixture.rows < FIXTURE_MIN_ROWS ||
        (!check_has(check, "cup") &&
         !(check_has(check, "cuu1") && check_has(check, "cud1") && check_has(check, "cuf1"))))
        return "curses needs clear, and cup or single steps";
    if (family_may_wrap_at_once(check))
        return "without xenl it relies on wrapping at once, which the model does not do";
    return NULL;
}

static bool moves_down_by_line_feed_alone(const struct check *check)
{
    return !check_has(check, "cup") && !check_has(check, "cud") && !check_has(check, "vpa") &&
           entry_string(check->entry, "cud1")[0] == '\n';
}

/* Returns the name of a capability whose failure is ignored, and that curses may use; or NULL. */
static const char *find_ignored(const struct check *check)
{
    for (size_t i = 0; i < check->report->count; i++) {
        const char *name = check->report->findings[i]->name;

        if (check->report->findings[i]->verdict == VERDICT_FAIL && name[0] != 'k' &&
            word_list_has(check->settings.ignored, name, strlen(name)))
            return name;
    }
    return NULL;
}

static void run_curses(struct check *check)
{
    bool styled = unreadable_sees_all(check);

    /* With --only, these have yet to be tested, and their verdicts decide what is compared. */
    for (int i = 0; renditions_name(i); i++)
        check_works(check, renditions_name(i));
    check_works(check, "setaf");
    check_works(check, "acsc");
    check_works(check, "smacs");
    if (reason_to_skip(check)) {
        check_untested(check, "%s", reason_to_skip(check));
    } else if (run_workload(check, !styled, styled)) {
        check->finding->verdict = VERDICT_PASS;
    } else if (find_ignored(check)) {
        check_untested(check, "it differs, perhaps because of %s, which is ignored",
                       find_ignored(check));
    } else if (moves_down_by_line_feed_alone(check)) {
        check_untested(check, "ncurses will not move down by LF, and the entry has no other way");
        check_warn(check, "curses programs will misdraw until the entry has cup");
    } else if (check_has(check, "xhp") && run_workload(check, false, false)) {
        check->finding->verdict = VERDICT_PASS;
        check_warn(check, "the text is right, but highlights stray: ncurses cannot follow those "
                          "that belong to a position (xhp)");
    } else {
        bool cookies = entry_number(check->entry, "xmc") > 0 && run_workload(check, true, true);

        /* A model that is made from an entry tests only that the entry agrees with itself. */
        if (cookies && check->settings.terminal->type->entry) {
            check->finding->verdict = VERDICT_PASS;
            check_warn(check, "passes only without highlights, because of ncurses' known trouble "
                              "with magic cookies (xmc)");
            return;
        }
        run_workload(check, !styled, styled);
        if (check->aborted)
            return;
        narrow_focus(check);
        testcase_fail_mismatch(check);
        if (cookies && check_failed(check))
            buffer_printf(&check->finding->message,
                          ". This is ncurses' known trouble with magic cookies (xmc), not a fault "
                          "of the entry: without highlights the run passes");
    }
}

bool test_curses(struct check *check)
{
    static const struct capability_test test = {CHECK_CURSES, "show what ncurses believes it drew",
                                                run_curses};

    return check_dispatch(check, &test, 1);
}
