/*
 * The Tektronix 4027 Color Graphics Terminal. The hardware follows its service manual (volume 1,
 * December 1979), which names few commands; the command language follows host software that drove
 * real terminals, and vintty-tek4027(7) says which parts are reconstructed. Departures: the host
 * and the keyboard have a parser each, memory is ample, input never overflows, a typed command can
 * be corrected, and a macro that runs away is cut short.
 */
#include <stdlib.h>
#include <string.h>

#include "models/registry.h"
#include "models/tek4027/tek4027.h"

static const struct model_option options[] = {
    [TEK_OPTION_CHARSET] = {"charset", OPTION_CHOICE, "us", "the national character set",
                            "us|uk|swedish"},
    [TEK_OPTION_COMMAND_CHAR] = {"command-char", OPTION_CHARACTER, "!",
                                 "the character that starts a command", NULL, 1, 126},
    [TEK_OPTION_ECHO] = {"echo", OPTION_CHOICE, "remote", "which end shows what is typed",
                         "remote|local"},
    [TEK_OPTION_KEYS] = {"keys", OPTION_CHOICE, "local",
                         "the arrows and a few other keys act locally, or send ANSI codes",
                         "local|programmed"},
    [TEK_OPTION_PLOT] = {"plot", OPTION_SWITCH, "off",
                         "keep the screen set up for Tektronix 4010 plots"},
    [TEK_OPTION_RULINGS] = {"rulings", OPTION_SWITCH, "on", "the rulings font is fitted"},
};

#define FUNCTION_KEY(n)                                                                            \
    {                                                                                              \
        "F" #n, "F" #n, "function key, to be programmed", TEK_F(n)                                 \
    }
#define SHIFTED_KEY(n)                                                                             \
    {                                                                                              \
        "S" #n, "Shift-F" #n, "shifted function key, to be programmed", TEK_KEY_S1 + (n)-1         \
    }

static const struct model_key keys[] = {
    {"UP", "Up", "cursor or crosshair up", TEK_P(8)},
    {"DOWN", "Down", "cursor or crosshair down", TEK_P(2)},
    {"LEFT", "Left", "cursor or crosshair left", TEK_P(4)},
    {"RIGHT", "Right", "cursor or crosshair right", TEK_P(6)},
    {"FAST-UP", "Shift-Up", "crosshair up a cell", TEK_KEY_FAST + TEK_P(8)},
    {"FAST-DOWN", "Shift-Down", "crosshair down a cell", TEK_KEY_FAST + TEK_P(2)},
    {"FAST-LEFT", "Shift-Left", "crosshair left a cell", TEK_KEY_FAST + TEK_P(4)},
    {"FAST-RIGHT", "Shift-Right", "crosshair right a cell", TEK_KEY_FAST + TEK_P(6)},
    {"ROLL-UP", "PageDown", "roll the text up a line", TEK_P(7)},
    {"ROLL-DOWN", "PageUp", "roll the text down a line", TEK_P(1)},
    {"CROSSHAIR", "Alt-x", "show or hide the crosshair", TEK_P(0)},
    {"HOME", "Home", "to the start of the workspace or form", TEK_F(5)},
    {"SEND", "Alt-s", "what the host has programmed, usually SEND", TEK_F(8)},
    {"DELETE-CHAR", "Delete", "delete the character at the cursor", TEK_F(9)},
    {"DELETE-LINE", NULL, "delete the cursor's line", TEK_F(10)},
    {"ERASE-SKIP", NULL, "erase the rest of the line and go to the next", TEK_F(11)},
    {"INSERT-LINE", NULL, "insert a line below the cursor", TEK_F(12)},
    {"ERASE", "Shift-Home", "erase the keyboard's scroll, or the form's fields", TEK_KEY_ERASE},
    {"INSERT-MODE", "Insert", "insert mode on or off", TEK_KEY_INSERT_MODE},
    {"TTY-LOCK", NULL, "letters are capitals", TEK_KEY_TTY_LOCK},
    {"NUMERIC-LOCK", NULL, "the pad gives digits", TEK_KEY_NUMERIC_LOCK},
    {"COMMAND-LOCKOUT", NULL, "the command character is plain text", TEK_KEY_COMMAND_LOCKOUT},
    {"LEARN", NULL, "program a key: LEARN, the key, its string, LEARN", TEK_KEY_LEARN},
    {"STATUS", NULL, "show or hide the status line", TEK_KEY_STATUS},
    {"BREAK", NULL, "twice within a second, sends a break", TEK_KEY_BREAK},
    FUNCTION_KEY(1),
    FUNCTION_KEY(2),
    FUNCTION_KEY(3),
    FUNCTION_KEY(4),
    {"F5", "F5", "the same as HOME", TEK_F(5)},
    FUNCTION_KEY(6),
    FUNCTION_KEY(7),
    {"F8", "F8", "the same as SEND", TEK_F(8)},
    {"F9", "F9", "the same as DELETE-CHAR", TEK_F(9)},
    {"F10", "F10", "the same as DELETE-LINE", TEK_F(10)},
    {"F11", "F11", "the same as ERASE-SKIP", TEK_F(11)},
    {"F12", "F12", "the same as INSERT-LINE", TEK_F(12)},
    SHIFTED_KEY(1),
    SHIFTED_KEY(2),
    SHIFTED_KEY(3),
    SHIFTED_KEY(4),
    SHIFTED_KEY(5),
    SHIFTED_KEY(6),
    SHIFTED_KEY(7),
    SHIFTED_KEY(8),
    SHIFTED_KEY(9),
    SHIFTED_KEY(10),
    SHIFTED_KEY(11),
    SHIFTED_KEY(12),
    {"P0", "Alt-0", "pad 0, the same as CROSSHAIR", TEK_P(0)},
    {"P1", "Alt-1", "pad 1, the same as ROLL-DOWN", TEK_P(1)},
    {"P2", "Alt-2", "pad 2, the same as DOWN", TEK_P(2)},
    {"P3", "End Alt-3", "pad 3, to be programmed", TEK_P(3)},
    {"P4", "Alt-4", "pad 4, the same as LEFT", TEK_P(4)},
    {"P5", "Alt-5", "pad 5, to be programmed", TEK_P(5)},
    {"P6", "Alt-6", "pad 6, the same as RIGHT", TEK_P(6)},
    {"P7", "Alt-7", "pad 7, the same as ROLL-UP", TEK_P(7)},
    {"P8", "Alt-8", "pad 8, the same as UP", TEK_P(8)},
    {"P9", "Alt-9", "pad 9, to be programmed", TEK_P(9)},
    {"P.", NULL, "the pad's point, to be programmed", TEK_KEY_POINT},
    {"PT", "Alt-Enter", "the pad's terminator, to be programmed", TEK_KEY_TERMINATOR},
    {"RETURN", NULL, "the end-of-line string, or a new line in the workspace", ASCII_CR},
};

