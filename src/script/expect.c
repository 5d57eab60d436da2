/* The word `expect`, which compares the terminal's present state with what the script gives. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "models/utf8.h"
#include "src/base/quote.h"
#include "src/picture/raster.h"
#include "src/script/runner.h"

enum { SHOWN_BYTES = 200, SHOWN_BEFORE_DIFFERENCE = 120 };

struct cell_position {
    long row, col;
};

static bool scan_position(struct runner *runner, struct cell_position *position)
{
    return lexer_number(&runner->lexer, "the row", 0, FRAME_MAX_ROWS, &position->row) &&
           lexer_number(&runner->lexer, "the column", 0, FRAME_MAX_COLS, &position->col);
}

/* Returns the cell at `position`. Returns NULL, with an error, if that is off the screen. */
static const struct cell *cell_at(struct runner *runner, const struct frame *frame,
                                  struct cell_position position)
{
    if (position.row < frame->rows && position.col < frame->cols)
        return frame_cell(frame, (int)position.row, (int)position.col);
    error_set(&runner->lexer.error, "the screen has rows 0-%d and columns 0-%d", frame->rows - 1,
              frame->cols - 1);
    return NULL;
}

static void describe_bytes(struct buffer *text, const uint8_t *bytes, size_t length, size_t from,
                           bool readable)
{
    size_t shown = min_size(length - from, SHOWN_BYTES);

    buffer_printf(text, "%s", from ? "..." : "");
    if (readable)
        buffer_printf(text, "\"%.*s\"", (int)shown, (const char *)bytes + from);
    else
        quote_bytes(text, bytes + from, shown);
    buffer_printf(text, "%s", from + shown < length ? "..." : "");
}

/* Compares `found` with the bytes that the lexer last read, and reports any difference. */
static bool compare(struct runner *runner, const char *what, const void *found, size_t length,
                    bool readable)
{
    const struct buffer *wanted = &runner->lexer.bytes;
    const uint8_t *bytes = found;
    struct buffer message = {0};
    size_t same = 0;

    while (same < length && same < wanted->length && bytes[same] == wanted->bytes[same])
        same++;
    if (same == length && same == wanted->length)
        return true;

    size_t from = same < SHOWN_BYTES ? 0 : same - SHOWN_BEFORE_DIFFERENCE;
    describe_bytes(&message, bytes, length, from, readable);
    buffer_printf(&message, ", expected ");
    describe_bytes(&message, wanted->bytes, wanted->length, from, readable);
    runner_unmet(runner, "%s %s", what, buffer_string(&message));
    buffer_free(&message);
    return false;
}

static bool compare_text(struct runner *runner, const char *what, struct buffer *text)
{
    bool ok = compare(runner, what, buffer_string(text), text->length, true);

    buffer_free(text);
    return ok;
}

static bool expect_row(struct runner *runner)
{
    struct buffer *wanted = &runner->lexer.bytes, text = {0};
    struct cell_position position = {0};
    char what[32];

    if (!lexer_number(&runner->lexer, "the row", 0, FRAME_MAX_ROWS, &position.row) ||
        !lexer_bytes(&runner->lexer))
        return false;
    if (!runner_begin(runner))
        return runner_parsed_only(runner);
    if (!cell_at(runner, runner_text_frame(runner), position))
        return false;
    while (wanted->length > 0 && wanted->bytes[wanted->length - 1] == ' ')
        buffer_truncate(wanted, wanted->length - 1);
    frame_row_text(&runner->frame, (int)position.row, &text);
    snprintf(what, sizeof what, "row %ld is", position.row);
    return compare_text(runner, what, &text);
}

/* Compares the script's string with as many cells as it has characters, from a given position. */
static bool expect_cells(struct runner *runner, bool codes)
{
    struct buffer text = {0};
    struct cell_position position;
    char what[64];

    if (!scan_position(runner, &position) || !lexer_bytes(&runner->lexer))
        return false;
    if (!runner_begin(runner))
        return runner_parsed_only(runner);

    const struct cell *cell = cell_at(runner, runner_text_frame(runner), position);
    if (!cell)
        return false;
    const struct cell *end = cell + (runner->frame.cols - position.col);
    do {
        uint32_t glyph = codes ? cell->code : cell->glyph;

        if (codes && !glyph)
            break;
        if (glyph && !(cell->flags & CELL_COVERED))
            buffer_append_utf8(&text, glyph);
        if (!codes && cell->combining)
            buffer_append_utf8(&text, cell->combining);
    } while (++cell < end && text.length > 0 && text.length < runner->lexer.bytes.length);
    snprintf(what, sizeof what, "the %s at %ld %ld is", codes ? "code" : "text", position.row,
             position.col);
    return compare_text(runner, what, &text);
}

