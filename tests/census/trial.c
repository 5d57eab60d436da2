/*
 * A child process runs both ncurses and the model. ncurses writes to a file, which the model reads
 * after each refresh. It takes its speed, and so its padding, from a pty on standard error.
 */
#include "tests/census/trial.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#include "src/base/compat.h"
#include "src/base/fail.h"
#include "src/check/curses_workload.h"
#include "src/check/tests.h"
#include "src/line/tty.h"
#include "src/terminfo/entry.h"

enum { SEED = 1, REFRESHES = 40, SPEED = 9600, TIME_LIMIT = 60 /* seconds */ };

struct comparison {
    struct trial trial;
    struct model *model;
    struct frame frame;
    struct buffer refresh; /* what ncurses wrote for the latest refresh */
    off_t offset;          /* how much of its output has been read */
    int report;            /* the descriptor for messages */
};

static _Noreturn void fail(const struct comparison *comparison, const char *what, int row, int col)
{
    struct buffer text = {0};

    for (size_t i = 0; i < comparison->refresh.length; i++)
        entry_spell_bytes(&text, &comparison->refresh.bytes[i], 1);
    buffer_printf(&text, "\nThat row of the model shows:\n");
    frame_row_text(&comparison->frame, min_int(row, comparison->frame.rows - 1), &text);
    if (comparison->trial.verbose)
        dprintf(comparison->report, "%s: %s at row %d, column %d, after\n%s\n",
                comparison->trial.type->name, what, row, col, buffer_string(&text));
    _exit(STATUS_UNMET);
}

static bool glyph_matches(struct curses_snapshot_cell expected, uint32_t glyph)
{
    /* An entry may draw lines with any ASCII character, if it has no alternate set. */
    if (expected.line)
        return acs_expect(expected.character, glyph) == glyph || (glyph > ' ' && glyph < ASCII_DEL);
    return glyph == (uint8_t)expected.character;
}

static void compare(void *context, const struct curses_snapshot *snapshot)
{
    struct comparison *comparison = context;
    const struct frame *frame = &comparison->frame;
    uint8_t chunk[16384];

    buffer_truncate(&comparison->refresh, 0);
    for (ssize_t length;
         (length = pread(STDOUT_FILENO, chunk, sizeof chunk, comparison->offset)) > 0;
         comparison->offset += length)
        buffer_append(&comparison->refresh, chunk, (size_t)length);
    model_receive(comparison->model, comparison->refresh.bytes, comparison->refresh.length);
    model_take_frame(comparison->model, &comparison->frame);
    if (frame->rows != snapshot->rows || frame->cols != snapshot->cols)
        fail(comparison, "another size", snapshot->rows, snapshot->cols);
    for (int i = 0; i < frame->rows * frame->cols; i++) {
        struct curses_snapshot_cell expected = snapshot->cells[i];
        const struct cell *cell = &frame->cells[i];

        if (!glyph_matches(expected, cell->glyph))
            fail(comparison, "wrong text", i / frame->cols, i % frame->cols);
        if (comparison->trial.highlights && expected.character != ' ' &&
            (expected.rendition != SNAPSHOT_NONE || expected.colour != SNAPSHOT_NONE) !=
                (cell->attrs || cell->fg))
            fail(comparison, "wrong highlight", i / frame->cols, i % frame->cols);
    }
    if (frame->cursor.row != snapshot->cursor_row || frame->cursor.col != snapshot->cursor_col)
        fail(comparison, "wrong cursor", frame->cursor.row, frame->cursor.col);
    if (frame->unknown)
        fail(comparison, "unknown code", frame->cursor.row, frame->cursor.col);
}

static _Noreturn void run_child(struct trial trial)
{
    struct comparison comparison = {trial, model_new(trial.type), .report = dup(STDOUT_FILENO)};
    struct winsize size = {(unsigned short)trial.type->rows, (unsigned short)trial.type->cols};
    struct line_settings settings = settings_for(comparison.model);
    struct termios modes;
    FILE *output = tmpfile();
    int master, slave;

    if (!output || compat_openpty(&master, &slave, &size) < 0 || tcgetattr(slave, &modes) < 0)
        _exit(STATUS_BROKEN);
    settings.baud = SPEED;
    tty_fit_terminal(&modes, &settings);
    tcsetattr(slave, TCSANOW, &modes);
    dup2(slave, STDIN_FILENO);
    dup2(fileno(output), STDOUT_FILENO);
    dup2(slave, STDERR_FILENO);
    setenv("TERM", settings.host.term, 1);
    if (trial.compiled)
        setenv("TERMINFO", trial.compiled, 1);
    unsetenv("CC");
    unsetenv("LINES");
    unsetenv("COLUMNS");
    alarm(TIME_LIMIT);
    _exit(curses_workload_run((struct curses_workload_plan){.seed = SEED,
                                                            .refreshes = REFRESHES,
                                                            .plain = !trial.highlights,
                                                            .refreshed = compare,
                                                            .context = &comparison})
              ? STATUS_OK
              : STATUS_BROKEN);
}

bool trial_run(struct trial trial)
{
    int status = -1;

    fflush(stdout);
    pid_t child = fork();
    if (child == 0)
        run_child(trial);
    return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}