static const struct model_lamp lamps[] = {
    [TEK_LAMP_INSERT] = {"INSERT-MODE", "typing inserts instead of overwriting"},
    [TEK_LAMP_TTY] = {"TTY-LOCK", "letters are capitals"},
    [TEK_LAMP_NUMERIC] = {"NUMERIC-LOCK", "the pad gives digits"},
    [TEK_LAMP_LOCKOUT] = {"COMMAND-LOCKOUT", "a typed command character is plain text"},
};

static void option_changed(struct model *model, size_t option)
{
    struct tek *tek = (struct tek *)model;
    int32_t value = model->options[option];

    if (option == TEK_OPTION_COMMAND_CHAR)
        tek_setup_use_command_char(tek, (uint8_t)value);
    else if (option == TEK_OPTION_ECHO)
        tek->link.local_echo = value;
    else if (option == TEK_OPTION_KEYS)
        tek_keyboard_preset(tek, value);
    else if (option == TEK_OPTION_PLOT && value)
        tek_plot_switch_on(tek);
    else if (option == TEK_OPTION_PLOT)
        tek->plot.automatic = false;
}

static void release(struct model *model)
{
    struct tek *tek = (struct tek *)model;

    tek_scroll_free(&tek->workspace);
    tek_scroll_free(&tek->monitor);
    tek_receive_clear(tek, NULL);
    buffer_free(&tek->link.queue);
    buffer_free(&tek->plot.missed);
    free(tek->graphics.crossings);
    for (size_t font = 0; font < TEK_FONTS; font++)
        free(tek->graphics.fonts[font]);
}

static void power_on(struct model *model)
{
    struct tek *tek = (struct tek *)model;

    tek_scroll_save_page(&tek->workspace);
    tek_scroll_save_page(&tek->monitor);
    release(model);
    memset((char *)tek + sizeof(*model), 0, sizeof(*tek) - sizeof(*model));
    tek->workspace.model = tek->monitor.model = model;
    tek->monitor.drops_oldest = true;
    tek->right_margin = TEK_COLS - 1;
    tek->graphics.style = TEK_STYLE_SOLID;
    tek_send_init(&tek->link);
    tek_palette_init(&tek->graphics);
    tek_setup_split(tek, 0);
    for (size_t option = 0; option < COUNT(options); option++)
        option_changed(model, option);

    /*
     * Terminfo entries with US as the command character expect a tab stop every eight columns,
     * which their initialisation string would set.
     */
    for (int col = 8; tek->command_char == ASCII_US && col < TEK_COLS; col += 8)
        tek->stops[tek->stop_count++] = col;
}

static void describe_host(const struct model *model, struct model_host *host)
{
    const struct tek *tek = (const struct tek *)model;

    host->term = tek->command_char == ASCII_US ? "vintty-tek4027"
                 : tek->command_char == '!'    ? "vintty-tek4027-bang"
                                               : "dumb";
    host->erase = ASCII_BS;
    host->expand_tabs = tek->stop_count == 0;
    host->flow_control = tek->command_char != ASCII_DC1 && tek->command_char != ASCII_DC3;
    host->scrolls = true;
    host->command_char = ascii_printable(tek->command_char) ? tek->command_char : 0;
}

const struct model_type tek4027_type = {
    .name = "tek4027",
    .title = "Tektronix 4027",
    .rows = TEK_ROWS,
    .cols = TEK_COLS,
    .phosphor = PHOSPHOR_WHITE,
    .own_colours = true,
    .options = options,
    .option_count = COUNT(options),
    .keys = keys,
    .key_count = COUNT(keys),
    .lamps = lamps,
    .lamp_count = COUNT(lamps),
    .pty_options = "command-char=31",
    .shell_options = "keys=programmed",
    .scenes = tek_scenes,
    .scene_count = TEK_SCENE_COUNT,
    .size = sizeof(struct tek),
    .power_on = power_on,
    .receive = tek_receive,
    .type_character = tek_type_character,
    .press = tek_press,
    .draw = tek_draw,
    .describe_host = describe_host,
    .release = release,
    .option_changed = option_changed,
    .timeout = tek_timeout,
    .point = tek_point,
    .can_type = tek_can_type,
    .advise = tek_advise,
    .explain_sent = tek_explain_sent,
};
