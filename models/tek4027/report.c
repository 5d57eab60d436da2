/*
 * The formats of the terminal's reports. Host software confirms the two crosshair reports; the
 * answers to REPORT and SEND are reconstructions.
 */
#include <stdio.h>
#include <string.h>

#include "models/tek4027/tek4027.h"

enum { REPORT_SIZE = 64, LARGEST_FIELD = 999 };

static int field(int32_t value)
{
    return clamp_int(value, 0, LARGEST_FIELD);
}

/* Returns a cell as ASCII. Graphics become a space, and rulings become '-', '=' or '|'. */
static uint8_t character_at(const struct tek_row *row, int col)
{
    uint8_t code = (uint8_t)(row ? row->cells[col] : ' ');

    return code < TEK_CELL_PIXELS ? code : (uint8_t) " -=||"[code - TEK_CELL_PIXELS];
}

void tek_report_crosshair(struct tek *tek, uint8_t key, bool last)
{
    struct tek_point beam = tek->graphics.beam;
    char text[REPORT_SIZE];
    int length = snprintf(text, sizeof(text), "%cDAT 03,%03d,%03d,%03d,%03d;", tek->command_char,
                          key, field(beam.x), field(beam.y), tek_raster_colour(tek, beam));

    tek_send_bytes(tek, text, (size_t)length, last);
}

/* Returns the smallest 4010 coordinate that SHRINK would scale to `coordinate`. */
static int unshrink(const struct tek *tek, int coordinate)
{
    return min_int(tek->graphics.shrink ? (coordinate * 8 + 4) / 5 : coordinate, 1023);
}

void tek_report_crosshair_4010(struct tek *tek, uint8_t key)
{
    int x = unshrink(tek, tek->graphics.beam.x), y = unshrink(tek, tek->graphics.beam.y);
    uint8_t reply[] = {key & 0x7f,
                       (uint8_t)(' ' + x / 32),
                       (uint8_t)(' ' + x % 32),
                       (uint8_t)(' ' + y / 32),
                       (uint8_t)(' ' + y % 32),
                       ASCII_CR};

    tek_send_bytes(tek, reply, sizeof(reply), false);
}

static int memory_fields(const struct tek *tek, char *text, size_t size)
{
    (void)tek;
    return snprintf(text, size, "0400,000;");
}

static int cursor_fields(const struct tek *tek, char *text, size_t size)
{
    const struct tek_scroll *scroll = &tek->workspace;

    if (!tek_has_workspace(tek))
        return snprintf(text, size, "000,000, ;");
    return snprintf(text, size, "%03d,%03d,%c;", scroll->row + 1, scroll->col + 1,
                    character_at(tek_scroll_peek(scroll, scroll->row), scroll->col));
}

static int beam_fields(const struct tek *tek, char *text, size_t size)
{
    const struct tek_graphics *graphics = &tek->graphics;
    int ink = graphics->ink < TEK_COLOURS ? graphics->ink : graphics->ink - TEK_COLOURS;

    return snprintf(text, size, "%03d,%03d,%03d,%03d;", field(graphics->beam.x),
                    field(graphics->beam.y), ink, graphics->shrink);
}

static int crosshair_fields(const struct tek *tek, char *text, size_t size)
{
    return snprintf(text, size, "%03d,%03d,%03d;", tek->crosshair.shown,
                    field(tek->graphics.beam.x), field(tek->graphics.beam.y));
}

static const struct {
    int (*fields)(const struct tek *tek, char *text, size_t size);
    const char *meaning;
} answers[] = {{memory_fields, "free blocks and status"},
               {cursor_fields, "the cursor's row, column and character"},
               {beam_fields, "the beam's x and y, the ink and shrink"},
               {crosshair_fields, "whether the crosshair is shown, and its x and y"}};

