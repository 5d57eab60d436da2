/* The operations on the far screen, each with its expected effect. */
#include "src/bridge/remote_screen.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/fail.h"
#include "src/bridge/motion.h"

void canvas_open(struct canvas *canvas, const struct repertoire *can, const struct model *terminal)
{
    *canvas = (struct canvas){.can = can, .shadow = shadow_new(terminal)};
    canvas->slots = xcalloc((size_t)can->rows * (size_t)can->cols, sizeof *canvas->slots);
}

void canvas_close(struct canvas *canvas)
{
    shadow_free(canvas->shadow);
    free(canvas->slots);
    buffer_free(&canvas->out);
}

static void send(struct canvas *canvas, enum cap cap)
{
    repertoire_put(canvas->can, &canvas->out, cap, 0, 0);
}

void canvas_start(struct canvas *canvas, bool with_keys)
{
    send(canvas, CAP_IS2);
    send(canvas, CAP_ENACS);
    if (with_keys)
        send(canvas, CAP_SMKX);
    for (int key = 1; with_keys && key < CODE_COUNT; key++)
        repertoire_put(canvas->can, &canvas->out, CAP_PROGRAM_KEY, key, 0);
    if (canvas->can->rendition == RENDITION_PEN)
        send(canvas, CAP_SGR0);
    canvas->pen = STYLE_PLAIN;
    canvas_do(canvas, CAP_CLEAR, 0, 0);
}

static void feed_shadow(struct canvas *canvas)
{
    if (canvas->out.length > canvas->checked)
        shadow_write(canvas->shadow, canvas->out.bytes + canvas->checked,
                     canvas->out.length - canvas->checked);
    canvas->checked = canvas->out.length;
}

void canvas_flush(struct canvas *canvas, struct buffer *bytes)
{
    feed_shadow(canvas);
    buffer_append(bytes, canvas->out.bytes, canvas->out.length);
    buffer_truncate(&canvas->out, 0);
    canvas->checked = 0;
}

bool canvas_check(struct canvas *canvas)
{
    const struct repertoire *can = canvas->can;

    feed_shadow(canvas);
    const struct frame *frame = shadow_frame(canvas->shadow);
    bool right = true;

    for (int i = 0; i < can->rows * can->cols; i++) {
        uint8_t code = canvas->slots[i].code;
        uint32_t glyph = code < ' ' ? ' ' : can->glyphs[code];

        if (code != CODE_DOUBTFUL && frame->cells[i].glyph != glyph) {
            canvas->slots[i].code = CODE_DOUBTFUL;
            right = false;
        }
    }
    if (frame->cursor.visible && !canvas->lost) {
        right = right && frame->cursor.row == canvas->row && frame->cursor.col == canvas->col;
        canvas->row = frame->cursor.row;
        canvas->col = frame->cursor.col;
    }
    return right;
}

/* Works out what the markers govern, from a position on; with `all`, past the next marker too. */
static void spread_markers(struct canvas *canvas, int from, bool all)
{
    const struct repertoire *can = canvas->can;
    struct slot *slots = canvas->slots;

    if (can->rendition != RENDITION_MARKER)
        return;
    for (int i = from; i < can->rows * can->cols; i++) {
        bool fresh = can->spans_rows ? i == 0 : i % can->cols == 0;

        if (!all && (slots[i].marked || fresh))
            return;
        if (!slots[i].marked)
            slots[i].style = fresh ? STYLE_PLAIN : slots[i - 1].style;
    }
}

static void set_alternate(struct canvas *canvas, bool alternate)
{
    if (alternate != canvas->alternate)
        send(canvas, alternate ? CAP_SMACS : CAP_RMACS);
    canvas->alternate = alternate;
}

/* A pen adds to the style that it has. A marker or a cookie is one code, whatever came before. */
static void send_style(struct canvas *canvas, unsigned from, unsigned to)
{
    const struct repertoire *can = canvas->can;
    int colour = (int)(to >> STYLE_ATTRIBUTE_COUNT);

    set_alternate(canvas, false);
    if (can->caps[CAP_STYLE]) {
        repertoire_put(can, &canvas->out, CAP_STYLE, (int)(to & ~(unsigned)STYLE_COLOUR), colour);
        return;
    }
    if (to == STYLE_PLAIN || (from & ~to & ~(unsigned)STYLE_COLOUR) ||
        ((from & STYLE_COLOUR) && !colour)) {
        send(canvas, CAP_SGR0);
        from = STYLE_PLAIN;
    }
    for (unsigned bit = 0; bit < STYLE_ATTRIBUTE_COUNT; bit++)
        if (to & ~from & 1u << bit)
            send(canvas, CAP_REV + bit);
    if ((from ^ to) & STYLE_COLOUR)
        repertoire_put(can, &canvas->out, CAP_SETAF, colour, 0);
}

