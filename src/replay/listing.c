/* Bytes are listed in the syntax of a script, either as a quoted string or in hexadecimal. */
#include "src/replay/listing.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "models/utf8.h"
#include "src/base/fail.h"
#include "src/base/quote.h"

enum { BYTES_COLUMNS = 26, HEX_PER_ROW = 9, TEXT_PER_ROW = 80, MAX_MNEMONICS = 4 };

/* A code that comes more than this long after the start of a run begins a new row. */
#define RUN_PAUSE (SECOND / 2)

static const char *const direction_names[DIRECTIONS] = {"host", "sent"};

/* Consecutive codes of text or fill, which are collected to be printed as one row. */
struct run {
    struct code first;
    struct buffer bytes, meaning;
    uint64_t repeats; /* the count, if the run repeats the one fill byte in `bytes`; or 0 */
};

struct listing {
    FILE *stream;
    bool timed, parity;
    uint64_t offsets[DIRECTIONS];
    struct run run;
    struct buffer row;
    size_t margin; /* the offset in `row` at which the BYTES column starts */
};

/* Appends a string. Rows are built without printf where possible, as it would dominate the time. */
static void add_text(struct buffer *row, const char *text)
{
    buffer_append(row, text, strlen(text));
}

static void pad_to(struct listing *listing, size_t column)
{
    static const char spaces[] = "                                ";
    size_t used = listing->row.length - listing->margin;

    buffer_append(&listing->row, spaces, column - min_size(used, column));
}

static void start_row(struct listing *listing, int64_t time, const char *who,
                      const uint64_t *offset)
{
    struct buffer *row = &listing->row;

    buffer_truncate(row, 0);
    if (listing->timed)
        buffer_printf(row, "%5" PRId64 ".%03" PRId64 "  %-4s ", time / SECOND,
                      time % SECOND / MILLISECOND, who);
    if (offset)
        buffer_printf(row, "%8" PRIu64 "  ", *offset);
    else
        buffer_printf(row, "%10s", "");
    listing->margin = row->length;
}

static void add_meaning(struct listing *listing, const char *mark, const char *meaning)
{
    pad_to(listing, BYTES_COLUMNS);
    add_text(&listing->row, "  ");
    add_text(&listing->row, mark);
    add_text(&listing->row, meaning);
}

static size_t count_printable(const uint8_t *bytes, size_t length)
{
    size_t printable = 0;

    for (size_t i = 0; i < length; i++)
        printable += ascii_printable(bytes[i]);
    return printable;
}

/* Prints the row. A meaning may quote the host's bytes, so control codes are filtered out. */
static void end_row(struct listing *listing)
{
    const struct buffer *row = &listing->row;

    if (count_printable(row->bytes, row->length) == row->length)
        fwrite(row->bytes, 1, row->length, listing->stream);
    else
        put_safely(buffer_string(row), listing->stream);
    putc('\n', listing->stream);
}

static bool is_ascii(const uint8_t *bytes, size_t length)
{
    while (length > 0 && bytes[length - 1] <= ASCII_DEL)
        length--;
    return length == 0;
}

/* Returns whether to quote the bytes: 3/4 must be printable, or 1/2 for a long code in ASCII. */
static bool is_readable(const uint8_t *bytes, size_t length)
{
    size_t quarters = length > HEX_PER_ROW && is_ascii(bytes, length) ? 2 : 3;

    return count_printable(bytes, length) * 4 >= length * quarters;
}

static void add_bytes(struct buffer *row, const uint8_t *bytes, size_t length, bool quoted)
{
    static const char digits[] = "0123456789abcdef";

    if (quoted)
        quote_bytes(row, bytes, length);
    for (size_t i = 0; i < length && !quoted; i++)
        buffer_append(row, (char[]){digits[bytes[i] >> 4], digits[bytes[i] & 0xf], ' '},
                      i + 1 < length ? 3 : 2);
}

/* Appends a short code as manuals write it, for example "ESC F ! SP". */
static void add_mnemonics(struct listing *listing, const uint8_t *bytes, size_t length)
{
    pad_to(listing, MAX_MNEMONICS * strlen("00 "));
    for (size_t i = 0; i < length; i++) {
        uint8_t byte = listing->parity ? bytes[i] & ASCII_DEL : bytes[i];
        const char *name = byte == ' ' ? "SP" : ascii_name(byte);
        buffer_append_byte(&listing->row, ' ');
        if (name)
            add_text(&listing->row, name);
        else
            buffer_append_byte(&listing->row, ascii_printable(byte) ? byte : '?');
    }
}

/* Appends the characters of text whose bytes are not plain ASCII, because of parity or UTF-8. */
static void add_decoded_text(struct listing *listing, const uint8_t *bytes, size_t length)
{
    add_text(&listing->row, " \"");
    for (size_t at = 0, used; at < length; at += used ? used : 1) {
        uint32_t codepoint = bytes[at] & ASCII_DEL;
        used = listing->parity ? 1 : utf8_decode(bytes + at, length - at, &codepoint);
        buffer_append_utf8(&listing->row, used && codepoint_is_text(codepoint) ? codepoint : '?');
    }
    buffer_append_byte(&listing->row, '"');
}

