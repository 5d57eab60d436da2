/* The operations on the remote screen, each with its expected effect. */
#include "src/bridge/remote_screen.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/fail.h"
#include "src/bridge/motion.h"

void remote_screen_open(struct remote_screen *screen, const struct caps *caps,
                        const struct model *terminal)
{
    *screen = (struct remote_screen){
        .caps = caps, .loopback = loopback_new(terminal, (struct loopback_settings){0})};
    screen->cells = xcalloc((size_t)caps->rows * (size_t)caps->cols, sizeof *screen->cells);
}

void remote_screen_close(struct remote_screen *screen)
{
    loopback_free(screen->loopback);
    free(screen->cells);
    buffer_free(&screen->out);
}

static void send(struct remote_screen *screen, enum cap cap)
{
    caps_put(screen->caps, &screen->out, cap, 0, 0);
}

void remote_screen_start(struct remote_screen *screen, bool with_keys)
{
    send(screen, CAP_IS2);
    send(screen, CAP_ENACS);
    if (with_keys)
        send(screen, CAP_SMKX);
    for (int key = 1; with_keys && key < CODE_COUNT; key++)
        caps_put(screen->caps, &screen->out, CAP_PROGRAM_KEY, key, 0);
    if (screen->caps->rendition == RENDITION_PEN || screen->caps->may_be_pen)
        send(screen, CAP_SGR0);
    screen->pen = screen->marker = STYLE_PLAIN;
    remote_screen_do(screen, CAP_CLEAR, 0, 0);
}

static void feed_loopback(struct remote_screen *screen)
{
    if (screen->out.length > screen->checked)
        loopback_write(screen->loopback, screen->out.bytes + screen->checked,
                       screen->out.length - screen->checked);
    screen->checked = screen->out.length;
}

void remote_screen_flush(struct remote_screen *screen, struct buffer *bytes)
{
    feed_loopback(screen);
    buffer_append(bytes, screen->out.bytes, screen->out.length);
    buffer_truncate(&screen->out, 0);
    screen->checked = 0;
}

/* Returns whether `row` of `frame` is as expected, and marks each wrong cell as CODE_UNCERTAIN. */
static bool check_row(struct remote_screen *screen, const struct frame *frame, int row)
{
    const struct caps *caps = screen->caps;
    struct remote_cell *cells = remote_screen_row(screen, row);
    uint64_t stamp = frame->origins[row].stamp;
    bool right = true;

    if (stamp != STAMP_NONE)
        stamp = stamp_add(stamp + (uintptr_t)caps, cells, (size_t)caps->cols * sizeof *cells);
    if (stamp_matches(stamp, screen->verified[row]))
        return true;
    for (int col = 0; col < caps->cols; col++) {
        uint8_t code = cells[col].code;
        uint32_t glyph = code < ' ' ? ' ' : caps->glyphs[code];

        if (code != CODE_UNCERTAIN && frame_cell(frame, row, col)->glyph != glyph) {
            cells[col].code = CODE_UNCERTAIN;
            right = false;
        }
    }
    screen->verified[row] = right ? stamp : STAMP_NONE;
    return right;
}

bool remote_screen_check(struct remote_screen *screen)
{
    feed_loopback(screen);
    const struct frame *frame = loopback_frame(screen->loopback);
    bool right = true;

    for (int row = 0; row < screen->caps->rows; row++)
        right &= check_row(screen, frame, row);
    if (frame->cursor.visible && !screen->lost) {
        right = right && frame->cursor.row == screen->row && frame->cursor.col == screen->col;
        screen->row = frame->cursor.row;
        screen->col = frame->cursor.col;
    }
    return right;
}

/*
 * Gives each cell from the index `from` on the style of the marker before it. It stops at the next
 * marker or the end of the marker's reach, unless `all` is set.
 */
