/* Writes a frame as plain text, text with ANSI attributes, JSON, PNG or sixels. */
#ifndef EXPORT_EXPORT_H
#define EXPORT_EXPORT_H

#include <stdio.h>

#include "src/picture/blocks.h"

enum export_format {
    EXPORT_TEXT,
    EXPORT_ANSI,
    EXPORT_JSON,
    EXPORT_PNG,
    EXPORT_SIXEL,
    EXPORT_FORMATS
};
extern const char *const export_format_names[EXPORT_FORMATS];

/* Returns the format that the extension of `path` implies, or EXPORT_TEXT if it is unknown. */
enum export_format export_format_of(const char *path);

struct export_settings {
    enum export_format format;
    enum block_set blocks;
    const struct buffer *sent; /* the bytes that the terminal sent, for JSON; or NULL */
};

bool export_frame(const struct frame *frame, struct export_settings settings, FILE *stream,
                  struct error *error);
/* Like export_frame, but writes to the file `path`, or to standard output if `path` is "-". */
bool export_to_file(const struct frame *frame, struct export_settings settings, const char *path,
                    struct error *error);

/*
 * Copies `frame` to `shown`, converting its pixels to block characters and hiding the crosshair. If
 * `style` has no colours, invisible characters become spaces.
 */
void export_convert(const struct frame *frame, struct block_style style, struct frame *shown);
/* Appends one row with SGR codes and no line feed. The frame's pixels must be converted already. */
void export_ansi_row(const struct frame *frame, int row, struct buffer *text);

#endif
