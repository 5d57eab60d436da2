/*
 * The body of a STATE is the head (see put_head), followed by the rows that have changed. A row is
 * its index, followed by its cells. A cell is a bit mask of the fields (enum field) that differ
 * from the previous cell in the row, then the values of those fields, and then, if the cell has
 * pixels, its tile at two pixels to a byte.
 *
 * The reader rejects a message whose structure is wrong. It replaces a value that is well formed
 * but unsafe to draw, such as a control code in a cell.
 */
#include "src/server/screen_sync.h"

#include <stdlib.h>
#include <string.h>

#include "models/registry.h"
#include "models/utf8.h"
#include "src/base/fail.h"
#include "src/server/model_digest.h"
#include "src/terminfo/catalog.h"

enum field { GLYPH, ATTRS, FG, BG, FLAGS, CODE, COMBINING, BLINK_FG, BLINK_BG, FIELDS };

enum {
    TILE_BYTES = TILE_WIDTH * TILE_HEIGHT / 2,
    ALL_FLAGS = CELL_PIXELS | CELL_MARKED | CELL_ALTERNATES | CELL_WIDE | CELL_COVERED,
    ALL_RGB = 0xffffff
};

static void put_head(const struct shared_screen *screen, struct buffer *out)
{
    const struct frame *frame = &screen->frame;
    const uint64_t numbers[] = {
        model_digest(frame->type),
        (uint32_t)frame->rows,
        (uint32_t)frame->cols,
        (uint32_t)frame->cursor.row,
        (uint32_t)frame->cursor.col,
        frame->cursor.visible,
        frame->cursor.blinks,
        frame->cursor.shape,
        frame->crosshair.shown,
        (uint32_t)frame->crosshair.x,
        (uint32_t)frame->crosshair.y,
        frame->lamps,
        frame->bells,
        frame->unknown,
        frame->erase,
        frame->block_mode,
        frame->has_status,
        frame->stalled,
        screen->urgent,
        screen->line_down,
        screen->reconnects,
        screen->viewers,
    };
    const char *const strings[] = {frame->status, frame->modes, frame->notice, screen->state};

    wire_put_string(out, frame->type->name);
    for (size_t i = 0; i < COUNT(numbers); i++)
        wire_put_number(out, numbers[i]);
    for (size_t i = 0; i < COUNT(strings); i++)
        wire_put_string(out, strings[i]);
    for (size_t i = 0; i < FRAME_PALETTE_SIZE; i++)
        wire_put_number(out, frame->palette[i]);
    for (size_t i = 0; i < frame->type->option_count; i++)
        wire_put_number(out, (uint32_t)frame->options[i]);
    wire_put_number(out, screen->line_up);
    wire_put_number(out, frame->modern_keys);
    wire_put_number(out, frame->application_keypad);
    wire_put_number(out, frame->bracketed_paste);
    wire_put_string(out, frame->hint);
}

static void put_tile(const struct tile *tile, struct buffer *out)
{
    const uint8_t *pixels = (const uint8_t *)tile;
    uint8_t bytes[TILE_BYTES];

    for (size_t i = 0; i < TILE_BYTES; i++)
        bytes[i] = (uint8_t)(pixels[2 * i] << 4 | (pixels[2 * i + 1] & 0xf));
    buffer_append(out, bytes, sizeof bytes);
}

static void put_row(const struct frame *frame, int row, struct buffer *out)
{
    uint32_t before[FIELDS] = {0};

    wire_put_number(out, (uint32_t)row);
    for (int col = 0; col < frame->cols; col++) {
        const struct cell *cell = frame_cell(frame, row, col);
        const uint32_t fields[FIELDS] = {cell->glyph,     cell->attrs,    cell->fg,
                                         cell->bg,        cell->flags,    cell->code,
                                         cell->combining, cell->blink_fg, cell->blink_bg};
        unsigned mask = 0;

        for (unsigned i = 0; i < FIELDS; i++)
            mask |= (unsigned)(fields[i] != before[i]) << i;
        wire_put_number(out, mask);
        for (unsigned i = 0; mask >> i; i++)
            if (mask >> i & 1)
                wire_put_number(out, before[i] = fields[i]);
        if (cell->flags & CELL_PIXELS)
            put_tile(frame_tile(frame, row, col), out);
    }
}

