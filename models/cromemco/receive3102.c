/*
 * The commands that the 3102 adds or changes. They are reconstructed without a manual, from the
 * sources that vintty-cromemco(7) lists.
 */
#include <stdio.h>
#include <string.h>

#include "models/cromemco/cromemco.h"

enum { TAB_WIDTH = 8, SECONDS_PER_DAY = 24 * 60 * 60 };

/* The byte after ESC d is VIDEO_VISIBLE or VIDEO_INVISIBLE, plus any of the other bits. */
enum {
    VIDEO_VISIBLE = 0x40,
    VIDEO_INVISIBLE = 0x24,
    VIDEO_DIM = 0x01,
    VIDEO_BLINK = 0x02,
    VIDEO_REVERSE = 0x10,
    VIDEO_UNDERLINE = 0x20 /* if visible */
};

void cromemco_3102_tab(struct cromemco *term)
{
    term->col |= TAB_WIDTH - 1;
    cromemco_right(term);
}

static void down_wrapping(struct cromemco *term)
{
    cromemco_move(term, cromemco_position(term) + COLS);
}

static void right_wrapping(struct cromemco *term)
{
    cromemco_move(term, cromemco_position(term) + 1);
}

static void insert_line(struct cromemco *term)
{
    cromemco_scroll(term, term->row, false);
    if (term->row < term->hidden_rows)
        term->hidden_rows = min_int(term->hidden_rows + 1, ROWS);
    cromemco_move(term, term->row * COLS);
}

static void delete_line(struct cromemco *term)
{
    cromemco_scroll(term, term->row, true);
    cromemco_skip_guarded(term);
}

static void insert_in_row(struct cromemco *term)
{
    term->insertion = INSERT_IN_ROW;
}

static void insert_in_page(struct cromemco *term)
{
    term->insertion = INSERT_IN_PAGE;
}

static void insert_off(struct cromemco *term)
{
    term->insertion = INSERT_OFF;
}

static void delete_in_page(struct cromemco *term)
{
    cromemco_delete(term, PAGE);
}

static void remove_marker(struct cromemco *term)
{
    *cromemco_cursor_cell(term) &= (uint16_t)~BITS_MARKER;
}

static void put_marker(struct cromemco *term, uint16_t marker)
{
    remove_marker(term);
    *cromemco_cursor_cell(term) |= MARKER_SET | marker;
    term->has_markers = true;
}

static void mark_blink(struct cromemco *term)
{
    put_marker(term, MARKER_BLINK);
}

static void mark_normal(struct cromemco *term)
{
    put_marker(term, 0);
}

static void mark_video(struct cromemco *term)
{
    uint8_t video = term->arguments[0];
    bool invisible = (video & ~(VIDEO_DIM | VIDEO_BLINK | VIDEO_REVERSE)) == VIDEO_INVISIBLE;
    bool dim = video & VIDEO_DIM, blink = video & VIDEO_BLINK, reverse = video & VIDEO_REVERSE;
    bool underline = !invisible && (video & VIDEO_UNDERLINE);

    if (!invisible && !(video & VIDEO_VISIBLE)) {
        MODEL_UNKNOWN(&term->model, "no such attribute");
        return;
    }
    put_marker(term, (uint16_t)(dim * MARKER_DIM | blink * MARKER_BLINK | reverse * MARKER_REVERSE |
                                underline * MARKER_UNDERLINE | invisible * MARKER_INVISIBLE));
    MODEL_EXPLAIN(&term->model, CODE_COMMAND, "%s:%s%s%s%s%s%s", term->command->meaning,
                  dim ? " dim" : "", blink ? " blink" : "", reverse ? " reverse" : "",
                  underline ? " underline" : "", invisible ? " invisible" : "",
                  dim || blink || reverse || underline || invisible ? "" : " normal");
}

static void graphics_on(struct cromemco *term)
{
    term->graphics = true;
}

static void graphics_off(struct cromemco *term)
{
    term->graphics = false;
}

static void toggle_cursor(struct cromemco *term)
{
    term->cursor_hidden = !term->cursor_hidden;
}

static void expect_text(struct cromemco *term, bool is_message, int position)
{
    term->expecting = EXPECT_TEXT;
    term->text_is_message = is_message;
    term->text_at = position;
    term->text_length = 0;
}

