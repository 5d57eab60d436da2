/*
 * The Cromemco 3100 and 3101, after their service manual (023-0077) and its microprogram listing,
 * and the 3102, after Cromemco's own software. Departures from the hardware:
 * - An address off the screen is dropped, where the 3101 would lose its cursor.
 * - On a page with no unguarded cell the search for one ends, and text is discarded.
 * - A block goes out at once, with no pause around it, so no host byte is lost meanwhile.
 * - The host can request only a limited number of sends a minute, which ends an echo loop.
 * - The options `arrows` and `edit-keys` are ours, as are the lamps.
 */
#include <string.h>

#include "models/cromemco/cromemco.h"
#include "models/registry.h"

#define ARROW_CHOICES "local|cromix|emacs|escape|native|wordstar|cromix-plus"

#define SHARED_OPTIONS                                                                             \
    [OPT_MODE] = {"mode", OPTION_CHOICE, "full",                                                   \
                  "full or half duplex, block mode (typing waits for SEND), or off line",          \
                  "full|half|block|local"},                                                        \
    [OPT_HALF_INTENSITY] = {"half-intensity", OPTION_CHOICE, "always",                             \
                            "protected text is dim always, or in format mode only",                \
                            "always|format"},                                                      \
    [OPT_CTS] = {"cts", OPTION_SWITCH, "on", "use a serial line's RTS, and wait for its CTS"},     \
    [OPT_EDIT_KEYS] = {"edit-keys", OPTION_SWITCH, "on",                                           \
                       "in full duplex, the editing keys change the screen and send nothing"}

static const struct model_option options_3101[] = {
    SHARED_OPTIONS,
    [OPT_ARROWS] = {"arrows", OPTION_CHOICE, "local",
                    "the arrows move the cursor, or send the codes that an editor wants",
                    ARROW_CHOICES},
    [OPT_FRAMING] = {"framing", OPTION_CHOICE, "beehive",
                     "a function key is STX ESC code ETX, or STX STX code CR as CDOS wants",
                     "beehive|cromemco"},
};

static const struct model_option options_3102[] = {
    SHARED_OPTIONS,
    [OPT_ARROWS] = {"arrows", OPTION_CHOICE, "native",
                    "the arrows send ^K ^J ^L ^H (native), or the codes that an editor wants",
                    ARROW_CHOICES},
    [OPT_HANDSHAKE] = {"handshake", OPTION_SWITCH, "on",
                       "each byte of a reply or function key waits for the host's STX"},
    [OPT_FUNCTION_KEYS] = {"function-keys", OPTION_SWITCH, "off",
                           "the function keys work before the host has enabled them"},
    [OPT_BLOCK_SEND] = {"block-send", OPTION_SWITCH, "on", "pages and lines can be sent"},
};

static const struct model_lamp lamps[] = {
    [LAMP_FORMAT] = {"FORMAT", "protected text is guarded"},
    [LAMP_LOCK] = {"LOCK", "the host has locked the keyboard"},
    [LAMP_INSERT] = {"INSERT", "characters push the text after them along"},
    [LAMP_AUX] = {"AUX", "what is typed is copied to the auxiliary port"},
    [LAMP_AUX_ONLINE] = {"AUX-ONLINE", "what the host sends is copied to the auxiliary port"},
    [LAMP_GRAPHICS] = {"GRAPHICS", "letters draw lines"},
    [LAMP_MEMORY_LOCK] = {"MEMORY-LOCK", "some rows do not scroll"},
    [LAMP_ALARM] = {"ALARM", "the continuous alarm is sounding"},
};

void cromemco_power_on(struct model *model)
{
    struct cromemco *term = (struct cromemco *)model;

    cromemco_flush_history(model);
    /* `rts_off` is kept, so that cromemco_update_rts() can tell whether RTS changes. */
    *term = (struct cromemco){.model = *model,
                              .is_3102 = model->type == &cromemco3102_type,
                              .rts_off = term->rts_off,
                              .handshake_deadline = NEVER};
    memcpy(term->settings, model->options, sizeof term->settings);
    grid_init(&term->grid, ROWS, 0);
    term->clock_offset = -model->now;
    model->deadline = NEVER;
    cromemco_update_rts(term);
}

