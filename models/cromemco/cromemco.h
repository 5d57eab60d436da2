/* The state of a Cromemco 3100, 3101 or 3102, and what the files of this folder share. */
#ifndef MODELS_CROMEMCO_CROMEMCO_H
#define MODELS_CROMEMCO_CROMEMCO_H

#include "models/demo.h"
#include "models/grid.h"

enum { ROWS = 24, COLS = GRID_COLS, PAGE = ROWS * COLS };

/* A cell. The 3100 and 3101 have only the first three. */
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

enum { GRAPHIC_FIRST = 0x40, GRAPHIC_LAST = 0x6b };

#define IDENTITY_3102 "\002\0023102\r"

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
enum cromemco_arrows { ARROWS_LOCAL, ARROWS_CROMIX, ARROWS_EMACS, ARROWS_ESCAPE, ARROWS_NATIVE };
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

/* A key's code is the ASCII code that it types, or one of these added to a command's letter. */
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
    size_t arguments; /* bytes after the letter; a command that has some explains itself */
};

struct cromemco_queue {
    uint8_t bytes[QUEUE_SIZE];
    size_t first, count;
};

/* How often the host has asked for something in the current minute. */
struct cromemco_quota {
    int64_t since;
    int used;
};

struct cromemco {
    struct model model;
    bool is_3102;
    int32_t settings[OPT_LIMIT]; /* the switches, as the host of a 3102 may have changed them */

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

    struct cromemco_queue held; /* for want of CTS */
    struct cromemco_quota key_requests, block_requests;

    /* The rest belongs to the 3102. */
    bool graphics, cursor_hidden, alarm;
    bool has_markers;
    uint32_t locked_rows, memory_locked_rows; /* a bit for each row that does not scroll */
    int text_at, text_length;                 /* where text up to GS goes, and how much came */
    bool text_is_message;
    uint8_t message[COLS];
    bool message_shown;
    int64_t clock_offset;
    struct cromemco_queue paced; /* waiting for the host's STX */
    int64_t handshake_deadline;  /* or NEVER if no STX is awaited */
};

static inline int cromemco_position(const struct cromemco *term)
{
    return term->row * COLS + term->col;
}

static inline uint16_t *cromemco_cursor_cell(struct cromemco *term)
{
    return &grid_row(&term->grid, term->row)[term->col];
}

static inline bool cromemco_guards(const struct cromemco *term, uint16_t cell)
{
    return term->format && (cell & BIT_PROTECT);
}

/* type.c */
void cromemco_power_on(struct model *model);

/* screen.c. All of these leave the cursor on an unguarded cell, if there is one. */
void cromemco_skip_guarded(struct cromemco *term);
void cromemco_move(struct cromemco *term, int position);
void cromemco_up(struct cromemco *term);
void cromemco_down(struct cromemco *term);
void cromemco_left(struct cromemco *term);
void cromemco_right(struct cromemco *term);
void cromemco_next_field(struct cromemco *term);
/* Prints at least the first byte, which is printable, and returns how many it took. */
size_t cromemco_print(struct cromemco *term, const uint8_t *bytes, size_t length);
void cromemco_erase_row(struct cromemco *term);
void cromemco_erase_page(struct cromemco *term);
/* Removes the cursor's character; the cells up to `end` or a guarded one move left. */
void cromemco_delete(struct cromemco *term, int end);
/* Scrolls the rows from `top` down, but for the locked ones. */
void cromemco_scroll(struct cromemco *term, int top, bool upward);

/* decoder.c */
void cromemco_receive(struct model *model, const uint8_t *bytes, size_t length);
void cromemco_receive_byte(struct cromemco *term, uint8_t byte);
/* Does what ESC and the letter would, which must take no arguments. */
void cromemco_run_escape(struct cromemco *term, uint8_t letter);
/* The position that the first two arguments name, or -1. */
int cromemco_addressed(const struct cromemco *term);
void cromemco_address(struct cromemco *term);

/* decoder3102.c */
extern const struct cromemco_command cromemco_3102_commands[128];
void cromemco_3102_tab(struct cromemco *term);
void cromemco_3102_text(struct cromemco *term, uint8_t byte);
void cromemco_3102_identify(struct cromemco *term);

/* send.c */
void cromemco_send(struct cromemco *term, const uint8_t *bytes, size_t length);
/* Transmits as the 3102's handshake allows. */
void cromemco_reply(struct cromemco *term, const void *bytes, size_t length);
void cromemco_acknowledge(struct cromemco *term);
void cromemco_timeout(struct model *model);
void cromemco_send_function(struct cromemco *term, uint8_t code);
/* Sends the block that the letter of ESC I, ESC i or ESC 0 stands for, unless that is disabled. */
bool cromemco_send_block(struct cromemco *term, uint8_t letter);
/* The same two for a request from the line, of which only so many are met. */
void cromemco_request_function(struct cromemco *term, uint8_t code);
void cromemco_request_block(struct cromemco *term, uint8_t letter);
size_t cromemco_explain_sent(const struct model *model, const uint8_t *bytes, size_t length,
                             char *meaning, size_t size);

/* keyboard.c. Each model has the keys of the one before, and more. */
enum { KEYS_3100 = 17, KEYS_3101 = KEYS_3100 + 21, KEYS_3102 = KEYS_3101 + 8 };
extern const struct model_key cromemco_keys[];
void cromemco_type_character(struct model *model, uint32_t codepoint);
void cromemco_press(struct model *model, const struct model_key *key);

/* draw.c */
void cromemco_draw(const struct model *model, struct frame *frame);

/* advice.c */
bool cromemco_advise(const struct model *model, char *advice, size_t size);

/* demo.c */
enum { SCENES_3100 = 1, SCENES_3101 = 3, SCENES_3102 = 2 };
extern const struct demo_scene cromemco_3100_scenes[SCENES_3100];
extern const struct demo_scene cromemco_3101_scenes[SCENES_3101];
extern const struct demo_scene cromemco_3102_scenes[SCENES_3102];

#endif