static void spread_markers(struct remote_screen *screen, int from, bool all)
{
    const struct caps *caps = screen->caps;
    struct remote_cell *cells = screen->cells;

    if (caps->rendition != RENDITION_MARKER)
        return;
    for (int i = from; i < caps->rows * caps->cols; i++) {
        bool fresh = caps->spans_rows ? i == 0 : i % caps->cols == 0;

        if (!all && (cells[i].marked || fresh))
            return;
        if (cells[i].marked)
            continue;
        uint8_t style = fresh ? STYLE_PLAIN : cells[i - 1].style;

        if (caps->may_be_pen && style != cells[i].style && cells[i].code != CODE_ERASED)
            cells[i].code = CODE_UNCERTAIN;
        cells[i].style = style;
    }
}

static void set_alternate(struct remote_screen *screen, bool alternate)
{
    if (alternate != screen->alternate)
        send(screen, alternate ? CAP_SMACS : CAP_RMACS);
    screen->alternate = alternate;
}

/*
 * Sends the codes that change the style `from` into `to`. For a marker or a cookie, `from` is
 * STYLE_PLAIN, because these do not add to the style before them.
 */
static void send_style(struct remote_screen *screen, unsigned from, unsigned to)
{
    const struct caps *caps = screen->caps;
    int colour = (int)(to >> STYLE_ATTRIBUTE_COUNT);

    set_alternate(screen, false);
    if (caps->strings[CAP_STYLE]) {
        caps_put(caps, &screen->out, CAP_STYLE, (int)(to & ~(unsigned)STYLE_COLOUR), colour);
        return;
    }
    if (to == STYLE_PLAIN || (from & ~to & ~(unsigned)STYLE_COLOUR) ||
        ((from & STYLE_COLOUR) && !colour)) {
        send(screen, CAP_SGR0);
        from = STYLE_PLAIN;
    }
    for (unsigned bit = 0; bit < STYLE_ATTRIBUTE_COUNT; bit++)
        if (to & ~from & 1u << bit)
            send(screen, CAP_REV + bit);
    if ((from ^ to) & STYLE_COLOUR)
        caps_put(caps, &screen->out, CAP_SETAF, colour, 0);
}

static void set_pen(struct remote_screen *screen, uint8_t style)
{
    if (style != screen->pen)
        send_style(screen, screen->pen, style);
    screen->pen = style;
}

void remote_screen_reset_style(struct remote_screen *screen)
{
    set_alternate(screen, false);
    set_pen(screen, STYLE_PLAIN);
}

/*
 * Shifts the cells in [from, to) by `count` towards the start, or towards the end if `count` is
 * negative. The cells that are vacated become erased.
 */
static void shift(struct remote_screen *screen, int from, int to, int count)
{
    struct remote_cell *first = &screen->cells[from];
    size_t gap = (size_t)min_int(abs(count), to - from), kept = (size_t)(to - from) - gap;

    memmove(count > 0 ? first : first + gap, count > 0 ? first + gap : first, kept * sizeof *first);
    memset(count > 0 ? first + kept : first, 0, gap * sizeof *first);
    spread_markers(screen, from, true);
}

static void erase(struct remote_screen *screen, int from, int to)
{
    shift(screen, from, to, to - from);
}

/*
 * Erases [from, to). If the terminal keeps a marker at the cursor, any of the erased markers may be
 * the one that is kept, so the first cell is left with a marker of unknown style.
 */
static void erase_row_end(struct remote_screen *screen, int from, int to)
{
    struct remote_cell left = {CODE_ERASED, STYLE_UNKNOWN};

    for (int i = from; screen->caps->markers_stay && i < to; i++) {
        left.marked |= screen->cells[i].marked;
        left.style |= screen->cells[i].style;
    }
    erase(screen, from, to);
    if (left.marked) {
        screen->cells[from] = left;
        spread_markers(screen, from + 1, false);
    }
}

static void set_cursor(struct remote_screen *screen, int row, int col)
{
    screen->row = row;
    screen->col = col;
    screen->lost = false;
}