static void load_message(struct cromemco *term)
{
    memset(term->message, 0, sizeof term->message);
    expect_text(term, true, 0);
}

static void write_at(struct cromemco *term)
{
    int position = cromemco_addressed(term);

    expect_text(term, false, position < 0 ? PAGE : position);
    MODEL_EXPLAIN(&term->model, CODE_COMMAND, "%s row %d, column %d", term->command->meaning,
                  term->arguments[0] - ' ', term->arguments[1] - ' ');
}

void cromemco_3102_text(struct cromemco *term, uint8_t byte)
{
    int at = term->text_at + term->text_length++;

    if (byte == ASCII_GS) {
        MODEL_EXPLAIN(&term->model, CODE_COMMAND, "end of the text");
    } else {
        if (term->text_is_message && at < COLS) {
            term->message[at] = byte;
        } else if (!term->text_is_message && at < PAGE) {
            uint16_t *cell = grid_at(&term->grid, at);

            if (!cromemco_guards(term, *cell))
                *cell = (*cell & BITS_MARKER) | byte | term->pen;
        }
        MODEL_EXPLAIN_TEXT(&term->model);
    }
    /*
     * The text also ends after a page of bytes, so that a lost GS does not hide all later output.
     */
    if (byte == ASCII_GS || term->text_length > PAGE)
        term->expecting = EXPECT_ANY;
    cromemco_skip_guarded(term);
}

static void show_message(struct cromemco *term)
{
    term->message_shown = true;
}

static void hide_message(struct cromemco *term)
{
    term->message_shown = false;
}

static void lock_memory(struct cromemco *term)
{
    term->memory_locked_rows = (UINT32_C(1) << term->row) - 1;
}

static void unlock_memory(struct cromemco *term)
{
    term->memory_locked_rows = 0;
}

/* Returns the bit for the row that the command's argument gives, or 0 if there is no such row. */
static uint32_t named_row(struct cromemco *term)
{
    int row = term->arguments[0] - ' ';
    bool exists = row >= 0 && row < ROWS;

    MODEL_EXPLAIN(&term->model, exists ? CODE_COMMAND : CODE_IGNORED, "%s %d",
                  term->command->meaning, row);
    return exists ? UINT32_C(1) << row : 0;
}

static void lock_row(struct cromemco *term)
{
    term->locked_rows |= named_row(term);
}

static void unlock_row(struct cromemco *term)
{
    term->locked_rows &= ~named_row(term);
}

static void unlock_rows(struct cromemco *term)
{
    term->locked_rows = 0;
}

static void alarm_on(struct cromemco *term)
{
    term->model.bells += !term->alarm;
    term->alarm = true;
}

static void alarm_off(struct cromemco *term)
{
    term->alarm = false;
}

void cromemco_3102_identify(struct cromemco *term)
{
    cromemco_reply(term, IDENTITY_3102, strlen(IDENTITY_3102));
    MODEL_EXPLAIN(&term->model, CODE_COMMAND, "identify");
}

static void report_character(struct cromemco *term)
{
    uint8_t code = *cromemco_cursor_cell(term) & BITS_CODE;

    cromemco_reply(term, &(uint8_t){code ? code : ' '}, 1);
}

static void report_cursor(struct cromemco *term)
{
    uint8_t report[] = {ASCII_ESC, 'F', (uint8_t)(' ' + term->row), (uint8_t)(' ' + term->col)};

    cromemco_reply(term, report, sizeof report);
}

static void report_status(struct cromemco *term)
{
    int time = (int)((term->model.now + term->clock_offset) / SECOND % SECONDS_PER_DAY);
    char report[STATUS_REPORT_LENGTH + 1] = {ASCII_STX, ASCII_STX};

    for (size_t i = 0; i < STATUS_CLOCK_AT - STATUS_TEXT_AT; i++)
        report[STATUS_TEXT_AT + i] =
            (char)(ascii_printable(term->message[i]) ? term->message[i] : ' ');
    snprintf(report + STATUS_CLOCK_AT, sizeof report - STATUS_CLOCK_AT, "%02d:%02d:%02d",
             time / 3600, time / 60 % 60, time % 60);
    cromemco_reply(term, report, STATUS_REPORT_LENGTH);
}