static void cromemco_option_changed(struct model *model, size_t option)
{
    struct cromemco *term = (struct cromemco *)model;

    term->settings[option] = model->options[option];
    cromemco_update_rts(term);
}

static void cromemco_describe_host(const struct model *model, struct model_host *host)
{
    /*
     * The -d stops less from warning that the terminal cannot scroll back. The $ ends any option
     * with a string value that LESS already holds.
     */
    static const char *const environment_3101[] = {"LESS+=$-d", NULL};
    const struct cromemco *term = (const struct cromemco *)model;
    bool for_cdos = model->type == &cromemco3101_type && term->settings[OPT_FRAMING];

    host->term = for_cdos ? "cromemco3101-cdos" : model->type->name;
    /* On the 3102, BS is the left arrow. */
    host->erase = term->is_3102 ? ASCII_DEL : ASCII_BS;
    host->expand_tabs = !term->is_3102;
    host->environment = term->is_3102 ? NULL : environment_3101;
    host->flow_control = term->settings[OPT_ARROWS] != ARROWS_WORDSTAR; /* its LEFT sends XOFF */
    host->scrolls = true;
    host->rts_off = term->rts_off;
    host->block_mode = term->settings[OPT_MODE] == MODE_BLOCK && model->type != &cromemco3100_type;
    host->enter_key = host->block_mode ? "SEND" : NULL;
    host->reserved = host->block_mode ? "\003" : NULL; /* ETX ends each block */
}

#define SHARED_MEMBERS                                                                             \
    .rows = ROWS, .cols = COLS, .has_aux = true, .keys = cromemco_keys, .lamps = lamps,            \
    .size = sizeof(struct cromemco), .power_on = cromemco_power_on, .receive = cromemco_receive,   \
    .type_character = cromemco_type_character, .press = cromemco_press, .draw = cromemco_draw,     \
    .describe_host = cromemco_describe_host, .option_changed = cromemco_option_changed,            \
    .timeout = cromemco_timeout, .flush_history = cromemco_flush_history,                          \
    .advise = cromemco_advise, .explain_sent = cromemco_explain_sent

/* Keys that change only the screen would make it differ from what a Unix program has drawn. */
static const char shell_options_3101[] = "arrows=emacs edit-keys=off";
static const char bridge_options_3101[] = "arrows=escape";

const struct model_type cromemco3100_type = {
    SHARED_MEMBERS,
    .name = "cromemco3100",
    .title = "Cromemco 3100",
    .phosphor = 0xdfe8ff,
    .options = options_3101,
    .option_count = COUNT(options_3101),
    .key_count = KEYS_3100,
    .lamp_count = LAMP_GRAPHICS,
    .shell_options = shell_options_3101,
    .bridge_options = bridge_options_3101,
    .scenes = cromemco_3100_scenes,
    .scene_count = SCENES_3100,
};

const struct model_type cromemco3101_type = {
    SHARED_MEMBERS,
    .name = "cromemco3101",
    .title = "Cromemco 3101",
    .phosphor = 0xdfe8ff,
    .options = options_3101,
    .option_count = COUNT(options_3101),
    .key_count = KEYS_3101,
    .lamp_count = LAMP_GRAPHICS,
    .shell_options = shell_options_3101,
    .bridge_options = bridge_options_3101,
    .scenes = cromemco_3101_scenes,
    .scene_count = SCENES_3101,
};

const struct model_type cromemco3102_type = {
    SHARED_MEMBERS,
    .name = "cromemco3102",
    .title = "Cromemco 3102",
    .phosphor = PHOSPHOR_GREEN,
    .options = options_3102,
    .option_count = COUNT(options_3102),
    .key_count = KEYS_3102,
    .lamp_count = COUNT(lamps),
    .pty_options = "handshake=off function-keys=on",
    .shell_options = "edit-keys=off",
    .scenes = cromemco_3102_scenes,
    .scene_count = SCENES_3102,
};
