/* A frame as text, ANSI, JSON or PNG. */
#ifndef EXPORT_EXPORT_H
#define EXPORT_EXPORT_H

#include <stdio.h>

#include "src/picture/blocks.h"

enum export_format { EXPORT_TEXT, EXPORT_ANSI, EXPORT_JSON, EXPORT_PNG, EXPORT_FORMATS };
extern const char *const export_format_names[EXPORT_FORMATS];

/* By the ending of a file's name; text for any that is not known. */
enum export_format export_format_of(const char *path);

struct export_settings {
    enum export_format format;
    enum block_set blocks;
    const struct buffer *sent; /* what the terminal transmitted, for JSON; or NULL */
};

bool export_frame(const struct frame *frame, struct export_settings settings, FILE *stream,
                  struct error *error);
/* The same to a file, or to standard output for "-". */
bool export_to_file(const struct frame *frame, struct export_settings settings, const char *path,
                    struct error *error);

/* Copies a frame with its pixels as block characters, and without the crosshair. */
void export_convert(const struct frame *frame, struct block_style style, struct frame *shown);
/* Appends a row of a frame whose pixels are converted, with SGR codes and no line end. */
void export_ansi_row(const struct frame *frame, int row, struct buffer *text);
/* Appends UTF-8 text as a JSON string. */
void export_json_string(struct buffer *json, const char *text);

#endif
