/* The state of a Cromemco 3100, 3101 or 3102, and what the files of this folder share. */
#ifndef MODELS_CROMEMCO_CROMEMCO_H
#define MODELS_CROMEMCO_CROMEMCO_H

#include "models/demo.h"
#include "models/grid.h"

enum { ROWS = 24, COLS = GRID_COLS, PAGE = ROWS * COLS };

/* The bits of a cell. The 3100 and 3101 have only BITS_CODE, BIT_PROTECT and BIT_BLINK. */
enum {
    BITS_CODE = 0x7f, /* NUL where nothing was written */
    BIT_PROTECT = 1 << 7,
    BIT_BLINK = 1 << 8,
    BIT_GRAPHIC = 1 << 9,
    /* A marker sets the attributes from its cell to the next marker. */
    MARKER_SET = 1 << 10,
    MARKER_DIM = 1 << 11,
    MARKER_BLINK = 1 << 12,
    MARKER_REVERSE = 1 << 13,
    MARKER_UNDERLINE = 1 << 14,
    MARKER_INVISIBLE = 1 << 15,
    BITS_MARKER = 0xfc00
};

/* The codes that draw lines in the 3102's graphics mode. */
enum { GRAPHIC_FIRST = 0x40, GRAPHIC_LAST = 0x6b };

/* The 3102's reply to ENQ. */
#define IDENTITY_3102 "\002\0023102\r"

/* The 3102's reply to ESC O is STX STX, the start of the status line, and hh:mm:ss. */
enum { STATUS_TEXT_AT = 2, STATUS_CLOCK_AT = 29, STATUS_REPORT_LENGTH = STATUS_CLOCK_AT + 8 };

enum cromemco_option {
    OPT_MODE,
    OPT_HALF_INTENSITY,
    OPT_CTS,
    OPT_EDIT_KEYS,
    OPT_ARROWS,
    OPT_SHARED,
    OPT_FRAMING = OPT_SHARED,   /* 3100 and 3101 */
    OPT_HANDSHAKE = OPT_SHARED, /* 3102, as are the rest */
    OPT_FUNCTION_KEYS,
    OPT_BLOCK_SEND,
    OPT_LIMIT
};

enum cromemco_mode { MODE_FULL, MODE_HALF, MODE_BLOCK, MODE_LOCAL };
enum cromemco_half_intensity { HALF_ALWAYS, HALF_IN_FORMAT };
enum cromemco_arrows {
    ARROWS_LOCAL,
    ARROWS_CROMIX,
    ARROWS_EMACS,
    ARROWS_ESCAPE,
    ARROWS_NATIVE,
    ARROWS_WORDSTAR,
    ARROWS_CROMIX_PLUS
};
enum cromemco_framing { FRAMING_BEEHIVE, FRAMING_CROMEMCO };

enum cromemco_lamp {
    LAMP_FORMAT,
    LAMP_LOCK,
    LAMP_INSERT,
    LAMP_AUX,
    LAMP_AUX_ONLINE,
    LAMP_GRAPHICS, /* 3102, as are the rest */
    LAMP_MEMORY_LOCK,
    LAMP_ALARM
};

/*
 * A key's code is the ASCII code that it types, or one of these. The first four are combined with
 * the letter of the escape sequence or function code that the key stands for.
 */
enum cromemco_key {
    KEY_CURSOR = 1 << 8,
    KEY_EDIT = 2 << 8,
    KEY_SEND = 3 << 8,
    KEY_FUNCTION = 4 << 8,
    KEY_INSERT = 5 << 8,
    KEY_AUX = 6 << 8,
    KEY_AUX_ONLINE = 7 << 8,
    KEY_BREAK = 8 << 8,
    KEY_RESET = 9 << 8
};

enum cromemco_insertion { INSERT_OFF, INSERT_IN_ROW, INSERT_IN_PAGE };
enum cromemco_expecting { EXPECT_ANY, EXPECT_LETTER, EXPECT_ARGUMENT, EXPECT_TEXT };

enum { ARGUMENTS_MAX = 6, QUEUE_SIZE = 4096 };

struct cromemco;

struct cromemco_command {
    void (*run)(struct cromemco *term);
    const char *meaning;
    /*
     * The number of bytes after the letter. If it is not 0, `run` must call MODEL_EXPLAIN itself.
     */
    size_t arguments;
};

struct cromemco_queue {
    uint8_t bytes[QUEUE_SIZE];
    size_t first, count;
};

/* Counts the host's requests in the minute that began at `since`. */
struct cromemco_quota {
    int64_t since;
    int used;
};

struct cromemco {
    struct model model;
    bool is_3102;
    /* the options, with any changes that the host of a 3102 has made */
    int32_t settings[OPT_LIMIT];

    struct grid grid;
    int row, col;
    uint16_t pen; /* the write-protect and write-blink latches */
    bool format, locked, aux, aux_online;
    enum cromemco_insertion insertion;

    enum cromemco_expecting expecting;
    const struct cromemco_command *command;
    uint8_t arguments[ARGUMENTS_MAX];
    size_t argument_count;
    bool saw_3102_code;

    bool rts_off;
    struct cromemco_queue held; /* bytes to send once CTS is on */
    struct cromemco_quota key_requests, block_requests;

    /* The rest belongs to the 3102. */
    bool graphics, cursor_hidden, alarm;
    bool has_markers;
    int hidden_rows; /* how many rows at the top were under an invisible marker that has left */
    uint32_t locked_rows, memory_locked_rows; /* a bit for each row that does not scroll */
    int text_at, text_length;                 /* the start and length of text that GS will end */
    bool text_is_message;
    uint8_t message[COLS];
    bool message_shown;
    int64_t clock_offset;
    struct cromemco_queue paced; /* bytes to send one at a time, each after the host's STX */
    int64_t handshake_deadline;  /* when to stop waiting for STX, or NEVER */
};

