/*
 * Reads a timing file of util-linux's script(1), together with the typescript that it times.
 *
 * In the classic format a line is a delay and a number of bytes of output. In the advanced format a
 * letter comes first: O for output, I for input, S for a signal, and H for a header, which has a
 * name and a value in place of the number. `script -B` logs input and output in one typescript.
 */
#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "src/base/fail.h"
#include "src/capture/reader.h"
#include "src/capture/text_reader.h"

enum { LINE_LIMIT = 1 << 20, LINES_TO_SCAN = 8, DECIMALS = 6, MAX_DIGITS = 18 };

/* The typescript that script(1) writes, and scriptreplay(1) reads, if none is named. */
static const char default_log[] = "typescript";

struct entry {
    char type; /* 'O', 'I', 'S' or 'H' */
    int64_t delay;
    size_t length;    /* of O and I */
    const char *text; /* of S and H: a name, a space and a value */
};

struct timing {
    struct text_reader reader;
    bool in_command; /* the last entry was the COMMAND header, whose value may span lines */
    struct entry entry;
    bool entry_pending; /* `entry` ended the headers, and has not been acted on */
    int64_t time;
    size_t left; /* the bytes of `entry` that have yet to be delivered */

    char *output_log, *input_log; /* as the headers name them, or NULL */
    bool has_input;               /* the typescript holds the input too */
    char *log_path;               /* NULL if the caller gave the typescript */
    struct capture *log;
    struct event part; /* bytes that were read from `log` and not yet delivered */
};

/* Passes over digits. Returns how many there were, and stores the unit that follows in `after`. */
static int peek_digits(struct text_peek *peek, int *after)
{
    int count = 0;

    while ((*after = text_peek_next(peek)) >= '0' && *after <= '9' && count < MAX_DIGITS)
        count++;
    return count;
}

/* Passes over a delay as script(1) writes it, and the space that follows. */
static bool peek_delay(struct text_peek *peek)
{
    int after;

    return peek_digits(peek, &after) > 0 && after == '.' && peek_digits(peek, &after) == DECIMALS &&
           after == ' ';
}

/* Passes over line ends, and returns the unit that follows without passing over it. */
static int peek_line_start(struct text_peek *peek)
{
    struct text_peek ahead = *peek;
    int unit;

    while (text_is_line_end(unit = text_peek_next(&ahead)))
        *peek = ahead;
    return unit;
}

static bool recognise(struct input *input)
{
    struct text_peek peek = text_peek_start(input);
    int first = peek_line_start(&peek), after;

    if (first == 'H' || first == 'O' || first == 'I') {
        text_peek_next(&peek);
        return text_peek_next(&peek) == ' ' && peek_delay(&peek);
    }
    for (int line = 0; line < LINES_TO_SCAN && (line == 0 || peek_line_start(&peek) >= 0); line++)
        if (!peek_delay(&peek) || peek_digits(&peek, &after) == 0 ||
            (after >= 0 && !text_is_line_end(after)))
            return false;
    return true;
}

static bool parse_entry(const char *line, struct entry *entry)
{
    bool advanced = line[0] && strchr("OISH", line[0]) && line[1] == ' ';
    const char *at = advanced ? line + 2 : line;

    *entry = (struct entry){.type = *(advanced ? line : "O")};
    if (!capture_parse_seconds(&at, &entry->delay) || *at++ != ' ')
        return false;
    entry->text = at;
    if (entry->type == 'S' || entry->type == 'H')
        return true;

    char *end;
    entry->length = strtoul(at, &end, 10);
    return isdigit((uint8_t)*at) && !end[strspn(end, " \t")];
}

/* Returns the value of an entry that is called `name`, or NULL for any other entry. */
static const char *value_of(const struct entry *entry, const char *name)
{
    size_t length = strlen(name);

    return strncmp(entry->text, name, length) == 0 && entry->text[length] == ' '
               ? entry->text + length + 1
               : NULL;
}

static bool read_entry(struct capture *capture)
{
    struct timing *timing = capture->state;

    while (text_reader_next(&timing->reader, capture)) {
        const char *line = buffer_string(&timing->reader.line);

        if (parse_entry(line, &timing->entry) &&
            (!timing->in_command || !isdigit((uint8_t)*line))) {
            timing->in_command = value_of(&timing->entry, "COMMAND") != NULL;
            return true;
        }
        if (timing->in_command || !line[strspn(line, " \t")])
            continue;
        if (timing->reader.unterminated && capture->line > 1)
            return capture_warn(capture, "truncated, or still being written: the timing file ends "
                                         "in the middle of a line");
        return capture_fail(capture, "expected a line of a timing file of script(1), such as "
                                     "'0.25 80' or 'O 0.25 80'; mend it or take it out");
    }
    return false;
}

static void keep_name(const struct entry *entry, const char *header, char **name)
{
    if (value_of(entry, header) && !*name)
        *name = xstrdup(value_of(entry, header));
}

static long number_after(const char *text, const char *label)
{
    const char *found = strstr(text, label);

    return found ? strtol(found + strlen(label), NULL, 10) : 0;
}

