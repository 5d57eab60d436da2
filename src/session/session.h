/* A session joins a model to a line, and to the files that it records and prints to. */
#ifndef SESSION_SESSION_H
#define SESSION_SESSION_H

#include "src/line/line.h"
#include "src/line/settings.h"

struct session_settings {
    struct line_settings line;
    bool bridge;             /* run the line's program behind the bridge; only for LINE_PTY */
    const char *record_path; /* a new file for a trace of the session, or NULL */
    const char *aux_path;    /* a file to append the auxiliary port's output to, or NULL */
};

/* Any member may be NULL. */
struct session_observer {
    void *context;
    /* The frame or the line's state may have changed. */
    void (*changed)(void *context);
    void (*sent)(void *context, const uint8_t *bytes, size_t length);
    void (*aux)(void *context, const uint8_t *bytes, size_t length);
    /* Trouble that the session survives, such as a full disk. */
    void (*warn)(void *context, const char *text);
};

struct session;

/* Makes a model of `type` with the switches that suit the line. The user's options come after. */
struct model *session_new_model(const struct session_settings *settings,
                                const struct model_type *type);
/*
 * Opens the files and the line, and takes ownership of `model`. If one cannot be opened, returns
 * NULL and sets `error`; the model is then still the caller's.
 */
struct session *session_open(const struct session_settings *settings, struct model *model,
                             struct loop *loop, struct session_observer observer,
                             struct error *error);
void session_close(struct session *session);

struct model *session_model(const struct session *session);
struct line *session_line(const struct session *session);
void session_take_frame(struct session *session, struct frame *frame);
/* Writes what the bar should say of the line and the files; returns whether it is urgent. */
bool session_describe(const struct session *session, char *text, size_t size);
/* Tries a line that is down again; false if it is not down. */
bool session_reconnect(struct session *session);
/*
 * Whether so much waits to be sent that typing should wait too. `changed` comes when it is gone, or
 * when the host has stopped reading: the user must then be able to quit.
 */
bool session_congested(const struct session *session);
/* Whether all that was typed or sent has gone to the line. */
bool session_drained(const struct session *session);
/* The bytes sent so far, less line_unsent. It grows as the host takes them. */
int64_t session_progress(const struct session *session);
/* How often something could not be sent: bytes on a line that was down, or the rest of a file. */
uint64_t session_losses(const struct session *session);
/* When the host last sent anything, by clock_now. */
int64_t session_last_heard(const struct session *session);
/* False if the action makes no sense for the model. */
bool session_act(struct session *session, struct action action);
/* Gives the model bytes as if they came from the line. */
void session_receive(struct session *session, const uint8_t *bytes, size_t length);
/* Sends a file to the host as fast as the line takes it, with CR for each line end. */
bool session_send_file(struct session *session, const char *path, struct error *error);

#endif
