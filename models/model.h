/*
 * A model is one terminal as a plain object. Host bytes, keys and the time go in; a frame and bytes
 * for the host come out. It does no I/O, reads no clock and has no globals, and its result never
 * depends on where the host's bytes were split.
 */
#ifndef MODELS_MODEL_H
#define MODELS_MODEL_H

#include "models/frame.h"
#include "models/option.h"

struct model;

/* How a terminal describes itself. */

struct model_key {
    const char *name; /* the keycap's legend in capitals, with '-' for a space: "ER-PAGE" */
    /*
     * The modern keys that press this key, separated by spaces; or NULL. Each is a character,
     * F1-F24, Up, Down, Left, Right, Home, End, PageUp, PageDown, Insert, Delete, Enter, Tab,
     * Backspace or Escape, and may have Ctrl-, Alt- or Shift- before it. If no key lists them,
     * Enter types CR, Tab types HT, Backspace types the host's erase character, and Escape types
     * ESC.
     */
    const char *modern;
    const char *help;
    int code;        /* for the model's own use */
    bool advertised; /* the bar names it in block mode and while the terminal is stalled */
};

struct model_lamp {
    const char *name;
    const char *help;
};

/* What a host needs to know about the terminal, with its options as they are set. */
struct model_host {
    const char *term;      /* the terminfo entry that fits */
    uint8_t erase;         /* what the modern Backspace key sends */
    const char *reserved;  /* control codes that keys send, which a tty must not act on; or NULL */
    bool expand_tabs;      /* the terminal has no fixed tab stops */
    bool raw_output;       /* a tty must not alter output at all, nor add CR to LF */
    bool binary_addresses; /* a cursor address can hold any byte, such as NUL, LF or CR */
    bool flow_control;     /* DC1 and DC3 are not commands, so they can be XON and XOFF */
    bool rts_off;          /* RTS is off at present, as on a half-duplex terminal between blocks */
    bool scrolls;          /* a line feed on the last row scrolls */
    bool block_mode;       /* typing stays on the screen until it is sent as a block */
    const char *enter_key; /* in block mode, the key that sends what was typed */
    uint8_t command_char;  /* a printable character that would start a command, or 0 */
    /*
     * Variables for a program on a pty, as a list ended by NULL; or NULL. "NAME=value" sets a
     * variable, and "NAME+=value" appends to it.
     */
    const char *const *environment;
};

enum modem_signal { MODEM_DSR = 1 << 0, MODEM_DCD = 1 << 1, MODEM_CTS = 1 << 2, MODEM_ALL = 7 };
enum { MODEM_SIGNAL_COUNT = 3 };
/* The names that scripts and traces use for the signals, by bit number. */
extern const char *const modem_signal_names[MODEM_SIGNAL_COUNT];

struct model_type {
    const char *name;
    const char *alias; /* or NULL */
    const char *title;
    /*
     * For a type that was made from a terminfo entry, that entry as one line of terminfo source in
     * printable ASCII. NULL for a model that is written in C.
     */
    const char *entry;
    int rows, cols;
    uint32_t phosphor; /* 0xrrggbb of text in the default colour */
    bool own_colours;  /* it is always `phosphor` on black, whatever the user's theme */
    bool has_aux;      /* it has an auxiliary or printer port */

    const struct model_option *options;
    size_t option_count;
    const struct model_key *keys;
    size_t key_count;
    const struct model_lamp *lamps;
    size_t lamp_count;

    /*
     * Lists of options, each written as "name=value name=value", or NULL. The user's own options
     * override them.
     */
    const char *pty_options;    /* what its terminfo entry assumes */
    const char *shell_options;  /* conveniences for a local program; `check` leaves them out */
    const char *bridge_options; /* applied after the two lists above, behind the bridge */

    const struct driver_type *driver; /* the host's half of its line procedure, or NULL */
    const struct demo_scene *scenes;
    size_t scene_count;

    size_t size; /* of the model's own structure, which begins with a struct model */
    /*
     * Resets the terminal, keeping its options. On the first call, the model's own members are all
     * zeros.
     */
    void (*power_on)(struct model *model);
    /* Interprets bytes from the host. */
    void (*receive)(struct model *model, const uint8_t *bytes, size_t length);
    void (*type_character)(struct model *model, uint32_t codepoint);
    void (*press)(struct model *model, const struct model_key *key);
    /*
     * Fills in `frame`, which arrives at the model's size, with a visible cursor at home. It must
     * call frame_renew_row for every row, with a stamp that builds on `frame->basis` and covers
     * whatever else the row's look depends on, or with STAMP_NONE.
     */
    void (*draw)(const struct model *model, struct frame *frame);
    void (*describe_host)(const struct model *model, struct model_host *host);

