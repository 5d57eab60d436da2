/* Parses the bytes from the host, and runs the commands that all three terminals have. */
#include "models/cromemco/cromemco.h"

enum { FIRST_FUNCTION_CODE = 'p' };

static void ring(struct cromemco *term)
{
    term->model.bells++;
}

static void carriage_return(struct cromemco *term)
{
    term->col = 0;
    cromemco_skip_guarded(term);
}

static void tab(struct cromemco *term)
{
    if (term->is_3102 && !term->format)
        cromemco_3102_tab(term);
    else
        cromemco_next_field(term);
}

static void home(struct cromemco *term)
{
    cromemco_move(term, 0);
}

static void clear(struct cromemco *term)
{
    home(term);
    cromemco_erase_page(term);
}

static void delete_character(struct cromemco *term)
{
    cromemco_delete(term, (term->row + 1) * COLS);
}

static void protect_on(struct cromemco *term)
{
    term->pen |= BIT_PROTECT;
}

static void protect_off(struct cromemco *term)
{
    term->pen &= BIT_BLINK;
}

static void blink_on(struct cromemco *term)
{
    term->pen |= BIT_BLINK;
}

static void blink_off(struct cromemco *term)
{
    term->pen &= BIT_PROTECT;
}

static void format_on(struct cromemco *term)
{
    term->format = true;
    cromemco_skip_guarded(term);
}

static void format_off(struct cromemco *term)
{
    term->format = false;
}

static void lock(struct cromemco *term)
{
    term->locked = true;
}

static void unlock(struct cromemco *term)
{
    term->locked = false;
}

static void send_page(struct cromemco *term)
{
    cromemco_request_block(term, 'I');
}

static void send_line(struct cromemco *term)
{
    cromemco_request_block(term, 'i');
}

static void send_aux(struct cromemco *term)
{
    cromemco_request_block(term, '0');
}

int cromemco_addressed(const struct cromemco *term)
{
    int row = term->arguments[0] - ' ', col = term->arguments[1] - ' ';

    return row >= 0 && row < ROWS && col >= 0 && col < COLS ? row * COLS + col : -1;
}

void cromemco_address(struct cromemco *term)
{
    int position = cromemco_addressed(term);

    if (position < 0) {
        MODEL_EXPLAIN(&term->model, CODE_IGNORED, "%s a place off the screen",
                      term->command->meaning);
        return;
    }
    cromemco_move(term, position);
    MODEL_EXPLAIN(&term->model, CODE_COMMAND, "%s row %d, column %d", term->command->meaning,
                  position / COLS, position % COLS);
}

static const struct cromemco_command controls[' '] = {
    [ASCII_BEL] = {ring, "bell"},
    [ASCII_BS] = {cromemco_left, "cursor left"},
    [ASCII_HT] = {tab, "tab"},
    [ASCII_LF] = {cromemco_down, "line feed"},
    [ASCII_CR] = {carriage_return, "carriage return"},
};

static const struct cromemco_command commands[128] = {
    ['0'] = {send_aux, "send the page to the auxiliary port"},
    ['A'] = {cromemco_up, "cursor up"},
    ['B'] = {cromemco_down, "cursor down"},
    ['C'] = {cromemco_right, "cursor right"},
    ['D'] = {cromemco_left, "cursor left"},
    ['E'] = {clear, "clear the screen"},
    ['F'] = {cromemco_address, "cursor to", 2},
    ['H'] = {home, "cursor home"},
    ['I'] = {send_page, "send the page"},
    ['J'] = {cromemco_erase_page, "erase to the end of the screen"},
    ['K'] = {cromemco_erase_row, "erase to the end of the line"},
    ['P'] = {delete_character, "delete a character"},
    ['W'] = {format_on, "format mode on"},
    ['X'] = {format_off, "format mode off"},
    ['['] = {protect_off, "write-protect off"},
    [']'] = {protect_on, "write-protect on"},
    ['b'] = {unlock, "unlock the keyboard"},
    ['c'] = {lock, "lock the keyboard"},
    ['i'] = {send_line, "send the line"},
    ['l'] = {blink_on, "blink on"},
    ['m'] = {blink_off, "blink off"},
};

static const struct cromemco_command *look_up(const struct cromemco *term, uint8_t letter)
{
    if (term->is_3102 && cromemco_3102_commands[letter].meaning)
        return &cromemco_3102_commands[letter];
    return &commands[letter];
}

