/*
 * What a session and a window say to each other. The window opens with HELLO. It then gets one
 * STATE, and another only after it has said READY, so nothing queues up for a slow one. The start
 * of HELLO and all of FAREWELL are the same in every version, so that a mismatch can be told.
 */
#ifndef SERVER_PROTOCOL_H
#define SERVER_PROTOCOL_H

#include "models/model.h"
#include "src/server/wire.h"

enum {
    PROTOCOL_VERSION = 1,
    PROTOCOL_REQUEST_LIMIT = 8 << 10, /* of a message to the session */
    PROTOCOL_STATE_LIMIT = 64 << 20,  /* of one from it */
    PROTOCOL_TEXT_SIZE = 512,
    PROTOCOL_PATH_SIZE = 4096
};

enum message_kind {
    /* To the session. */
    MESSAGE_HELLO = 'H',
    MESSAGE_READY = 'R',
    MESSAGE_ACTION = 'A',
    MESSAGE_RECONNECT = 'C',
    MESSAGE_SEND_FILE = 'F',
    /* From it. */
    MESSAGE_SUMMARY = 'l',
    MESSAGE_STATE = 's', /* see mirror.h */
    MESSAGE_NOTICE = 'n',
    MESSAGE_EXIT = 'f'
};

/* Each may do what the one before it may. A connection's role never changes. */
enum role {
    ROLE_NONE,    /* it has not said hello */
    ROLE_LISTER,  /* gets a SUMMARY, and is not a window */
    ROLE_WATCHER, /* gets the screen */
    ROLE_WRITER,  /* types */
    ROLE_OWNER    /* sends files */
};

/* Any message to the session. */
struct request {
    enum message_kind kind;
    uint32_t version;              /* HELLO; if it is not ours, the rest is unread */
    enum role role;                /* HELLO */
    struct action action;          /* ACTION */
    char text[PROTOCOL_PATH_SIZE]; /* HELLO: who it is, for the log; SEND_FILE: the path */
};

struct summary {
    char model[32], line[128];
    uint64_t age; /* in seconds */
    unsigned viewers;
    bool line_up;
};

struct exit_message {
    int status;  /* for the window to exit with */
    bool failed; /* the window is turned away, as opposed to the session being over */
    char text[PROTOCOL_TEXT_SIZE];
};

void protocol_put_hello(struct buffer *out, enum role role, const char *who);
void protocol_put_action(struct buffer *out, struct action action);
/* A message of one string or, for NULL, of nothing. */
void protocol_put_plain(struct buffer *out, enum message_kind kind, const char *text);
void protocol_put_summary(struct buffer *out, const struct summary *summary);
void protocol_put_exit(struct buffer *out, const struct exit_message *exit_message);

/* These return false for a message that is malformed, or of another kind. */
bool protocol_read_request(struct wire *message, struct request *request);
bool protocol_read_summary(struct wire *message, struct summary *summary);
bool protocol_read_exit(struct wire *message, struct exit_message *exit_message);

bool protocol_allows(enum role role, const struct request *request);

#endif
