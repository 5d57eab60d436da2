/*
 * A real terminal: the controlling tty, or one on a serial port. Only codes that move the cursor or
 * edit the screen are sent to it. Its text is read with DECRQCRA, which gives the sum of the
 * characters in a rectangle.
 */
#include "src/check/remote.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "models/utf8.h"
#include "src/base/fail.h"
#include "src/check/testcase.h"
#include "src/check/tests.h"
#include "src/line/serial.h"
#include "src/line/stdio.h"

/* CELLS_AT_ONCE bounds the requests that are in flight, so that no tty's input queue overflows. */
enum { IRM = 4, CHECKSUM_MASK = 0xffff, CELLS_AT_ONCE = 256 };

struct live {
    struct remote remote;
    int saved[2];          /* our standard input and output, while the tty is in their place */
    struct buffer restore; /* sent on closing; empty until the terminal has answered */
    int sign;              /* -1 if the terminal negates its checksums, as DEC's do; else 1 */
    int blank_weight;      /* what an erased cell adds to a checksum */
};

struct rectangle {
    int top, left, bottom, right; /* from 0, and inclusive */
};

static void live_write(struct remote *remote, const void *bytes, size_t length)
{
    line_write(remote->line, bytes, length);
}

static bool has_only(const struct ecma48_code *code, int value)
{
    return code->count == 1 && code->values[0] == value;
}

static bool live_permits(const struct ecma48_code *code)
{
    static const char always[] = "\b \t \n \v \f \r \016 \017 \200 7 8 D E M Z (B [@ [A [B [C [D "
                                 "[E [F [G [H [I [K [L [M [P [S [T [X [Z [` [a [b [c [d [e [f [m "
                                 "[r [s [u";

    /* In UTF-8, text beyond ASCII could spell a C1 control. */
    if (code->kind == ECMA48_TEXT) {
        for (size_t i = 0; i < code->length; i++)
            if (!ascii_printable((uint8_t)code->bytes[i]))
                return false;
        return true;
    }
    /* ED 3 would erase the user's scrollback. */
    if (ecma48_is(code, "[J"))
        return code->count == 1 && code->values[0] <= 2;
    if (ecma48_is(code, "[h") || ecma48_is(code, "[l"))
        return has_only(code, IRM);
    if (ecma48_is(code, "[?h") || ecma48_is(code, "[?l"))
        return has_only(code, DECAWM);
    if (ecma48_is(code, "[n"))
        return code->length == 4 && !memcmp(code->bytes, "\033[6n", 4);
    /* With more parameters, CSI T starts xterm's mouse tracking, which stops all output. */
    return (!ecma48_is(code, "[T") || code->count == 1) &&
           word_list_has(always, code->function, strlen(code->function));
}

/* Reads the sum of the characters in each of `count` areas. Returns false unless all are given. */
static bool read_sums(struct live *live, const struct rectangle *areas, size_t count, int *sums)
{
    struct remote *remote = &live->remote;
    size_t done = 0;

    while (done < count) {
        size_t end = min_size(count, done + CELLS_AT_ONCE);
        struct buffer text = {0};

        for (const struct rectangle *area = areas + done; area < areas + end; area++)
            buffer_printf(&text, "\033[1;1;%d;%d;%d;%d*y", area->top + 1, area->left + 1,
                          area->bottom + 1, area->right + 1);
        bool answered = remote_ask(remote, buffer_string(&text));
        buffer_free(&text);
        for (const char *at = buffer_string(&remote->received);
             done < end && (at = strstr(at, "!~")); at += 2)
            sums[done++] =
                live->sign * (int)(strtoul(at + 2, NULL, 16) & CHECKSUM_MASK) & CHECKSUM_MASK;
        if (!answered || done < end || remote->failed)
            return false;
    }
    return true;
}

static int predict_sum(const struct live *live, const struct frame *frame, struct rectangle area)
{
    uint32_t sum = 0;

    for (int row = area.top; row <= area.bottom; row++) {
        for (int col = area.left; col <= area.right; col++) {
            uint32_t glyph = frame_cell(frame, row, col)->glyph;

            sum += glyph == ' ' ? (uint32_t)live->blank_weight : glyph;
        }
    }
    return (int)(sum & CHECKSUM_MASK);
}

/*
 * Asking for every cell would be too slow. This asks for the sum of each row and each column, and
 * then only for the cells whose row and column both differ from those of `frame`.
 */
