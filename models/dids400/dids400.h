/* What the parts of the DIDS-400 share. */
#ifndef DIDS400_DIDS400_H
#define DIDS400_DIDS400_H

#include "models/demo.h"
#include "models/grid.h"

enum {
    DIDS_ROWS = 13,
    DIDS_CELLS = DIDS_ROWS * GRID_COLS,
    DIDS_IDLE = ASCII_DEL, /* what an unused cell holds */
    DIDS_READ_BIT = 0x40,  /* in an address: the message is a poll */
    DIDS_ADDRESS_MASK = 0x3f
};

enum dids_option {
    DIDS_MODE,
    DIDS_ADDRESS,
    DIDS_BROADCAST,
    DIDS_END_TO,
    DIDS_ONE_STEP,
    DIDS_FRAME_RESET,
    DIDS_EOT,
    DIDS_ADVANCE_AFTER_RECEIVE,
    DIDS_ENQ,
    DIDS_CURSOR,
    DIDS_CLEAR_TO_SEND,
    DIDS_PARITY,
    DIDS_OPTION_COUNT
};
enum { DIDS_MODE_ENQUIRY, DIDS_MODE_POLLING };
enum { DIDS_END_TO_HOME, DIDS_END_TO_ROW_START };
enum { DIDS_CURSOR_BLINKING, DIDS_CURSOR_STEADY };
enum { DIDS_PARITY_NONE, DIDS_PARITY_EVEN };

/* The keys that have a host code go by it; the others follow. */
enum dids_key {
    DIDS_KEY_INSERT = ' ',
    DIDS_KEY_DELETE,
    DIDS_KEY_INSERT_ROW,
    DIDS_KEY_DELETE_ROW,
    DIDS_KEY_END,
    DIDS_KEY_XMIT,
    DIDS_KEY_BREAK,
    DIDS_KEY_CONTROL
};

enum dids_receiver {
    DIDS_HUNT,
    DIDS_HEADER,
    DIDS_TEXT,
    DIDS_FOREIGN /* hunting too, but within another terminal's message */
};

/* What is held back until the modem gives clear-to-send. */
enum dids_reply { DIDS_REPLY_NONE, DIDS_REPLY_NO_BUSINESS, DIDS_REPLY_MESSAGE };

struct dids400 {
    struct model model;
    struct grid page;
    int cursor; /* in reading order */

    enum dids_receiver receiver;
    bool quoted;   /* by the ESC just before */
    bool enquired; /* this message held ENQ */
    bool polled;   /* this message came to the read address */
    bool pending;  /* XMIT was pressed, and no poll has come yet */
    enum dids_reply reply;
    bool wait, error; /* the lamps */
    bool control;     /* CONTROL is down */

    /* Only for telling the operator why nothing happens. */
    bool lacks_end;      /* the last key was XMIT, with no ETX stored */
    bool addressed;      /* a message for this terminal has come */
    bool unframed;       /* since then, text came outside any message */
    int foreign_address; /* of the last message for another terminal, or OPTION_NONE */
};

/* What a control code does, from the host or from its key. */
struct dids_function {
    void (*perform)(struct dids400 *dids);
    const char *meaning;
};

static inline uint8_t dids400_terminator(const int32_t *options)
{
    return options[DIDS_EOT] ? ASCII_EOT : ASCII_ETX;
}

/* A code as it goes on the line. */
static inline uint8_t dids400_line_byte(const int32_t *options, uint8_t code)
{
    if (options[DIDS_PARITY] == DIDS_PARITY_EVEN && __builtin_parity(code))
        return code | 0x80;
    return code;
}

/* page.c. Codes without a function have a NULL `perform`. */
extern const struct dids_function dids400_functions[' '];
void dids400_right(struct dids400 *dids);
void dids400_advance(struct dids400 *dids);
void dids400_erase_line(struct dids400 *dids);
void dids400_store(struct dids400 *dids, uint8_t code);
/* Stores printable bytes, as far as the end of the row; returns how many. */
size_t dids400_store_run(struct dids400 *dids, const uint8_t *bytes, size_t length);
bool dids400_holds_etx(const struct dids400 *dids);

/* receive.c */
void dids400_receive(struct model *model, const uint8_t *bytes, size_t length);
void dids400_receive_damaged(struct model *model, uint8_t byte);

/* transmit.c */
void dids400_reply(struct dids400 *dids, enum dids_reply reply);
void dids400_timeout(struct model *model);
size_t dids400_explain_sent(const struct model *model, const uint8_t *bytes, size_t length,
                            char *meaning, size_t size);

/* keyboard.c */
void dids400_type_character(struct model *model, uint32_t codepoint);
void dids400_press(struct model *model, const struct model_key *key);

/* draw.c */
void dids400_draw(const struct model *model, struct frame *frame);
bool dids400_advise(const struct model *model, char *advice, size_t size);

/* driver.c and demo.c */
enum { DIDS_SCENE_COUNT = 3 };
extern const struct driver_type dids400_driver;
extern const struct demo_scene dids400_scenes[DIDS_SCENE_COUNT];

#endif