static void read_headers(struct capture *capture)
{
    struct timing *timing = capture->state;
    const struct entry *entry = &timing->entry;

    while ((timing->entry_pending = read_entry(capture)) && entry->type == 'H') {
        keep_name(entry, "OUTPUT_LOG", &timing->output_log);
        keep_name(entry, "INPUT_LOG", &timing->input_log);
        if (value_of(entry, "LINES") || value_of(entry, "COLUMNS"))
            capture_resize(capture, number_after(entry->text, "LINES "),
                           number_after(entry->text, "COLUMNS "));
    }
    timing->has_input = timing->output_log && timing->input_log &&
                        strcmp(timing->output_log, timing->input_log) == 0;
}

/*
 * Opens the typescript that the timing file names. The timing file is not trusted, so the
 * typescript must be an ordinary file in the timing file's folder. The caller checks that the file
 * really is a typescript.
 */
static bool open_named_log(struct capture *capture)
{
    struct timing *timing = capture->state;
    const char *named = timing->output_log ? timing->output_log : default_log;
    const char *slash = strrchr(capture->name, '/'), *base = strrchr(named, '/');
    char *path = xasprintf("%.*s%s", slash ? (int)(slash + 1 - capture->name) : 0, capture->name,
                           base ? base + 1 : named);
    struct stat status;

    errno = EINVAL;
    int fd = stat(path, &status) == 0 && S_ISREG(status.st_mode)
                 ? open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY)
                 : -1;
    if (fd >= 0) {
        timing->log_path = path;
        capture->typescript = (struct capture_file){fd, path};
        return true;
    }
    capture_fail(
        capture,
        "it is a timing file of script(1), and its typescript '%s' cannot be read: %s; name "
        "the typescript, and this file with --timing",
        path, strerror(errno));
    free(path);
    return false;
}

static bool start(struct capture *capture)
{
    struct timing *timing = capture->state;
    const struct capture_file *log = &capture->typescript;

    text_reader_start(&timing->reader, capture, LINE_LIMIT);
    read_headers(capture);
    if (capture->failed)
        return false;

    uint64_t line = capture->line;
    capture->line = 0; /* The errors below concern no line. */
    if (timing->input_log && !timing->output_log)
        return capture_fail(capture, "it times input only; record again with script -O or -B");
    if (!log->name && !open_named_log(capture))
        return false;
    timing->log = capture_open(log->fd, log->name, CAPTURE_TYPESCRIPT, &capture->error);
    capture->failed = !timing->log;
    if (capture->failed)
        return false;
    if (timing->log_path && timing->log->input.offset == 0)
        return capture_fail(capture,
                            "%s lacks the first line of a typescript; if it is the right "
                            "file, name it, and this file with --timing",
                            log->name);
    capture->line = line;
    return true;
}

/* Delivers at most `limit` bytes of the typescript. Returns false at its end. */
static bool deliver(struct timing *timing, struct event *event, enum event_kind kind, size_t limit)
{
    struct event *part = &timing->part;

    if (part->length == 0 && !capture_next(timing->log, part))
        return false;
    *event = (struct event){kind, timing->time, part->bytes, min_size(limit, part->length)};
    part->bytes += event->length;
    part->length -= event->length;
    return true;
}

/* Takes over the typescript's error or warning, if it has one. Returns false. */
static bool finish(struct capture *capture)
{
    const struct capture *log = ((struct timing *)capture->state)->log;

    if (log->error.text[0]) {
        capture->error = log->error;
        capture->failed = log->failed;
    }
    return false;
}

/* After the last entry, what remains of the typescript is shown, unless input is mixed into it. */
static bool deliver_rest(struct capture *capture, struct event *event)
{
    struct timing *timing = capture->state;

    if (!deliver(timing, event, EVENT_HOST, SIZE_MAX))
        return finish(capture);
    capture_warn(capture, "it ends before %s does; %s", timing->log->name,
                 timing->has_input ? "the rest is left unread" : "the rest has no times");
    return !timing->has_input;
}

static bool next(struct capture *capture, struct event *event)
{
    struct timing *timing = capture->state;
    const struct entry *entry = &timing->entry;

    while (timing->left == 0) {
        if (capture_deliver_size(capture, event, timing->time))
            return true;
        if (!timing->entry_pending && !read_entry(capture))
            return !capture->failed && deliver_rest(capture, event);
        timing->entry_pending = false;
        timing->time = min_int64(timing->time + entry->delay, CAPTURE_MAX_TIME);
        if (entry->type == 'O' || (entry->type == 'I' && timing->has_input))
            timing->left = entry->length;
        else if (value_of(entry, "SIGWINCH"))
            capture_resize(capture, number_after(entry->text, "ROWS="),
                           number_after(entry->text, "COLS="));
    }
    if (!deliver(timing, event, entry->type == 'O' ? EVENT_HOST : EVENT_SENT, timing->left)) {
        capture_warn(capture, "it goes on after the end of %s; do the two belong together?",
                     timing->log->name);
        return finish(capture);
    }
    timing->left -= event->length;
    return true;
}

static void release(struct capture *capture)
{
    struct timing *timing = capture->state;

    text_reader_free(&timing->reader);
    if (timing->log)
        capture_close(timing->log);
    if (timing->log_path)
        close(capture->typescript.fd);
    free(timing->log_path);
    free(timing->output_log);
    free(timing->input_log);
}

const struct reader timing_reader = {.timed = true,
                                     .state_size = sizeof(struct timing),
                                     .recognise = recognise,
                                     .next = next,
                                     .start = start,
                                     .release = release};
