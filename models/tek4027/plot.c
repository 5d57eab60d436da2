/* Graphics in the codes of the Tektronix 4010, which are accepted once there is a region. */
#include "models/tek4027/tek4027.h"

/* Each byte of a 4010 address has two tag bits, which say what its other five bits are. */
enum { TAG = 0x60, TAG_HIGH = 0x20, TAG_LOW_X = 0x40, TAG_LOW_Y = 0x60, FIVE_BITS = 0x1f };

void tek_plot_leave(struct tek *tek)
{
    int row, col;

    if (tek->plot.mode != TEK_ALPHA && tek->plot.addressed) {
        tek_raster_locate(&tek->graphics.region, tek->graphics.beam, &row, &col);
        tek_scroll_move(&tek->workspace, row, col);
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
    if (!tek->graphics.region.defined) {
        tek->plot.missed |= code == ASCII_GS;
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
    if (tek->plot.mode == TEK_ALPHA || (code == ASCII_DEL && tek->ignores_delete))
        return false;
    if (code == ASCII_CR)
        tek_plot_leave(tek);
    else if (code >= ' ')
        address_byte(tek, code);
    return code >= ' ';
}