    /* The remaining functions may be NULL. `release` frees what the model has allocated. */
    void (*release)(struct model *model);
    void (*option_changed)(struct model *model, size_t option);
    void (*timeout)(struct model *model);
    /* Takes a byte with bad parity. If this is NULL, such a byte goes to `receive`. */
    void (*receive_damaged)(struct model *model, uint8_t byte);
    /* Takes the position of the mouse, in pixels from the top left. */
    void (*point)(struct model *model, int x, int y);
    /*
     * Passes to the sink's `history` what is on the screen and has not been passed yet. If this is
     * NULL, that is the whole page.
     */
    void (*flush_history)(struct model *model);
    /* Takes a modern key as it is. Only a terminal with a modern keyboard has this function. */
    void (*stroke)(struct model *model, uint32_t code, unsigned modifiers);
    /* Is told where pasted text starts and where it ends. */
    void (*paste)(struct model *model, bool starts);
    /* Whether the keyboard has `codepoint`, which is not ASCII, with these options. NULL means no.
     */
    bool (*can_type)(const int32_t *options, uint32_t codepoint);
    /*
     * If another option would probably make more sense of the input so far, this writes a sentence
     * that names the option, and returns true.
     */
    bool (*advise)(const struct model *model, char *advice, size_t size);
    /*
     * If `bytes`, which the terminal sent, begin with a report or a frame of its line procedure,
     * this writes the meaning and returns the length. Otherwise it returns 0.
     */
    size_t (*explain_sent)(const struct model *model, const uint8_t *bytes, size_t length,
                           char *meaning, size_t size);
};

/* What comes out of a terminal. */

enum line_event { LINE_BREAK, LINE_DTR_OFF, LINE_DTR_ON, LINE_RTS_OFF, LINE_RTS_ON };

enum code_kind {
    CODE_TEXT,    /* characters for the screen; needs no meaning */
    CODE_COMMAND, /* obeyed */
    CODE_FRAMING, /* part of the line procedure */
    CODE_IGNORED, /* fill, or meant for another station */
    CODE_UNKNOWN
};

/* Where a model's output goes. Any function may be NULL. None may call back into the model. */
struct model_sink {
    void *context;
    void (*send)(void *context, const uint8_t *bytes, size_t length);
    /* Takes the output of the auxiliary or printer port. */
    void (*aux)(void *context, const uint8_t *bytes, size_t length);
    void (*line_event)(void *context, enum line_event event);
    /*
     * Takes the meaning of a code. It is for a caller that feeds the model one byte at a time. The
     * code consists of the bytes fed since the previous call, without the newest `lag` bytes, and
     * so may be empty.
     */
    void (*explain)(void *context, enum code_kind kind, size_t lag, const char *meaning);
    /*
     * Takes each row that scrolls off the top, and the rows of a page before it is cleared. `text`
     * is UTF-8 without trailing blanks or a line end. Secure and invisible text is blank in it.
     */
    void (*history)(void *context, const char *text, size_t length);
};

/* The most `work` that a file may ask for. A file that asks for more is refused. */
#define MODEL_WORK_LIMIT UINT64_C(2000000000)

struct model {
    const struct model_type *type;
    struct model_sink sink;
    int rows, cols; /* the type's, unless the model changes them */
    int32_t options[FRAME_MAX_OPTIONS];
    unsigned modem;   /* enum modem_signal; all on unless a serial line says otherwise */
    int64_t now;      /* counts from 0 */
    int64_t deadline; /* the model sets it to have `timeout` called; otherwise NEVER */
    uint64_t bells, unknown;
    /*
     * The work done so far that is out of proportion to the length of the input, such as filling
     * shapes and expanding macros. A unit is about a nanosecond on a PC.
     */
    uint64_t work;
    uint64_t pause_at; /* a model that counts `work` returns from `receive` when it reaches this */
    size_t unread;     /* that model then stores here how many bytes it has not taken */
    size_t lag;        /* how many bytes have come after the code being acted on; see `explain` */
    bool used;         /* it has had input since power-on */
};

