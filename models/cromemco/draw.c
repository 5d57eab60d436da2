/* Draws a Cromemco terminal's page, status line, lamps and notices into a frame. */
#include <stdio.h>

#include "models/cromemco/cromemco.h"
#include "models/utf8.h"

/* Each line graphic has four consecutive codes, whose two low bits select dim and blink. */
enum { GRAPHIC_DIM = 1, GRAPHIC_BLINK = 2, GRAPHIC_CODES = 4 };

static const uint16_t shapes[] = {u'┌', u'┐', u'└', u'┘', u'┬', u'┤', u'├', u'┴', u'─', u'│', u'┼'};

static uint16_t attr_if(bool holds, enum attribute attribute)
{
    return holds ? (uint16_t)attribute : 0;
}

static uint16_t marker_attrs(uint16_t bits)
{
    return attr_if(bits & MARKER_DIM, ATTR_DIM) | attr_if(bits & MARKER_BLINK, ATTR_BLINK) |
           attr_if(bits & MARKER_REVERSE, ATTR_REVERSE) |
           attr_if(bits & MARKER_UNDERLINE, ATTR_UNDERLINE) |
           attr_if(bits & MARKER_INVISIBLE, ATTR_INVISIBLE);
}

static void draw_cell(const struct cromemco *term, uint16_t bits, uint16_t running,
                      struct cell *cell)
{
    bool dims = term->format || term->settings[OPT_HALF_INTENSITY] == HALF_ALWAYS;
    uint8_t code = bits & BITS_CODE;

    cell->attrs = running | attr_if(dims && (bits & BIT_PROTECT), ATTR_DIM) |
                  attr_if(bits & BIT_BLINK, ATTR_BLINK) |
                  attr_if(cromemco_guards(term, bits), ATTR_PROTECTED);
    if (!code || (running & ATTR_INVISIBLE))
        return;
    if (bits & BIT_GRAPHIC) {
        cell->glyph = shapes[(code - GRAPHIC_FIRST) / GRAPHIC_CODES];
        cell->attrs |=
            attr_if(code & GRAPHIC_DIM, ATTR_DIM) | attr_if(code & GRAPHIC_BLINK, ATTR_BLINK);
    } else {
        cell->glyph = ascii_picture(code);
    }
}

uint16_t cromemco_draw_row(const struct cromemco *term, int row, uint16_t running,
                           struct cell *cells)
{
    const uint16_t *stored = grid_read_row(&term->grid, row);

    for (int col = 0; col < COLS; col++) {
        if (stored[col] & MARKER_SET) {
            running = marker_attrs(stored[col]);
            cells[col].code = running ? '[' : ']';
        }
        if (stored[col] || running)
            draw_cell(term, stored[col], running, &cells[col]);
    }
    return running;
}

static void draw_rows(const struct cromemco *term, struct frame *frame)
{
    uint64_t basis = stamp_add(frame->basis + term->format, term->settings, sizeof term->settings);
    uint16_t running = 0;

    for (int row = 0; row < ROWS; row++) {
        struct cell *cells =
            frame_renew_row(frame, row, grid_stamp_row(&term->grid, row, basis + running));

        if (cells)
            frame->origins[row].running = cromemco_draw_row(term, row, running, cells);
        running = frame->origins[row].running;
    }
}

static void draw_message(const struct cromemco *term, struct frame *frame)
{
    size_t length = 0, trimmed = 0;

    _Static_assert(COLS * UTF8_MAX < sizeof frame->status, "any message fits");
    for (size_t i = 0; i < COLS && term->message[i]; i++) {
        length += utf8_encode(ascii_picture(term->message[i]), frame->status + length);
        if (term->message[i] != ' ')
            trimmed = length;
    }
    frame->status[trimmed] = '\0';
    frame->has_status = true;
}

static uint32_t lit_lamps(const struct cromemco *term)
{
    const bool lit[] = {
        [LAMP_FORMAT] = term->format,
        [LAMP_LOCK] = term->locked,
        [LAMP_INSERT] = term->insertion != INSERT_OFF,
        [LAMP_AUX] = term->aux,
        [LAMP_AUX_ONLINE] = term->aux_online,
        [LAMP_GRAPHICS] = term->graphics,
        [LAMP_MEMORY_LOCK] = term->locked_rows || term->memory_locked_rows,
        [LAMP_ALARM] = term->alarm,
    };
    uint32_t lamps = 0;

    for (size_t i = 0; i < COUNT(lit); i++)
        lamps |= (uint32_t)lit[i] << i;
    return lamps;
}

static const char *why_stalled(const struct cromemco *term)
{
    if (term->locked)
        return "the host locked the keyboard; RESET frees it";
    if (term->held.count)
        return "waiting for CTS; -o cts=off does without";
    return NULL;
}

void cromemco_draw(const struct model *model, struct frame *frame)
{
    static const char *const modes[] = {"FULL DUPLEX", "HALF DUPLEX", "BLOCK", "LOCAL"};
    const struct cromemco *term = (const struct cromemco *)model;
    const char *notice = why_stalled(term);

    draw_rows(term, frame);
    if (term->message_shown)
        draw_message(term, frame);
    frame->cursor = (struct cursor){
        .row = term->row, .col = term->col, .visible = !term->cursor_hidden, .shape = CURSOR_BLOCK};
    frame->lamps = lit_lamps(term);
    snprintf(frame->modes, sizeof frame->modes, "%s", modes[term->settings[OPT_MODE]]);
    frame->stalled = notice != NULL;
    if (!notice && model_describe_host(model).block_mode)
        notice = "SEND (Alt-s) sends the page";
    snprintf(frame->notice, sizeof frame->notice, "%s", notice ? notice : "");
}