/* clang-format off */
static bool note_motion(struct remote_screen *screen, enum cap cap, int a, int b)
{
    switch (cap) {
    case CAP_CUU1: case CAP_CUU: screen->row -= a; return true;
    case CAP_CUD1: case CAP_CUD: screen->row += a; return true;
    case CAP_CUB1: case CAP_CUB: screen->col -= a; return true;
    case CAP_CUF1: case CAP_CUF: screen->col += a; return true;
    case CAP_CUP: set_cursor(screen, a, b); return true;
    case CAP_HOME: set_cursor(screen, 0, 0); return true;
    case CAP_CR: screen->col = 0; return true;
    case CAP_NEL: set_cursor(screen, screen->row + 1, 0); return true;
    case CAP_TSL: set_cursor(screen, screen->caps->scroll_rows, 0); return true;
    case CAP_FSL: set_cursor(screen, 0, 0); screen->lost = true; return true;
    default: return false;
    }
}

static void note_edit(struct remote_screen *screen, enum cap cap, int count)
{
    const int cols = screen->caps->cols, scroll_rows = screen->caps->scroll_rows * cols;
    const int start = screen->row * cols, here = start + screen->col;

    switch (cap) {
    case CAP_IND: case CAP_INDN: shift(screen, 0, scroll_rows, count * cols); break;
    case CAP_RI: case CAP_RIN: shift(screen, 0, scroll_rows, -count * cols); break;
    case CAP_DL1: case CAP_DL: shift(screen, start, scroll_rows, count * cols); break;
    case CAP_IL1: case CAP_IL: shift(screen, start, scroll_rows, -count * cols); break;
    case CAP_DCH1: case CAP_DCH: shift(screen, here, start + cols, count); break;
    case CAP_CLEAR: erase(screen, 0, screen->caps->rows * cols); set_cursor(screen, 0, 0); break;
    case CAP_ED: erase(screen, here, scroll_rows); break;
    case CAP_EL: erase_row_end(screen, here, start + cols); break;
    case CAP_ERASE_ROW: erase(screen, start, start + cols); screen->col = 0; break;
    default: break;
    }
}
/* clang-format on */

void remote_screen_do(struct remote_screen *screen, enum cap cap, int a, int b)
{
    bool moves = note_motion(screen, cap, a, b);

    if (!moves || !screen->caps->moves_in_style)
        remote_screen_reset_style(screen);
    if (!moves)
        note_edit(screen, cap, a);
    caps_put(screen->caps, &screen->out, cap, a, b);
}

void remote_screen_repeat(struct remote_screen *screen, enum cap one, int count)
{
    bool counted;

    caps_repeat_cost(screen->caps, one, count, &counted);
    if (counted)
        remote_screen_do(screen, one + 1, count, 0);
    for (int i = 0; !counted && i < count; i++)
        remote_screen_do(screen, one, 1, 0);
}

/* Whether `cell` looks right in `style`. A blank does if neither style can be seen on a blank. */
static bool style_will_do(const struct remote_screen *screen, unsigned style,
                          struct remote_cell cell)
{
    return style == cell.style ||
           (remote_cell_is_blank(cell) && !((style | cell.style) & screen->caps->visible_on_blank));
}

static void write_cell(struct remote_screen *screen, struct remote_cell cell)
{
    int position = screen->row * screen->caps->cols + screen->col;
    struct remote_cell *current = &screen->cells[position];

    if (cell.code == CODE_COOKIE) {
        send_style(screen, STYLE_PLAIN, cell.style);
        *current = cell;
        return;
    }
    if (screen->caps->rendition != RENDITION_MARKER) {
        if (!style_will_do(screen, screen->pen, cell))
            set_pen(screen, cell.style);
        current->style = screen->pen;
    } else if (!style_will_do(screen, current->style, cell) ||
               (screen->caps->may_be_pen && screen->marker != cell.style)) {
        /* A pen may add the new style to the old one, so that is ended first. */
        send_style(screen, screen->caps->may_be_pen ? screen->marker : STYLE_PLAIN, cell.style);
        screen->marker = cell.style;
        *current = (struct remote_cell){.style = cell.style, .marked = true};
        spread_markers(screen, position + 1, false);
    }
    current->code = remote_cell_is_blank(cell) ? ' ' : cell.code;
    set_alternate(screen, current->code & CODE_ALTERNATE);
    buffer_append_byte(&screen->out, current->code & (CODE_ALTERNATE - 1));
}