/*
 * Compares the newly encoded bytes in source->scratch with `part`. If they differ or `forced` is
 * set, stores them in `part` under the next generation and returns true. Empties source->scratch.
 */
static bool store_part(struct screen_sync_source *source, struct screen_sync_part *part,
                       bool forced)
{
    struct buffer old = part->bytes;
    bool changed = forced || old.length != source->scratch.length ||
                   memcmp(old.bytes, source->scratch.bytes, old.length) != 0;

    if (changed) {
        *part = (struct screen_sync_part){source->scratch, source->generation + 1};
        source->scratch = old;
    }
    buffer_truncate(&source->scratch, 0);
    return changed;
}

void screen_sync_update(struct screen_sync_source *source, const struct shared_screen *screen)
{
    const struct frame *frame = &screen->frame;
    bool resized = frame->rows != source->rows || frame->cols != source->cols;

    put_head(screen, &source->scratch);
    bool changed = store_part(source, &source->head, false);
    for (int row = 0; row < frame->rows; row++) {
        struct screen_sync_part *part = &source->row[row];

        if (!resized && stamp_matches(part->stamp, frame->origins[row].stamp))
            continue;
        put_row(frame, row, &source->scratch);
        changed |= store_part(source, part, resized);
        part->stamp = frame->origins[row].stamp;
    }
    source->rows = frame->rows;
    source->cols = frame->cols;
    source->generation += changed;
}

int screen_sync_rows_changed(const struct screen_sync_source *source, uint64_t since)
{
    int count = 0;

    for (int row = 0; row < source->rows; row++)
        count += source->row[row].generation > since;
    return count;
}

void screen_sync_put(const struct screen_sync_source *source, uint64_t since, struct buffer *out)
{
    size_t start = wire_begin(out, MESSAGE_STATE);

    buffer_append(out, source->head.bytes.bytes, source->head.bytes.length);
    for (const struct screen_sync_part *row = source->row; row < source->row + source->rows; row++)
        if (row->generation > since)
            buffer_append(out, row->bytes.bytes, row->bytes.length);
    wire_end(out, start);
}

void screen_sync_put_entry(const struct model_type *type, struct buffer *out)
{
    if (!type->entry)
        return;

    size_t start = wire_begin(out, MESSAGE_ENTRY);
    wire_put_string(out, type->name);
    wire_put_string(out, type->entry);
    wire_end(out, start);
}

void screen_sync_source_free(struct screen_sync_source *source)
{
    buffer_free(&source->head.bytes);
    buffer_free(&source->scratch);
    for (size_t row = 0; row < COUNT(source->row); row++)
        buffer_free(&source->row[row].bytes);
}

static uint32_t read_uint32(struct wire *message)
{
    return (uint32_t)wire_number(message, UINT32_MAX);
}

/* Reads a coordinate, and clamps it to the range from 0 to count - 1. */
static int read_clamped(struct wire *message, int count)
{
    return clamp_int((int32_t)read_uint32(message), 0, count - 1);
}

/* Reads the model's options. An invalid value is replaced by the option's initial value. */
static void read_options(struct wire *message, struct frame *frame)
{
    struct error ignored;

    for (size_t i = 0; i < frame->type->option_count; i++) {
        const struct model_option *option = &frame->type->options[i];

        frame->options[i] = (int32_t)read_uint32(message);
        if (!option_is_valid(option, frame->options[i]))
            option_parse(option, option->initial, &frame->options[i], &ignored);
    }
}

