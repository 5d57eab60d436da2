/*
 * The Burroughs TD850 (MTS-1, B 9348): its options, its lamps and its model_type.
 *
 * The geometry and the highlights follow the service manual, form 1098399. That manual leaves the
 * codes, keys and line procedures to the TD830's, so these follow what host software and later
 * terminals of the family show of the TD830; vintty-td850(7) says how sure each part is. Ours alone
 * are the bare and character links. Wide characters are left out, since no code for them is known,
 * and so is the layout of the configuration memory.
 */
#include "models/td850/td850.h"

#include <string.h>

#include "models/registry.h"

static const struct model_option options[TD850_OPTION_COUNT] = {
    [TD850_LINK] = {"link", OPTION_CHOICE, "bare", "the line procedure",
                    "polled|point-to-point|bare|character"},
    [TD850_ADDRESS] = {"address", OPTION_TEXT, "1A", "the station's address", .max = 2},
    [TD850_GROUP_ADDRESS] = {"group-address", OPTION_TEXT, "none", "the address of a group poll",
                             .max = 2, .optional = true},
    [TD850_GROUP_SELECT] = {"group-select", OPTION_CHARACTER, "u",
                            "the character of a group select", .min = '!', .max = '~',
                            .optional = true},
    [TD850_NUMBERS] = {"numbers", OPTION_SWITCH, "off", "blocks carry transmission numbers"},
    [TD850_BARE_ENDS_IN_CR] = {"bare-end", OPTION_CHOICE, "etx",
                               "what ends a transmission on the bare link", "etx|cr"},
    [TD850_HOLD] = {"hold", OPTION_SWITCH, "on", "stay in RCV after a message"},
    [TD850_SOH_EXITS_FORMS] = {"soh-exits-forms", OPTION_SWITCH, "on",
                               "each message turns forms mode off"},
    [TD850_SOH_CLEARS] = {"soh-clears", OPTION_SWITCH, "off", "each message clears the page"},
    [TD850_LINES] = {"lines", OPTION_NUMBER, "24", "rows in a page", .min = 4, .max = TD850_ROWS},
    [TD850_PAGES] = {"pages", OPTION_NUMBER, "2", "pages of memory", .min = 1,
                     .max = TD850_MAX_PAGES},
    [TD850_CR_SAME_ROW] = {"cr", OPTION_CHOICE, "new-line", "what CR does", "new-line|same-row"},
    [TD850_LF_NEW_LINE] = {"lf", OPTION_CHOICE, "down", "what LF does", "down|new-line"},
    [TD850_DC1_ERASES] = {"dc1", OPTION_CHOICE, "receive",
                          "DC1 keeps the terminal in RCV, or erases the rest of the row",
                          "receive|erase"},
    [TD850_DC2_MOVES] = {"dc2", OPTION_CHOICE, "forms",
                         "DC2 turns forms mode on and off, or moves right", "forms|right"},
    [TD850_STORE_CR] = {"store-cr", OPTION_SWITCH, "off", "a received CR takes a cell"},
    [TD850_STORE_HT] = {"store-ht", OPTION_SWITCH, "off", "a received HT takes a cell"},
    [TD850_STORE_ETX] = {"store-etx", OPTION_SWITCH, "off", "a received ETX takes a cell"},
    [TD850_STORE_RET] = {"store-ret", OPTION_SWITCH, "off", "the RET key stores a CR"},
    [TD850_VARIABLE_TABS] = {"tabs", OPTION_CHOICE, "fixed",
                             "tab stops are at every eighth column, or where they have been set",
                             "fixed|variable"},
    [TD850_VERTICAL_TABS] = {"vertical-tabs", OPTION_SWITCH, "off", "VT goes to rows 0, 8 and 16"},
    [TD850_FF_CLEARS_TABS] = {"ff-clears-tabs", OPTION_SWITCH, "off",
                              "FF clears the variable tab stops"},
    [TD850_CLEAR_KEY_ALL] = {"clear-key", OPTION_CHOICE, "fields", "what CLEAR erases in a form",
                             "fields|all"},
    [TD850_FORMS_TO_CURSOR] = {"forms-to-cursor", OPTION_SWITCH, "on",
                               "a form is sent only up to the cursor"},
    [TD850_LINE_TRANSMIT] = {"line-transmit", OPTION_SWITCH, "off",
                             "XMT sends only the cursor's row or field"},
    [TD850_LOWER_CASE] = {"lower-case", OPTION_SWITCH, "on", "keep small letters as they are"},
    [TD850_SHOW_RS] = {"show-rs", OPTION_SWITCH, "on",
                       "show the RS that ends a field or a highlight"},
    [TD850_CLEAR_TO_SEND] = {"clear-to-send", OPTION_SWITCH, "off",
                             "transmissions raise RTS, and wait for the modem's CTS"},
};