void cromemco_run_escape(struct cromemco *term, uint8_t letter)
{
    look_up(term, letter)->run(term);
}

static void perform(struct cromemco *term, const struct cromemco_command *command)
{
    if (command->run)
        command->run(term);
    MODEL_EXPLAIN(&term->model, command->run ? CODE_COMMAND : CODE_IGNORED, "%s", command->meaning);
}

static void take_other_letter(struct cromemco *term, uint8_t letter)
{
    const char *on_3102 = cromemco_3102_commands[letter].meaning;

    if (letter >= FIRST_FUNCTION_CODE && !term->is_3102) {
        cromemco_request_function(term, letter);
    } else if (on_3102) {
        /* Cromemco's editor sends ESC Z to any terminal. */
        term->saw_3102_code |= letter != 'Z';
        MODEL_UNKNOWN(&term->model, "only on the 3102: %s", on_3102);
    } else {
        MODEL_UNKNOWN(&term->model, "no such escape sequence");
    }
}

static void take_letter(struct cromemco *term, uint8_t letter)
{
    term->command = look_up(term, letter);
    term->argument_count = 0;
    term->expecting = term->command->arguments ? EXPECT_ARGUMENT : EXPECT_ANY;
    if (!term->command->meaning)
        take_other_letter(term, letter);
    else if (!term->command->arguments)
        perform(term, term->command);
}

static void take_argument(struct cromemco *term, uint8_t byte)
{
    term->arguments[term->argument_count++] = byte;
    if (term->argument_count < term->command->arguments)
        return;
    term->expecting = EXPECT_ANY;
    term->command->run(term);
}

static void take_code(struct cromemco *term, uint8_t code)
{
    if (code == ASCII_ESC) {
        term->expecting = EXPECT_LETTER;
    } else if (ascii_printable(code)) {
        cromemco_print(term, &code, 1);
        MODEL_EXPLAIN_TEXT(&term->model);
    } else if (code == ASCII_NUL || code == ASCII_DEL) {
        MODEL_EXPLAIN(&term->model, CODE_IGNORED, "fill");
    } else if (controls[code].run) {
        perform(term, &controls[code]);
    } else if (term->is_3102 && code == ASCII_ENQ) {
        cromemco_3102_identify(term);
    } else if (term->is_3102 && code == ASCII_STX) {
        MODEL_EXPLAIN(&term->model, CODE_FRAMING, "handshake, with nothing to acknowledge");
    } else {
        MODEL_UNKNOWN(&term->model, "%s does nothing", ascii_name(code));
    }
}

static inline void receive_code(struct cromemco *term, uint8_t code)
{
    if (term->expecting == EXPECT_ANY)
        take_code(term, code);
    else if (code == ASCII_NUL) /* a NUL is padding, even inside a sequence */
        return;
    else if (term->expecting == EXPECT_ARGUMENT)
        take_argument(term, code);
    else if (term->expecting == EXPECT_LETTER)
        take_letter(term, code);
    else
        cromemco_3102_text(term, code);
}

void cromemco_receive_byte(struct cromemco *term, uint8_t byte)
{
    receive_code(term, byte & BITS_CODE);
}

static void receive_bytes(struct cromemco *term, const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length;) {
        if (term->expecting == EXPECT_ANY && ascii_printable(bytes[i])) {
            i += cromemco_print(term, bytes + i, length - i);
            MODEL_EXPLAIN_TEXT(&term->model);
            continue;
        }
        uint8_t code = bytes[i++] & BITS_CODE;
        if (code == ASCII_STX && term->handshake_deadline != NEVER)
            cromemco_acknowledge(term);
        else
            receive_code(term, code);
    }
}

void cromemco_receive(struct model *model, const uint8_t *bytes, size_t length)
{
    struct cromemco *term = (struct cromemco *)model;

    if (term->settings[OPT_MODE] == MODE_LOCAL) {
        MODEL_EXPLAIN(model, CODE_IGNORED, "the terminal is in local mode");
    } else if (term->aux_online) {
        /* Copy byte by byte, so that a page that ESC 0 prints comes out in the right order. */
        for (size_t i = 0; i < length; i++) {
            model_send_aux(model, bytes + i, 1);
            receive_bytes(term, bytes + i, 1);
        }
    } else {
        receive_bytes(term, bytes, length);
    }
}
