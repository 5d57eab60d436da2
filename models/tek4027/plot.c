/* Graphics in the codes of the Tektronix 4010, which are accepted once there is a region. */
#include "models/tek4027/tek4027.h"

/* Each byte of a 4010 address has two tag bits, which say what its other five bits are. */
enum { TAG = 0x60, TAG_HIGH = 0x20, TAG_LOW_X = 0x40, TAG_LOW_Y = 0x60, FIVE_BITS = 0x1f };

/* The most bytes of a missed plot that are kept: some 200,000 vectors. */
enum { MAX_MISSED = 1 << 20 };
/* The rows that a 4010's page takes once it has been shrunk. */
enum { PAGE_ROWS = 35 };

/*
 * Does what hosts do before they send 4010 data: WOR 33 H, GRA 1,35 and SHR. The workspace then
 * takes the monitor's row too, because 33 rows cannot show both a plot's top and its prompt.
 */
static void set_up(struct tek *tek)
{
    static const struct tek_parameter rows[] = {{1, TEK_NUMBER}, {PAGE_ROWS, TEK_NUMBER}};

    tek_setup_split(tek, TEK_ROWS);
    tek->routes[TEK_HOST] = &tek->workspace;
    tek_graphics_region(tek, &(struct tek_call){.parameters = rows, .count = COUNT(rows)});
    tek->graphics.shrink = tek->plot.automatic = true;
}

void tek_plot_keep(struct tek *tek, const uint8_t *bytes, size_t length)
{
    struct buffer *missed = &tek->plot.missed;

    for (size_t i = 0; i < length && missed->length < MAX_MISSED; i++)
        buffer_append_byte(missed, bytes[i] & 0x7f);
}

void tek_plot_switch_on(struct tek *tek)
{
    struct buffer missed = tek->plot.missed;

    tek->plot.missed = (struct buffer){0};
    set_up(tek);
    if (missed.length > 0) {
        /*
         * If US is the command character, a label of the missed plot such as "line 2" may have been
         * obeyed as a command. The line style is therefore reset before the plot is drawn.
         */
        tek->graphics.style = TEK_STYLE_SOLID;
        tek_receive_again(tek, missed.bytes, missed.length);
    }
    buffer_free(&missed);
}

/* Shows the last row of the page, with a spare row under it unless that would hide the plot's top.
 */
static void show_prompt(struct tek_scroll *workspace)
{
    const struct tek_row *second = workspace->rows[1];

    if (workspace->height == TEK_ROWS)
        tek_scroll_roll(workspace, (second->has_pixels || second->length ? 1 : 2) - workspace->top);
}

void tek_plot_leave(struct tek *tek)
{
    int row, col;

    if (tek->plot.mode != TEK_ALPHA && tek->plot.addressed) {
        tek_raster_locate(&tek->graphics.region, tek->graphics.beam, &row, &col);
        tek_scroll_move(&tek->workspace, row, col);
        if (tek->plot.automatic && row == PAGE_ROWS - 1)
            show_prompt(&tek->workspace);
    }
    tek->plot.mode = TEK_ALPHA;
}

static void complete_address(struct tek *tek, int low_x)
{
    struct tek_plot *plot = &tek->plot;
    int x = plot->high_x << 5 | low_x, y = plot->high_y << 5 | plot->low_y;
    struct tek_point to = {(int32_t)tek_graphics_scale(tek, x),
                           (int32_t)tek_graphics_scale(tek, y)};
    const char *action = "move to";

    if (plot->mode == TEK_POINTS) {
        tek_graphics_join(tek, to, to);
        action = "point at";
    } else if (plot->addressed) {
        tek_graphics_join(tek, tek->graphics.beam, to);
        action = "draw to";
    }
    tek->graphics.beam = to;
    plot->addressed = true;
    MODEL_EXPLAIN(&tek->model, CODE_COMMAND, "4010 address: %s %d,%d", action, x, y);
}

static void address_byte(struct tek *tek, uint8_t code)
{
    struct tek_plot *plot = &tek->plot;
    int bits = code & FIVE_BITS;

    if ((code & TAG) == TAG_LOW_X)
        complete_address(tek, bits);
    else if ((code & TAG) == TAG_LOW_Y)
        plot->low_y = bits;
    else if (plot->after_low_y)
        plot->high_x = bits;
    else
        plot->high_y = bits;
    plot->after_low_y = (code & TAG) == TAG_LOW_Y;
}

static void escape(struct tek *tek, uint8_t code)
{
    if (code == ASCII_FF) {
        tek->plot.mode = TEK_ALPHA;
        if (tek->plot.automatic)
            set_up(tek);
        else
            tek_graphics_erase(tek, TEK_BACKGROUND);
        MODEL_EXPLAIN(&tek->model, CODE_COMMAND, "ESC FF: erase the graphic region");
    } else if (code == ASCII_SUB) {
        tek->plot.mode = TEK_ALPHA;
        tek_crosshair_show(tek, 1, true);
        MODEL_EXPLAIN(&tek->model, CODE_COMMAND, "ESC SUB: show the crosshair for one key");
    } else {
        MODEL_UNKNOWN(&tek->model, "an escape code of another terminal");
    }
}

static void enter(struct tek *tek, uint8_t code)
{
    tek->plot.mode = code == ASCII_GS ? TEK_VECTORS : TEK_POINTS;
    tek->plot.addressed = tek->plot.after_low_y = false;
    MODEL_EXPLAIN(&tek->model, CODE_COMMAND, "%s: 4010 %s follow", ascii_name(code),
                  code == ASCII_GS ? "vectors" : "points");
}

static bool control(struct tek *tek, uint8_t code)
{
    if (!tek->graphics.region.defined && code == ASCII_GS && tek->model.options[TEK_OPTION_PLOT])
        set_up(tek);
    if (!tek->graphics.region.defined) {
        if (code == ASCII_GS && tek->plot.missed.length == 0)
            tek_plot_keep(tek, &code, 1);
        MODEL_UNKNOWN(&tek->model, "%s: needs a graphic region", ascii_name(code));
    } else if (code == ASCII_ESC) {
        tek->plot.after_escape = true;
    } else if (code == ASCII_US) {
        tek_plot_leave(tek);
        MODEL_EXPLAIN(&tek->model, CODE_COMMAND, "US: text follows");
    } else {
        enter(tek, code);
    }
    return true;
}

bool tek_plot_code(struct tek *tek, uint8_t code)
{
    if (tek->plot.after_escape) {
        tek->plot.after_escape = false;
        escape(tek, code);
        return true;
    }
    if (code == ASCII_ESC || code == ASCII_FS || code == ASCII_GS || code == ASCII_US)
        return control(tek, code);
    if (code == ASCII_FF)
        buffer_free(&tek->plot.missed);
    if (tek->plot.mode == TEK_ALPHA || (code == ASCII_DEL && tek->ignores_delete))
        return false;
    if (code == ASCII_CR)
        tek_plot_leave(tek);
    else if (code >= ' ')
        address_byte(tek, code);
    return code >= ' ';
}
