/* The state of a Burroughs TD850, and the functions that the files of its model share. */
#ifndef TD850_TD850_H
#define TD850_TD850_H

#include "models/demo.h"
#include "models/ring_history.h"
#include "models/td850/block.h"
#include "models/td850/screen.h"

enum { TD850_MAX_PAGES = 12, TD850_KEY_COUNT = 28, TD850_SCENE_COUNT = 4 };

/* An option with two choices is named after its second choice, so that it reads as a boolean. */
enum td850_option {
    TD850_LINK,
    TD850_ADDRESS,
    TD850_GROUP_ADDRESS,
    TD850_GROUP_SELECT,
    TD850_NUMBERS,
    TD850_BARE_ENDS_IN_CR,
    TD850_HOLD,
    TD850_SOH_EXITS_FORMS,
    TD850_SOH_CLEARS,
    TD850_LINES,
    TD850_PAGES,
    TD850_CR_SAME_ROW,
    TD850_LF_NEW_LINE,
    TD850_DC1_ERASES,
    TD850_DC2_MOVES,
    TD850_STORE_CR,
    TD850_STORE_HT,
    TD850_STORE_ETX,
    TD850_STORE_RET,
    TD850_VARIABLE_TABS,
    TD850_VERTICAL_TABS,
    TD850_FF_CLEARS_TABS,
    TD850_CLEAR_KEY_ALL,
    TD850_FORMS_TO_CURSOR,
    TD850_LINE_TRANSMIT,
    TD850_LOWER_CASE,
    TD850_SHOW_RS,
    TD850_CLEAR_TO_SEND,
    TD850_OPTION_COUNT
};

enum td850_lamp {
    TD850_LAMP_LOCAL,
    TD850_LAMP_RCV,
    TD850_LAMP_XMT,
    TD850_LAMP_FORMS,
    TD850_LAMP_CTRL,
    TD850_LAMP_ERROR,
    TD850_LAMP_LTAI,
    TD850_LAMP_ENQ,
    TD850_LAMP_COUNT
};

enum td850_link { LINK_POLLED, LINK_POINT_TO_POINT, LINK_BARE, LINK_CHARACTER };
enum td850_mode { TD850_LOCAL, TD850_RCV, TD850_XMT };

/* The state of the parser of a message's text. */
struct td850_parser {
    enum {
        PARSE_TEXT,
        PARSE_ESCAPE,
        PARSE_REGISTER, /* after ESC R */
        PARSE_ARGUMENTS,
        PARSE_STATUS,
        PARSE_MEMORY,
        PARSE_DISCARD
    } state;
    const struct td850_code *code;
    uint8_t arguments[6];
    int count;     /* of arguments, or of characters on the status line */
    int remaining; /* bytes of status text or of memory */
    bool in_message;
    bool stay_in_receive, transmit; /* what to do when the message ends */
};

struct td850_keyboard {
    bool control; /* CTRL was pressed, and `typed` has followed */
    uint8_t typed[3];
    int count;
    enum { INSERT_OFF, INSERT_IN_ROW, INSERT_IN_PAGE } insert;
    const char *refusal; /* why the last key was refused, or NULL */
};

/* The terminal as a station on a polled or point-to-point line. */
struct td850_station {
    enum {
        STATION_IDLE,
        STATION_ADDRESS,       /* polled: after EOT */
        STATION_FUNCTION,      /* polled: a poll or select lacks only its ENQ */
        STATION_NOT_ADDRESSED, /* polled: the host addresses another station */
        STATION_SELECTED,      /* the host may send us blocks */
        STATION_BIDDING,       /* point to point: we sent ENQ and await a reply */
        STATION_SENDING        /* we sent a block and await a reply */
    } state;
    int32_t address;
    int count; /* address characters received */
    int nuls;  /* NULs received since EOT, up to 2 */
    uint8_t function;
    bool named;      /* a sequential select has included us */
    bool answers;    /* we must acknowledge the blocks that follow */
    bool contention; /* the host has stopped polling until a station asks */
    bool offered;    /* the block that we sent holds the current `pending` message */
    bool queried;    /* we have asked for the reply to that block again */
    uint8_t last_reply;
    unsigned acknowledged;  /* how many of our blocks the host has acknowledged */
    int32_t last_number;    /* the transmission number of the host's last block */
    int64_t reply_deadline; /* when we give up waiting, or NEVER */
    int64_t active_until;   /* when the LTAI lamp goes out */
    struct td850_block block;
};

/* The state of RTS, and the bytes that wait for CTS. */
struct td850_modem {
    bool rts_off;
    size_t held_length;
    uint8_t held[BLOCK_MAX_SIZE];
};

/* Signs in the input that the options do not match the host. td850_advise reports them. */
struct td850_hints {
    bool addressed;        /* the host has addressed us in the selected procedure */
    bool unframed;         /* text was ignored since the host last addressed us */
    bool bids;             /* an unexpected ENQ arrived */
    int32_t other_address; /* the last address that was not ours, or BLOCK_NO_ADDRESS */
    int32_t polled_as;     /* the last address polled while the link was not polled */
    const char *fault;     /* why the last block or transmission failed; lights ERROR */
    int watching;          /* bytes left of a possible poll on a link that is not polled */
    uint32_t watched;      /* the last four bytes sampled, the newest in the low byte */
};

struct td850 {
    struct model model;
    enum td850_mode mode;
    struct td850_page *shown;     /* the page that is displayed */
    struct td850_page *addressed; /* the page that the host writes to */
    bool lower_case;
    bool searching;
    uint8_t search_character;
    bool refused; /* a select was refused, which lights ENQ */
    bool tabs[TD850_COLS];
    uint8_t status[TD850_COLS];
    uint8_t pending[TD850_CELLS]; /* the message that waits in XMT */
    size_t pending_length;
    struct td850_parser parser;
    struct td850_keyboard keyboard;
    struct td850_station station;
    struct td850_modem modem;
    struct td850_hints hints;
    struct ring_history history;
    struct td850_page pages[TD850_MAX_PAGES];
};

