/* The state of a Raytheon DIDS-400, and what the files of this folder share. */
#ifndef MODELS_DIDS400_DIDS400_H
#define MODELS_DIDS400_DIDS400_H

#include "models/demo.h"
#include "models/ring_history.h"

enum {
    DIDS400_ROWS = 13,
    DIDS400_CELLS = DIDS400_ROWS * GRID_COLS,
    DIDS400_IDLE = ASCII_DEL, /* what an unused cell holds */
    DIDS400_READ_BIT = 0x40,  /* in an address: the message is a poll */
    DIDS400_ADDRESS_MASK = 0x3f
};

enum dids400_option {
    DIDS400_MODE,
    DIDS400_ADDRESS,
    DIDS400_BROADCAST,
    DIDS400_END_TO,
    DIDS400_ONE_STEP,
    DIDS400_FRAME_RESET,
    DIDS400_EOT,
    DIDS400_ADVANCE_AFTER_RECEIVE,
    DIDS400_ENQ,
    DIDS400_CURSOR,
    DIDS400_CLEAR_TO_SEND,
    DIDS400_PARITY,
    DIDS400_OPTION_COUNT
};
enum { DIDS400_MODE_ENQUIRY, DIDS400_MODE_POLLING };
enum { DIDS400_END_TO_HOME, DIDS400_END_TO_ROW_START };
enum { DIDS400_CURSOR_BLINKING, DIDS400_CURSOR_STEADY };
enum { DIDS400_PARITY_NONE, DIDS400_PARITY_EVEN };

/* A key that acts like a control code from the host has that code. These are the other keys. */
enum dids400_key {
    DIDS400_KEY_INSERT = ' ',
    DIDS400_KEY_DELETE,
    DIDS400_KEY_INSERT_ROW,
    DIDS400_KEY_DELETE_ROW,
    DIDS400_KEY_END,
    DIDS400_KEY_XMIT,
    DIDS400_KEY_BREAK,
    DIDS400_KEY_CONTROL
};

/* The receiver waits for STX (HUNT), then for the address (HEADER), and then takes the text. */
enum dids400_receiver {
    DIDS400_HUNT,
    DIDS400_HEADER,
    DIDS400_TEXT,
    DIDS400_POLL,   /* after our read address */
    DIDS400_FOREIGN /* waiting for STX, inside a message for another terminal */
};

/* The reply that waits for the modem's clear-to-send. Meanwhile the receiver is disabled. */
enum dids400_reply { DIDS400_REPLY_NONE, DIDS400_REPLY_NO_BUSINESS, DIDS400_REPLY_MESSAGE };

struct dids400 {
    struct model model;
    struct grid page;
    int cursor; /* the position, counting cells in reading order */
    struct ring_history history;

    enum dids400_receiver receiver;
    bool quoted;   /* the previous byte was an ESC, which quotes the next */
    bool enquired; /* this message held ENQ */
    bool pending;  /* XMIT was pressed, and no poll has come yet */
    /* The body of the poll that is being received. */
    uint8_t directive[DIDS400_CELLS];
    size_t directive_length;
    enum dids400_reply reply;
    bool rts_off;
    bool wait, error; /* the lamps */
    bool control;     /* CONTROL is down */

    /* The members below only serve the notices and advice that say why nothing happens. */
    bool lacks_end;      /* the last key was XMIT, with no ETX stored */
    bool addressed;      /* a message for this terminal has come */
    bool unframed;       /* text has come outside any message since the last one for us */
    int foreign_address; /* of the last message for another terminal, or OPTION_NONE */
};

/* The action of a control code, whether it comes from the host or from a key. */
struct dids400_function {
    void (*perform)(struct dids400 *dids);
    const char *meaning;
};

static inline uint8_t dids400_terminator(const int32_t *options)
{
    return options[DIDS400_EOT] ? ASCII_EOT : ASCII_ETX;
}

/* Returns the byte that is sent for `code`, with a parity bit if the options ask for one. */
static inline uint8_t dids400_line_byte(const int32_t *options, uint8_t code)
{
    if (options[DIDS400_PARITY] == DIDS400_PARITY_EVEN && __builtin_parity(code))
        return code | 0x80;
    return code;
}

/*
 * Returns whether all messages so far were for other terminals, which suggests a wrong address.
 * Once one has come for this terminal, the others are just normal traffic on a shared line.
 */
static inline bool dids400_only_foreign_messages(const struct dids400 *dids)
{
    return !dids->addressed && dids->foreign_address != OPTION_NONE;
}

/* screen.c. In dids400_functions, a control code that has no action has a NULL `perform`. */
extern const struct dids400_function dids400_functions[' '];
void dids400_right(struct dids400 *dids);
/* Moves the cursor to the start of the next row. */
void dids400_advance(struct dids400 *dids);
void dids400_erase_line(struct dids400 *dids);
/* Stores `code` at the cursor, and moves the cursor right. */
void dids400_store(struct dids400 *dids, uint8_t code);
/* Stores the leading printable `bytes`, up to the end of the row. Returns the number stored. */
size_t dids400_store_run(struct dids400 *dids, const uint8_t *bytes, size_t length);
/* Returns whether any cell holds ETX, the mark that ends a message. */
bool dids400_holds_etx(const struct dids400 *dids);

/* receive.c */
void dids400_receive(struct model *model, const uint8_t *bytes, size_t length);
void dids400_receive_damaged(struct model *model, uint8_t byte);

/* send.c */
/* Brings request-to-send up to date. If it is wired, it is on only while a reply waits. */
void dids400_update_rts(struct dids400 *dids);
/* Sends `reply` now, or as soon as the modem gives clear-to-send. */
void dids400_reply(struct dids400 *dids, enum dids400_reply reply);
void dids400_timeout(struct model *model);
size_t dids400_explain_sent(const struct model *model, const uint8_t *bytes, size_t length,
                            char *meaning, size_t size);

/* keyboard.c */
void dids400_type_character(struct model *model, uint32_t codepoint);
void dids400_press(struct model *model, const struct model_key *key);

/* history.c */
void dids400_history_wrap(struct dids400 *dids);
void dids400_flush_history(struct model *model);

/* draw.c */
void dids400_draw(const struct model *model, struct frame *frame);

/* advice.c */
bool dids400_advise(const struct model *model, char *advice, size_t size);

/* driver.c and demo.c */
enum { DIDS400_SCENE_COUNT = 3 };
extern const struct driver_type dids400_driver;
extern const struct demo_scene dids400_scenes[DIDS400_SCENE_COUNT];

#endif