void remote_screen_put(struct remote_screen *screen, struct remote_cell cell)
{
    const struct caps *caps = screen->caps;

    write_cell(screen, cell);
    if (screen->col < caps->cols - 1)
        screen->col++;
    else if (caps->wraps && !row_has_corner(caps, screen->row))
        set_cursor(screen, screen->row + 1, 0);
    else
        screen->lost = true;
}

static int insert_mode_cost(const struct caps *caps)
{
    return caps_cost(caps, CAP_SMIR, 0, 0) +
           (caps->strings[CAP_RMIR] ? caps_cost(caps, CAP_RMIR, 0, 0) : 0);
}

int remote_screen_insert_cost(const struct remote_screen *screen, int count)
{
    return min_int(insert_mode_cost(screen->caps), count * caps_cost(screen->caps, CAP_ICH1, 0, 0));
}

static struct remote_cell *open_cell(struct remote_screen *screen)
{
    const int cols = screen->caps->cols, position = screen->row * cols + screen->col;
    struct remote_cell *opened = &screen->cells[position];

    shift(screen, position, (screen->row + 1) * cols, -1);
    if (opened[1].marked && screen->caps->markers_stay) {
        opened[0] = opened[1];
        opened[1].marked = false;
    }
    return opened;
}

/* No marker is set during an insertion, because on some terminals any command ends insert mode. */
void remote_screen_insert(struct remote_screen *screen, const struct remote_cell *cells, int count)
{
    bool by_mode = remote_screen_insert_cost(screen, count) == insert_mode_cost(screen->caps);

    if (by_mode)
        send(screen, CAP_SMIR);
    for (int i = 0; i < count; i++) {
        const struct remote_cell *opened = open_cell(screen);
        struct remote_cell cell = cells[i];

        if (screen->caps->rendition == RENDITION_MARKER)
            cell.style = opened->style;
        if (!by_mode)
            send(screen, CAP_ICH1);
        remote_screen_put(screen, cell);
        send(screen, CAP_IP);
    }
    if (by_mode)
        send(screen, CAP_RMIR);
}

/* Writes `cell` one column early, and pushes it into the corner by inserting its left neighbour. */
static void push_into_corner(struct remote_screen *screen, int row, struct remote_cell cell)
{
    const int col = screen->caps->cols - 2;
    struct remote_cell neighbour = remote_screen_row(screen, row)[col];

    if (neighbour.code == CODE_UNCERTAIN)
        neighbour.code = ' ';
    if (screen->caps->rendition == RENDITION_MARKER)
        cell.style = neighbour.style;
    motion_go(screen, row, col);
    remote_screen_put(screen, cell);
    motion_go(screen, row, col);
    remote_screen_insert(screen, &neighbour, 1);
}

void remote_screen_put_corner(struct remote_screen *screen, int row, struct remote_cell cell)
{
    const struct caps *caps = screen->caps;

    if (caps->corner == CORNER_NEVER)
        return;
    if (caps->corner == CORNER_INSERT) {
        push_into_corner(screen, row, cell);
        return;
    }
    motion_go(screen, row, caps->cols - 1);
    if (caps->corner == CORNER_MARGINS_OFF) {
        /* Erase the cell first: the mode that prevents scrolling may also protect styled cells. */
        remote_screen_do(screen, caps->strings[CAP_EL] ? CAP_EL : CAP_SMAM, 0, 0);
        send(screen, CAP_RMAM);
    }
    remote_screen_put(screen, cell);
    if (caps->corner == CORNER_MARGINS_OFF)
        send(screen, CAP_SMAM);
    if (caps->corner == CORNER_ROLL_BACK) {
        note_edit(screen, CAP_IND, 1);
        motion_go(screen, 0, 0);
        remote_screen_repeat(screen, CAP_RI, 1);
    }
}
