/* Finds what the operator typed in a block by comparing the block with what was painted. */
#include "src/bridge/block.h"

#include <string.h>

#include "src/bridge/motion.h"

/* CARET_PAIR is the length of a control code that is spelt with a caret, such as "^C". */
enum { CARET_PAIR = 2, NO_CONTROL = -1 };

static bool is_empty_cell(uint8_t byte)
{
    return byte == ASCII_NUL || byte == ASCII_DEL;
}

static uint8_t readable(uint8_t code)
{
    return ascii_printable(code) ? code : ' ';
}

static bool is_painted(const struct remote_screen *screen, size_t position, uint8_t byte)
{
    return position < (size_t)screen->caps->rows * (size_t)screen->caps->cols &&
           readable(screen->cells[position].code) == readable(byte);
}

static size_t row_start(const struct remote_screen *screen)
{
    return (size_t)screen->row * (size_t)screen->caps->cols;
}

/*
 * Whether the block starts at home. It is taken to if it has at least a row of text, and three
 * quarters of the part that would lie above the cursor's row match what was painted there.
 */
static bool starts_at_home(const struct remote_screen *screen, const uint8_t *block, size_t length)
{
    size_t above = min_size(length, row_start(screen)), same = 0;

    for (size_t i = 0; i < above; i++)
        same += is_painted(screen, i, block[i]);
    return above >= (size_t)screen->caps->cols && 4 * same >= 3 * above;
}

/* Whether a row other than the cursor's starts with `text`. */
static bool starts_other_row(const struct remote_screen *screen, const uint8_t *text, size_t length)
{
    const size_t cols = (size_t)screen->caps->cols;

    for (int row = 0; row < screen->caps->rows; row++) {
        size_t same = 0;

        while (same < length && is_painted(screen, (size_t)row * cols + same, text[same]))
            same++;
        if (same == length && row != screen->row)
            return true;
    }
    return false;
}

struct typing block_find_typing(const struct remote_screen *screen, const uint8_t *block,
                                size_t length)
{
    const size_t cols = (size_t)screen->caps->cols, prompt = (size_t)screen->col;
    const size_t start = row_start(screen);
    bool from_home = starts_at_home(screen, block, length);
    bool whole_rows = length % cols == 0;
    size_t above = !from_home ? 0 : length >= start ? start : length - length % cols, same = 0;

    block += above;
    length -= above;
    while (same < min_size(prompt, length) && is_painted(screen, start + same, block[same]))
        same++;
    /*
     * Backspace may have removed the end of the prompt, but a match of under half of the prompt is
     * taken for coincidence.
     */
    if (2 * same < prompt)
        same = 0;
    /* With its cursor at home, a terminal may send the whole page. Drop the painted end. */
    while (whole_rows && length > same && is_painted(screen, start + length - 1, block[length - 1]))
        length--;
    bool in_place = same == prompt && (!from_home || above == start);
    /* With no prompt any block is in place, but only a cursor in the first column sends whole rows.
     */
    bool elsewhere = !in_place || (prompt == 0 && whole_rows && !from_home);

    return (struct typing){
        .text = block + same,
        .length = length - same,
        .in_place = in_place,
        .is_output = elsewhere && length > same && starts_other_row(screen, block, length),
        .may_be_tail = !from_home && length < cols && (same < prompt || prompt == 0),
    };
}

static struct typing without_empty_end(struct typing typing)
{
    while (typing.length > 0 && is_empty_cell(typing.text[typing.length - 1]))
        typing.length--;
    return typing;
}

/*
 * Returns the control code that a final caret pair spells, or NO_CONTROL. After other text only a
 * few pairs count, so that a command can still end with a pattern such as "^a".
 */
static int caret_control(struct typing typing)
{
    if (typing.length < CARET_PAIR || typing.text[typing.length - CARET_PAIR] != '^')
        return NO_CONTROL;
    uint8_t letter = typing.text[typing.length - 1];

    if (letter < '@' || letter > 'z' ||
        (typing.length > CARET_PAIR && !strchr("@CDIMZ[\\", letter)))
        return NO_CONTROL;
    return letter & 0x1f;
}

static int signal_code(struct typing typing)
{
    int code = caret_control(typing);

    if (typing.length == 1 && typing.text[0] == ASCII_CAN)
        return ASCII_ETX;
    return code == ASCII_ETX || code == ASCII_SUB || code == ASCII_FS ? code : NO_CONTROL;
}

bool block_interrupts(struct typing typing)
{
    return signal_code(without_empty_end(typing)) != NO_CONTROL;
}

void block_to_keys(struct typing typing, struct buffer *keys)
{
    typing = without_empty_end(typing);
    int last = caret_control(typing);

    if (signal_code(typing) != NO_CONTROL) {
        buffer_append_byte(keys, (uint8_t)signal_code(typing));
        return;
    }
    if (last != NO_CONTROL)
        typing.length -= CARET_PAIR;
    else if (typing.length == 0 || typing.text[typing.length - 1] >= ' ')
        last = ASCII_CR;
    for (size_t i = 0; i < typing.length; i++)
        if (!is_empty_cell(typing.text[i]))
            buffer_append_byte(keys, typing.text[i] == ASCII_LF ? ASCII_CR : typing.text[i]);
    if (last > ASCII_NUL)
        buffer_append_byte(keys, (uint8_t)last);
}

bool block_ask_again(struct remote_screen *screen)
{
    const struct caps *caps = screen->caps;
    int row = screen->row, col = screen->col;

    if (!caps->strings[CAP_MARK_END] || !caps->strings[CAP_SEND])
        return false;
    remote_screen_do(screen, CAP_MARK_END, 0, 0);
    screen->lost = true;
    motion_go(screen, row, 0);
    remote_screen_do(screen, CAP_SEND, 0, 0);
    /* Restore the column at which typing began, because the answer is compared from there. */
    screen->col = col;
    screen->lost = true;
    return true;
}

bool block_is_answer(const struct remote_screen *screen, const struct buffer *first,
                     const uint8_t *block, size_t length)
{
    /* The answer also includes the cell that ended the first block, and that cell is empty. */
    return length >= (size_t)screen->caps->cols ||
           (length > first->length && is_empty_cell(block[length - 1]));
}

bool block_ran_on(const struct remote_screen *screen, const uint8_t *block, size_t length)
{
    const size_t cols = (size_t)screen->caps->cols;

    if (length <= cols || !block_find_typing(screen, block, length).in_place)
        return false;
    for (size_t end = cols; end < length; end += cols)
        if (is_empty_cell(block[end - 1]))
            return false;
    return true;
}