static void set_pen(struct canvas *canvas, uint8_t style)
{
    if (style != canvas->pen)
        send_style(canvas, canvas->pen, style);
    canvas->pen = style;
}

void canvas_rest(struct canvas *canvas)
{
    set_alternate(canvas, false);
    set_pen(canvas, STYLE_PLAIN);
}

/* Moves slots within [from, to) towards the start, or for a negative count the end. */
static void shift(struct canvas *canvas, int from, int to, int count)
{
    struct slot *first = &canvas->slots[from];
    size_t gap = (size_t)min_int(abs(count), to - from), kept = (size_t)(to - from) - gap;

    memmove(count > 0 ? first : first + gap, count > 0 ? first + gap : first, kept * sizeof *first);
    memset(count > 0 ? first + kept : first, 0, gap * sizeof *first);
    spread_markers(canvas, from, true);
}

static void erase(struct canvas *canvas, int from, int to)
{
    shift(canvas, from, to, to - from);
}

/* Where erasing may spare a marker, any of those erased may be the one. */
static void erase_row_end(struct canvas *canvas, int from, int to)
{
    struct slot left = {CODE_ERASED, STYLE_UNKNOWN};

    for (int i = from; canvas->can->markers_stay && i < to; i++) {
        left.marked |= canvas->slots[i].marked;
        left.style |= canvas->slots[i].style;
    }
    erase(canvas, from, to);
    if (left.marked) {
        canvas->slots[from] = left;
        spread_markers(canvas, from + 1, false);
    }
}

static void place(struct canvas *canvas, int row, int col)
{
    canvas->row = row;
    canvas->col = col;
    canvas->lost = false;
}

/* clang-format off */
static bool note_motion(struct canvas *canvas, enum cap cap, int a, int b)
{
    switch (cap) {
    case CAP_CUU1: case CAP_CUU: canvas->row -= a; return true;
    case CAP_CUD1: case CAP_CUD: canvas->row += a; return true;
    case CAP_CUB1: case CAP_CUB: canvas->col -= a; return true;
    case CAP_CUF1: case CAP_CUF: canvas->col += a; return true;
    case CAP_CUP: place(canvas, a, b); return true;
    case CAP_HOME: place(canvas, 0, 0); return true;
    case CAP_CR: canvas->col = 0; return true;
    case CAP_NEL: place(canvas, canvas->row + 1, 0); return true;
    case CAP_TSL: place(canvas, canvas->can->area, 0); return true;
    case CAP_FSL: place(canvas, 0, 0); canvas->lost = true; return true;
    default: return false;
    }
}

static void note_edit(struct canvas *canvas, enum cap cap, int count)
{
    const int cols = canvas->can->cols, area = canvas->can->area * cols;
    const int start = canvas->row * cols, here = start + canvas->col;

    switch (cap) {
    case CAP_IND: case CAP_INDN: shift(canvas, 0, area, count * cols); break;
    case CAP_RI: case CAP_RIN: shift(canvas, 0, area, -count * cols); break;
    case CAP_DL1: case CAP_DL: shift(canvas, start, area, count * cols); break;
    case CAP_IL1: case CAP_IL: shift(canvas, start, area, -count * cols); break;
    case CAP_DCH1: case CAP_DCH: shift(canvas, here, start + cols, count); break;
    case CAP_CLEAR: erase(canvas, 0, canvas->can->rows * cols); place(canvas, 0, 0); break;
    case CAP_ED: erase(canvas, here, area); break;
    case CAP_EL: erase_row_end(canvas, here, start + cols); break;
    case CAP_ERASE_ROW: erase(canvas, start, start + cols); canvas->col = 0; break;
    default: break;
    }
}
/* clang-format on */

void canvas_do(struct canvas *canvas, enum cap cap, int a, int b)
{
    bool moves = note_motion(canvas, cap, a, b);

    if (!moves || !canvas->can->moves_in_style)
        canvas_rest(canvas);
    if (!moves)
        note_edit(canvas, cap, a);
    repertoire_put(canvas->can, &canvas->out, cap, a, b);
}

void canvas_repeat(struct canvas *canvas, enum cap one, int count)
{
    bool counted;

    repertoire_repeat_cost(canvas->can, one, count, &counted);
    if (counted)
        canvas_do(canvas, one + 1, count, 0);
    for (int i = 0; !counted && i < count; i++)
        canvas_do(canvas, one, 1, 0);
}

/* A plain blank looks the same in any style that is not solid. */
static bool style_will_do(const struct canvas *canvas, unsigned style, struct slot slot)
{
    return style == slot.style ||
           (slot_is_blank(slot) && !((style | slot.style) & canvas->can->solid));
}

