/*
 * An asciicast has one line of JSON for the header, and one for each event. Its players emulate an
 * ANSI terminal, so each event redraws the rows of the model's screen that have changed.
 */
#include "src/replay/asciicast.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/fail.h"
#include "src/export/export.h"
#include "src/export/json.h"

/* Changes that are less than this far apart in the output are merged into one event. */
#define FRAME_TIME (SECOND / 30)

struct cast {
    FILE *stream;
    double speed;
    int64_t origin; /* the time on the timeline at which the asciicast starts */
    struct blocks *blocks;
    struct block_style style;
    struct frame frame, previous;
    struct buffer codes; /* the data of the next event */
    struct buffer json;
};

static int height(const struct frame *frame)
{
    return frame->rows + frame->has_status;
}

static void take_frame(struct cast *cast, const struct model *model)
{
    model_take_frame(model, &cast->frame);
    blocks_convert(cast->blocks, &cast->frame, cast->style);
}

static void write_line(struct cast *cast, struct json *json)
{
    json_finish(json);
    fputs(buffer_string(json->text), cast->stream);
    buffer_truncate(json->text, 0);
}

static void write_header(struct cast *cast)
{
    struct json json = {&cast->json};

    json_begin_object(&json, NULL);
    json_put_integer(&json, "version", 2);
    json_put_integer(&json, "width", cast->frame.cols);
    json_put_integer(&json, "height", height(&cast->frame));
    json_put_string(&json, "title", cast->frame.type->title);
    json_begin_object(&json, "env");
    json_put_string(&json, "TERM", "xterm-256color");
    json_end_object(&json);
    json_end_object(&json);
    write_line(cast, &json);
}

/* Writes `codes` as an event, and empties it. `type` is "o" for output, or "r" for a resize. */
static void write_event(struct cast *cast, int64_t played, const char *type)
{
    struct json json = {&cast->json};

    json_begin_array(&json, NULL);
    json_put_seconds(&json, NULL, (int64_t)((double)(played - cast->origin) / cast->speed));
    json_put_string(&json, NULL, type);
    json_put_string(&json, NULL, buffer_string(&cast->codes));
    json_end_array(&json);
    write_line(cast, &json);
    buffer_truncate(&cast->codes, 0);
}

/*
 * Moves to a row and erases it (CUP, EL). Erasing after drawing a full row would also erase the
 * character in the last column.
 */
static void start_row(struct cast *cast, int row)
{
    buffer_printf(&cast->codes, "\033[%dH\033[2K", row + 1);
}

static void draw_rows(struct cast *cast)
{
    const struct frame *frame = &cast->frame, *previous = &cast->previous;
    size_t row_size = (size_t)frame->cols * sizeof(struct cell);

    for (int row = 0; row < frame->rows; row++) {
        if (memcmp(frame_cell(frame, row, 0), frame_cell(previous, row, 0), row_size) != 0) {
            start_row(cast, row);
            export_ansi_row(frame, row, &cast->codes);
        }
    }
    if (frame->has_status && strcmp(frame->status, previous->status) != 0) {
        start_row(cast, frame->rows);
        buffer_printf(&cast->codes, "%s", frame->status);
    }
}

static void draw_cursor(struct cast *cast)
{
    struct cursor cursor = cast->frame.cursor, previous = cast->previous.cursor;
    bool moved = cursor.row != previous.row || cursor.col != previous.col || !previous.visible;

    if (cursor.visible && (moved || cast->codes.length > 0))
        buffer_printf(&cast->codes, "\033[%d;%dH", cursor.row + 1, cursor.col + 1);
    if (cursor.visible != previous.visible)
        buffer_printf(&cast->codes, "\033[?25%c", cursor.visible ? 'h' : 'l');
}

/* The reader in src/capture/cast.c knows our asciicasts by these codes, as their first event. */
static void clear(struct cast *cast)
{
    buffer_printf(&cast->codes, "\033[H\033[2J\033[?25h");
    frame_reset(&cast->previous, cast->frame.rows, cast->frame.cols);
    cast->previous.has_status = cast->frame.has_status;
    cast->previous.bells = cast->frame.bells;
}

static void write_changes(struct cast *cast, int64_t time)
{
    const struct frame *frame = &cast->frame, *previous = &cast->previous;
    bool rings = frame->bells != previous->bells;

    if (height(frame) != height(previous) || frame->rows != previous->rows ||
        frame->cols != previous->cols) {
        buffer_printf(&cast->codes, "%dx%d", frame->cols, height(frame));
        write_event(cast, time, "r");
        clear(cast);
    }
    draw_rows(cast);
    draw_cursor(cast);
    if (rings)
        buffer_append_byte(&cast->codes, ASCII_BEL);
    if (cast->codes.length > 0)
        write_event(cast, time, "o");
    frame_copy(&cast->previous, frame);
}

void asciicast_write(struct timeline *timeline, double speed, enum block_set blocks, FILE *stream)
{
    struct cast cast = {.stream = stream,
                        .speed = speed,
                        .origin = timeline->time,
                        .blocks = blocks_new(),
                        .style = {blocks, COLOURS_DIRECT}};
    int64_t frame_time = (int64_t)(FRAME_TIME * speed), due;

    take_frame(&cast, timeline->source->model);
    write_header(&cast);
    clear(&cast);
    write_event(&cast, cast.origin, "o");
    write_changes(&cast, cast.origin);
    while (!ferror(stream) && (due = timeline_due(timeline)) != NEVER) {
        timeline_seek(timeline, due + frame_time);
        take_frame(&cast, timeline->source->model);
        write_changes(&cast, due);
    }
    /* A final empty event keeps the last screen on display until the recording ends. */
    write_event(&cast, timeline->time, "o");

    blocks_free(cast.blocks);
    frame_free(&cast.frame);
    frame_free(&cast.previous);
    buffer_free(&cast.codes);
    buffer_free(&cast.json);
}