bool tek_report_answer(struct tek *tek, const struct tek_call *call)
{
    int32_t number = tek_argument(call, 0, 0);
    char text[REPORT_SIZE] = {(char)tek->command_char, 'A', 'N', 'S', ' ', '0', '0', ','};
    size_t length = strlen(text);

    if (number < 0 || number >= (int)COUNT(answers))
        return false;
    text[length - 2] = (char)('0' + number);
    length += (size_t)answers[number].fields(tek, text + length, sizeof(text) - length);
    tek_send_bytes(tek, text, length, true);
    return true;
}

size_t tek_explain_sent(const struct model *model, const uint8_t *bytes, size_t length,
                        char *meaning, size_t size)
{
    enum { HEAD = sizeof("!ANS 00,") - 1 };
    const uint8_t *end = length > HEAD ? memchr(bytes, ';', min_size(length, REPORT_SIZE)) : NULL;

    if (!end || bytes[0] != ((const struct tek *)model)->command_char)
        return 0;

    size_t number = (size_t)(bytes[HEAD - 2] - '0');

    if (memcmp(bytes + 1, "DAT 03,", HEAD - 1) == 0)
        snprintf(meaning, size, "crosshair report: key, x, y and colour");
    else if (memcmp(bytes + 1, "ANS 0", HEAD - 3) == 0 && number < COUNT(answers))
        snprintf(meaning, size, "report: %s", answers[number].meaning);
    else
        return 0;
    return (size_t)(end - bytes) + 1;
}

static void format_row(const struct tek *tek, const struct tek_row *row, struct buffer *text)
{
    int length = row->length;

    while (length > 0 && row->cells[length - 1] == TEK_CELL_PIXELS)
        length--;
    for (int col = 0; col <= min_int(row->length, TEK_COLS - 1); col++) {
        if (row->has_marks && row->marks[col].sets)
            tek_form_format_mark(tek, &row->marks[col], text);
        if (col < length)
            buffer_append_byte(text, character_at(row, col));
    }
}

static void format_field(struct tek *tek, struct tek_field field, bool only_modified,
                         struct buffer *text)
{
    struct tek_row *row = tek->workspace.rows[field.row];
    bool modified = row && row->has_marks && row->marks[field.from].modified;

    if (only_modified ? !modified && field.logical != TEK_PROTECTED_MODIFIED
                      : field.logical >= TEK_PROTECTED)
        return;
    if (tek->link.separator)
        buffer_append_byte(text, (uint8_t)tek->link.separator);
    if (only_modified)
        buffer_printf(text, "%03d,%03d", field.row + 1, field.from + 1);
    if (only_modified || tek->link.separator)
        while (field.to > field.from && character_at(row, field.to - 1) == ' ')
            field.to--;
    for (int col = field.from; col < field.to; col++)
        buffer_append_byte(text, character_at(row, col));
    if (modified)
        row->marks[field.from].modified = false;
}

static void format_fields(struct tek *tek, int row, bool only_modified, struct buffer *text)
{
    for (int col = 0; col < TEK_COLS;) {
        struct tek_field field = tek_form_field(tek, row, col);

        tek_work(&tek->model, 1, TEK_WORK_FIELD + field.to - field.from);
        format_field(tek, field, only_modified, text);
        col = field.to;
    }
}

bool tek_report_send(struct tek *tek, const struct tek_call *call)
{
    const struct tek_scroll *scroll = &tek->workspace;
    struct buffer text = {0};

    if (!tek_has_workspace(tek))
        return false;
    tek_work(&tek->model, scroll->count, TEK_WORK_SEARCH);
    for (int number = 0; number < scroll->count; number++) {
        if (tek->form)
            format_fields(tek, number, tek_is_word(call, 0, 'M'), &text);
        else if (scroll->rows[number])
            format_row(tek, scroll->rows[number], &text);
        if (!tek->form || number == scroll->count - 1) {
            tek_work(&tek->model, (int64_t)(text.length + tek->link.end_of_line.length),
                     TEK_WORK_SENT);
            tek_send_line(tek, buffer_string(&text), text.length);
            buffer_truncate(&text, 0);
        }
    }
    buffer_free(&text);
    return true;
}
