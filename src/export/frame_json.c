#include "src/export/frame_json.h"

#include <inttypes.h>
#include <stdio.h>

#include "models/model.h"
#include "src/export/json.h"

enum { MEMBER_INDENT = 1, ELEMENT_INDENT = 2 };

static void write_cursor(struct json *json, struct cursor cursor)
{
    json_begin_object(json, "cursor");
    json_put_integer(json, "row", cursor.row);
    json_put_integer(json, "col", cursor.col);
    json_put_bool(json, "visible", cursor.visible);
    json_end_object(json);
}

static void write_rows(struct json *json, const struct frame *shown)
{
    struct buffer text = {0};

    json_begin_array(json, "lines");
    for (int row = 0; row < shown->rows; row++) {
        buffer_truncate(&text, 0);
        frame_row_text(shown, row, &text);
        json_newline(json, ELEMENT_INDENT);
        json_put_string(json, NULL, buffer_string(&text));
    }
    json_end_array(json);
    buffer_free(&text);
}

static void write_colour(struct json *json, const char *name, uint32_t rgb)
{
    char text[16];

    snprintf(text, sizeof text, "#%06" PRIx32, rgb);
    json_put_string(json, name, text);
}

static void write_span(struct json *json, const struct frame *frame, int row, int col, int length)
{
    const struct cell *cell = frame_cell(frame, row, col);

    json_begin_object(json, NULL);
    json_put_integer(json, "row", row);
    json_put_integer(json, "col", col);
    json_put_integer(json, "len", length);
    json_begin_array(json, "attrs");
    for (int bit = 0; bit < ATTR_COUNT; bit++)
        if (cell->attrs & 1 << bit)
            json_put_string(json, NULL, attribute_names[bit]);
    json_end_array(json);
    if (cell->fg || cell->bg) {
        write_colour(json, "fg", colour_to_rgb(cell->fg, frame->type->phosphor));
        write_colour(json, "bg", colour_to_rgb(cell->bg, 0));
    }
    json_end_object(json);
}

/* A span is a run of cells in a row with equal attributes and colours. Plain runs are left out. */
static void write_spans(struct json *json, const struct frame *frame)
{
    json_begin_array(json, "spans");
    for (int row = 0; row < frame->rows; row++) {
        const struct cell *cells = frame_cell(frame, row, 0);

        for (int col = 0, end = 0; col < frame->cols; col = end) {
            while (end < frame->cols && cells[end].attrs == cells[col].attrs &&
                   cells[end].fg == cells[col].fg && cells[end].bg == cells[col].bg)
                end++;
            if (!cells[col].attrs && !cells[col].fg && !cells[col].bg)
                continue;
            json_newline(json, ELEMENT_INDENT);
            write_span(json, frame, row, col, end - col);
        }
    }
    json_end_array(json);
}

static void write_lamps(struct json *json, const struct frame *frame)
{
    json_begin_array(json, "lamps");
    for (size_t i = 0; i < frame->type->lamp_count; i++)
        if (frame->lamps >> i & 1)
            json_put_string(json, NULL, frame->type->lamps[i].name);
    json_end_array(json);
}

void frame_json(const struct frame *frame, const struct frame *shown, const struct buffer *sent,
                struct buffer *text)
{
    struct json json = {text};

    json_begin_object(&json, NULL);
    json_put_string(&json, "model", frame->type->name);
    json_put_integer(&json, "rows", frame->rows);
    json_put_integer(&json, "cols", frame->cols);
    json_newline(&json, MEMBER_INDENT);
    write_cursor(&json, frame->cursor);
    json_newline(&json, MEMBER_INDENT);
    write_rows(&json, shown);
    json_newline(&json, MEMBER_INDENT);
    write_spans(&json, frame);
    json_newline(&json, MEMBER_INDENT);
    json_put_string(&json, "status", frame->status);
    write_lamps(&json, frame);
    json_put_hex(&json, "sent", sent ? sent->bytes : NULL, sent ? sent->length : 0);
    json_put_integer(&json, "unknown", (int64_t)frame->unknown);
    json_end_object(&json);
    json_finish(&json);
}