static void write_slot(struct canvas *canvas, struct slot slot)
{
    int position = canvas->row * canvas->can->cols + canvas->col;
    struct slot *far = &canvas->slots[position];

    if (slot.code == CODE_COOKIE) {
        send_style(canvas, STYLE_PLAIN, slot.style);
        *far = slot;
        return;
    }
    if (canvas->can->rendition != RENDITION_MARKER) {
        if (!style_will_do(canvas, canvas->pen, slot))
            set_pen(canvas, slot.style);
        far->style = canvas->pen;
    } else if (!style_will_do(canvas, far->style, slot)) {
        send_style(canvas, STYLE_PLAIN, slot.style);
        *far = (struct slot){.style = slot.style, .marked = true};
        spread_markers(canvas, position + 1, false);
    }
    far->code = slot_is_blank(slot) ? ' ' : slot.code;
    set_alternate(canvas, far->code & CODE_ALTERNATE);
    buffer_append_byte(&canvas->out, far->code & (CODE_ALTERNATE - 1));
}

void canvas_put(struct canvas *canvas, struct slot slot)
{
    const struct repertoire *can = canvas->can;

    write_slot(canvas, slot);
    if (canvas->col < can->cols - 1)
        canvas->col++;
    else if (can->wraps && !row_has_corner(can, canvas->row))
        place(canvas, canvas->row + 1, 0);
    else
        canvas->lost = true;
}

static int insert_mode_cost(const struct repertoire *can)
{
    return repertoire_cost(can, CAP_SMIR, 0, 0) +
           (can->caps[CAP_RMIR] ? repertoire_cost(can, CAP_RMIR, 0, 0) : 0);
}

int canvas_insert_cost(const struct canvas *canvas, int count)
{
    return min_int(insert_mode_cost(canvas->can),
                   count * repertoire_cost(canvas->can, CAP_ICH1, 0, 0));
}

static struct slot *open_cell(struct canvas *canvas)
{
    const int cols = canvas->can->cols, position = canvas->row * cols + canvas->col;
    struct slot *opened = &canvas->slots[position];

    shift(canvas, position, (canvas->row + 1) * cols, -1);
    if (opened[1].marked && canvas->can->markers_stay) {
        opened[0] = opened[1];
        opened[1].marked = false;
    }
    return opened;
}

/* No marker is set meanwhile, since on some terminals any command ends insertion. */
void canvas_insert(struct canvas *canvas, const struct slot *slots, int count)
{
    bool by_mode = canvas_insert_cost(canvas, count) == insert_mode_cost(canvas->can);

    if (by_mode)
        send(canvas, CAP_SMIR);
    for (int i = 0; i < count; i++) {
        const struct slot *opened = open_cell(canvas);
        struct slot slot = slots[i];

        if (canvas->can->rendition == RENDITION_MARKER)
            slot.style = opened->style;
        if (!by_mode)
            send(canvas, CAP_ICH1);
        canvas_put(canvas, slot);
    }
    if (by_mode)
        send(canvas, CAP_RMIR);
}

/* Writes the character one cell early, and pushes it into place with its neighbour. */
static void push_into_corner(struct canvas *canvas, int row, struct slot slot)
{
    const int col = canvas->can->cols - 2;
    struct slot neighbour = canvas_row(canvas, row)[col];

    if (neighbour.code == CODE_DOUBTFUL)
        neighbour.code = ' ';
    if (canvas->can->rendition == RENDITION_MARKER)
        slot.style = neighbour.style;
    motion_go(canvas, row, col);
    canvas_put(canvas, slot);
    motion_go(canvas, row, col);
    canvas_insert(canvas, &neighbour, 1);
}

void canvas_put_corner(struct canvas *canvas, int row, struct slot slot)
{
    const struct repertoire *can = canvas->can;

    if (can->corner == CORNER_NEVER)
        return;
    if (can->corner == CORNER_INSERT) {
        push_into_corner(canvas, row, slot);
        return;
    }
    motion_go(canvas, row, can->cols - 1);
    if (can->corner == CORNER_MARGINS_OFF) {
        /* The mode that stops the scroll may also guard a cell that has a style. */
        canvas_do(canvas, can->caps[CAP_EL] ? CAP_EL : CAP_SMAM, 0, 0);
        send(canvas, CAP_RMAM);
    }
    canvas_put(canvas, slot);
    if (can->corner == CORNER_MARGINS_OFF)
        send(canvas, CAP_SMAM);
    if (can->corner == CORNER_ROLL_BACK) {
        note_edit(canvas, CAP_IND, 1);
        motion_go(canvas, 0, 0);
        canvas_repeat(canvas, CAP_RI, 1);
    }
}
