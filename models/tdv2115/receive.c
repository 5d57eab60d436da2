/* The TDV 2115's receiver, which acts on control codes, cursor addresses and text. */
#include "models/tdv2115/tdv2115.h"

/*
 * The hardware does not check an address. It recognises LAST_ROW, LAST_COLUMN and PAST_LAST_COLUMN
 * by their set bits alone, as has_bits_of() does, so some larger values match too.
 */
enum { ROW_MASK = 0x1f, LAST_ROW = ROWS - 1, LAST_COLUMN = COLS - 1, PAST_LAST_COLUMN = COLS };

enum { MARGIN_COLUMN = 72 };
/* Characters that arrive closer together than this do not ring the margin bell. */
#define TYPING_INTERVAL INT64_C(16100)

static bool has_bits_of(int counter, int value)
{
    return (counter & value) == value;
}

static void roll_up(struct tdv2115 *tdv)
{
    tdv2115_history_roll(tdv);
    grid_scroll_up(&tdv->grid, 0, ROWS, 0);
}

static void roll_down(struct tdv2115 *tdv)
{
    grid_scroll_down(&tdv->grid, 0, ROWS, 0);
    if (tdv->hidden_rows > 0)
        tdv->hidden_rows = min_int(tdv->hidden_rows + 1, ROWS);
}

static void line_feed(struct tdv2115 *tdv)
{
    if (!has_bits_of(tdv->row, LAST_ROW))
        tdv->row++;
    else if (tdv->model.options[OPT_AUTO_ROLL])
        roll_up(tdv);
}

static bool in_margin(int col)
{
    return col >= MARGIN_COLUMN && col < COLS;
}

static void set_column(struct tdv2115 *tdv, int col)
{
    if (tdv->model.options[OPT_MARGIN_BELL] && in_margin(col) && !in_margin(tdv->col) &&
        tdv->model.now - tdv->advanced_at >= TYPING_INTERVAL)
        tdv->model.bells++;
    tdv->col = col;
    if (has_bits_of(col, PAST_LAST_COLUMN)) {
        tdv->col = 0;
        line_feed(tdv);
    }
}

static void advance(struct tdv2115 *tdv)
{
    if (tdv->model.options[OPT_AUTO_WRAP] || !has_bits_of(tdv->col, LAST_COLUMN))
        set_column(tdv, tdv->col + 1);
    tdv->advanced_at = tdv->model.now;
}

static void left(struct tdv2115 *tdv)
{
    set_column(tdv, max_int(tdv->col - 1, 0));
}

static void up(struct tdv2115 *tdv)
{
    tdv->row = max_int(tdv->row - 1, 0);
}

static void down(struct tdv2115 *tdv)
{
    tdv->row += !has_bits_of(tdv->row, LAST_ROW);
}

static void carriage_return(struct tdv2115 *tdv)
{
    tdv->col = 0;
}

static void home(struct tdv2115 *tdv)
{
    tdv->row = tdv->col = 0;
}

static void erase_line(struct tdv2115 *tdv)
{
    if (tdv2115_on_screen(tdv))
        grid_fill_row(&tdv->grid, tdv->row, 0);
    tdv->col = 0;
}

static void erase_page(struct tdv2115 *tdv)
{
    tdv2115_flush_history(&tdv->model);
    grid_init(&tdv->grid, ROWS, 0);
    home(tdv);
}

static void video_off(struct tdv2115 *tdv)
{
    tdv->video_off = true;
}

static void video_on(struct tdv2115 *tdv)
{
    tdv->video_off = false;
}

static void ring(struct tdv2115 *tdv)
{
    tdv->model.bells++;
}

static void set_flag(struct tdv2115 *tdv)
{
    tdv->flag = BIT_FLAG;
    tdv->shifts++;
}

static void clear_flag(struct tdv2115 *tdv)
{
    tdv->flag = 0;
}

static void reset_lamps(struct tdv2115 *tdv)
{
    if (tdv->model.options[OPT_LAMP_RESET] != RESET_BY_CLEAR)
        tdv->lamps &= ~(uint32_t)HOST_LAMPS;
}

static const struct control {
    void (*run)(struct tdv2115 *tdv);
    const char *meaning;
    uint32_t lights;
} controls[' '] = {
    [ASCII_STX] = {video_off, "video off"},
    [ASCII_ETX] = {video_on, "video on"},
    [ASCII_EOT] = {erase_line, "erase the whole line"},
    [ASCII_ENQ] = {NULL, "ENQUIRY lamp on", 1 << LAMP_ENQUIRY},
    [ASCII_ACK] = {NULL, "ACK lamp on", 1 << LAMP_ACK},
    [ASCII_BEL] = {ring, "bell"},
    [ASCII_BS] = {left, "cursor left"},
    [ASCII_LF] = {line_feed, "line feed"},
    [ASCII_VT] = {down, "cursor down"},
    [ASCII_FF] = {roll_up, "roll up"},
    [ASCII_CR] = {carriage_return, "carriage return"},
    [ASCII_SO] = {set_flag, "underline or attribute cells"},
    [ASCII_SI] = {clear_flag, "normal characters"},
    [ASCII_NAK] = {NULL, "NAK lamp on", 1 << LAMP_NAK},
    [ASCII_SYN] = {reset_lamps, "lamps off"},
    [ASCII_ETB] = {roll_down, "roll down"},
    [ASCII_CAN] = {advance, "cursor right"},
    [ASCII_EM] = {erase_page, "erase the page"},
    [ASCII_FS] = {up, "cursor up"},
    [ASCII_GS] = {home, "cursor home"},
};

