/* The split of the screen between workspace and monitor, and the settings. */
#include "models/tek4027/tek4027.h"

enum { PAD_UNLOCK = 203, PAD_LOCK = 205, PAD_IGNORE_DELETE = 207, PAD_HEED_DELETE = 209 };

void tek_setup_split(struct tek *tek, int workspace_rows)
{
    tek->workspace.height = workspace_rows;
    tek->monitor.height = TEK_ROWS - workspace_rows;
    tek->workspace.inserting = tek->monitor.inserting = tek->form = false;
    tek_graphics_drop_region(tek);
    tek_scroll_erase(&tek->workspace);
    tek_scroll_erase(&tek->monitor);
    if (workspace_rows == 0)
        tek->routes[TEK_HOST] = tek->routes[TEK_KEYBOARD] = &tek->monitor;
}

void tek_setup_show_monitor(struct tek *tek)
{
    if (tek->monitor.height > 0)
        return;
    tek->monitor.height = 1;
    tek->workspace.height = TEK_ROWS - 1;
    tek_scroll_move(&tek->workspace, tek->workspace.row, tek->workspace.col);
}

/* Returns whether the parameters include `letter`, H or K. The words HK and KH include both. */
static bool names_source(const struct tek_call *call, char letter)
{
    for (int i = 0; i < call->count; i++) {
        const struct tek_parameter *word = &call->parameters[i];

        if (tek_is_word(call, i, letter) || (word->kind != TEK_NUMBER && word->value == letter))
            return true;
    }
    return false;
}

static bool size_and_route(struct tek *tek, const struct tek_call *call, struct tek_scroll *scroll)
{
    if (call->count > 0 && call->parameters[0].kind == TEK_NUMBER) {
        int64_t rows = call->parameters[0].value;

        if (scroll == &tek->monitor)
            rows = TEK_ROWS - rows;
        if (rows < 0 || rows >= TEK_ROWS)
            return false;
        tek_setup_split(tek, (int)rows);
    }
    if (scroll == &tek->monitor)
        tek_setup_show_monitor(tek);
    if (scroll->height == 0)
        return true;
    if (call->count == 0)
        tek->routes[call->source] = scroll;
    if (names_source(call, 'H'))
        tek->routes[TEK_HOST] = scroll;
    if (names_source(call, 'K'))
        tek->routes[TEK_KEYBOARD] = scroll;
    return true;
}

bool tek_setup_workspace(struct tek *tek, const struct tek_call *call)
{
    return size_and_route(tek, call, &tek->workspace);
}

bool tek_setup_monitor(struct tek *tek, const struct tek_call *call)
{
    return size_and_route(tek, call, &tek->monitor);
}

void tek_setup_use_command_char(struct tek *tek, uint8_t code)
{
    tek->command_char = code;
    tek->sample.was_command_char[code] = true;
}

bool tek_setup_command(struct tek *tek, const struct tek_call *call)
{
    int32_t code = tek_argument(call, 0, 0);

    if (code <= ASCII_NUL || code >= ASCII_DEL)
        return false;
    tek_setup_use_command_char(tek, (uint8_t)code);
    return true;
}

static bool is_column(int32_t number)
{
    return number >= 1 && number <= TEK_COLS;
}

bool tek_setup_stops(struct tek *tek, const struct tek_call *call)
{
    bool is_stop[TEK_COLS] = {false};

    for (int i = 0; i < call->count; i++) {
        if (!is_column(call->parameters[i].value))
            return false;
        is_stop[call->parameters[i].value - 1] = true;
    }
    tek->stop_count = 0;
    for (int col = 1; col < TEK_COLS && tek->stop_count < TEK_MAX_STOPS; col++)
        if (is_stop[col])
            tek->stops[tek->stop_count++] = col;
    return true;
}

bool tek_setup_margins(struct tek *tek, const struct tek_call *call)
{
    int32_t left = tek_argument(call, 0, 1), right = tek_argument(call, 1, TEK_COLS);

    if (!is_column(left) || !is_column(right) || left > right)
        return false;
    tek->left_margin = left - 1;
    tek->right_margin = right - 1;
    return true;
}

bool tek_setup_bell(struct tek *tek, const struct tek_call *call)
{
    (void)call;
    tek->model.bells++;
    return true;
}

bool tek_setup_snoopy(struct tek *tek, const struct tek_call *call)
{
    tek->snoopy = !tek_is_word(call, 0, 'N');
    return true;
}

bool tek_setup_pad(struct tek *tek, const struct tek_call *call)
{
    int32_t number = tek_argument(call, 0, 0);

    if (number == PAD_LOCK || number == PAD_UNLOCK)
        tek->keyboard.locked = number == PAD_LOCK;
    else if (number == PAD_IGNORE_DELETE || number == PAD_HEED_DELETE)
        tek->ignores_delete = number == PAD_IGNORE_DELETE;
    else
        return false;
    return true;
}

static void list_codes(struct buffer *text, const char *name, const struct tek_sequence *sequence)
{
    buffer_printf(text, "%s", name);
    for (size_t i = 0; i < sequence->length; i++)
        buffer_printf(text, " %d", sequence->bytes[i]);
}

static char letter_for(bool on)
{
    return on ? 'Y' : 'N';
}

/* Each setting is shown as the command that would make it. */
static void list_settings(const struct tek *tek, struct buffer *text)
{
    const struct tek_link *link = &tek->link;

    buffer_printf(text, "WOR %d%s%s  COM %d  MAR %d %d  FOR %c  SNO %c  SHR %c\rSTO",
                  tek->workspace.height, tek->routes[TEK_HOST] == &tek->workspace ? " H" : "",
                  tek->routes[TEK_KEYBOARD] == &tek->workspace ? " K" : "", tek->command_char,
                  tek->left_margin + 1, tek->right_margin + 1, letter_for(tek->form),
                  letter_for(tek->snoopy), letter_for(tek->graphics.shrink));
    for (int i = 0; i < tek->stop_count; i++)
        buffer_printf(text, " %d", tek->stops[i] + 1);
    buffer_printf(text, "\rBAU %d %d  PAR %c  DUP %c  RSS %c  ECH %c  BUF %c  DEL %d  FIE %d\r",
                  link->baud[0], link->baud[1], link->parity, link->duplex, link->rss,
                  link->local_echo ? 'L' : 'R', letter_for(link->buffered), link->delay,
                  link->separator);
    list_codes(text, "EOL", &link->end_of_line);
    list_codes(text, "  PRO", &link->prompt);
    list_codes(text, "  EOF", &link->end_of_file);
    buffer_append_byte(text, ASCII_CR);
}

bool tek_setup_systat(struct tek *tek, const struct tek_call *call)
{
    struct buffer text = {0};

    (void)call;
    tek_work(&tek->model, 1, TEK_WORK_STATUS);
    if (tek->monitor.col > 0)
        tek_screen_echo(tek, ASCII_CR);
    list_settings(tek, &text);
    for (size_t i = 0; i < text.length; i++)
        tek_screen_echo(tek, text.bytes[i]);
    buffer_free(&text);
    return true;
}