static bool expect_text(struct runner *runner)
{
    return expect_cells(runner, false);
}

static bool expect_code(struct runner *runner)
{
    return expect_cells(runner, true);
}

static bool expect_cursor(struct runner *runner)
{
    bool hidden = lexer_keyword(&runner->lexer, "hidden");
    bool visible = !hidden && lexer_keyword(&runner->lexer, "visible");
    struct cell_position position = {0};

    if (!hidden && !visible && !scan_position(runner, &position))
        return false;
    if (!runner_begin(runner))
        return runner_parsed_only(runner);

    struct cursor cursor = runner_frame(runner)->cursor;
    if (hidden || visible)
        return cursor.visible == visible ||
               runner_unmet(runner, "the cursor is %s", cursor.visible ? "visible" : "hidden");
    return (cursor.row == position.row && cursor.col == position.col) ||
           runner_unmet(runner, "the cursor is at %d %d, expected %ld %ld", cursor.row, cursor.col,
                        position.row, position.col);
}

static void name_attributes(unsigned attrs, char *names, size_t size)
{
    snprintf(names, size, "%s", attrs ? "" : " none");
    for (int bit = 0; bit < ATTR_COUNT; bit++)
        if (attrs >> bit & 1)
            string_append(names, size, " %s", attribute_names[bit]);
}

static bool expect_attr(struct runner *runner)
{
    struct lexer *lexer = &runner->lexer;
    char found_names[80], wanted_names[80];
    struct cell_position position;
    unsigned wanted = 0;

    if (!scan_position(runner, &position))
        return false;
    bool exact = lexer_keyword(lexer, "only");
    if (!lexer_keyword(lexer, "none") && !lexer_keyword(lexer, "normal") &&
        !lexer_keyword(lexer, "plain"))
        for (size_t bit; !lexer_at_end(lexer); wanted |= 1U << bit)
            if (!lexer_choice(lexer, "an attribute", attribute_names, ATTR_COUNT, &bit))
                return false;
    if (!runner_begin(runner))
        return runner_parsed_only(runner);

    const struct cell *cell = cell_at(runner, runner_frame(runner), position);
    if (!cell)
        return false;
    name_attributes(cell->attrs, found_names, sizeof found_names);
    name_attributes(wanted, wanted_names, sizeof wanted_names);
    return (exact || !wanted ? cell->attrs : cell->attrs & wanted) == wanted ||
           runner_unmet(runner, "the attributes at %ld %ld are%s, expected%s", position.row,
                        position.col, found_names, wanted_names);
}

/* Compares two colours. An indexed one (Cn) is taken from the terminal's palette, if it has one. */
static bool compare_colour(struct runner *runner, const char *what, uint32_t rgb, uint32_t wanted)
{
    if (wanted & COLOUR_IS_INDEXED && runner->type->own_colours)
        wanted = COLOUR_RGB(runner->frame.palette[wanted % FRAME_PALETTE_SIZE]);
    wanted = colour_to_rgb(wanted, 0);
    return rgb == wanted || runner_unmet(runner, "the %s is #%06" PRIx32 ", expected #%06" PRIx32,
                                         what, rgb, wanted);
}

static bool expect_colour(struct runner *runner)
{
    uint32_t fg, bg = COLOUR_DEFAULT;
    struct cell_position position;

    if (!scan_position(runner, &position) || !lexer_colour(&runner->lexer, &fg))
        return false;
    if (!lexer_lacks_colour(&runner->lexer) && !lexer_colour(&runner->lexer, &bg))
        return false;
    if (!runner_begin(runner))
        return runner_parsed_only(runner);

    const struct cell *cell = cell_at(runner, runner_frame(runner), position);
    return cell &&
           compare_colour(runner, "text", colour_to_rgb(cell->fg, runner->type->phosphor), fg) &&
           (!bg || compare_colour(runner, "background", colour_to_rgb(cell->bg, 0), bg));
}