static void set_clock(struct cromemco *term)
{
    const uint8_t *digits = term->arguments;
    int seconds = 0;

    for (size_t i = 0; i < ARGUMENTS_MAX; i++)
        if (digits[i] < '0' || digits[i] > '9') {
            MODEL_UNKNOWN(&term->model, "the clock takes six digits");
            return;
        }
    for (size_t i = 0; i < ARGUMENTS_MAX; i += 2)
        seconds = seconds * 60 + (digits[i] - '0') * 10 + digits[i + 1] - '0';
    term->clock_offset = seconds * SECOND - term->model.now;
    MODEL_EXPLAIN(&term->model, CODE_COMMAND, "%s to %c%c:%c%c:%c%c", term->command->meaning,
                  digits[0], digits[1], digits[2], digits[3], digits[4], digits[5]);
}

static void set_option(struct cromemco *term)
{
    static const struct {
        enum cromemco_option option;
        int32_t value;
        const char *meaning;
    } changes[128] = {
        ['0'] = {OPT_HANDSHAKE, true, "handshake on"},
        ['1'] = {OPT_HANDSHAKE, false, "handshake off"},
        ['4'] = {OPT_ARROWS, ARROWS_NATIVE, "the cursor keys transmit"},
        ['5'] = {OPT_ARROWS, ARROWS_LOCAL, "the cursor keys are local"},
        ['6'] = {OPT_BLOCK_SEND, false, "block send off"},
        ['7'] = {OPT_BLOCK_SEND, true, "block send on"},
        ['8'] = {OPT_FUNCTION_KEYS, false, "function keys off"},
        ['9'] = {OPT_FUNCTION_KEYS, true, "function keys on"},
    };
    uint8_t which = term->arguments[0];

    if (!changes[which].meaning) {
        MODEL_UNKNOWN(&term->model, "no such option");
        return;
    }
    term->settings[changes[which].option] = changes[which].value;
    /* Cursor keys that transmit send the codes that the user has chosen, if any. */
    if (which == '4' && term->model.options[OPT_ARROWS] != ARROWS_LOCAL)
        term->settings[OPT_ARROWS] = term->model.options[OPT_ARROWS];
    MODEL_EXPLAIN(&term->model, CODE_COMMAND, "%s", changes[which].meaning);
}

const struct cromemco_command cromemco_3102_commands[128] = {
    [' '] = {set_clock, "set the clock", 6},
    ['.'] = {set_option, "set an option", 1},
    ['1'] = {show_message, "show the status line"},
    ['2'] = {hide_message, "hide the status line"},
    ['3'] = {alarm_on, "alarm on"},
    ['4'] = {alarm_off, "alarm off"},
    ['8'] = {alarm_on, "alarm on"},
    ['9'] = {alarm_off, "alarm off"},
    [';'] = {load_message, "load the status line"},
    ['<'] = {lock_row, "lock row", 1},
    ['='] = {unlock_row, "unlock row", 1},
    ['?'] = {unlock_rows, "unlock all rows"},
    ['@'] = {insert_off, "insert mode off"},
    ['B'] = {down_wrapping, "cursor down"},
    ['C'] = {right_wrapping, "cursor right"},
    ['G'] = {report_character, "report the character at the cursor"},
    ['L'] = {insert_line, "insert a line"},
    ['M'] = {delete_line, "delete a line"},
    ['N'] = {NULL, "on line or local"},
    ['O'] = {report_status, "report the status line"},
    ['Q'] = {insert_in_row, "insert mode on, within the line"},
    ['R'] = {graphics_on, "line graphics on"},
    ['S'] = {graphics_off, "line graphics off"},
    ['Y'] = {cromemco_address, "cursor to", 2},
    ['Z'] = {toggle_cursor, "hide or show the cursor"},
    ['\\'] = {report_cursor, "report the cursor"},
    ['^'] = {write_at, "write text at", 2},
    ['`'] = {delete_in_page, "delete a character, within the page"},
    ['a'] = {insert_in_page, "insert mode on, within the page"},
    ['d'] = {mark_video, "attribute", 1},
    ['e'] = {remove_marker, "remove the attribute"},
    ['g'] = {lock_memory, "memory lock on"},
    ['h'] = {unlock_memory, "memory lock off"},
    ['l'] = {mark_blink, "attribute: blink"},
    ['m'] = {mark_normal, "attribute: normal"},
    ['n'] = {NULL, "on line or local"},
};
