/*
 * The Tandberg TDV 2115L, after the service manual of its Display Logic boards. The manual lacks
 * its code table, which comes from MAME's model of the boards and the TDV 2215's specification.
 * Departures from the hardware:
 * - Writing while the cursor is off the screen changes no cell, where it would change some other.
 * - Erasing takes no time and loses no byte, and a fast run does not blank the cursor.
 * - The keys whose codes are unknown send what the user binds to them.
 * - The option `ctrl-x` is ours.
 */
#include "models/tdv2115/tdv2115.h"
#include "models/registry.h"

#define SPARE_KEY(name)                                                                            \
    {                                                                                              \
        name, OPTION_CHARACTER, "none", "the byte that this key sends", .max = ASCII_DEL,          \
                                                                        .optional = true           \
    }

static const struct model_option options[] = {
    [OPT_ATTRIBUTES] = {"attributes", OPTION_CHOICE, "cells",
                        "characters after SO are attribute cells, or are underlined",
                        "cells|underline"},
    [OPT_BLANK_FLAGGED] = {"blank-flagged", OPTION_CHOICE, "auto",
                           "hide characters after SO; auto hides attribute cells", "auto|on|off"},
    [OPT_CHARSET] = {"charset", OPTION_CHOICE, "international", "the national letters",
                     "international|norwegian|swedish|german"},
    [OPT_AUTO_WRAP] = {"auto-wrap", OPTION_SWITCH, "on", "a full row continues on the next"},
    [OPT_AUTO_ROLL] = {"auto-roll", OPTION_SWITCH, "on", "a line feed on the last row rolls"},
    [OPT_DATA_BITS] = {"data-bits", OPTION_NUMBER, "7", "with 8, the top bit acts as SO does",
                       .min = 7, .max = 8},
    [OPT_ECHO] = {"echo", OPTION_CHOICE, "external",
                  "what is typed is shown by the host's echo, or by the terminal",
                  "external|internal"},
    [OPT_ONLINE] = {"online", OPTION_SWITCH, "on", "start on line and transmitting"},
    [OPT_LINE_TRANSMITS] = {"line-transmits", OPTION_SWITCH, "on",
                            "LINE also turns the transmitter on"},
    [OPT_LAMP_RESET] = {"lamp-reset", OPTION_CHOICE, "both", "what puts out ENQUIRY, ACK and NAK",
                        "both|syn|clear"},
    [OPT_MARGIN_BELL] = {"margin-bell", OPTION_SWITCH, "off", "ring when typing reaches column 72"},
    [OPT_CURSOR] = {"cursor", OPTION_CHOICE, "line", "the cursor's shape", "block|line"},
    [OPT_CURSOR_BLINK] = {"cursor-blink", OPTION_SWITCH, "on", "the cursor blinks"},
    [OPT_INVERSE] = {"inverse", OPTION_SWITCH, "off", "dark text on a lit screen"},
    [OPT_ALL_CAP] = {"all-cap", OPTION_SWITCH, "off", "letters are typed as capitals"},
    [OPT_CTRL_X] = {"ctrl-x", OPTION_CHOICE, "plain",
                    "with f2, Ctrl-X presses F2 while the ACK lamp is lit", "plain|f2"},
    [OPT_F1] = SPARE_KEY("f1"),
    SPARE_KEY("f2"),
    SPARE_KEY("f3"),
    SPARE_KEY("f4"),
    SPARE_KEY("f5"),
    SPARE_KEY("f6"),
    SPARE_KEY("f7"),
    SPARE_KEY("f8"),
    SPARE_KEY("f9"),
    SPARE_KEY("f10"),
    SPARE_KEY("blank1"),
    SPARE_KEY("blank2"),
    SPARE_KEY("blank3"),
    [OPT_AUTO_RFS] = {"auto-rfs", OPTION_SWITCH, "on", "send without ready-for-sending (CTS)"},
    [OPT_AUTO_DSR] = {"auto-dsr", OPTION_SWITCH, "on", "receive without data-set-ready (DSR)"},
};

