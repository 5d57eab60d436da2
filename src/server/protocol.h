/*
 * The messages between the server of a named session and its clients. wire.h has their encoding.
 *
 * A client starts by sending HELLO, which gives its role. A viewer, which is a client that shows
 * the screen, is then sent one STATE. It is sent the next STATE only after it has answered READY,
 * so screens never queue up for a slow viewer.
 *
 * The first two fields of HELLO and the whole of EXIT must stay the same in every version, so that
 * the server can detect a version mismatch and explain it to the client.
 *
 * Version 2 added ENTRY, COMMAND, FETCH and SCROLLBACK, two kinds of action, and the end of a
 * STATE's head. A client whose HELLO is refused tries again in version 1. A lister's messages are
 * the same in both, so it always speaks version 1, and every server answers it.
 */
#ifndef SERVER_PROTOCOL_H
#define SERVER_PROTOCOL_H

#include "models/model.h"
#include "src/line/command.h"
#include "src/server/wire.h"

enum {
    PROTOCOL_FIRST_VERSION = 1,
    PROTOCOL_VERSION = 2,
    PROTOCOL_REQUEST_LIMIT = 8 << 10, /* the longest message to the server */
    PROTOCOL_STATE_LIMIT = 64 << 20,  /* the longest message from the server */
    PROTOCOL_NAME_SIZE = 128,         /* of a model */
    PROTOCOL_TEXT_SIZE = 512,
    PROTOCOL_PATH_SIZE = 4096
};

enum message_kind {
    /* From a client to the server. */
    MESSAGE_HELLO = 'H',
    MESSAGE_READY = 'R',  /* the client can take another STATE */
    MESSAGE_ACTION = 'A', /* a key, or other input for the model */
    MESSAGE_RECONNECT = 'C',
    MESSAGE_COMMAND = 'X',   /* for session_command */
    MESSAGE_SEND_FILE = 'F', /* LINE_SEND_TEXT, as a server of version 1 takes it */
    MESSAGE_FETCH = 'B',     /* asks for one SCROLLBACK */
    /* From the server to a client. */
    MESSAGE_SUMMARY = 'l',
    MESSAGE_ENTRY = 'e',      /* the terminfo entry that the model of the next STATE is made from */
    MESSAGE_SCROLLBACK = 'b', /* see scrollback_sync.h */
    MESSAGE_STATE = 's',      /* the screen; see screen_sync.h */
    MESSAGE_NOTICE = 'n',     /* a line of text to show to the user */
    MESSAGE_EXIT = 'f'
};

/*
 * What a client may do. From ROLE_WATCHER up, each role may also do all that the one before it may.
 * The role is set by HELLO and never changes.
 */
enum role {
    ROLE_NONE,    /* has not sent HELLO yet */
    ROLE_LISTER,  /* is sent one SUMMARY, and then disconnected */
    ROLE_WATCHER, /* is sent the screen */
    ROLE_WRITER,  /* may type, and reconnect the line */
    ROLE_OWNER /* may give commands, such as to send a file, and is sent the session's warnings */
};

/* A decoded message from a client. The comments say which kinds of message set each member. */
struct request {
    enum message_kind kind;
    uint32_t version;              /* HELLO; in an unknown version, no more is decoded */
    enum role role;                /* HELLO */
    struct action action;          /* ACTION */
    char text[PROTOCOL_PATH_SIZE]; /* HELLO: the client's name in the log; COMMAND: its argument */
    enum line_command command;     /* COMMAND */
    char directory[PROTOCOL_PATH_SIZE]; /* COMMAND: the client's current folder */
    uint64_t before;                    /* FETCH; see scrollback_sync_put */
};

/* What `vintty list` shows of a session. */
struct summary {
    char model[PROTOCOL_NAME_SIZE], line[128];
    uint64_t age; /* in seconds */
    unsigned viewers;
    bool line_up;
};

/* The server's last message to a client, which says why the connection is closing. */
struct exit_message {
    int status;  /* the status that the client should exit with */
    bool failed; /* true if the client was refused, false if the session ended */
    char text[PROTOCOL_TEXT_SIZE];
};

/* Each protocol_put function appends one message to `out`. `who` names the client in the log. */
void protocol_put_hello(struct buffer *out, uint32_t version, enum role role, const char *who);
void protocol_put_command(struct buffer *out, enum line_command command, const char *argument,
                          const char *directory);
void protocol_put_fetch(struct buffer *out, uint64_t before);
void protocol_put_action(struct buffer *out, struct action action);
/* Appends a message whose body is the string `text`, or is empty if `text` is NULL. */
void protocol_put_plain(struct buffer *out, enum message_kind kind, const char *text);
void protocol_put_summary(struct buffer *out, const struct summary *summary);
void protocol_put_exit(struct buffer *out, const struct exit_message *exit_message);

/* These return false for a message that is malformed, or of another kind. */
bool protocol_read_request(struct wire *message, struct request *request);
bool protocol_read_summary(struct wire *message, struct summary *summary);
bool protocol_read_exit(struct wire *message, struct exit_message *exit_message);

/* Whether a client that has `role` may send `request`. */
bool protocol_allows(enum role role, const struct request *request);

#endif