/* An action is any input to a terminal other than the host's bytes and the passing of time. */

enum action_kind {
    ACTION_CHARACTER, /* a: Unicode, or a control code */
    ACTION_KEY,       /* a: an index into the type's keys */
    ACTION_POINT,     /* a, b: x and y of the mouse, in pixels from the top left */
    ACTION_OPTION,    /* a: an index into the type's options; b: the new value */
    ACTION_RESET,     /* switches the terminal off and on */
    ACTION_DAMAGED,   /* a: a byte that came with bad parity */
    ACTION_MODEM,     /* a: enum modem_signal */
    ACTION_STROKE,    /* a, b: the code and the modifiers of a modern key; see stroke.h */
    ACTION_PASTE,     /* a: 1 at the start of pasted text, and 0 at its end */
    ACTION_KINDS
};

struct action {
    enum action_kind kind;
    int32_t a, b;
};

/* The functions that use a model. */

struct model *model_new(const struct model_type *type);
/* Makes a terminal that has just been switched on, with the type and options of `pattern`. */
struct model *model_clone(const struct model *pattern);
void model_free(struct model *model);
void model_receive(struct model *model, const void *bytes, size_t length);
/*
 * Like model_receive, but stops early once `work` has grown by `allowance`. Returns the number of
 * bytes taken, which is at least 1 unless `length` is 0.
 */
size_t model_receive_some(struct model *model, const void *bytes, size_t length,
                          uint64_t allowance);
/*
 * Applies an action. Returns false, and does nothing, if the action is invalid for this model. An
 * option that changes before any input takes effect as if it had been set at power-on.
 */
bool model_act(struct model *model, struct action action);
/* Sets an option from text of the form "name=value". */
bool model_set_option(struct model *model, const char *setting, struct error *error);
/* Applies one of the type's own lists of options, such as `pty_options`. A mistake in it aborts. */
void model_preset(struct model *model, const char *settings);
/* Applies `pty_options` and `shell_options`, and `bridge_options` too if `bridged` is set. */
void model_suit_program(struct model *model, bool bridged);
/*
 * Sets the model's clock to `now`, and handles the time-outs that have come due. Call it before
 * giving the model input, and when `deadline` comes.
 */
void model_advance(struct model *model, int64_t now);
/* Draws the whole screen into `frame`, whose cells the caller may then change. */
void model_take_frame(const struct model *model, struct frame *frame);
/* Like model_take_frame, but draws only the rows that `frame` lacks, and leaves them stamped. */
void model_update_frame(const struct model *model, struct frame *frame);
struct model_host model_describe_host(const struct model *model);
/* Like model_describe_host, for a new terminal of `type` with its `pty_options`. */
struct model_host model_default_host(const struct model_type *type);

/*
 * model_find_key and model_find_lamp return an index into the type's table, and model_parse_setting
 * turns "name=value" into an ACTION_OPTION. For an unknown name they return -1 or false, and the
 * error lists the valid names.
 */
int model_find_key(const struct model_type *type, const char *name, struct error *error);
int model_find_lamp(const struct model_type *type, const char *name, struct error *error);
bool model_parse_setting(const struct model_type *type, const char *setting, struct action *action,
                         struct error *error);

/* The functions that a model calls. */

void model_send(struct model *model, const void *bytes, size_t length);
void model_send_byte(struct model *model, uint8_t byte);
void model_send_aux(struct model *model, const void *bytes, size_t length);
void model_line_event(struct model *model, enum line_event event);
/* Passes a meaning to the sink's `explain`. Models call it through the macros below. */
void model_tell(struct model *model, enum code_kind kind, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* Gives the meaning of the code just completed. Unless `explain` is set, it costs one test. */
#define MODEL_EXPLAIN(model, kind, ...)                                                            \
    ((model)->sink.explain ? model_tell(model, kind, __VA_ARGS__) : (void)0)
#define MODEL_EXPLAIN_TEXT(model) MODEL_EXPLAIN(model, CODE_TEXT, "text")
/* Counts a code that the terminal does not have, and explains it. */
#define MODEL_UNKNOWN(model, ...)                                                                  \
    ((model)->unknown++, MODEL_EXPLAIN(model, CODE_UNKNOWN, __VA_ARGS__))

#endif
