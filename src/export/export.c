#include "src/export/export.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "src/base/writer.h"
#include "src/export/frame_json.h"
#include "src/picture/raster.h"
#include "src/picture/sixel.h"

const char *const export_format_names[EXPORT_FORMATS] = {"text", "ansi", "json", "png", "sixel"};

enum export_format export_format_of(const char *path)
{
    const char *dot = strrchr(path, '.');

    for (enum export_format format = 0; dot && format < EXPORT_FORMATS; format++)
        if (strcasecmp(dot + 1, export_format_names[format]) == 0)
            return format;
    if (dot && strcasecmp(dot, ".six") == 0)
        return EXPORT_SIXEL;
    return dot && strcasecmp(dot, ".ans") == 0 ? EXPORT_ANSI : EXPORT_TEXT;
}

static void format_frame(const struct frame *frame, struct export_settings settings,
                         struct buffer *text)
{
    bool ansi = settings.format == EXPORT_ANSI;
    struct frame shown = {0};

    export_convert(frame, (struct block_style){settings.blocks, ansi ? COLOURS_DIRECT : 0}, &shown);
    if (settings.format == EXPORT_JSON)
        frame_json(frame, &shown, settings.sent, text);
    else
        for (int row = 0; row < shown.rows; row++) {
            (ansi ? export_ansi_row : frame_row_text)(&shown, row, text);
            buffer_append_byte(text, '\n');
        }
    if (ansi && frame->status[0])
        buffer_printf(text, "%s\n", frame->status);
    frame_free(&shown);
}

static void format_sixel(const struct frame *frame, struct buffer *text)
{
    struct image image = {0};

    raster_draw(frame, &image);
    sixel_encode(&image, IMAGE_MAX_COLOURS, text);
    buffer_append_byte(text, '\n');
    free(image.pixels);
}

void export_convert(const struct frame *frame, struct block_style style, struct frame *shown)
{
    frame_copy(shown, frame);
    shown->crosshair.shown = false;
    /* Invisible text, such as a password, may be drawn as blocks. Plain text omits them. */
    for (int i = 0; style.colours == 0 && i < shown->rows * shown->cols; i++)
        if (shown->cells[i].attrs & ATTR_INVISIBLE)
            shown->cells[i].glyph = ' ';
    if (shown->tiles) {
        struct blocks *blocks = blocks_new();

        blocks_convert(blocks, shown, style);
        blocks_free(blocks);
    }
}

bool export_frame(const struct frame *frame, struct export_settings settings, FILE *stream,
                  struct error *error)
{
    struct buffer text = {0};

    if (settings.format == EXPORT_PNG)
        return raster_write_png(frame, stream, error);
    if (settings.format == EXPORT_SIXEL)
        format_sixel(frame, &text);
    else
        format_frame(frame, settings, &text);
    bool ok = fputs(buffer_string(&text), stream) != EOF && fflush(stream) != EOF;
    if (!ok)
        error_set(error, "%s", strerror(errno));
    buffer_free(&text);
    return ok;
}

/* A file is made in memory first, so that a FIFO without a reader cannot block the program. */
static bool save(const struct frame *frame, struct export_settings settings, const char *path,
                 struct error *error)
{
    char *bytes = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&bytes, &length);

    if (!stream)
        return error_set(error, "cannot write %s: %s", path, strerror(errno));

    bool ok = export_frame(frame, settings, stream, error);

    fclose(stream);
    ok = ok && writer_save(path, bytes, length, error);
    free(bytes);
    return ok;
}

bool export_to_file(const struct frame *frame, struct export_settings settings, const char *path,
                    struct error *error)
{
    if (strcmp(path, "-") != 0)
        return save(frame, settings, path, error);

    bool ok = export_frame(frame, settings, stdout, error);

    if (fflush(stdout) == EOF && ok)
        ok = error_set(error, "%s", strerror(errno));
    return ok || error_set(error, "cannot write the output: %s", error->text);
}
