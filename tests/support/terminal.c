#include "tests/support/terminal.h"

#include <criterion/criterion.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#include "src/base/compat.h"
#include "src/base/loop.h"
#include "tests/support/shell.h"

/* Only a test that is going to fail waits this long. */
#define WAIT_TIMEOUT (30 * SECOND)

static _Noreturn void exec_command(const struct terminal *terminal, const char *command)
{
    close(terminal->fd);
    for (int number = 1; number < NSIG; number++)
        signal(number, SIG_DFL);
    setenv("TERM", "xterm-256color", 1);
    if (compat_login_tty(terminal->slave) == 0)
        execl("/bin/sh", "sh", "-c", command, (char *)NULL);
    _exit(127);
}

struct terminal *terminal_start(int rows, int cols, const char *format, ...)
{
    struct terminal *terminal = calloc(1, sizeof *terminal);
    struct winsize size = {.ws_row = (uint16_t)rows, .ws_col = (uint16_t)cols};
    struct buffer command = {0};
    va_list values;

    va_start(values, format);
    buffer_vprintf(&command, format, values);
    va_end(values);
    scratch_folder();
    if (!terminal || compat_openpty(&terminal->fd, &terminal->slave, &size) == -1)
        abort();
    tcgetattr(terminal->slave, &terminal->initial_modes);
    terminal->pid = fork();
    if (terminal->pid == 0)
        exec_command(terminal, buffer_string(&command));
    cr_assert(terminal->pid > 0 && fd_prepare(terminal->fd));
    fcntl(terminal->slave, F_SETFD, FD_CLOEXEC);
    buffer_free(&command);

    terminal->rows = rows;
    terminal->cols = cols;
    terminal->vterm = vterm_new(rows, cols);
    vterm_set_utf8(terminal->vterm, 1);
    vterm_screen_enable_altscreen(vterm_obtain_screen(terminal->vterm), 1);
    vterm_screen_reset(vterm_obtain_screen(terminal->vterm), 1);
    return terminal;
}

void terminal_free(struct terminal *terminal)
{
    if (terminal->pid > 0) {
        kill(-terminal->pid, SIGKILL);
        kill(terminal->pid, SIGKILL);
        waitpid(terminal->pid, NULL, 0);
    }
    close(terminal->fd);
    close(terminal->slave);
    vterm_free(terminal->vterm);
    buffer_free(&terminal->output);
    buffer_free(&terminal->text);
    free(terminal);
}

/*
 * Returns the length of `output` without any unfinished UTF-8 character at its end. libvterm 0.1
 * loses a character that is split between two writes.
 */
static size_t complete_utf8_length(const struct buffer *output)
{
    for (size_t back = 1; back <= min_size(3, output->length); back++) {
        uint8_t byte = output->bytes[output->length - back];
        size_t needed = byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : byte >= 0xc0 ? 2 : 1;

        if ((byte & 0xc0) != 0x80)
            return output->length - (needed > back ? back : 0);
    }
    return output->length;
}

/*
 * Waits up to `milliseconds` for output or for `events`, and feeds any output to libvterm. Returns
 * whether there was output.
 */
static bool read_output(struct terminal *terminal, short events, int milliseconds)
{
    struct pollfd ready = {terminal->fd, (short)(POLLIN | events)};
    char chunk[16384];

    poll(&ready, 1, milliseconds);
    ssize_t length = read(terminal->fd, chunk, sizeof chunk);
    if (length <= 0)
        return false;

    size_t shown = complete_utf8_length(&terminal->output);
    buffer_append(&terminal->output, chunk, (size_t)length);
    vterm_input_write(terminal->vterm, buffer_string(&terminal->output) + shown,
                      complete_utf8_length(&terminal->output) - shown);
    return true;
}

void terminal_write(struct terminal *terminal, const void *bytes, size_t length)
{
    int64_t deadline = clock_now() + WAIT_TIMEOUT;

    for (size_t done = 0; done < length;) {
        ssize_t written = write(terminal->fd, (const char *)bytes + done, length - done);

        if (written > 0) {
            done += (size_t)written;
            deadline = clock_now() + WAIT_TIMEOUT;
        } else if (clock_now() > deadline) {
            cr_assert_fail("the program stopped reading its keyboard");
        } else {
            read_output(terminal, POLLOUT, 20);
        }
    }
}

