/*
 * The state of a session, and the functions that its files share.
 *
 *     session.c   opens and closes it, runs the model's clock, and sends the model's output
 *     receive.c   gives the model the host's bytes
 *     keys.c      gives the model the user's actions
 *     files.c     the trace, the auxiliary port's file, the scrollback and the transcript
 *     command.c   the user's commands to the line
 *     upload.c    sends a file
 *     transfer.c  lends the line to a program, with the help of transfer_*.c
 *     advice.c    suggests and applies a flag or an option that may suit the host better
 */
#ifndef SESSION_STATE_H
#define SESSION_STATE_H

#include <sys/types.h>

#include "src/base/writer.h"
#include "src/capture/ansi_detect.h"
#include "src/capture/recorder.h"
#include "src/line/newline.h"
#include "src/session/session.h"
#include "src/session/transfer_end.h"
#include "src/session/transfer_program.h"

/* A file that the session appends to. */
struct output_file {
    struct writer *writer; /* or NULL */
    struct buffer batch;   /* gathered since the last update, to be written at once */
    bool warned;           /* of the writer's error */
};

struct upload {
    bool active; /* until the last byte has been sent */
    bool raw;
    int fd; /* -1 once the whole file has been read */
    off_t size, done;
    bool after_cr;
};

enum cancel_state {
    CANCEL_NONE,
    CANCEL_SENDING,  /* the rest of a block */
    CANCEL_PAUSING,  /* before the request to cancel */
    CANCEL_LISTENING /* until the host is silent */
};

struct cancel {
    enum cancel_state state;
    int64_t due, limit;  /* when to take the next step, and when to give up */
    uint8_t prompt[256]; /* the text at the end of what the host has sent */
    size_t prompt_length;
};

struct transfer {
    bool active;                      /* until the line has its own coding back */
    struct transfer_program *program; /* NULL once it has ended and its output has been taken */
    char name[24];                    /* the first word of the command */
    bool is_kermit;
    bool stopped;     /* by the user */
    bool unconfirmed; /* the host's last word never came, and was supplied */
    uint64_t sent, received;
    bool may_have_output; /* the program has not been read to the end of what it has written */
    struct transfer_end end;
    int64_t give_up_at; /* when to stop waiting for the host's last word; otherwise NEVER */
    int64_t send_at;    /* the end of the pause after an acknowledgement; otherwise 0 */
    int64_t stop_at;    /* when to stop a program whose line has ended; otherwise NEVER */
    struct cancel cancel;
};

struct session {
    struct session_settings settings;
    struct session_observer observer;
    struct loop *loop;
    struct model *model;
    struct line *line;
    struct watch *timer;
    int64_t started; /* the value of clock_now when the model's clock was 0 */
    bool bridged;
    bool was_up;

    /* Sending. */
    struct buffer outgoing;  /* the reply to one input, gathered to make one event in a trace */
    size_t outgoing_written; /* how much of `outgoing` the line already has */
    uint64_t written, losses;
    int64_t stall_check, stall_progress; /* when to check a long backlog (or 0); progress then */
    bool stalled;
    enum line_coding coding;
    int backspace_key; /* the model's key that Backspace is mapped to */

    /* Receiving. */
    struct newline_filter newlines;
    struct buffer pending; /* from the host, and waiting for a model that is busy */
    int64_t last_heard;
    uint8_t last_bytes[2]; /* the host's last two bytes, or NULs if we have sent since */

    struct recorder *recorder;
    bool warned_of_recorder;
    struct output_file aux, transcript;
    struct scrollback scrollback;

    struct upload upload;
    struct transfer transfer;
    uint64_t transfer_input; /* the bytes that all transfers have received */
    struct error failure;    /* of the last upload or transfer; its text is "" if that went well */

    struct ansi_detect ansi;
    size_t ansi_hint_left; /* how many more cells of output the hint about ANSI codes lasts for */
    struct watch *hint_timer;
    char hint[sizeof(((struct frame *)NULL)->hint)];
};

/* session.c */

/* Makes `model` the session's terminal. */
void session_connect_model(struct session *session, struct model *model);
/* Refuses settings that alter the screen, whose contents the bridge has to know. */
bool session_check_bridge(const struct session_settings *settings, struct error *error);
/* Opens a line for the model and makes it the session's. A failure leaves the old one in place. */
bool session_open_line(struct session *session, bool bridged, struct error *error);
/* Brings the model's clock up to the present. */
void session_advance(struct session *session);
/* Writes bytes to the line, and counts them. */
void session_write(struct session *session, const uint8_t *bytes, size_t length);
/* Sends and records `outgoing`. */
void session_flush(struct session *session);
/* Sends the model's output, sets the timer and tells the observer. Call it after any change. */
void session_update(struct session *session);
void session_warn(struct session *session, const char *what, const char *why);