static const struct model_lamp lamps[TD850_LAMP_COUNT] = {
    [TD850_LAMP_LOCAL] = {"LOCAL", "the operator is editing, and selects are refused"},
    [TD850_LAMP_RCV] = {"RCV", "ready for a message"},
    [TD850_LAMP_XMT] = {"XMT", "a message waits for the host, and the keyboard is locked"},
    [TD850_LAMP_FORMS] = {"FORMS", "only unprotected fields can be changed"},
    [TD850_LAMP_CTRL] = {"CTRL", "the next key is a CTRL function"},
    [TD850_LAMP_ERROR] = {"ERROR", "the last block or transmission failed"},
    [TD850_LAMP_LTAI] = {"LTAI", "activity on a polled or point-to-point line"},
    [TD850_LAMP_ENQ] = {"ENQ", "the host has a message that was refused"},
};

void td850_set_mode(struct td850 *td, enum td850_mode mode)
{
    td->mode = mode;
    td->station.offered = false;
    if (mode == TD850_RCV)
        td->refused = false;
}

static void divide_memory(struct td850 *td)
{
    td850_flush_history(&td->model);
    td->model.rows = td850_option(td, TD850_LINES);
    for (int i = 0; i < td850_option(td, TD850_PAGES); i++)
        td850_page_init(&td->pages[i], td->model.rows);
    td->shown = td->addressed = td->pages;
}

static void reset_link(struct td850 *td)
{
    td->hints = (struct td850_hints){0};
    td850_receive_reset(td);
    td850_station_reset(td);
    td850_set_mode(td, TD850_RCV);
}

static void power_on(struct model *model)
{
    struct td850 *td = (struct td850 *)model;

    td->lower_case = td850_option(td, TD850_LOWER_CASE);
    td->searching = false;
    td->search_character = '?';
    td->keyboard = (struct td850_keyboard){0};
    memset(td->tabs, 0, sizeof td->tabs);
    memset(td->status, ' ', sizeof td->status);
    divide_memory(td);
    reset_link(td);
}

static void option_changed(struct model *model, size_t option)
{
    struct td850 *td = (struct td850 *)model;

    if (option == TD850_LINK)
        reset_link(td);
    else if (option == TD850_ADDRESS)
        td->hints = (struct td850_hints){0};
    else if (option == TD850_LINES || option == TD850_PAGES)
        divide_memory(td);
    else if (option == TD850_CLEAR_TO_SEND)
        td850_modem_release(td);
    else if (option == TD850_LOWER_CASE)
        td->lower_case = td850_option(td, TD850_LOWER_CASE);
}

static void receive(struct model *model, const uint8_t *bytes, size_t length)
{
    struct td850 *td = (struct td850 *)model;

    if (td850_is_framed(model->options))
        td850_station_receive(td, bytes, length);
    else
        td850_receive_stream(td, bytes, length);
}

static void receive_damaged(struct model *model, uint8_t byte)
{
    struct td850 *td = (struct td850 *)model;

    if (td850_is_framed(model->options)) {
        td850_station_damaged(td, byte & 0x7f);
    } else {
        td850_receive_stream(td, &byte, 1);
        td->hints.fault = "bad parity";
    }
}

static void describe_host(const struct model *model, struct model_host *host)
{
    /* Tell less to repaint instead of scrolling. The $ ends any string option already in LESS. */
    static const char *const environment[] = {"LESS+=$-c -y0", NULL};
    bool block_mode = model->options[TD850_LINK] != LINK_CHARACTER;

    *host = (struct model_host){
        .term = "td850",
        .erase = ASCII_BS,
        /* ETX, EOT and NAK frame a block, and SUB and FS may be in it. */
        .reserved = block_mode ? "\003\004\025\032\034" : NULL,
        .expand_tabs = model->options[TD850_VARIABLE_TABS],
        .raw_output = td850_is_framed(model->options), /* output processing would break the BCC */
        .binary_addresses = td850_is_framed(model->options), /* and the BCC can be any byte */
        .rts_off = ((const struct td850 *)model)->modem.rts_off,
        .block_mode = block_mode,
        .enter_key = "XMT",
        .environment = environment,
    };
}

const struct model_type td850_type = {
    .name = "td850",
    .title = "Burroughs TD850",
    .rows = TD850_ROWS,
    .cols = TD850_COLS,
    .phosphor = 0xd8dce0,
    .has_aux = true,
    .options = options,
    .option_count = COUNT(options),
    .keys = td850_keys,
    .key_count = COUNT(td850_keys),
    .lamps = lamps,
    .lamp_count = COUNT(lamps),
    .pty_options = "link=character cr=same-row",
    .bridge_options = "show-rs=off line-transmit=on",
    .driver = &td850_driver,
    .scenes = td850_scenes,
    .scene_count = COUNT(td850_scenes),
    .size = sizeof(struct td850),
    .power_on = power_on,
    .receive = receive,
    .type_character = td850_type_character,
    .press = td850_press,
    .draw = td850_draw,
    .describe_host = describe_host,
    .option_changed = option_changed,
    .flush_history = td850_flush_history,
    .timeout = td850_timeout,
    .receive_damaged = receive_damaged,
    .advise = td850_advise,
    .explain_sent = td850_explain_sent,
};