static void read_head(struct wire *message, uint32_t version, struct shared_screen *screen)
{
    struct frame *frame = &screen->frame;

    frame->rows = (int)wire_number(message, FRAME_MAX_ROWS);
    frame->cols = (int)wire_number(message, FRAME_MAX_COLS);
    frame->cursor.row = read_clamped(message, frame->rows);
    frame->cursor.col = read_clamped(message, frame->cols);
    frame->cursor.visible = wire_number(message, true);
    frame->cursor.blinks = wire_number(message, true);
    frame->cursor.shape = (enum cursor_shape)wire_number(message, CURSOR_UNDERLINE);
    frame->crosshair.shown = wire_number(message, true);
    frame->crosshair.x = read_clamped(message, frame->cols * TILE_WIDTH);
    frame->crosshair.y = read_clamped(message, frame->rows * TILE_HEIGHT);
    frame->lamps = read_uint32(message);
    frame->bells = wire_number(message, UINT64_MAX);
    frame->unknown = wire_number(message, UINT64_MAX);
    frame->erase = (uint8_t)wire_number(message, UINT8_MAX);
    frame->block_mode = wire_number(message, true);
    frame->has_status = wire_number(message, true);
    frame->stalled = wire_number(message, true);
    screen->urgent = wire_number(message, true);
    screen->line_down = wire_number(message, true);
    screen->reconnects = wire_number(message, true);
    screen->viewers = read_uint32(message);
    wire_string(message, frame->status, sizeof frame->status);
    wire_string(message, frame->modes, sizeof frame->modes);
    wire_string(message, frame->notice, sizeof frame->notice);
    wire_string(message, screen->state, sizeof screen->state);
    for (size_t i = 0; i < FRAME_PALETTE_SIZE; i++)
        frame->palette[i] = read_uint32(message) & ALL_RGB;
    read_options(message, frame);
    message->bad |= frame->rows == 0 || frame->cols == 0;
    screen->line_up = version < 2 ? !screen->urgent : wire_number(message, true);
    if (version < 2)
        return;
    frame->modern_keys = wire_number(message, true);
    frame->application_keypad = wire_number(message, true);
    frame->bracketed_paste = wire_number(message, true);
    wire_string(message, frame->hint, sizeof frame->hint);
}

static uint32_t text_or(uint32_t codepoint, uint32_t otherwise)
{
    return codepoint && codepoint_is_text(codepoint) ? codepoint : otherwise;
}

static uint32_t sanitise_colour(uint32_t colour)
{
    bool valid = colour == COLOUR_RGB(colour & ALL_RGB) || colour == COLOUR_INDEXED(colour & 0xff);

    return valid ? colour : COLOUR_DEFAULT;
}

static struct cell sanitise_cell(const uint32_t fields[FIELDS])
{
    return (struct cell){
        .glyph = text_or(fields[GLYPH], ' '),
        .combining = text_or(fields[COMBINING], 0),
        .code = text_or(fields[CODE], 0),
        .fg = sanitise_colour(fields[FG]),
        .bg = sanitise_colour(fields[BG]),
        .blink_fg = sanitise_colour(fields[BLINK_FG]),
        .blink_bg = sanitise_colour(fields[BLINK_BG]),
        .attrs = (uint16_t)(fields[ATTRS] & ((1U << ATTR_COUNT) - 1)),
        .flags = (uint16_t)(fields[FLAGS] & ALL_FLAGS),
    };
}

static void read_tile(struct wire *message, struct tile *tile)
{
    const uint8_t *bytes = wire_bytes(message, TILE_BYTES);
    uint8_t *pixels = (uint8_t *)tile;

    for (size_t i = 0; bytes && i < TILE_BYTES; i++) {
        pixels[2 * i] = (bytes[i] >> 4) % FRAME_PALETTE_SIZE;
        pixels[2 * i + 1] = bytes[i] % FRAME_PALETTE_SIZE;
    }
}

