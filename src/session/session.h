/* A session joins a model to a line, and to the files that it records and prints to. */
#ifndef SESSION_SESSION_H
#define SESSION_SESSION_H

#include "models/scrollback.h"
#include "src/line/command.h"
#include "src/line/line.h"
#include "src/line/settings.h"

struct session_settings {
    struct line_settings line;
    bool bridge;                 /* run the line's program behind the bridge; only for LINE_PTY */
    const char *record_path;     /* a new file for a trace of the session, or NULL */
    const char *aux_path;        /* a file to append the auxiliary port's output to, or NULL */
    const char *transcript_path; /* a file to append the rows that leave the screen to, or NULL */
    const char *transcript_setting; /* the name under which an error in that path is reported */
    size_t scrollback;              /* how many of those rows to keep in memory */
    bool implicit_lf, implicit_cr;  /* see struct newline_filter */
    bool local_echo;                /* show what is typed, for a host that does not echo */
};

/* The callbacks through which a session reports to its owner. Any member may be NULL. */
struct session_observer {
    void *context;
    /* The frame or the line's state may have changed. */
    void (*changed)(void *context);
    /* `sent` gets what the terminal sends to the host, and `aux` what it sends to its printer. */
    void (*sent)(void *context, const uint8_t *bytes, size_t length);
    void (*aux)(void *context, const uint8_t *bytes, size_t length);
    /* Reports a problem that does not end the session, such as a full disk. */
    void (*warn)(void *context, const char *text);
    /* Reports the result of a session_command, such as the end of a transfer. */
    void (*notify)(void *context, const char *text);
    /* Reports a break, or a change of a modem signal, that the terminal has put on the line. */
    void (*signalled)(void *context, enum line_event event);
};

struct session;

/* Makes a model of `type` with the options that suit the line. The user's options come after. */
struct model *session_new_model(const struct session_settings *settings,
                                const struct model_type *type);
/*
 * Opens the files and the line, and takes ownership of `model`. If one cannot be opened, returns
 * NULL and sets `error`; the model is then still the caller's.
 */
struct session *session_open(const struct session_settings *settings, struct model *model,
                             struct loop *loop, struct session_observer observer,
                             struct error *error);
/* Hangs up, closes the files, and frees the session and its model. */
void session_close(struct session *session);

/* LINE_APPLY_HINT can replace the model or the line. */
struct model *session_model(const struct session *session);
struct line *session_line(const struct session *session);
const struct scrollback *session_scrollback(const struct session *session);
/* Returns a sentence that names a flag or an option that may suit the host better, or "". */
const char *session_hint(struct session *session);
/* Like model_update_frame, with what the line's settings and the bridge add, and a recent hint. */
void session_take_frame(struct session *session, struct frame *frame);
/* Writes the status bar's text about the line and the files. Returns whether it is urgent. */
bool session_describe(const struct session *session, char *text, size_t size);
/* Reconnects the line. Returns false, and does nothing, if the line is not down. */
bool session_reconnect(struct session *session);
/*
 * Whether the backlog is so long that the caller should stop reading the keyboard. This becomes
 * false, and `changed` is called, when the backlog shrinks, and also when the host has stopped
 * reading, so that the user can still quit.
 */
bool session_congested(const struct session *session);
/* Whether no file is being sent or transferred, and the line's backlog is empty. */
bool session_drained(const struct session *session);
/* Grows with each byte that the host takes, and with each that it sends to a transfer. */
int64_t session_progress(const struct session *session);
/* Counts failures to send: each write or break on a line that was down, each file cut short. */
uint64_t session_losses(const struct session *session);
/* When the host last sent anything, by clock_now. */
int64_t session_last_heard(const struct session *session);
/*
 * Applies a key or another action to the model. Returns false if the model does not support it.
 * Ctrl-C also stops a file or a transfer. While one of those has the line to itself, Ctrl-C does
 * nothing more, and other keys are ignored.
 */
bool session_act(struct session *session, struct action action);
/* Gives the model bytes as if they came from the line, and returns when it has taken all. */
void session_receive(struct session *session, const uint8_t *bytes, size_t length);
/*
 * Obeys a command, or starts to; a file or a transfer goes on until session_drained. Relative paths
 * start from `directory`, or from the current one if that is NULL.
 */
bool session_command(struct session *session, enum line_command command, const char *argument,
                     const char *directory, struct error *error);
/* Returns why the last transfer failed after it had started, or NULL if it did not. */
const char *session_command_failure(const struct session *session);

#endif