static const struct model_lamp lamps[] = {
    [LAMP_ON_LINE] = {"ON-LINE", "on line, and the modem is ready"},
    [LAMP_WAIT] = {"WAIT", "on line, but the modem is not ready"},
    [LAMP_CARRIER] = {"CARRIER", "the modem has a carrier"},
    [LAMP_ERROR] = {"ERROR", "a byte had bad parity; CLEAR puts it out"},
    [LAMP_ENQUIRY] = {"ENQUIRY", "the host sent ENQ"},
    [LAMP_ACK] = {"ACK", "the host sent ACK"},
    [LAMP_NAK] = {"NAK", "the host sent NAK"},
    [LAMP_SHIFT_LOCK] = {"SHIFT-LOCK", "every key is shifted"},
};

static void start_line(struct tdv2115 *tdv)
{
    tdv2115_connect(tdv, tdv->model.options[OPT_ONLINE], true);
}

static void tdv2115_power_on(struct model *model)
{
    struct tdv2115 *tdv = (struct tdv2115 *)model;

    tdv2115_flush_history(model);
    /* The flip-flops are kept, so that tdv2115_connect() can tell whether they change. */
    *tdv = (struct tdv2115){.model = *model,
                            .offline = tdv->offline,
                            .transmitting = tdv->transmitting,
                            .advanced_at = -SECOND};
    grid_init(&tdv->grid, ROWS, 0);
    start_line(tdv);
}

static void tdv2115_option_changed(struct model *model, size_t option)
{
    if (option == OPT_ONLINE)
        start_line((struct tdv2115 *)model);
}

static void tdv2115_describe_host(const struct model *model, struct model_host *host)
{
    static const char *const entries[][2] = {
        [ATTRIBUTES_CELLS] = {"tdv2115-nam", "tdv2115"},
        [ATTRIBUTES_UNDERLINE] = {"tdv2115-ul-nam", "tdv2115-ul"},
    };
    /*
     * less needs to erase to the end of a row, which the terminal cannot do. It erases in two
     * cases. After a carriage return, EOT both returns and erases the row. After a backspace over
     * one character, a space and BS are enough.
     */
    static const char *const environment[] = {"LESS_TERMCAP_cr=\004", "LESS_TERMCAP_ce= \b", NULL};

    host->term = entries[model->options[OPT_ATTRIBUTES]][model->options[OPT_AUTO_WRAP]];
    host->erase = ASCII_DEL; /* BS is the left arrow */
    /* UP sends the tty's quit character, and ER-PAGE sends BSD's delayed suspend. */
    host->reserved = "\034\031";
    host->environment = environment;
    host->expand_tabs = true;
    host->binary_addresses = true;
    host->flow_control = true;
    host->rts_off = !((const struct tdv2115 *)model)->transmitting;
    host->scrolls = model->options[OPT_AUTO_ROLL];
}

const struct model_type tdv2115_type = {
    .name = "tdv2115",
    .alias = "tdv2100",
    .title = "Tandberg TDV 2115",
    .rows = ROWS,
    .cols = COLS,
    .phosphor = PHOSPHOR_GREEN,
    .options = options,
    .option_count = COUNT(options),
    .keys = tdv2115_keys,
    .key_count = TDV2115_KEYS,
    .lamps = lamps,
    .lamp_count = COUNT(lamps),
    .pty_options = "f2=30",
    .shell_options = "ctrl-x=f2",
    .bridge_options = "ctrl-x=plain",
    .scenes = tdv2115_scenes,
    .scene_count = TDV2115_SCENES,
    .size = sizeof(struct tdv2115),
    .power_on = tdv2115_power_on,
    .receive = tdv2115_receive,
    .type_character = tdv2115_type_character,
    .press = tdv2115_press,
    .draw = tdv2115_draw,
    .describe_host = tdv2115_describe_host,
    .option_changed = tdv2115_option_changed,
    .flush_history = tdv2115_flush_history,
    .can_type = tdv2115_can_type,
    .receive_damaged = tdv2115_receive_damaged,
    .advise = tdv2115_advise,
};