static inline int32_t td850_option(const struct td850 *td, enum td850_option option)
{
    return td->model.options[option];
}

/* Returns whether the selected link carries messages in blocks. */
static inline bool td850_is_framed(const int32_t *options)
{
    return options[TD850_LINK] == LINK_POLLED || options[TD850_LINK] == LINK_POINT_TO_POINT;
}

/* Returns `code`, converted to upper case if lower case is disabled. */
static inline uint8_t td850_fold_case(const struct td850 *td, uint8_t code)
{
    return !td->lower_case && code >= 'a' && code <= 'z' ? (uint8_t)(code - 'a' + 'A') : code;
}

/* td850.c */

void td850_set_mode(struct td850 *td, enum td850_mode mode);

/* commands.c: the control codes and escape sequences of a message. */

struct td850_code {
    const char *meaning;
    void (*edit)(struct td850_page *page);
    void (*run)(struct td850 *td, struct td850_page *page);
    /* For a code with arguments: acts on them, and explains the code to the decoder. */
    void (*take)(struct td850 *td, const uint8_t *arguments);
    int arguments;
    enum code_kind kind; /* CODE_COMMAND if left out */
    /* The entry to use instead of this one while `option` is set. */
    const struct td850_code *alternative;
    enum td850_option option;
};

/*
 * Tables indexed by a control code, by the character after ESC, and by the character after ESC R.
 * `meaning` is NULL where the terminal has no such code.
 */
extern const struct td850_code td850_controls[0x20], td850_escapes[0x80], td850_registers[0x80];

static inline void td850_commands_obey(struct td850 *td, struct td850_page *page,
                                       const struct td850_code *code)
{
    if (code->edit)
        code->edit(page);
    else if (code->run)
        code->run(td, page);
}

void td850_commands_erase_rest(struct td850 *td, struct td850_page *page);
void td850_commands_tab(struct td850 *td, struct td850_page *page);
void td850_commands_back_tab(struct td850 *td, struct td850_page *page);
/* Performs a carriage return. If `store` is true, a CR is first stored in the current cell. */
void td850_commands_return(struct td850 *td, struct td850_page *page, bool store);

/* receive.c: the text of a message from the host. */

/* Receives bytes that are not framed in blocks. Each ETX ends a message. */
void td850_receive_stream(struct td850 *td, const uint8_t *bytes, size_t length);
/* Receives the text of a verified block. The caller must then call td850_receive_end. */
void td850_receive_block(struct td850 *td, const uint8_t *text, size_t length);
void td850_receive_end(struct td850 *td);
/* Resets the parser, abandoning any unfinished message. */
void td850_receive_reset(struct td850 *td);

/* keyboard.c */

extern const struct model_key td850_keys[TD850_KEY_COUNT];
void td850_type_character(struct model *model, uint32_t codepoint);
void td850_press(struct model *model, const struct model_key *key);

/* send.c: transmits a page to the host or to the printer. */

void td850_send_page(struct td850 *td, struct td850_page *page);
void td850_send_text(struct td850 *td, const uint8_t *text, size_t length);
void td850_send_print(struct td850 *td, struct td850_page *page);
void td850_send_print_unprotected(struct td850 *td, struct td850_page *page);
size_t td850_explain_sent(const struct model *model, const uint8_t *bytes, size_t length,
                          char *meaning, size_t size);

/* station.c: the polled and point-to-point procedures. */

void td850_station_reset(struct td850 *td);
void td850_station_receive(struct td850 *td, const uint8_t *bytes, size_t length);
void td850_station_damaged(struct td850 *td, uint8_t code);
/* Called when a message is ready in `pending`. Asks to send it if the procedure allows that. */
void td850_station_offer(struct td850 *td);
void td850_timeout(struct model *model);

/* modem.c: RTS and CTS on the polled and point-to-point links. */

/* Sends `bytes` now, or holds them until td850_modem_release finds that CTS has come. */
void td850_modem_send(struct td850 *td, const uint8_t *bytes, size_t length);
/* Brings RTS up to date, and sends what is held if the modem allows it. */
void td850_modem_release(struct td850 *td);
/* Forgets what is held, because the exchange that it belongs to is over. */
void td850_modem_discard(struct td850 *td);

/* advice.c: tells the user why the terminal is waiting or ignoring input. */

/*
 * Detects polls on a link that is not polled. The caller must pass every EOT and ENQ, and every
 * byte while `hints.watching` is not 0.
 */
void td850_advice_sample(struct td850 *td, uint8_t code);
void td850_advice_set_notice(const struct td850 *td, struct frame *frame);
bool td850_advise(const struct model *model, char *advice, size_t size);

/* history.c. Each of the first three does nothing unless `page` is the displayed page. */

void td850_history_wrap(struct td850 *td, const struct td850_page *page);
void td850_history_roll(struct td850 *td, const struct td850_page *page);
void td850_history_clear(struct td850 *td, const struct td850_page *page);
void td850_flush_history(struct model *model);

/* draw.c, driver.c and demo.c */

/* Draws a row of the displayed page into blank `cells`. `roles` is NULL outside forms. */
void td850_draw_row(const struct td850 *td, const uint16_t *codes, const uint8_t *roles,
                    struct cell *cells);
void td850_draw(const struct model *model, struct frame *frame);
extern const struct driver_type td850_driver;
extern const struct demo_scene td850_scenes[TD850_SCENE_COUNT];

#endif