/* Returns the cursor's position, which counts cells in reading order from 0 to PAGE - 1. */
static inline int cromemco_position(const struct cromemco *term)
{
    return term->row * COLS + term->col;
}

static inline uint16_t *cromemco_cursor_cell(struct cromemco *term)
{
    return &grid_row(&term->grid, term->row)[term->col];
}

/* Returns whether `cell` is guarded, which means that it is protected and format mode is on. */
static inline bool cromemco_guards(const struct cromemco *term, uint16_t cell)
{
    return term->format && (cell & BIT_PROTECT);
}

/* cromemco.c */
void cromemco_power_on(struct model *model);

/* screen.c. These functions leave the cursor on an unguarded cell, if the page has one. */
void cromemco_skip_guarded(struct cromemco *term);
void cromemco_move(struct cromemco *term, int position);
void cromemco_up(struct cromemco *term);
void cromemco_down(struct cromemco *term);
void cromemco_left(struct cromemco *term);
void cromemco_right(struct cromemco *term);
void cromemco_next_field(struct cromemco *term);
/* Prints one or more of `bytes`, of which the first must be printable. Returns the number used. */
size_t cromemco_print(struct cromemco *term, const uint8_t *bytes, size_t length);
void cromemco_erase_row(struct cromemco *term);
void cromemco_erase_page(struct cromemco *term);
/* Deletes the character at the cursor. The cells before `end` or a guarded cell move left. */
void cromemco_delete(struct cromemco *term, int end);
/* Scrolls the rows from `top` to the bottom up or down by one. Locked rows do not move. */
void cromemco_scroll(struct cromemco *term, int top, bool upward);

/* receive.c */
void cromemco_receive(struct model *model, const uint8_t *bytes, size_t length);
/* Acts on one byte as if the host had sent it, even in local mode. Local echo uses this. */
void cromemco_receive_byte(struct cromemco *term, uint8_t byte);
/* Runs the command ESC `letter`, which must be one that takes no arguments. */
void cromemco_run_escape(struct cromemco *term, uint8_t letter);
/* Returns the position that the command's first two arguments give, or -1 if it is off screen. */
int cromemco_addressed(const struct cromemco *term);
/* Moves the cursor to cromemco_addressed(), unless that is off the screen. */
void cromemco_address(struct cromemco *term);

/* receive3102.c */
extern const struct cromemco_command cromemco_3102_commands[128];
void cromemco_3102_tab(struct cromemco *term);
/* Takes one byte of the text that follows ESC ; or ESC ^ and that GS ends. */
void cromemco_3102_text(struct cromemco *term, uint8_t byte);
void cromemco_3102_identify(struct cromemco *term);

/* send.c */
/* Brings RTS up to date. Except in full duplex, it is on only while there is something to send. */
void cromemco_update_rts(struct cromemco *term);
/* Sends `bytes` to the host, or queues them until CTS is on. Does nothing in local mode. */
void cromemco_send(struct cromemco *term, const uint8_t *bytes, size_t length);
/* Sends `bytes`. With the 3102's handshake on, the host must answer each byte with STX. */
void cromemco_reply(struct cromemco *term, const void *bytes, size_t length);
/* Handles the STX of the handshake, by sending the next byte of the reply. */
void cromemco_acknowledge(struct cromemco *term);
void cromemco_timeout(struct model *model);
void cromemco_send_function(struct cromemco *term, uint8_t code);
/*
 * Sends the page (`letter` is I), the row (i), or the page to the auxiliary port (0). Returns false
 * if block sending is switched off.
 */
bool cromemco_send_block(struct cromemco *term, uint8_t letter);
/* These send a function key or a block that the host asked for, within a quota per minute. */
void cromemco_request_function(struct cromemco *term, uint8_t code);
void cromemco_request_block(struct cromemco *term, uint8_t letter);
size_t cromemco_explain_sent(const struct model *model, const uint8_t *bytes, size_t length,
                             char *meaning, size_t size);

/* keyboard.c. Each model has the first KEYS_ entries of cromemco_keys. */
enum { KEYS_3100 = 17, KEYS_3101 = KEYS_3100 + 21, KEYS_3102 = KEYS_3101 + 8 };
extern const struct model_key cromemco_keys[];
void cromemco_type_character(struct model *model, uint32_t codepoint);
void cromemco_press(struct model *model, const struct model_key *key);

/* history.c */
/* Passes the row that is about to scroll off. */
void cromemco_history_scroll(struct cromemco *term);
void cromemco_flush_history(struct model *model);

/* draw.c */
/*
 * Draws `row` into blank `cells`. It takes the attributes that earlier rows leave in force, and
 * returns those that are in force for the next row.
 */
uint16_t cromemco_draw_row(const struct cromemco *term, int row, uint16_t running,
                           struct cell *cells);
void cromemco_draw(const struct model *model, struct frame *frame);

/* advice.c */
bool cromemco_advise(const struct model *model, char *advice, size_t size);

/* demo.c */
enum { SCENES_3100 = 1, SCENES_3101 = 3, SCENES_3102 = 2 };
extern const struct demo_scene cromemco_3100_scenes[SCENES_3100];
extern const struct demo_scene cromemco_3101_scenes[SCENES_3101];
extern const struct demo_scene cromemco_3102_scenes[SCENES_3102];

#endif
