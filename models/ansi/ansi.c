/*
 * A modern terminal: libvterm, as far as a frame can show it. Added to libvterm 0.1: dim and
 * invisible text, a palette that the host can set, and xterm's aliases for a few codes. Left out:
 * side margins, double-size lines, single shifts, selective erasing and the mouse.
 */
#include "models/ansi/ansi.h"

#include <string.h>

#include "models/registry.h"

static const struct model_option options[] = {
    [ANSI_ROWS] = {"rows", OPTION_NUMBER, "24", "the screen's height", NULL, 1, FRAME_MAX_ROWS},
    [ANSI_COLS] = {"cols", OPTION_NUMBER, "80", "the screen's width", NULL, 2, FRAME_MAX_COLS},
    [ANSI_BACKSPACE] = {"backspace", OPTION_CHOICE, "del", "what BACKSPACE sends", "del|bs"},
};

static void send_reply(const char *bytes, size_t length, void *model)
{
    model_send(model, bytes, length);
}

static VTerm *open_vterm(int rows, int cols)
{
    /* libvterm 0.3 never lengthens its table of rows, so the state starts at the greatest size. */
    VTerm *vterm = vterm_new(FRAME_MAX_ROWS, cols);

    vterm_set_utf8(vterm, 1);
    VTermState *state = vterm_obtain_state(vterm);
    vterm_set_size(vterm, rows, cols);
    vterm_state_reset(state, 1);
    return vterm;
}

static void release(struct model *model)
{
    struct ansi *ansi = (struct ansi *)model;

    if (!ansi->vterm)
        return;
    ansi_screen_close(ansi);
    vterm_free(ansi->vterm);
    vterm_free(ansi->width_vterm);
    ansi->vterm = ansi->width_vterm = NULL;
}

static void power_on(struct model *model)
{
    struct ansi *ansi = (struct ansi *)model;

    if (ansi->vterm)
        ansi_draw_history_page(ansi);
    release(model);
    memset(&ansi->parser, 0, sizeof ansi->parser);
    model->rows = model->options[ANSI_ROWS];
    model->cols = model->options[ANSI_COLS];
    ansi->vterm = open_vterm(model->rows, model->cols);
    ansi->width_vterm = open_vterm(1, 8);
    vterm_output_set_callback(ansi->vterm, send_reply, model);
    ansi_screen_open(ansi);
    ansi_commands_reset(ansi);
}

/* As in xterm, a new size keeps the text and the modes, and the cursor's row stays on the screen.
 */
static void option_changed(struct model *model, size_t option)
{
    struct ansi *ansi = (struct ansi *)model;
    const int rows = model->options[ANSI_ROWS], cols = model->options[ANSI_COLS];
    VTermPos cursor = ansi_cursor(ansi);
    int excess = max_int(0, cursor.row + 1 - rows);

    if (option == ANSI_BACKSPACE)
        return;
    /* libvterm 0.1 would leave its cursor and region outside a screen that shrinks. */
    ansi_commands_forward(ansi, "\033[r\033[H");
    if (excess > 0)
        ansi_commands_forward(ansi, "\033[%dS", excess);
    ansi_screen_resize(ansi, rows, cols);
    ansi_commands_forward(ansi, "\033[r\033[%d;%dH", cursor.row - excess + 1, cursor.col + 1);
}

static void describe_host(const struct model *model, struct model_host *host)
{
    host->term = "xterm-256color";
    host->erase = ansi_keyboard_erase(model);
    host->flow_control = true;
    host->scrolls = true;
}

static bool can_type(const int32_t *settings, uint32_t codepoint)
{
    (void)settings;
    (void)codepoint;
    return true;
}

const struct model_type ansi_type = {
    .name = "ansi",
    .title = "A modern terminal (libvterm)",
    .rows = 24,
    .cols = 80,
    .phosphor = PHOSPHOR_WHITE,
    .options = options,
    .option_count = COUNT(options),
    .keys = ansi_keys,
    .key_count = COUNT(ansi_keys),
    .scenes = ansi_scenes,
    .scene_count = COUNT(ansi_scenes),
    .size = sizeof(struct ansi),
    .power_on = power_on,
    .receive = ansi_receive,
    .type_character = ansi_type_character,
    .press = ansi_press,
    .stroke = ansi_stroke,
    .paste = ansi_paste,
    .can_type = can_type,
    .draw = ansi_draw,
    .describe_host = describe_host,
    .release = release,
    .option_changed = option_changed,
};
