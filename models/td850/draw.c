/*
 * Makes a frame of the displayed page. The terminal has no attribute memory. Instead, a code stored
 * in a cell starts a highlight, which extends from that cell to the next RS or the end of the row,
 * inclusive.
 */
#include "models/td850/td850.h"

#include <stdio.h>

#include "models/utf8.h"

enum { SOLID_BLOCK = 0x2588 };

static const uint16_t highlights[' '] = {
    [ASCII_SO] = ATTR_REVERSE,   [ASCII_SI] = ATTR_UNDERLINE, [ASCII_CAN] = ATTR_BLINK,
    [ASCII_EM] = ATTR_INVISIBLE, [ASCII_SUB] = ATTR_BRIGHT,
};

static uint32_t glyph(const struct td850 *td, uint8_t code)
{
    static const uint16_t symbols[' '] = {
        [ASCII_ETX] = 0x29d6, [ASCII_CR] = 0x25bd, [ASCII_FS] = 0x25f0,
        [ASCII_GS] = 0x25b3,  [ASCII_RS] = 0x25c1, [ASCII_US] = 0x25b7,
    };

    if (code >= ' ')
        return ascii_picture(code);
    if (highlights[code] || (code == ASCII_RS && !td850_option(td, TD850_SHOW_RS)))
        return ' ';
    return symbols[code] ? symbols[code] : ascii_picture(code);
}

static uint16_t highlight(const struct td850_page *page, uint8_t code)
{
    if (code == ASCII_US || code == ASCII_GS)
        return page->forms && page->negative ? ATTR_REVERSE : 0;
    return code < ' ' ? highlights[code] : 0;
}

void td850_draw_row(const struct td850 *td, const uint16_t *codes, const uint8_t *roles,
                    struct cell *cells)
{
    const struct td850_page *page = td->shown;
    uint16_t lit = 0;

    for (int col = 0; col < TD850_COLS; col++) {
        uint8_t code = (uint8_t)codes[col];
        struct cell *cell = &cells[col];

        if (code == ' ' && !lit && !roles && !page->negative)
            continue; /* the frame starts blank */
        lit |= highlight(page, code);
        cell->glyph = lit & ATTR_INVISIBLE ? SOLID_BLOCK : glyph(td, code);
        cell->attrs = page->negative ? lit ^ ATTR_REVERSE : lit;
        if (roles && roles[col] != ROLE_UNPROTECTED)
            cell->attrs |= ATTR_PROTECTED;
        if (code < ' ')
            cell->code = ascii_picture(code);
        if (code == ASCII_RS)
            lit = 0;
    }
}

static void draw_rows(const struct td850 *td, struct frame *frame)
{
    const struct td850_page *page = td->shown;
    uint8_t page_roles[TD850_CELLS];

    if (page->forms)
        td850_form_compute_roles(page, page_roles);
    for (int row = 0; row < page->grid.rows; row++) {
        const uint8_t *roles = page->forms ? page_roles + row * TD850_COLS : NULL;
        uint64_t stamp = grid_stamp_row(&page->grid, row, frame->basis + page->negative);
        struct cell *cells =
            frame_renew_row(frame, row, stamp_add(stamp, roles, roles ? TD850_COLS : 0));

        if (cells)
            td850_draw_row(td, grid_read_row(&page->grid, row), roles, cells);
    }
}

static void draw_status(const struct td850 *td, struct frame *frame)
{
    size_t length = 0, trimmed = 0;

    for (int col = 0; col < TD850_COLS; col++) {
        uint32_t shown = glyph(td, td->status[col]);

        length += utf8_encode(shown, frame->status + length);
        if (shown != ' ')
            trimmed = length;
    }
    frame->status[trimmed] = '\0';
    frame->has_status = true;
}

static uint32_t lamps(const struct td850 *td)
{
    const bool lit[TD850_LAMP_COUNT] = {
        [TD850_LAMP_LOCAL] = td->mode == TD850_LOCAL,
        [TD850_LAMP_RCV] = td->mode == TD850_RCV,
        [TD850_LAMP_XMT] = td->mode == TD850_XMT,
        [TD850_LAMP_FORMS] = td->shown->forms,
        [TD850_LAMP_CTRL] = td->keyboard.control,
        [TD850_LAMP_ERROR] = td->hints.fault != NULL,
        [TD850_LAMP_LTAI] = td->station.active_until > td->model.now,
        [TD850_LAMP_ENQ] = td->refused,
    };
    uint32_t bits = 0;

    for (int lamp = 0; lamp < TD850_LAMP_COUNT; lamp++)
        bits |= (uint32_t)lit[lamp] << lamp;
    return bits;
}

void td850_draw(const struct model *model, struct frame *frame)
{
    static const char *const inserts[] = {"", "  INSERT", "  PAGE INSERT"};
    const struct td850 *td = (const struct td850 *)model;
    const struct td850_page *page = td->shown;

    draw_rows(td, frame);
    frame->cursor.row = td850_page_row(page);
    frame->cursor.col = td850_page_col(page);
    frame->cursor.blinks = true;
    frame->lamps = lamps(td);
    draw_status(td, frame);
    snprintf(frame->modes, sizeof frame->modes, "PAGE %d%s%s%s", (int)(page - td->pages) + 1,
             inserts[td->keyboard.insert], td->searching ? "  SEARCH" : "",
             td->lower_case ? "" : "  CAPITALS");
    td850_advice_set_notice(td, frame);
}