static bool read_text(struct live *live, struct frame *frame, struct rectangle *areas, int *sums)
{
    int rows = frame->rows, cols = frame->cols;
    size_t bands = (size_t)rows + (size_t)cols, count = bands;

    for (int i = 0; i < rows + cols; i++)
        areas[i] = i < rows ? (struct rectangle){i, 0, i, cols - 1}
                            : (struct rectangle){0, i - rows, rows - 1, i - rows};
    if (!read_sums(live, areas, bands, sums))
        return false;
    bool rows_differ = false, cols_differ = false;
    for (int i = 0; i < rows + cols; i++) {
        sums[i] -= predict_sum(live, frame, areas[i]);
        *(i < rows ? &rows_differ : &cols_differ) |= sums[i] != 0;
    }
    /* Text that has only shifted along its row, or its column, changes one kind of sum alone. */
    for (int row = 0; row < rows && (rows_differ || cols_differ); row++)
        for (int col = 0; col < cols; col++)
            if ((sums[row] || !rows_differ) && (sums[rows + col] || !cols_differ))
                areas[count++] = (struct rectangle){row, col, row, col};
    if (!read_sums(live, areas + bands, count - bands, sums + bands))
        return false;
    for (size_t i = bands; i < count; i++)
        frame_cell(frame, areas[i].top, areas[i].left)->glyph = !sums[i] ? ' '
                                                                : ascii_printable((uint32_t)sums[i])
                                                                    ? (uint32_t)sums[i]
                                                                    : UTF8_REPLACEMENT;
    return true;
}

static void live_read_screen(struct remote *remote, struct frame *frame)
{
    size_t area = (size_t)frame->rows * (size_t)frame->cols;

    frame->cursor.visible = true;
    for (size_t i = 0; i < area; i++)
        frame->cells[i] =
            (struct cell){.glyph = remote->view == VIEW_TEXT ? frame->cells[i].glyph : ' '};
    if (remote->view != VIEW_TEXT)
        return;
    size_t most = area + (size_t)frame->rows + (size_t)frame->cols;
    struct rectangle *areas = xcalloc(most, sizeof *areas);
    int *sums = xcalloc(most, sizeof *sums);

    if (!read_text((struct live *)remote, frame, areas, sums))
        remote_fail(remote, STATUS_BROKEN, "the terminal stopped answering DECRQCRA");
    free(areas);
    free(sums);
}

/* Finds out whether the terminal answers DECRQCRA, and how it adds. */
static void calibrate_sums(struct live *live)
{
    const struct rectangle areas[] = {{0, 1, 0, 1}, {0, 1, 0, 2}};
    int sums[COUNT(areas)];

    live->sign = 1;
    if (!remote_ask(&live->remote, "\033[H\033[2JAB") ||
        !read_sums(live, areas, COUNT(areas), sums))
        return;
    live->sign = sums[0] == 'B' ? 1 : -1;
    live->blank_weight = live->sign * (sums[1] - sums[0]) & CHECKSUM_MASK;
    if ((live->sign * sums[0] & CHECKSUM_MASK) == 'B')
        live->remote.view = VIEW_TEXT;
}

/* The tests run on the alternate screen, where there is one, so that the user's text survives. */
static void prepare_ansi(struct live *live)
{
    static const char plain[] = "\033[m\017\033[4l\033[r";
    struct remote *remote = &live->remote;
    char margin[32];

    buffer_printf(&live->restore, "%s\033[H\033[2J\033[?1049l", plain);
    remote_ask(remote, "\033[?1049h");
    remote_measure(remote);
    snprintf(margin, sizeof margin, "\033[1;%dH  ", remote->cols);
    if (remote->failed || !remote_ask(remote, margin))
        return;
    /* ED 0 comes after the first cell is erased, so that no terminal saves the page as history. */
    buffer_printf(&remote->reset, "%s\033[?7%c\033[1;2H\033[J\033[H\033[K", plain,
                  remote->cursor.row > 0 ? 'h' : 'l');
    buffer_truncate(&live->restore, 0);
    buffer_printf(&live->restore, "%s\033[?1049l", buffer_string(&remote->reset));
    calibrate_sums(live);
}

/*
 * Prepares a terminal that is not ANSI. The entry's own strings are used to learn the origin of the
 * terminal's cursor report, and which of its fields is the row.
 */
static void prepare_other(struct live *live, const struct entry *entry)
{
    struct remote *remote = &live->remote;
    const char *const names[] = {"rmir", entry_find(entry, "am") ? "smam" : "rmam", "clear"};
    struct buffer reset = {0};

    remote->rows = entry_number(entry, "lines");
    remote->cols = entry_number(entry, "cols");
    if (entry_string(entry, "csr"))
        expand_string(entry_string(entry, "csr"), VALUES(0, remote->rows - 1), &reset);
    for (size_t i = 0; i < COUNT(names); i++)
        if (entry_string(entry, names[i]))
            expand_string(entry_string(entry, names[i]), NULL, &reset);
    remote_filter(remote, ecma48_read(buffer_string(&reset)), &remote->reset);
    buffer_free(&reset);
    buffer_printf(&live->restore, "%s", buffer_string(&remote->reset));
    remote->origin = (struct position){0, 0};
    remote_ask(remote, buffer_string(&remote->reset));
    struct position home = remote->cursor;
    remote_ask(remote, " ");
    remote->column_first = remote->cursor.row != home.row;
    remote->origin = remote->column_first ? (struct position){home.col, home.row} : home;
}

static bool starts_with_csi(const struct entry *entry, const char *name)
{
    const char *string = entry_string(entry, name);

    return string && (!strncmp(string, "\033[", 2) || *string == '\233');
}

