#include "src/bridge/typed_line.h"

void typed_line_begin(struct typed_line *line, const struct frame *screen)
{
    frame_copy(&line->before, screen);
    line->reach = screen->cursor.col;
    line->begun = true;
}

void typed_line_free(struct typed_line *line)
{
    frame_free(&line->before);
}

static int page_size(const struct typed_line *line)
{
    return line->before.rows * line->before.cols;
}

/* Returns the offset of the end of the line's last row. */
static int rows_end(const struct typed_line *line)
{
    const int cols = line->before.cols;

    return min_int((line->reach / cols + 1) * cols, page_size(line));
}

static int cursor_offset(const struct typed_line *line, const struct frame *screen)
{
    int down = (screen->cursor.row - line->before.cursor.row + screen->rows) % screen->rows;

    return down * screen->cols + screen->cursor.col;
}

static const struct cell *cell_at(const struct typed_line *line, const struct frame *frame,
                                  int offset)
{
    return &frame->cells[(line->before.cursor.row * frame->cols + offset) % page_size(line)];
}

/* Returns the code that `cell` holds, or DEL if it is empty. A control shows as its picture. */
static uint8_t code_in(const struct cell *cell)
{
    uint32_t control = cell->code - ascii_picture(ASCII_NUL);

    if (control < ' ')
        return control == ASCII_NUL ? ASCII_DEL : (uint8_t)control;
    return cell->flags & CELL_MARKED || !ascii_printable(cell->glyph) ? ASCII_DEL
                                                                      : (uint8_t)cell->glyph;
}

static uint8_t code_at(const struct typed_line *line, const struct frame *frame, int offset)
{
    return code_in(cell_at(line, frame, offset));
}

static bool has_changed(const struct typed_line *line, const struct frame *screen, int offset)
{
    return code_at(line, screen, offset) != code_at(line, &line->before, offset);
}

/* Returns the offset at which the text starts, which is in the prompt if that was typed over. */
static int text_start(const struct typed_line *line, const struct frame *screen)
{
    int start = 0;

    while (start < line->before.cursor.col && !has_changed(line, screen, start))
        start++;
    return start;
}

/* Returns the offset at which the text ends. Blanks count only if they are before the cursor. */
static int text_end(const struct typed_line *line, const struct frame *screen, int start)
{
    int cursor = typed_line_has_cursor(line, screen) ? cursor_offset(line, screen) : 0;
    int end = rows_end(line);

    for (; end > start; end--) {
        uint8_t code = code_at(line, screen, end - 1);
        bool typed = end <= line->reach;

        if (code == ' ' ? typed && end <= cursor
                        : code != ASCII_DEL && (typed || has_changed(line, screen, end - 1)))
            break;
    }
    return end;
}

bool typed_line_has_cursor(const struct typed_line *line, const struct frame *screen)
{
    return cursor_offset(line, screen) < rows_end(line);
}

static bool is_blank(uint8_t code)
{
    return code == ' ' || code == ASCII_DEL;
}

/* Returns the offset of the last word before the cursor, in text that begins at `start`. */
static int word_start(const struct typed_line *line, const struct frame *screen, int start)
{
    int offset = cursor_offset(line, screen);

    while (offset > start && is_blank(code_at(line, screen, offset - 1)))
        offset--;
    while (offset > start && !is_blank(code_at(line, screen, offset - 1)))
        offset--;
    return offset;
}

int typed_line_distance(const struct typed_line *line, const struct frame *screen,
                        enum line_place place)
{
    const int cursor = cursor_offset(line, screen), start = text_start(line, screen);
    const int end = max_int(text_end(line, screen, start), line->reach);
    const int offsets[] = {
        [PLACE_START] = start,
        [PLACE_WORD_START] = word_start(line, screen, start),
        [PLACE_PREVIOUS] = cursor - (cursor > start),
        [PLACE_NEXT] = cursor + (cursor < end),
        [PLACE_END] = end,
    };

    return offsets[place] - cursor;
}

void typed_line_note_character(struct typed_line *line, const struct frame *screen)
{
    if (typed_line_has_cursor(line, screen))
        line->reach = max_int(line->reach, cursor_offset(line, screen) + 1);
}

void typed_line_note_erasure(struct typed_line *line, const struct frame *screen)
{
    if (cursor_offset(line, screen) == line->reach)
        line->reach--;
}

int typed_line_read(const struct typed_line *line, const struct frame *screen, struct buffer *text)
{
    const int start = text_start(line, screen), end = text_end(line, screen, start);
    int gap = 0; /* empty cells, which are spaces unless they end a row */

    for (int offset = start; offset < end; offset++) {
        uint8_t code = code_at(line, screen, offset);

        if (code == ASCII_ETX) /* the terminal's mark for the end of the text */
            return 0;
        if (offset % screen->cols == 0)
            gap = 0;
        if (code == ASCII_DEL) {
            gap++;
            continue;
        }
        for (; gap > 0; gap--)
            buffer_append_byte(text, ' ');
        buffer_append_byte(text, code);
    }
    return clamp_int(end - cursor_offset(line, screen), 0, end - start);
}

int typed_line_extent(const struct typed_line *line, const struct frame *screen)
{
    const int prompt = line->before.cursor.col, end = rows_end(line);

    if (!typed_line_has_cursor(line, screen) || cursor_offset(line, screen) < prompt ||
        text_start(line, screen) < prompt)
        return -1;
    for (int offset = end; offset < page_size(line); offset++)
        if (has_changed(line, screen, offset))
            return -1;
    return end - prompt;
}
