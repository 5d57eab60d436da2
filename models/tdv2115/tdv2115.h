/* The state of a Tandberg TDV 2115, and what the files of this folder share. */
#ifndef MODELS_TDV2115_TDV2115_H
#define MODELS_TDV2115_TDV2115_H

#include "models/demo.h"
#include "models/grid.h"

enum { ROWS = 25, COLS = GRID_COLS };

/* A cell is one byte. An option decides whether the flag means "underlined" or "attribute cell". */
enum { BITS_CODE = 0x7f, BIT_FLAG = 0x80 };

/* The number of keys whose codes are unknown. An option says what each of them sends. */
enum { SPARE_KEYS = 13 };

enum tdv2115_option {
    OPT_ATTRIBUTES,
    OPT_BLANK_FLAGGED,
    OPT_CHARSET,
    OPT_AUTO_WRAP,
    OPT_AUTO_ROLL,
    OPT_DATA_BITS,
    OPT_ECHO,
    OPT_ONLINE,
    OPT_LINE_TRANSMITS,
    OPT_LAMP_RESET,
    OPT_MARGIN_BELL,
    OPT_CURSOR,
    OPT_CURSOR_BLINK,
    OPT_INVERSE,
    OPT_ALL_CAP,
    OPT_CTRL_X,
    OPT_F1, /* then the other spare keys */
    OPT_F2,
    OPT_AUTO_RFS = OPT_F1 + SPARE_KEYS,
    OPT_AUTO_DSR
};

enum tdv2115_attributes { ATTRIBUTES_CELLS, ATTRIBUTES_UNDERLINE };
enum tdv2115_blanking { BLANKING_AUTO, BLANKING_ON, BLANKING_OFF };
enum tdv2115_echo { ECHO_EXTERNAL, ECHO_INTERNAL };
enum tdv2115_lamp_reset { RESET_BY_BOTH, RESET_BY_SYN, RESET_BY_CLEAR };
enum tdv2115_ctrl_x { CTRL_X_PLAIN, CTRL_X_F2 };

enum tdv2115_lamp {
    LAMP_ON_LINE,
    LAMP_WAIT,
    LAMP_CARRIER,
    LAMP_ERROR,
    LAMP_ENQUIRY,
    LAMP_ACK,
    LAMP_NAK,
    LAMP_SHIFT_LOCK
};
/* The lamps that the host can light. */
enum { HOST_LAMPS = 1 << LAMP_ENQUIRY | 1 << LAMP_ACK | 1 << LAMP_NAK };

/* Which byte of a cursor address (DLE, row, column) the receiver expects next. */
enum tdv2115_phase { PHASE_IDLE, PHASE_ROW, PHASE_COLUMN };

struct tdv2115 {
    struct model model;
    struct grid grid;
    int row, col;  /* counters of 5 and 7 bits, which can point off the screen */
    uint16_t flag; /* BIT_FLAG after SO, and 0 after SI */
    enum tdv2115_phase phase;
    int hidden_rows; /* how many rows at the top were under an invisible cell that has left */
    bool video_off;
    bool offline, transmitting; /* the two flip-flops: the opposite of DTR, and RTS */
    uint32_t lamps;             /* a bit for each lamp that stays lit until it is reset */
    /* When the cursor last advanced, for the margin bell. */
    int64_t advanced_at;
    uint64_t shifts, flagged; /* SO codes and flagged characters so far */
};

static inline bool tdv2115_on_screen(const struct tdv2115 *tdv)
{
    return tdv->row < ROWS && tdv->col < COLS;
}

/* Returns whether the path from the host is open. That takes DSR, or the option auto-dsr. */
static inline bool tdv2115_can_receive(const struct tdv2115 *tdv)
{
    return !tdv->offline && (tdv->model.options[OPT_AUTO_DSR] || (tdv->model.modem & MODEM_DSR));
}

/* Returns whether the path to the host is open. That takes CTS, or the option auto-rfs. */
static inline bool tdv2115_can_send(const struct tdv2115 *tdv)
{
    return tdv->transmitting &&
           (tdv->model.options[OPT_AUTO_RFS] || (tdv->model.modem & MODEM_CTS));
}

/* receive.c */
void tdv2115_receive(struct model *model, const uint8_t *bytes, size_t length);
void tdv2115_receive_damaged(struct model *model, uint8_t byte);
/* Acts on `bytes` even when the terminal is off line. Locally echoed keys come here too. */
void tdv2115_receive_bytes(struct tdv2115 *tdv, const uint8_t *bytes, size_t length);

/* charset.c */
/* Returns the Unicode character that `code` shows in the selected national character set. */
uint32_t tdv2115_glyph(const struct tdv2115 *tdv, uint8_t code);
/* Returns the code for `codepoint` in the character set that `options` select, or -1 if none. */
int tdv2115_code(const int32_t *options, uint32_t codepoint);
bool tdv2115_can_type(const int32_t *options, uint32_t codepoint);

/* keyboard.c */
enum { TDV2115_KEYS = 22 + SPARE_KEYS };
extern const struct model_key tdv2115_keys[];
void tdv2115_type_character(struct model *model, uint32_t codepoint);
void tdv2115_press(struct model *model, const struct model_key *key);
/* Sets the two flip-flops, and reports any change of DTR and RTS. Off line, nothing transmits. */
void tdv2115_connect(struct tdv2115 *tdv, bool online, bool transmitting);

/* history.c */
/* Passes the top row, which is about to roll off. */
void tdv2115_history_roll(struct tdv2115 *tdv);
void tdv2115_flush_history(struct model *model);

/* draw.c */
/*
 * Draws `row` into blank `cells`. It takes the rendition that earlier rows leave in force, and
 * returns the one that is in force for the next row.
 */
uint16_t tdv2115_draw_row(const struct tdv2115 *tdv, int row, uint16_t running, struct cell *cells);
void tdv2115_draw(const struct model *model, struct frame *frame);

/* advice.c */
bool tdv2115_advise(const struct model *model, char *advice, size_t size);

/* demo.c */
enum { TDV2115_SCENES = 3 };
extern const struct demo_scene tdv2115_scenes[TDV2115_SCENES];

#endif
