#include "src/export/json.h"

#include <inttypes.h>

#include "models/utf8.h"

static void append_quoted(struct buffer *text, const char *string)
{
    buffer_append_byte(text, '"');
    while (*string) {
        uint32_t codepoint = utf8_next(&string);

        if (codepoint == '"' || codepoint == '\\')
            buffer_printf(text, "\\%c", (char)codepoint);
        else if (codepoint_is_text(codepoint))
            buffer_append_utf8(text, codepoint);
        else
            buffer_printf(text, "\\u%04" PRIx32, codepoint);
    }
    buffer_append_byte(text, '"');
}

/* Writes what goes before a value: a comma if one is needed, and `name` unless it is NULL. */
static void begin_value(struct json *json, const char *name)
{
    if (json->needs_comma)
        buffer_printf(json->text, ", ");
    if (name) {
        append_quoted(json->text, name);
        buffer_printf(json->text, ": ");
    }
    json->needs_comma = true;
}

static void open_bracket(struct json *json, const char *name, uint8_t bracket)
{
    begin_value(json, name);
    buffer_append_byte(json->text, bracket);
    json->needs_comma = false;
}

static void close_bracket(struct json *json, uint8_t bracket)
{
    buffer_append_byte(json->text, bracket);
    json->needs_comma = true;
}

void json_begin_object(struct json *json, const char *name)
{
    open_bracket(json, name, '{');
}

void json_end_object(struct json *json)
{
    close_bracket(json, '}');
}

void json_begin_array(struct json *json, const char *name)
{
    open_bracket(json, name, '[');
}

void json_end_array(struct json *json)
{
    close_bracket(json, ']');
}

void json_put_string(struct json *json, const char *name, const char *value)
{
    begin_value(json, name);
    append_quoted(json->text, value);
}

void json_put_integer(struct json *json, const char *name, int64_t value)
{
    begin_value(json, name);
    buffer_printf(json->text, "%" PRId64, value);
}

void json_put_bool(struct json *json, const char *name, bool value)
{
    begin_value(json, name);
    buffer_printf(json->text, "%s", value ? "true" : "false");
}

void json_put_hex(struct json *json, const char *name, const uint8_t *bytes, size_t length)
{
    static const char digits[] = "0123456789abcdef";

    begin_value(json, name);
    buffer_append_byte(json->text, '"');
    for (size_t i = 0; i < length; i++) {
        char pair[] = {digits[bytes[i] >> 4], digits[bytes[i] & 0xf]};

        buffer_append(json->text, pair, sizeof pair);
    }
    buffer_append_byte(json->text, '"');
}

void json_put_seconds(struct json *json, const char *name, int64_t time)
{
    begin_value(json, name);
    buffer_printf(json->text, "%" PRId64 ".%06" PRId64, time / SECOND, time % SECOND);
}

void json_newline(struct json *json, int indent)
{
    buffer_printf(json->text, "%s\n%*s", json->needs_comma ? "," : "", indent, "");
    json->needs_comma = false;
}

void json_finish(struct json *json)
{
    buffer_append_byte(json->text, '\n');
    json->needs_comma = false;
}
