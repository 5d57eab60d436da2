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
    const char *name; /* the legend in capitals, with '-' for a space: "ER-PAGE" */
    /*
     * The modern keys that press it, separated by spaces, or NULL. Each is a character, F1-F24, Up,
     * Down, Left, Right, Home, End, PageUp, PageDown, Insert, Delete, Enter, Tab, Backspace or
     * Escape, after any of Ctrl-, Alt- and Shift-. Unless listed here, the last four type CR, HT,
     * the host's erase character and ESC.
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

/* What a host must know of the terminal, as its switches now stand. */
struct model_host {
    const char *term;      /* the terminfo entry that fits */
    uint8_t erase;         /* what the modern Backspace key sends */
    const char *reserved;  /* control codes that keys send, which a tty must not act on; or NULL */
    bool expand_tabs;      /* it has no fixed tab stops */
    bool raw_output;       /* a tty must not alter output at all, nor add CR to LF */
    bool flow_control;     /* DC1 and DC3 mean nothing to it, so they may serve as XON and XOFF */
    bool scrolls;          /* a line feed on the last row scrolls */
    bool block_mode;       /* typing stays on the screen until it is sent as a block */
    const char *enter_key; /* in block mode, the key that sends what was typed */
    uint8_t command_char;  /* a printable character that would start a command, or 0 */
    /* For programs on a pty, ended by NULL: "NAME=value" sets, "NAME+=value" appends. Or NULL. */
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
    int rows, cols;
    uint32_t phosphor; /* 0xrrggbb of text in the default colour */
    bool own_colours;  /* a colour tube: its default colours are `phosphor` on black, always */
    bool has_aux;      /* it has an auxiliary or printer port */

    const struct model_option *options;
    size_t option_count;
    const struct model_key *keys;
    size_t key_count;
    const struct model_lamp *lamps;
    size_t lamp_count;

    /* Settings as "name=value name=value", or NULL. The user's own go on top. */
    const char *pty_options;    /* what its terminfo entry assumes */
    const char *shell_options;  /* what else suits a local program; no entry is judged with these */
    const char *bridge_options; /* what suits the bridge, on top of both */

    const struct driver_type *driver; /* the host's half of its line procedure, or NULL */
    const struct demo_scene *scenes;
    size_t scene_count;

    size_t size; /* of the model's own structure, which begins with a struct model */
    /* Starts afresh with the options as they are; at first the structure is all zeros. */
    void (*power_on)(struct model *model);
    void (*receive)(struct model *model, const uint8_t *bytes, size_t length);
    void (*type_character)(struct model *model, uint32_t codepoint);
    void (*press)(struct model *model, const struct model_key *key);
    /* The frame is blank and of the right size, with a visible cursor at home. */
    void (*draw)(const struct model *model, struct frame *frame);
    void (*describe_host)(const struct model *model, struct model_host *host);

    /* The rest may be NULL. */
    void (*release)(struct model *model);
    void (*option_changed)(struct model *model, size_t option);
    void (*timeout)(struct model *model);
    /* Without it, a byte with bad parity is received like any other. */
    void (*receive_damaged)(struct model *model, uint8_t byte);
    void (*point)(struct model *model, int x, int y);
    /* Says which option would probably make more sense of the input so far, if any would. */
    bool (*advise)(const struct model *model, char *advice, size_t size);
    /* Explains the report or frame that sent bytes begin with; returns its length, or 0. */
    size_t (*explain_sent)(const struct model *model, const uint8_t *bytes, size_t length,
                           char *meaning, size_t size);
};

/* What comes out of a terminal. */

enum line_event { LINE_BREAK, LINE_DTR_OFF, LINE_DTR_ON };

enum code_kind {
    CODE_TEXT,    /* characters for the screen; needs no meaning */
    CODE_COMMAND, /* obeyed */
    CODE_FRAMING, /* part of the line procedure */
    CODE_IGNORED, /* fill, or meant for another station */
    CODE_UNKNOWN
};