static void print_code(struct listing *listing, struct code code)
{
    uint64_t *offset = &listing->offsets[code.direction];
    bool text = code.kind == CODE_TEXT;
    bool quoted = (text || code.length > MAX_MNEMONICS) && is_readable(code.bytes, code.length);
    size_t at = 0;

    do {
        size_t part = min_size(code.length - at, quoted ? TEXT_PER_ROW : HEX_PER_ROW);
        start_row(listing, code.time, direction_names[code.direction], offset);
        add_bytes(&listing->row, code.bytes + at, part, quoted);
        if (!text && code.length > 0 && code.length <= MAX_MNEMONICS)
            add_mnemonics(listing, code.bytes, code.length);
        if (at == 0)
            add_meaning(listing, code.kind == CODE_UNKNOWN ? "UNKNOWN: " : "", code.meaning);
        if (at == 0 && text && !is_ascii(code.bytes, code.length))
            add_decoded_text(listing, code.bytes, code.length);
        end_row(listing);
        *offset += part;
        at += part;
    } while (at < code.length);
}

static void print_fill(struct listing *listing, struct code code, uint64_t repeats)
{
    uint64_t *offset = &listing->offsets[code.direction];

    start_row(listing, code.time, direction_names[code.direction], offset);
    buffer_printf(&listing->row, "%02x*%" PRIu64, code.bytes[0], repeats);
    add_meaning(listing, "", code.meaning);
    end_row(listing);
    *offset += repeats;
}

static void end_run(struct listing *listing)
{
    struct run *run = &listing->run;
    struct code code = run->first;

    code.bytes = run->bytes.bytes;
    code.length = run->bytes.length;
    code.meaning = buffer_string(&run->meaning);
    if (run->repeats > 1)
        print_fill(listing, code, run->repeats);
    else if (code.length > 0)
        print_code(listing, code);
    buffer_truncate(&run->bytes, 0);
    run->repeats = 0;
}

/* Adds `code` to the run if it is of the same kind and fits. Returns whether it was added. */
static bool join_run(struct run *run, struct code code)
{
    if (run->bytes.length == 0 || code.kind != run->first.kind ||
        code.direction != run->first.direction || code.time - run->first.time > RUN_PAUSE ||
        strcmp(code.meaning, buffer_string(&run->meaning)) != 0)
        return false;
    if (run->repeats && code.length == 1 && code.bytes[0] == run->bytes.bytes[0]) {
        run->repeats++;
        return true;
    }
    if (run->repeats > HEX_PER_ROW || run->bytes.length + code.length > TEXT_PER_ROW)
        return false;
    for (; run->repeats > 1; run->repeats--)
        buffer_append_byte(&run->bytes, run->bytes.bytes[0]);
    run->repeats = 0;
    buffer_append(&run->bytes, code.bytes, code.length);
    return true;
}

void listing_add(struct listing *listing, struct code code)
{
    struct run *run = &listing->run;
    bool joins = code.kind == CODE_TEXT || code.kind == CODE_IGNORED;

    if (joins && (code.length == 0 || join_run(run, code)))
        return;
    end_run(listing);
    if (!joins) {
        print_code(listing, code);
        return;
    }
    run->first = code;
    run->repeats = code.kind == CODE_IGNORED && code.length == 1;
    buffer_append(&run->bytes, code.bytes, code.length);
    buffer_truncate(&run->meaning, 0);
    add_text(&run->meaning, code.meaning);
}

void listing_remark(struct listing *listing, struct code code)
{
    end_run(listing);
    start_row(listing, code.time, "", NULL);
    add_text(&listing->row, "^ ");
    add_bytes(&listing->row, code.bytes, code.length, true);
    add_meaning(listing, "", code.meaning);
    end_row(listing);
}

void listing_action(struct listing *listing, int64_t time, const char *text)
{
    end_run(listing);
    start_row(listing, time, "user", NULL);
    add_meaning(listing, "", text);
    end_row(listing);
}

struct listing *listing_open(FILE *stream, bool timed, bool parity)
{
    struct listing *listing = xcalloc(1, sizeof *listing);

    *listing = (struct listing){.stream = stream, .timed = timed, .parity = parity};
    fprintf(stream, "%s  OFFSET  %-*s  MEANING\n", timed ? "     TIME  WHO  " : "", BYTES_COLUMNS,
            "BYTES");
    return listing;
}

void listing_close(struct listing *listing)
{
    end_run(listing);
    buffer_free(&listing->run.bytes);
    buffer_free(&listing->run.meaning);
    buffer_free(&listing->row);
    free(listing);
}