/* receive.c */

/* Takes bytes from the line. */
void receive_data(struct session *session, const uint8_t *bytes, size_t length);
/* Takes a damaged byte or a change of the modem signals from the line. */
void receive_action(struct session *session, struct action action);
/* Sends `outgoing`, and shows it as well if the settings ask for a local echo. */
void receive_echo(struct session *session);
/* When receive_step should next give the model some of `pending`. */
int64_t receive_deadline(const struct session *session);
void receive_step(struct session *session);

/* keys.c */

void keys_init(struct session *session);
/* Applies and records an action as it is. `context` is the session. */
bool keys_apply(void *context, struct action action);

/* files.c */

bool files_open(struct session *session, struct error *error);
/* Closes the files. Unless `keep` is set, the trace is removed and no last screen is written. */
void files_close(struct session *session, bool keep);
/* Writes what has been gathered, and warns of each file's first failure. */
void files_update(struct session *session);
/* These two are for the model's sink. `context` is the session. */
void files_add_aux(void *context, const uint8_t *bytes, size_t length);
void files_add_row(void *context, const char *text, size_t length);
/* Passes the page that is on the screen to files_add_row. */
void files_add_screen(struct session *session);

/* command.c */

/* Whether a raw upload or a transfer has the line, so that the terminal must not send. */
bool command_has_line(const struct session *session);
/* Whether the line has sent all that it was given, so that its coding may change. */
bool command_line_is_idle(const struct session *session);
/* Changes the line's coding if it is idle. Returns whether the line has `coding`. */
bool command_set_coding(struct session *session, enum line_coding coding);
/* When the timer should step a command that waits to change the line's coding. */
int64_t command_idle_deadline(const struct session *session);
/* Drops what the line has yet to send, and gives it back its own coding at once. */
void command_take_line_back(struct session *session);
/* Tells the observer how an upload or a transfer ended, and keeps the text if it `failed`. */
void command_report(struct session *session, bool failed, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* upload.c and transfer.c. The timer calls each `step` at its `deadline`, or sooner. */

bool upload_start(struct session *session, const char *path, bool raw, struct error *error);
int64_t upload_deadline(const struct session *session);
void upload_step(struct session *session);
/* Ends the upload, if there is one. */
void upload_stop(struct session *session);
void upload_describe(const struct session *session, char *text, size_t size);

bool transfer_start(struct session *session, const char *command, const char *directory,
                    struct error *error);
int64_t transfer_deadline(const struct session *session);
void transfer_step(struct session *session);
/*
 * Handles Ctrl-C. The first press stops the program and clears the line. A second press calls
 * transfer_stop.
 */
void transfer_interrupt(struct session *session);
/* Ends the transfer at once, if there is one. */
void transfer_stop(struct session *session);
void transfer_describe(const struct session *session, char *text, size_t size);
/* Offers bytes from the host to the program, if there is one. Returns how many it took. */
size_t transfer_receive(struct session *session, const uint8_t *bytes, size_t length);
/* Whether the program is so far behind that the line should not be read. */
bool transfer_is_full(const struct session *session);

/* transfer_cancel.c. Once begun, cancel_step is called at `cancel.due`, and ends the transfer. */

/* Begins to clear the line after the user has stopped the program. */
void cancel_start(struct session *session);
/* Whether the program has failed while the host was sending it data. */
bool cancel_is_needed(const struct session *session);
/* Begins to clear the line after such a failure, while `program` is still there to ask. */
void cancel_after_failure(struct session *session);
void cancel_send_request(struct session *session);
void cancel_receive(struct session *session, const uint8_t *bytes, size_t length);
void cancel_step(struct session *session);

/* advice.c */

void advice_init(struct session *session);
void advice_free(struct session *session);
/* Looks at bytes that the model has received, and has the hint refreshed soon. */
void advice_scan(struct session *session, const uint8_t *bytes, size_t length);
/* Drops the evidence of ANSI codes. */
void advice_forget(struct session *session);
bool advice_apply(struct session *session, struct error *error);

#endif