static bool expect_pixel(struct runner *runner)
{
    uint32_t colour;
    long x, y;

    if (!lexer_number(&runner->lexer, "x", 0, INT16_MAX, &x) ||
        !lexer_number(&runner->lexer, "y", 0, INT16_MAX, &y) ||
        !lexer_colour(&runner->lexer, &colour))
        return false;
    if (!runner_begin(runner))
        return runner_parsed_only(runner);

    const struct frame *frame = runner_frame(runner);
    if (x >= frame->cols * TILE_WIDTH || y >= frame->rows * TILE_HEIGHT)
        return error_set(&runner->lexer.error, "the picture is %d by %d pixels",
                         frame->cols * TILE_WIDTH, frame->rows * TILE_HEIGHT);
    return compare_colour(runner, "pixel", raster_pixel(frame, (int)x, (int)y), colour);
}

static bool expect_lamp(struct runner *runner)
{
    bool lit;
    int lamp;

    if (!runner_scan_lamp(runner, &lamp, &lit))
        return false;
    if (!runner_begin(runner))
        return runner_parsed_only(runner);
    return (runner_frame(runner)->lamps >> lamp & 1) == lit ||
           runner_unmet(runner, "lamp %s is %s", runner->type->lamps[lamp].name,
                        lit ? "off" : "on");
}

static bool expect_output(struct runner *runner, const char *what, struct output *output)
{
    if (!lexer_bytes(&runner->lexer))
        return false;
    if (!runner_begin(runner))
        return runner_parsed_only(runner);

    if (output->bytes.length > LEXER_MAX_BYTES)
        return runner_unmet(runner, "%s more than the %d MiB that a case keeps", what,
                            LEXER_MAX_BYTES >> 20);

    size_t seen = output->seen;
    output->seen = output->bytes.length;
    return compare(runner, what, buffer_string(&output->bytes) + seen, output->seen - seen, false);
}

static bool expect_sent(struct runner *runner)
{
    return expect_output(runner, "the terminal sent", &runner->sent);
}

static bool expect_aux(struct runner *runner)
{
    return expect_output(runner, "the auxiliary port got", &runner->aux);
}

/* `text` points into `runner->frame`. Unless `whole` is set, it need only contain the string. */
static bool expect_label(struct runner *runner, const char *what, const char *text, bool whole)
{
    const struct buffer *wanted = &runner->lexer.bytes;

    if (!runner_scan_text(runner))
        return false;
    if (!runner_begin(runner))
        return runner_parsed_only(runner);
    runner_frame(runner);
    return (!whole && wanted->length > 0 && strstr(text, buffer_string(wanted))) ||
           compare(runner, what, text, strlen(text), true);
}

static bool expect_status(struct runner *runner)
{
    return expect_label(runner, "the status line is", runner->frame.status, true);
}

static bool expect_modes(struct runner *runner)
{
    return expect_label(runner, "the modes are", runner->frame.modes, false);
}

static bool expect_notice(struct runner *runner)
{
    return expect_label(runner, "the notice is", runner->frame.notice, false);
}

/*
 * Compares the script's number with `*total` less `earlier`, the part that belongs to earlier
 * cases. `total` is a pointer so that it is read after the frame has been updated.
 */
static bool expect_count(struct runner *runner, const char *what, const uint64_t *total,
                         uint64_t earlier)
{
    long wanted;

    if (!lexer_number(&runner->lexer, "the count", 0, INT32_MAX, &wanted))
        return false;
    if (!runner_begin(runner))
        return runner_parsed_only(runner);
    runner_frame(runner);
    uint64_t count = *total - earlier;
    return count == (uint64_t)wanted ||
           runner_unmet(runner, "%" PRIu64 " %s, expected %ld", count, what, wanted);
}

static bool expect_unknown(struct runner *runner)
{
    return expect_count(runner, "unknown codes", &runner->frame.unknown, runner->earlier_unknown);
}

static bool expect_bells(struct runner *runner)
{
    return expect_count(runner, "bells", &runner->frame.bells, runner->earlier_bells);
}

static bool expect_breaks(struct runner *runner)
{
    return expect_count(runner, "breaks", &runner->breaks, 0);
}

bool expect_run(struct runner *runner)
{
    static const struct word words[] = {
        {"row", expect_row},       {"text", expect_text},       {"cursor", expect_cursor},
        {"attr", expect_attr},     {"colour", expect_colour},   {"pixel", expect_pixel},
        {"code", expect_code},     {"lamp", expect_lamp},       {"status", expect_status},
        {"modes", expect_modes},   {"notice", expect_notice},   {"sent", expect_sent},
        {"aux", expect_aux},       {"unknown", expect_unknown}, {"bells", expect_bells},
        {"breaks", expect_breaks},
    };

    return runner_dispatch(runner, words, COUNT(words), "a thing to expect");
}
