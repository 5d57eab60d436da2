/* Transmission of a page: the text that XMT sends, and the text that goes to the printer. */
#include "models/td850/td850.h"

#include <stdio.h>
#include <string.h>

struct range {
    int from, to;
};

/* Returns the range from `from` to the cursor, or to `end` if the cursor is not past `from`. */
static struct range up_to_cursor(const struct td850_page *page, int from, int end)
{
    return (struct range){from, page->position > from ? page->position : end};
}

static struct range form_range(const struct td850 *td, struct td850_page *page)
{
    int cursor = page->position;

    if (td850_option(td, TD850_LINE_TRANSMIT)) {
        if (td850_form_roles(page)[cursor] == ROLE_FIXED)
            return (struct range){cursor, cursor};
        return (struct range){td850_form_field_start(page, cursor),
                              td850_form_field_end(page, cursor)};
    }
    if (!td850_option(td, TD850_FORMS_TO_CURSOR) || cursor == td850_form_first_entry(page))
        return (struct range){0, page->size};
    if (td850_form_is_right_justified(page, cursor))
        return (struct range){0, td850_form_field_end(page, cursor)};
    return (struct range){0, cursor};
}

static struct range sent_range(const struct td850 *td, struct td850_page *page)
{
    int row_start = td850_page_row_start(page);

    if (page->forms)
        return form_range(td, page);
    if (td850_option(td, TD850_LINE_TRANSMIT))
        return up_to_cursor(page, row_start, row_start + TD850_COLS);
    return up_to_cursor(page, page->mobile_home, page->size);
}

static void copy_row(uint8_t *restrict codes, const uint16_t *restrict cells)
{
    for (int col = 0; col < TD850_COLS; col++)
        codes[col] = (uint8_t)cells[col];
}

void td850_send_page(struct td850 *td, struct td850_page *page)
{
    struct range range = sent_range(td, page);
    uint8_t codes[TD850_CELLS] = {0};
    uint8_t *text = codes + range.from;
    size_t length = (size_t)(range.to - range.from);
    const uint8_t *etx;

    for (int row = 0; row < page->grid.rows; row++)
        copy_row(codes + row * TD850_COLS, grid_read_row(&page->grid, row));
    if (page->forms) {
        const uint8_t *roles = td850_form_roles(page);

        length = 0;
        for (int at = range.from; at < range.to; at++) {
            text[length] = codes[at];
            length += roles[at] != ROLE_FIXED;
        }
    }
    etx = memchr(text, ASCII_ETX, length);
    td850_page_home(page);
    td->addressed = page; /* the host's reply goes to the page that was sent */
    td->keyboard.insert = INSERT_OFF;
    td850_send_text(td, text, etx ? (size_t)(etx - text) : length);
}

void td850_send_text(struct td850 *td, const uint8_t *text, size_t length)
{
    if (td850_is_framed(td->model.options)) {
        memcpy(td->pending, text, length);
        td->pending_length = length;
        td850_set_mode(td, TD850_XMT);
        td850_station_offer(td);
        return;
    }
    model_send(&td->model, text, length);
    model_send_byte(&td->model, td850_option(td, TD850_BARE_ENDS_IN_CR) ? ASCII_CR : ASCII_ETX);
    td850_receive_reset(td);
    td850_set_mode(td, TD850_RCV);
}

/* Prints one row. Control codes and secure text become blanks, and trailing blanks are dropped. */
static void print_row(struct td850 *td, const uint16_t *cells, const uint8_t *roles, int cols)
{
    uint8_t text[TD850_COLS + 2];
    size_t length = 0;
    bool secure = false;

    for (int col = 0; col < cols; col++) {
        bool hidden = secure || (roles && roles[col] != ROLE_UNPROTECTED);

        secure = cells[col] == ASCII_EM || (secure && cells[col] != ASCII_RS);
        text[col] = hidden || cells[col] < ' ' ? ' ' : (uint8_t)cells[col];
        if (text[col] != ' ')
            length = (size_t)col + 1;
    }
    text[length++] = ASCII_CR;
    text[length++] = ASCII_LF;
    model_send_aux(&td->model, text, length);
}

static void print(struct td850 *td, const struct td850_page *page, const uint8_t *roles, int end)
{
    if (!td->model.sink.aux)
        return;
    for (int at = 0; at < end; at += TD850_COLS)
        print_row(td, grid_read_row(&page->grid, at / TD850_COLS), roles ? roles + at : NULL,
                  min_int(end - at, TD850_COLS));
}

void td850_send_print(struct td850 *td, struct td850_page *page)
{
    print(td, page, NULL, up_to_cursor(page, 0, page->size).to);
}

void td850_send_print_unprotected(struct td850 *td, struct td850_page *page)
{
    if (page->forms)
        print(td, page, td850_form_roles(page), page->size);
    else
        td850_send_print(td, page);
}

static size_t explain_block(const uint8_t *bytes, size_t length, char *meaning, size_t size)
{
    struct td850_block block;
    size_t at = 1;

    td850_block_open(&block, bytes[0]);
    while (at < length && block.part != BLOCK_ABSENT)
        td850_block_add(&block, bytes[at++] & 0x7f);
    if (block.part != BLOCK_ABSENT)
        return 0;
    if (block.fault)
        snprintf(meaning, size, "a block with %s", block.fault);
    else
        snprintf(meaning, size, "a block of %zu characters", block.length);
    return at;
}

static size_t explain_framed(const uint8_t *bytes, size_t length, char *meaning, size_t size)
{
    static const char *const replies[' '] = {
        [ASCII_EOT] = "nothing more to send",
        [ASCII_ENQ] = "asks to send, or for the last reply again",
        [ASCII_ACK] = "ready, or the block is taken",
        [ASCII_NAK] = "not ready, or the block is refused",
    };

    if (bytes[0] == ASCII_SOH)
        return explain_block(bytes, length, meaning, size);
    if (bytes[0] < ' ' && replies[bytes[0]]) {
        snprintf(meaning, size, "%s", replies[bytes[0]]);
        return 1;
    }
    if (length < 4 || bytes[2] != FUNCTION_POLL || bytes[3] != ASCII_ENQ)
        return 0;
    snprintf(meaning, size, "asks to be polled");
    return 4;
}

size_t td850_explain_sent(const struct model *model, const uint8_t *bytes, size_t length,
                          char *meaning, size_t size)
{
    const uint8_t *end;

    if (length == 0 || model->options[TD850_LINK] == LINK_CHARACTER)
        return 0;
    if (td850_is_framed(model->options))
        return explain_framed(bytes, length, meaning, size);
    end = memchr(bytes, model->options[TD850_BARE_ENDS_IN_CR] ? ASCII_CR : ASCII_ETX,
                 min_size(length, TD850_CELLS + 1));
    if (!end)
        return 0;
    if (end - bytes == 4 && bytes[0] == ASCII_ESC && bytes[1] == '"')
        snprintf(meaning, size, "the cursor is at row %d, column %d", bytes[3] - ' ',
                 bytes[2] - ' ');
    else
        snprintf(meaning, size, "a message of %td characters", end - bytes);
    return (size_t)(end - bytes) + 1;
}