static void read_row(struct wire *message, struct frame *frame)
{
    int row = (int)wire_number(message, (uint32_t)frame->rows - 1);
    uint32_t fields[FIELDS] = {0};
    const uint8_t *start = message->at;
    bool has_pixels = false;

    for (int col = 0; col < frame->cols && !message->bad; col++) {
        uint64_t mask = wire_number(message, (1U << FIELDS) - 1);

        for (unsigned i = 0; mask >> i; i++)
            if (mask >> i & 1)
                fields[i] = read_uint32(message);
        *frame_cell(frame, row, col) = sanitise_cell(fields);
        if (fields[FLAGS] & CELL_PIXELS) {
            read_tile(message, frame_add_tile(frame, row, col));
            has_pixels = true;
        }
    }
    frame->origins[row].stamp = has_pixels || message->bad
                                    ? STAMP_NONE
                                    : stamp_add(0, start, (size_t)(message->at - start));
}

/*
 * Copies `head` to `screen`, but keeps the cells and tiles of `screen` unless the size has changed.
 */
static void apply_head(struct shared_screen *screen, struct shared_screen *head)
{
    struct frame *frame = &screen->frame;

    if (frame->rows != head->frame.rows || frame->cols != head->frame.cols)
        frame_reset(frame, head->frame.rows, head->frame.cols);
    head->frame.cells = frame->cells;
    head->frame.tiles = frame->tiles;
    head->frame.capacity = frame->capacity;
    head->frame.origins = frame->origins;
    *screen = *head;
}

bool screen_sync_read_entry(struct screen_sync_peer *peer, struct wire *message,
                            struct error *error)
{
    char name[PROTOCOL_NAME_SIZE], *text = xcalloc(ENTRY_TEXT_LIMIT, 1);

    wire_string(message, name, sizeof name);
    wire_string(message, text, ENTRY_TEXT_LIMIT);
    peer->type = NULL;
    if (wire_finished(message))
        peer->type = catalog_from_text(name, text, error);
    else
        error_set(error, "it sent a malformed terminfo entry; attach again");
    if (peer->type)
        peer->digest = model_digest(peer->type);
    free(text);
    return peer->type != NULL;
}

/*
 * Returns the older form of `type` that has `digest`, or NULL. The newer keys are then added back
 * in order, up to the first that has no equivalent among the older keys.
 */
static const struct model_type *find_older(struct screen_sync_peer *peer,
                                           const struct model_type *type, uint32_t digest)
{
    struct model_type *older = &peer->older;

    if (peer->version != PROTOCOL_FIRST_VERSION || !model_digest_find_older(type, digest, older))
        return NULL;
    peer->older_keys = older->key_count;
    while (older->key_count < type->key_count &&
           model_digest_older_key(type, peer->older_keys, (int)older->key_count) >= 0)
        older->key_count++;
    return older;
}

/* Sets `peer->type` to the model that a STATE names. Returns false if we have none that fits. */
static bool find_type(struct screen_sync_peer *peer, const char *name, uint32_t digest)
{
    struct error ignored;

    if (peer->type && strcmp(peer->type->name, name) == 0 && peer->digest == digest)
        return true;

    const struct model_type *type = registry_find(name, &ignored);
    if (type && model_digest(type) != digest)
        type = find_older(peer, type, digest);
    peer->type = type;
    peer->digest = digest;
    return type != NULL;
}

bool screen_sync_read(struct shared_screen *screen, struct screen_sync_peer *peer,
                      struct wire *message, struct error *error)
{
    struct shared_screen head = {0};
    char model[PROTOCOL_NAME_SIZE];

    wire_string(message, model, sizeof model);
    uint32_t digest = read_uint32(message);
    if (!message->bad && !find_type(peer, model, digest))
        return error_set(error, "its %s is of another version; use the vintty that serves it",
                         model);
    head.frame.type = peer->type;
    if (!message->bad)
        read_head(message, peer->version, &head);
    if (!message->bad)
        apply_head(screen, &head);
    while (!message->bad && message->at < message->end)
        read_row(message, &screen->frame);
    return !message->bad || error_set(error, "it sent a malformed screen; attach again");
}
