#include "src/export/frame_json.h"

#include <inttypes.h>

#include "models/model.h"
#include "models/utf8.h"
#include "src/export/export.h"

void export_json_string(struct buffer *json, const char *text)
{
    buffer_append_byte(json, '"');
    while (*text) {
        uint32_t codepoint = utf8_next(&text);

        if (codepoint == '"' || codepoint == '\\')
            buffer_printf(json, "\\%c", (char)codepoint);
        else if (codepoint_is_text(codepoint))
            buffer_append_utf8(json, codepoint);
        else
            buffer_printf(json, "\\u%04" PRIx32, codepoint);
    }
    buffer_append_byte(json, '"');
}

static void append_lines(const struct frame *shown, struct buffer *json)
{
    struct buffer line = {0};

    buffer_printf(json, " \"lines\": [");
    for (int row = 0; row < shown->rows; row++) {
        buffer_truncate(&line, 0);
        frame_row_text(shown, row, &line);
        buffer_printf(json, "%s\n  ", row ? "," : "");
        export_json_string(json, buffer_string(&line));
    }
    buffer_printf(json, "],\n");
    buffer_free(&line);
}

static void append_span(const struct frame *frame, int row, int col, int length,
                        struct buffer *json)
{
    const struct cell *cell = frame_cell(frame, row, col);
    const char *comma = "";

    buffer_printf(json, "{\"row\": %d, \"col\": %d, \"len\": %d, \"attrs\": [", row, col, length);
    for (int bit = 0; bit < ATTR_COUNT; bit++)
        if (cell->attrs & 1 << bit) {
            buffer_printf(json, "%s\"%s\"", comma, attribute_names[bit]);
            comma = ", ";
        }
    buffer_append_byte(json, ']');
    if (cell->fg || cell->bg)
        buffer_printf(json, ", \"fg\": \"#%06" PRIx32 "\", \"bg\": \"#%06" PRIx32 "\"",
                      colour_to_rgb(cell->fg, frame->type->phosphor), colour_to_rgb(cell->bg, 0));
    buffer_append_byte(json, '}');
}

static void append_spans(const struct frame *frame, struct buffer *json)
{
    const char *comma = "";

    buffer_printf(json, " \"spans\": [");
    for (int row = 0; row < frame->rows; row++) {
        const struct cell *cells = frame_cell(frame, row, 0);

        for (int col = 0, end = 0; col < frame->cols; col = end) {
            while (end < frame->cols && cells[end].attrs == cells[col].attrs &&
                   cells[end].fg == cells[col].fg && cells[end].bg == cells[col].bg)
                end++;
            if (!cells[col].attrs && !cells[col].fg && !cells[col].bg)
                continue;
            buffer_printf(json, "%s\n  ", comma);
            append_span(frame, row, col, end - col, json);
            comma = ",";
        }
    }
    buffer_printf(json, "],\n");
}

static void append_lamps(const struct frame *frame, struct buffer *json)
{
    const char *comma = "";

    buffer_printf(json, ", \"lamps\": [");
    for (size_t i = 0; i < frame->type->lamp_count; i++)
        if (frame->lamps >> i & 1) {
            buffer_printf(json, "%s\"%s\"", comma, frame->type->lamps[i].name);
            comma = ", ";
        }
    buffer_append_byte(json, ']');
}

void frame_json(const struct frame *frame, const struct frame *shown, const struct buffer *sent,
                struct buffer *json)
{
    buffer_printf(json, "{\"model\": \"%s\", \"rows\": %d, \"cols\": %d,\n", frame->type->name,
                  frame->rows, frame->cols);
    buffer_printf(json, " \"cursor\": {\"row\": %d, \"col\": %d, \"visible\": %s},\n",
                  frame->cursor.row, frame->cursor.col, frame->cursor.visible ? "true" : "false");
    append_lines(shown, json);
    append_spans(frame, json);
    buffer_printf(json, " \"status\": ");
    export_json_string(json, frame->status);
    append_lamps(frame, json);
    buffer_printf(json, ", \"sent\": \"");
    for (size_t i = 0; sent && i < sent->length; i++) {
        static const char digits[] = "0123456789abcdef";
        char pair[] = {digits[sent->bytes[i] >> 4], digits[sent->bytes[i] & 0xf]};

        buffer_append(json, pair, sizeof pair);
    }
    buffer_printf(json, "\", \"unknown\": %" PRIu64 "}\n", frame->unknown);
}
