/*
 * Measures how fast a named session takes a flood of host output with one window, and with a
 * hundred of which one is stopped. Each window is a real `vintty attach` on a pty. While the flood
 * is timed, their output is only stored. It is then played into libvterm, to check that every
 * window ended on the right screen.
 */
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "models/registry.h"
#include "src/base/fail.h"
#include "src/base/loop.h"
#include "src/terminfo/builtin.h"
#include "tests/bench/inputs.h"
#include "tests/bench/process.h"

#define MODEL "tdv2115"
#define WAIT_TIMEOUT (120 * SECOND)

enum { MANY_VIEWERS = 100, RUNS = 3, FLOOD_MIB = 16, REPEATS = 8, WINDOW_ROWS = 40 };

struct window {
    struct process process;
    struct buffer drawn; /* output not yet played into `screen` */
    struct model *screen;
};

static struct window windows[MANY_VIEWERS];

/*
 * Waits for output from any window or from the descriptor `other`, and stores the windows' output.
 * Returns whether `other` is readable.
 */
static bool read_windows(size_t count, int other)
{
    struct pollfd ready[MANY_VIEWERS + 1] = {{other, POLLIN}};
    char bytes[65536];

    for (size_t i = 0; i < count; i++)
        ready[i + 1] = (struct pollfd){windows[i].process.fd, POLLIN};
    if (poll(ready, count + 1, WAIT_TIMEOUT / MILLISECOND) <= 0)
        die(STATUS_UNMET, "a window did not come to the right screen");
    for (size_t i = 0; i < count; i++) {
        ssize_t length =
            ready[i + 1].revents ? read(windows[i].process.fd, bytes, sizeof bytes) : 0;

        if (length < 0)
            die(STATUS_UNMET, "window %zu has gone", i);
        buffer_append(&windows[i].drawn, bytes, (size_t)length);
    }
    return ready[0].revents != 0;
}

static void page_text(const struct model *model, int rows, struct buffer *text)
{
    struct frame frame = {0};

    model_take_frame(model, &frame);
    for (int row = 0; row < rows; row++) {
        frame_row_text(&frame, row, text);
        buffer_append_byte(text, '\n');
    }
    frame_free(&frame);
}

static bool shows(struct window *window, const char *wanted)
{
    struct buffer text = {0};

    model_receive(window->screen, window->drawn.bytes, window->drawn.length);
    buffer_truncate(&window->drawn, 0);
    page_text(window->screen, WINDOW_ROWS, &text);
    bool found = strstr(buffer_string(&text), wanted) != NULL;
    buffer_free(&text);
    return found;
}

static void wait_for_all(size_t count, const char *wanted)
{
    for (size_t i = 0; i < count; i++)
        while (!shows(&windows[i], wanted))
            read_windows(count, -1);
}

static void open_windows(size_t count)
{
    char *watching = xasprintf(": %zu watching", count);

    for (size_t i = 0; i < count; i++) {
        windows[i].process = process_start("$VINTTY attach --read-only bench");
        windows[i].screen = model_new(registry_reference());
        model_preset(windows[i].screen, "rows=40");
        fcntl(windows[i].process.fd, F_SETFD, FD_CLOEXEC);
    }
    wait_for_all(count, watching);
    free(watching);
}

static void close_windows(size_t count)
{
    for (size_t i = 0; i < count; i++) {
        process_stop(windows[i].process);
        model_free(windows[i].screen);
    }
}

static void stop_session(void)
{
    process_time("$VINTTY stop bench");
}

/*
 * Times a flood with `count` windows, and returns MiB per second. The host starts when it reads
 * from the FIFO "go", and writes to the FIFO "done" when it has finished.
 */
static double flood(size_t count, const char *last_screen)
{
    char *serve = xasprintf("$VINTTY serve bench -m " MODEL " -- sh -c 'read x <go; "
                            "for i in $(seq %d); do cat flood; done; cat ending; echo >done; "
                            "exec cat'",
                            REPEATS);
    int go = open("go", O_RDWR | O_CLOEXEC), done = open("done", O_RDWR | O_CLOEXEC);

    process_time(serve);
    open_windows(count);
    if (count > 1)
        kill(windows[0].process.pid, SIGSTOP);
    int64_t start = clock_now();
    if (write(go, "\n", 1) != 1)
        die(STATUS_BROKEN, "cannot start the flood");
    while (!read_windows(count, done))
        continue;
    double speed = FLOOD_MIB * REPEATS / seconds_since(start);

    kill(windows[0].process.pid, SIGCONT);
    wait_for_all(count, last_screen);
    close_windows(count);
    stop_session();
    close(go);
    close(done);
    free(serve);
    return speed;
}

/* The flood ends in more than a screen of numbered lines, so the last screen is known. */
static void prepare(struct buffer *last_screen)
{
    enum { LINES = 50 };
    struct error error;
    struct model *model = model_new(registry_find(MODEL, &error));
    struct buffer bytes = {0};

    model_preset(model, model->type->pty_options);
    builtin_export();
    inputs_text(model, true, FLOOD_MIB << 20, &bytes);
    process_save("flood", &bytes);
    for (int line = 1; line <= LINES; line++) {
        buffer_printf(&bytes, "line %d%s", line,
                      model_describe_host(model).raw_output ? "\r\n" : "\n");
        if (line > LINES - model->rows + 1)
            buffer_printf(last_screen, "line %d\n", line);
    }
    process_save("ending", &bytes);
    model_free(model);
    if (mkfifo("go", 0600) != 0 || mkfifo("done", 0600) != 0)
        die(STATUS_BROKEN, "cannot make pipes here; run it in an empty folder");
    setenv("VINTTY_DIR", "sessions", 1);
    setenv("XDG_STATE_HOME", "state", 1);
}

int main(void)
{
    struct buffer last_screen = {0};
    double alone[RUNS], with_many[RUNS];

    prepare(&last_screen);
    die_cleanup(stop_session);
    for (size_t i = 0; i < RUNS; i++) {
        alone[i] = flood(1, buffer_string(&last_screen));
        with_many[i] = flood(MANY_VIEWERS, buffer_string(&last_screen));
    }
    double one = median(alone, RUNS), many = median(with_many, RUNS);
    printf("\nA flood through a named session (" MODEL ", median of %d)\n"
           "  1 viewer                   %6.1f MiB/s\n"
           "  %d viewers, one stopped   %6.1f MiB/s  %.2f of one viewer\n"
           "  Every viewer ended on the right screen.\n",
           RUNS, one, MANY_VIEWERS, many, many / one);
    buffer_free(&last_screen);
    return 0;
}