void terminal_type(struct terminal *terminal, const char *keys)
{
    terminal_write(terminal, keys, strlen(keys));
}

void terminal_resize(struct terminal *terminal, int rows, int cols)
{
    struct winsize size = {.ws_row = (uint16_t)rows, .ws_col = (uint16_t)cols};

    terminal->rows = rows;
    terminal->cols = cols;
    /* libvterm 0.1 leaves its cursor and scrolling region outside a screen that shrinks. */
    vterm_input_write(terminal->vterm, "\033[r", 3);
    vterm_set_size(terminal->vterm, rows, cols);
    cr_assert(ioctl(terminal->fd, TIOCSWINSZ, &size) == 0);
}

VTermScreenCell terminal_cell(struct terminal *terminal, int row, int col)
{
    VTermScreenCell cell = {0};

    vterm_screen_get_cell(vterm_obtain_screen(terminal->vterm), (VTermPos){row, col}, &cell);
    return cell;
}

VTermPos terminal_cursor(struct terminal *terminal)
{
    VTermPos position;

    vterm_state_get_cursorpos(vterm_obtain_state(terminal->vterm), &position);
    return position;
}

static void append_row(struct terminal *terminal, int row)
{
    size_t end = terminal->text.length;

    for (int col = 0; col < terminal->cols;) {
        VTermScreenCell cell = terminal_cell(terminal, row, col);

        buffer_append_utf8(&terminal->text, cell.chars[0] ? cell.chars[0] : ' ');
        if (cell.chars[0] > ' ')
            end = terminal->text.length;
        col += max_int(cell.width, 1);
    }
    buffer_truncate(&terminal->text, end);
}

const char *terminal_row(struct terminal *terminal, int row)
{
    buffer_truncate(&terminal->text, 0);
    append_row(terminal, row);
    return buffer_string(&terminal->text);
}

const char *terminal_screen(struct terminal *terminal)
{
    buffer_truncate(&terminal->text, 0);
    for (int row = 0; row < terminal->rows; row++) {
        append_row(terminal, row);
        buffer_append_byte(&terminal->text, '\n');
    }
    return buffer_string(&terminal->text);
}

void terminal_wait(struct terminal *terminal, bool (*condition)(struct terminal *, const void *),
                   const void *context, const char *what)
{
    int64_t deadline = clock_now() + WAIT_TIMEOUT;

    while (!condition(terminal, context)) {
        if (clock_now() > deadline)
            cr_assert_fail("waited in vain for '%s'; the screen:\n%s", what,
                           terminal_screen(terminal));
        read_output(terminal, 0, 20);
    }
}

static bool shows(struct terminal *terminal, const void *text)
{
    return strstr(terminal_screen(terminal), text) != NULL;
}

static bool lacks(struct terminal *terminal, const void *text)
{
    return !shows(terminal, text);
}

void terminal_wait_text(struct terminal *terminal, const char *text)
{
    terminal_wait(terminal, shows, text, text);
}

void terminal_wait_gone(struct terminal *terminal, const char *text)
{
    terminal_wait(terminal, lacks, text, "a text to go");
}

struct wanted_row {
    int row;
    const char *text;
};

static bool has_row(struct terminal *terminal, const void *context)
{
    const struct wanted_row *wanted = context;

    return strcmp(terminal_row(terminal, wanted->row), wanted->text) == 0;
}

void terminal_wait_row(struct terminal *terminal, int row, const char *text)
{
    terminal_wait(terminal, has_row, &(struct wanted_row){row, text}, text);
}

static bool has_exited(struct terminal *terminal, const void *context)
{
    siginfo_t child = {0};

    (void)context;
    waitid(P_PID, (id_t)terminal->pid, &child, WEXITED | WNOHANG | WNOWAIT);
    return child.si_pid != 0;
}

int terminal_wait_exit(struct terminal *terminal)
{
    int status = 0;

    terminal_wait(terminal, has_exited, NULL, "the program to exit");
    waitpid(terminal->pid, &status, 0);
    terminal->pid = 0;
    while (read_output(terminal, 0, 0))
        ;
    return exit_status(status);
}
