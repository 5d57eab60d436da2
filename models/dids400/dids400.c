/*
 * The Raytheon DIDS-400, model 402-2AM13, after its technical manual of August 1968.
 *
 * Departures: the delay line's retrace slots are left out, so a step left from column 0 goes
 * straight to the row above; nothing takes time, so no character is lost for want of fill; and
 * CONTROL latches for one key, since a modern terminal cannot report a key that is held.
 */
#include "models/dids400/dids400.h"

#include "models/registry.h"

static const struct model_option options[DIDS400_OPTION_COUNT] = {
    [DIDS400_MODE] = {"mode", OPTION_CHOICE, "enquiry", "XMIT sends at once, or at the next poll",
                      "enquiry|polling"},
    [DIDS400_ADDRESS] = {"address", OPTION_HEX, "31",
                         "the terminal's address, which follows STX; a poll adds 40 hex",
                         .max = DIDS400_ADDRESS_MASK},
    [DIDS400_BROADCAST] = {"broadcast", OPTION_HEX, "none",
                           "a second address, which takes messages but no polls",
                           .max = DIDS400_ADDRESS_MASK, .optional = true},
    [DIDS400_END_TO] = {"end-to", OPTION_CHOICE, "home", "where END leaves the cursor",
                        "home|row-start"},
    [DIDS400_ONE_STEP] = {"one-step", OPTION_SWITCH, "off", "END also transmits"},
    [DIDS400_FRAME_RESET] = {"frame-reset", OPTION_SWITCH, "off",
                             "the cursor goes home after a transmission"},
    [DIDS400_EOT] = {"eot", OPTION_SWITCH, "off", "transmissions end in EOT instead of ETX"},
    [DIDS400_ADVANCE_AFTER_RECEIVE] =
        {"advance-after-receive", OPTION_SWITCH, "off",
         "after a message, erase the rest of the row and go to the next"},
    [DIDS400_ENQ] = {"enq", OPTION_SWITCH, "on", "ENQ from the host reads the screen back"},
    [DIDS400_CURSOR] = {"cursor", OPTION_CHOICE, "blinking", "the cursor's style",
                        "blinking|steady"},
    [DIDS400_CLEAR_TO_SEND] = {"clear-to-send", OPTION_SWITCH, "off",
                               "transmissions raise RTS, and wait for the modem's CTS"},
    [DIDS400_PARITY] = {"parity", OPTION_CHOICE, "none",
                        "whether the stream's eighth bit is parity, checked and sent", "none|even"},
};

static const struct model_key keys[] = {
    {"END", "F2", "mark the end of the message, and go to its start", DIDS400_KEY_END, true},
    {"XMIT", "F5", "send from the cursor to the end mark", DIDS400_KEY_XMIT, true},
    {"BREAK", "F8", "reset: unlock the keyboard and keep the screen", DIDS400_KEY_BREAK, true},
    {"LEFT", "Left", "one cell left", ASCII_BS},
    {"RIGHT", "Right", "one cell right", ASCII_HT},
    {"UP", "Up", "one row up", ASCII_DC3},
    {"DOWN", "Down", "one row down", ASCII_VT},
    {"ADV-LINE", "Tab", "go to the start of the next row", ASCII_CR},
    {"NEW-LINE", "Enter", "go to the next row; the rest of this one is not sent", ASCII_LF},
    {"CURSR-RESET", "Home", "go to the top left", ASCII_FF},
    {"ERASE-LINE", "F3", "erase to the end of the row", ASCII_DC1},
    {"ERASE-MSG", "F4", "erase to the end of the screen", ASCII_CAN},
    {"INSRT", "Insert", "open one cell in the row", DIDS400_KEY_INSERT},
    {"DEL", "Delete", "close up one cell in the row", DIDS400_KEY_DELETE},
    {"SHIFT-INSRT", "F6", "in the first column, insert a row", DIDS400_KEY_INSERT_ROW},
    {"SHIFT-DEL", "F7 Shift-Delete", "in the first column, delete the row", DIDS400_KEY_DELETE_ROW},
    {"CONTROL", "F9", "show stored codes, and hold CONTROL for the next key", DIDS400_KEY_CONTROL},
    {"CONTROL-CURSR-RESET", NULL, "reset, as BREAK does", DIDS400_KEY_BREAK},
    {"BACKSPACE", "Backspace", "the same as LEFT", ASCII_BS},
};

/* In the order in which draw.c lights them. */
static const struct model_lamp lamps[] = {
    {"WAIT", "the keyboard is locked until the host writes"},
    {"ERROR", "a character came with bad parity"},
};

static void dids400_power_on(struct model *model)
{
    struct dids400 *dids = (struct dids400 *)model;

    dids400_flush_history(model);
    /* `rts_off` is kept, so that dids400_update_rts() can tell whether RTS changes. */
    *dids =
        (struct dids400){.model = *model, .rts_off = dids->rts_off, .foreign_address = OPTION_NONE};
    grid_init(&dids->page, DIDS400_ROWS, DIDS400_IDLE);
    dids400_update_rts(dids);
}

static void dids400_option_changed(struct model *model, size_t option)
{
    if (option == DIDS400_CLEAR_TO_SEND)
        dids400_update_rts((struct dids400 *)model);
}

static void dids400_describe_host(const struct model *model, struct model_host *host)
{
    *host = (struct model_host){
        .term = "dids400-framed",
        .erase = ASCII_BS,
        /* A block may hold any code. These are the ones that a tty would act on. */
        .reserved = "\003\004\017\021\022\023\025\026\027\032\034\177",
        .expand_tabs = true,
        .raw_output = true,
        .binary_addresses = true, /* the terminal's own, which can be NUL, LF or CR */
        .rts_off = ((const struct dids400 *)model)->rts_off,
        .block_mode = true,
        .enter_key = model->options[DIDS400_ONE_STEP] ? "END" : "XMIT",
    };
}

const struct model_type dids400_type = {
    .name = "dids400",
    .title = "Raytheon DIDS-400",
    .rows = DIDS400_ROWS,
    .cols = GRID_COLS,
    .phosphor = PHOSPHOR_GREEN,
    .options = options,
    .option_count = COUNT(options),
    .keys = keys,
    .key_count = COUNT(keys),
    .lamps = lamps,
    .lamp_count = COUNT(lamps),
    .bridge_options = "end-to=row-start one-step=on",
    .driver = &dids400_driver,
    .scenes = dids400_scenes,
    .scene_count = COUNT(dids400_scenes),
    .size = sizeof(struct dids400),
    .power_on = dids400_power_on,
    .receive = dids400_receive,
    .type_character = dids400_type_character,
    .press = dids400_press,
    .draw = dids400_draw,
    .describe_host = dids400_describe_host,
    .option_changed = dids400_option_changed,
    .flush_history = dids400_flush_history,
    .timeout = dids400_timeout,
    .receive_damaged = dids400_receive_damaged,
    .advise = dids400_advise,
    .explain_sent = dids400_explain_sent,
};