/*
 * Only the entry knows which codes of a terminal that is not ANSI print or program it. Fails if one
 * of those codes is part of a string that the trials send.
 */
static void refuse_harmful_strings(struct remote *remote, const struct entry *entry)
{
    static const char *const harmful[] = {"mc0",   "mc5", "mc5p", "pfkey",
                                          "pfloc", "pfx", "pfxl", "pln"};

    for (size_t i = 0; i < COUNT(harmful); i++) {
        const char *code = entry_string(entry, harmful[i]);
        size_t length = code ? strcspn(code, "%$") : 0;

        if (!length || (length == 1 && *code == ASCII_ESC))
            continue;
        for (size_t j = 0; j < entry->count; j++) {
            const struct capability *sent = &entry->capabilities[j];

            if (sent->string && unreadable_is_sent_live(sent->name) &&
                memmem(sent->string, strlen(sent->string), code, length))
                remote_fail(remote, STATUS_USAGE,
                            "%s of %s holds the code of its %s, so it is not safe to send; "
                            "correct it, or test the entry against a model with -m",
                            sent->name, entry->name, harmful[i]);
        }
    }
}

/* An ANSI terminal is asked in the standard way, so that its u7 and u6 can be tested too. */
static void choose_query(struct remote *remote, const struct entry *entry)
{
    const char *u7 = entry_string(entry, "u7");
    struct buffer query = {0};

    remote->ansi = starts_with_csi(entry, "u7") || starts_with_csi(entry, "cup");
    if (remote->ansi)
        return;
    refuse_harmful_strings(remote, entry);
    remote->answer = entry_string(entry, "u6");
    if (u7)
        expand_string(u7, NULL, &query);
    buffer_truncate(&remote->query, 0);
    remote_filter(remote, ecma48_read(buffer_string(&query)), &remote->query);
    buffer_free(&query);
    if (!remote->query.length || !remote->answer || !entry_find(entry, "clear"))
        remote_fail(remote, STATUS_USAGE,
                    "%s needs a harmless u7, and u6 and clear, for its cursor to be read back; add "
                    "them, or test it against a model with -m",
                    entry->name);
}

/* The line works on standard input and output, so the tty takes their place until it is closed. */
static void open_tty(struct live *live, const struct line_settings *settings, struct line_sink sink)
{
    struct remote *remote = &live->remote;
    int tty = open("/dev/tty", O_RDWR | O_CLOEXEC);

    if (tty < 0 && isatty(STDIN_FILENO))
        tty = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    if (tty < 0) {
        remote_fail(remote, STATUS_USAGE,
                    "--live needs a terminal to run in; use --serial, --inside or -m without one");
        return;
    }
    fflush(stdout);
    for (int fd = STDIN_FILENO; fd <= STDOUT_FILENO; fd++) {
        live->saved[fd] = fcntl(fd, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
        dup2(tty, fd);
    }
    close(tty);
    remote->line = stdio_open(settings, remote->loop, sink, &remote->error);
}

static void live_close(struct remote *remote)
{
    struct live *live = (struct live *)remote;

    if (live->restore.length)
        remote_ask(remote, buffer_string(&live->restore));
    line_close(remote->line);
    for (int fd = STDIN_FILENO; fd <= STDOUT_FILENO; fd++) {
        if (live->saved[fd] >= 0) {
            dup2(live->saved[fd], fd);
            close(live->saved[fd]);
        }
    }
    buffer_free(&live->restore);
}

struct remote *live_open(const struct entry *entry, const struct serial_config *port,
                         struct error *error)
{
    static const struct remote_ops ops = {.write = live_write,
                                          .permits = live_permits,
                                          .read_screen = live_read_screen,
                                          .close = live_close};
    struct live *live = remote_new(sizeof *live, &ops, "live");
    struct remote *remote = &live->remote;
    struct line_sink sink = {.context = remote, .data = remote_receive};
    struct line_settings settings = {.kind = port ? LINE_SERIAL : LINE_STDIO, .hosting = true};

    live->saved[STDIN_FILENO] = live->saved[STDOUT_FILENO] = -1;
    remote->serial = port;
    buffer_printf(&remote->place, "on %s", port ? port->device : "this terminal");
    choose_query(remote, entry);
    settings.flow = remote->ansi || entry_find(entry, "xon") ? FLOW_XON : FLOW_NONE;
    if (!remote->failed && port) {
        settings.serial = *port;
        remote->line = serial_open(&settings, remote->loop, sink, &remote->error);
    } else if (!remote->failed) {
        open_tty(live, &settings, sink);
    }
    remote->failed |= !remote->line;
    if (!remote->failed && !remote_ask(remote, ""))
        remote_fail(remote, STATUS_BROKEN,
                    "the terminal does not answer when asked for its cursor (u7); check that "
                    "%s describes it%s",
                    entry->name, port ? ", and its speed and cable" : "");
    if (!remote->failed && remote->ansi)
        prepare_ansi(live);
    else if (!remote->failed)
        prepare_other(live, entry);
    return remote_opened(remote, error);
}
