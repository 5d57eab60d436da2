/*
 * A terminal outside this process, on which test cases run in place of a model. It is asked for the
 * cursor's position after each step, and that answer also shows that it has caught up. live.c and
 * inside.c implement the two kinds.
 */
#ifndef CHECK_REMOTE_H
#define CHECK_REMOTE_H

#include "src/check/ecma48.h"
#include "src/check/expected.h"
#include "src/line/line.h"
#include "src/line/serial_config.h"
#include "src/terminfo/entry.h"

/* How much can be read back from the terminal. Each includes those before it. */
enum remote_view { VIEW_CURSOR, VIEW_TEXT, VIEW_SCREEN };

struct remote {
    const struct remote_ops *ops;
    const char *name;    /* "live" or "inside" */
    struct buffer place; /* for a report's heading, as in "on this terminal" */
    enum remote_view view;
    int rows, cols;
    bool ansi;   /* it follows ECMA-48 */
    bool serial; /* its line is slow, and its size is fixed */

    struct loop *loop;
    struct line *line;
    struct buffer reset;    /* brings the terminal back to the state in which test cases start */
    struct buffer query;    /* asks for the cursor's position */
    const char *answer;     /* the form of the answer, written as u6 is */
    struct position origin; /* the fields of that answer for the top left cell */
    bool column_first;
    struct position cursor; /* as of the last remote_ask */
    struct buffer received; /* after remote_ask, all that came before the answer */
    struct buffer withheld; /* the first code that was not sent, spelled; the caller empties it */
    bool failed;            /* it has stopped answering, or we were interrupted; see `error` */
    struct error error;
};

struct remote_ops {
    void (*write)(struct remote *remote, const void *bytes, size_t length);
    /* Returns whether a well-formed code may be sent to the terminal. */
    bool (*permits)(const struct ecma48_code *code);
    /*
     * `frame` arrives as the ansi model's screen after the same bytes, and with the terminal's
     * cursor position. This corrects it to what the terminal shows, as far as `view` allows.
     */
    void (*read_screen)(struct remote *remote, struct frame *frame);
    /* Presses one of the ansi model's keys, and appends what the terminal sends. May be NULL. */
    void (*press)(struct remote *remote, size_t key, struct buffer *sent);
    /* Restores the terminal or ends it. It is called even if opening failed part of the way. */
    void (*close)(struct remote *remote);
};

/* Opens the controlling terminal or, unless `port` is NULL, the terminal on that serial port. */
struct remote *live_open(const struct entry *entry, const struct serial_config *port,
                         struct error *error);
/* Runs `command` on the ansi model, with the path of a program that relays our bytes appended. */
struct remote *inside_open(const char *command, struct error *error);
/* `remote` may be NULL. */
void remote_close(struct remote *remote);

/*
 * Sends `bytes`, after resetting the terminal if `reset` is set, and reads the result into `frame`
 * as remote_ops.read_screen does. Appends to `replies` what the bytes made the terminal send.
 */
void remote_exchange(struct remote *remote, bool reset, const char *bytes, size_t length,
                     struct frame *frame, struct buffer *replies);

/* The remaining functions are for live.c and inside.c. */

/* Allocates `size` bytes that begin with a remote, which is set up for an ANSI terminal. */
void *remote_new(size_t size, const struct remote_ops *ops, const char *name);
/* Returns `remote` if it has not failed. Otherwise closes it, sets `error` and returns NULL. */
struct remote *remote_opened(struct remote *remote, struct error *error);
/* Records the first failure. */
void remote_fail(struct remote *remote, int status, const char *format, ...) PRINTF_LIKE(3, 4);
/* Takes bytes from the terminal. It suits line_sink.data. */
void remote_receive(void *context, const uint8_t *bytes, size_t length);
/* Waits for events. Returns false if `deadline` has passed or the line has ended. */
bool remote_step(struct remote *remote, int64_t deadline);
/* Appends to `text` the codes that may be sent, and notes in `withheld` the first that may not. */
void remote_filter(struct remote *remote, struct ecma48_reader reader, struct buffer *text);
/* Sends `text` and the query, and waits for the answer. Returns false if none came in time. */
bool remote_ask(struct remote *remote, const char *text);
/* Sets `rows` and `cols` of an ANSI terminal, by moving the cursor as far as it goes. */
void remote_measure(struct remote *remote);

#endif