/* Any member may be NULL. None may call back into the model. */
struct model_sink {
    void *context;
    void (*send)(void *context, const uint8_t *bytes, size_t length);
    void (*aux)(void *context, const uint8_t *bytes, size_t length);
    void (*line_event)(void *context, enum line_event event);
    /*
     * For a caller that feeds one byte at a time. It covers the bytes fed since the last
     * explanation, less the newest `lag`, and so may cover none.
     */
    void (*explain)(void *context, enum code_kind kind, size_t lag, const char *meaning);
};

struct model {
    const struct model_type *type;
    struct model_sink sink;
    int rows, cols; /* the type's, unless the model changes them */
    int32_t options[FRAME_MAX_OPTIONS];
    unsigned modem;   /* enum modem_signal; all on unless a serial line says otherwise */
    int64_t now;      /* counts from 0 */
    int64_t deadline; /* the model sets it to have `timeout` called; otherwise NEVER */
    uint64_t bells, unknown;
    size_t lag; /* the model sets it while it acts on bytes that came before the newest */
    bool used;  /* it has had input since power-on */
};

/* All that can happen to a terminal, other than good bytes and time passing. */

enum action_kind {
    ACTION_CHARACTER, /* a: Unicode, or a control code */
    ACTION_KEY,       /* a: place in the key table */
    ACTION_POINT,     /* a, b: x and y of the mouse, in pixels from the top left */
    ACTION_OPTION,    /* a: place in the option table; b: its value */
    ACTION_RESET,     /* off and on again */
    ACTION_DAMAGED,   /* a: a byte that came with bad parity */
    ACTION_MODEM,     /* a: enum modem_signal */
    ACTION_KINDS
};

struct action {
    enum action_kind kind;
    int32_t a, b;
};

/* For the users of a model. */

struct model *model_new(const struct model_type *type);
/* A new terminal, just switched on, of the same type and with the same switches. */
struct model *model_clone(const struct model *pattern);
void model_free(struct model *model);
void model_receive(struct model *model, const void *bytes, size_t length);
/*
 * Returns false, having done nothing, if the action makes no sense for this model. A switch that
 * changes before any input counts as having been so at power-on.
 */
bool model_act(struct model *model, struct action action);
/* Takes "name=value". */
bool model_set_option(struct model *model, const char *setting, struct error *error);
/* Takes one of the model's own lists of settings, such as `pty_options`. */
void model_preset(struct model *model, const char *settings);
/* Sets the switches for a local program, which may run behind the bridge. */
void model_suit_program(struct model *model, bool bridged);
/* Moves the model's clock on. Call it before input, and when `deadline` comes. */
void model_advance(struct model *model, int64_t now);
void model_take_frame(const struct model *model, struct frame *frame);
struct model_host model_describe_host(const struct model *model);
/* The same for a new terminal with its `pty_options`. */
struct model_host model_default_host(const struct model_type *type);

/* These return -1 or false with a message that lists the valid names. */
int model_find_key(const struct model_type *type, const char *name, struct error *error);
int model_find_lamp(const struct model_type *type, const char *name, struct error *error);
bool model_parse_setting(const struct model_type *type, const char *setting, struct action *action,
                         struct error *error);

/* For the models themselves. */

void model_send(struct model *model, const void *bytes, size_t length);
void model_send_byte(struct model *model, uint8_t byte);
void model_send_aux(struct model *model, const void *bytes, size_t length);
void model_line_event(struct model *model, enum line_event event);
void model_tell(struct model *model, enum code_kind kind, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* Says what the code just completed meant. It costs one test unless somebody is decoding. */
#define MODEL_EXPLAIN(model, kind, ...)                                                            \
    ((model)->sink.explain ? model_tell(model, kind, __VA_ARGS__) : (void)0)
#define MODEL_EXPLAIN_TEXT(model) MODEL_EXPLAIN(model, CODE_TEXT, "text")
/* Counts a code that the terminal does not have, and explains it. */
#define MODEL_UNKNOWN(model, ...)                                                                  \
    ((model)->unknown++, MODEL_EXPLAIN(model, CODE_UNKNOWN, __VA_ARGS__))

#endif