static void take_control(struct tdv2115 *tdv, uint8_t code)
{
    if (code == ASCII_DLE) {
        tdv->phase = PHASE_ROW;
    } else if (code == ASCII_NUL || code == ASCII_DEL) {
        MODEL_EXPLAIN(&tdv->model, CODE_IGNORED, "fill");
    } else if (controls[code].meaning) {
        tdv->lamps |= controls[code].lights;
        if (controls[code].run)
            controls[code].run(tdv);
        MODEL_EXPLAIN(&tdv->model, CODE_COMMAND, "%s", controls[code].meaning);
    } else {
        MODEL_UNKNOWN(&tdv->model, "%s does nothing", ascii_name(code));
    }
}

static void take_character(struct tdv2115 *tdv, uint8_t byte)
{
    static const char *const renditions[] = {[2] = "low intensity", "blink",     "inverse",
                                             "underline",           "invisible", "normal"};
    uint16_t cell = (tdv->model.options[OPT_DATA_BITS] == 8 ? byte : byte & BITS_CODE) | tdv->flag;

    if (tdv2115_on_screen(tdv))
        grid_row(&tdv->grid, tdv->row)[tdv->col] = cell;
    advance(tdv);
    tdv->flagged += tdv->flag != 0;
    if ((cell & BIT_FLAG) && tdv->model.options[OPT_ATTRIBUTES] == ATTRIBUTES_CELLS)
        MODEL_EXPLAIN(&tdv->model, CODE_COMMAND, "attribute cell: %s",
                      renditions[(cell & BITS_CODE) >> 4]);
    else
        MODEL_EXPLAIN_TEXT(&tdv->model);
}

static void take_byte(struct tdv2115 *tdv, uint8_t byte)
{
    uint8_t code = byte & BITS_CODE;

    if (tdv->phase == PHASE_ROW) {
        tdv->phase = PHASE_COLUMN;
        tdv->row = code & ROW_MASK;
    } else if (tdv->phase == PHASE_COLUMN) {
        MODEL_EXPLAIN(&tdv->model, CODE_COMMAND, "cursor to row %d, column %d", tdv->row, code);
        tdv->phase = PHASE_IDLE;
        set_column(tdv, code);
    } else if (ascii_printable(code)) {
        take_character(tdv, byte);
    } else {
        take_control(tdv, code);
    }
}

/* Returns whether take_run() may store text in bulk. The margin bell must see each character. */
static bool takes_runs(const struct tdv2115 *tdv)
{
    return tdv->phase == PHASE_IDLE && !tdv->flag && tdv2115_on_screen(tdv) &&
           !tdv->model.options[OPT_MARGIN_BELL];
}

static size_t take_run(struct tdv2115 *tdv, const uint8_t *bytes, size_t length)
{
    size_t room = min_size(length, (size_t)(COLS - tdv->col));
    size_t run = grid_put_run(grid_row(&tdv->grid, tdv->row) + tdv->col, bytes, room, 0);

    tdv->col += (int)run - 1;
    advance(tdv);
    MODEL_EXPLAIN_TEXT(&tdv->model);
    return run;
}

void tdv2115_receive_bytes(struct tdv2115 *tdv, const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length;)
        if (ascii_printable(bytes[i]) && takes_runs(tdv))
            i += take_run(tdv, bytes + i, length - i);
        else
            take_byte(tdv, bytes[i++]);
}

void tdv2115_receive(struct model *model, const uint8_t *bytes, size_t length)
{
    struct tdv2115 *tdv = (struct tdv2115 *)model;

    if (tdv2115_can_receive(tdv))
        tdv2115_receive_bytes(tdv, bytes, length);
    else
        MODEL_EXPLAIN(model, CODE_IGNORED, "the terminal %s",
                      tdv->offline ? "is off line" : "waits for DSR");
}

void tdv2115_receive_damaged(struct model *model, uint8_t byte)
{
    struct tdv2115 *tdv = (struct tdv2115 *)model;

    if (tdv2115_can_receive(tdv))
        tdv->lamps |= 1 << LAMP_ERROR;
    tdv2115_receive(model, &byte, 1);
}
