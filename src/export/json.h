/*
 * A small JSON writer. It appends values to a buffer, and supplies the commas, quotes and escapes.
 *
 * Each function that writes a value takes `name`, which is the member's name inside an object, and
 * NULL for an element of an array or for the outermost value.
 */
#ifndef EXPORT_JSON_H
#define EXPORT_JSON_H

#include "models/buffer.h"

/* To start a document, set `text` and leave the rest zero. */
struct json {
    struct buffer *text;
    bool needs_comma; /* a value has been written since the last opening bracket or comma */
};

void json_begin_object(struct json *json, const char *name);
void json_end_object(struct json *json);
void json_begin_array(struct json *json, const char *name);
void json_end_array(struct json *json);

/* Writes UTF-8 text as a string. Control codes are escaped, so the output is safe to display. */
void json_put_string(struct json *json, const char *name, const char *value);
void json_put_integer(struct json *json, const char *name, int64_t value);
void json_put_bool(struct json *json, const char *name, bool value);
/* Writes bytes as a string, with two hexadecimal digits for each byte. */
void json_put_hex(struct json *json, const char *name, const uint8_t *bytes, size_t length);
/* Writes a time in microseconds, which must not be negative, as seconds with six decimals. */
void json_put_seconds(struct json *json, const char *name, int64_t time);

/* Starts a new line, indented by `indent` spaces. A value must follow. */
void json_newline(struct json *json, int indent);
/* Ends the document with a line feed. Another document may follow it. */
void json_finish(struct json *json);

#endif
