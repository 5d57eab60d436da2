/* The state of a running script, and the functions that the words of the language share. */
#ifndef SCRIPT_RUNNER_H
#define SCRIPT_RUNNER_H

#include "src/base/fail.h"
#include "src/base/lexer.h"
#include "src/export/export.h"
#include "src/line/newline.h"
#include "src/script/script.h"
#include "src/session/session.h"

/* What the terminal has sent to the host, or to its auxiliary port, during the present case. */
struct output {
    struct buffer bytes;
    size_t seen; /* how many of `bytes` earlier expectations have consumed */
};

/*
 * A script is read twice. In the first pass `checking` is set, and each word only parses its
 * arguments, so that a mistake is found before any host is contacted.
 */
struct runner {
    struct script_settings settings;
    bool checking;
    struct lexer lexer;
    int status; /* the exit status for the word that failed; `lexer.error` has the reason */

    const struct model_type *type;
    struct model *model;
    struct newline_filter newlines; /* used only without a session, which has its own */
    struct frame frame;
    struct output sent, aux;
    uint64_t breaks;
    uint64_t earlier_bells, earlier_unknown; /* counted by a session's model before this case */

    struct error *setup_error; /* the caller's, for a wrong option or a session that cannot open */
    bool setup_failed;         /* `setup_error` is set, and the script must stop */

    /* The session and its loop are opened by the first word that needs the host. */
    struct loop *loop;
    struct session *session;
    int64_t timeout;
    int64_t last_sent; /* when the terminal last sent anything, by clock_now */
    bool has_waited;   /* the loop has been run */
    int host_status;   /* the program's exit status, if `wait exit` did not name one */
};

/* A word of the language. `run` parses its arguments and acts, and returns false on failure. */
struct word {
    const char *name;
    bool (*run)(struct runner *runner);
    bool needs_no_model;
};
enum { RUNNER_MAX_WORDS = 24 };

/*
 * Makes a new terminal of `runner->type`, with the settings' options. If a session is open, its
 * terminal is reset instead. Returns false if an option is wrong.
 */
bool runner_new_terminal(struct runner *runner);
/* Opens the session, if the settings have one that is not yet open, and waits for it to connect. */
bool runner_connect(struct runner *runner);
void runner_free(struct runner *runner);

/* Reads one of `words` and runs it. `kind` describes them in the message for an unknown word. */
bool runner_dispatch(struct runner *runner, const struct word *words, size_t count,
                     const char *kind);
/*
 * A word calls this once it has parsed its arguments. Returns true, with the session open, if the
 * word should act. Otherwise the word must return the value of runner_parsed_only.
 */
bool runner_begin(struct runner *runner);
/* Whether runner_begin returned false only because this is the checking pass, and not on error. */
bool runner_parsed_only(struct runner *runner);
/* Returns false, with an error, if more arguments follow. */
bool runner_end_of_line(struct runner *runner);
/* Records the message of an unmet expectation, and returns false. */
bool runner_unmet(struct runner *runner, const char *format, ...) PRINTF_LIKE(2, 3);
/* Takes the terminal's present screen into `runner->frame`, and returns that. */
const struct frame *runner_frame(struct runner *runner);
/* Like runner_frame, with pixels converted to block characters as in a text snapshot. */
const struct frame *runner_text_frame(struct runner *runner);
/* Gives the terminal bytes as if from the host. */
void runner_receive(struct runner *runner, const uint8_t *bytes, size_t length);
bool runner_act(struct runner *runner, struct action action);
/* Reads bytes that are to be searched for as text. */
bool runner_scan_text(struct runner *runner);
/* Reads "NAME on|off". */
bool runner_scan_lamp(struct runner *runner, int *lamp, bool *lit);

/* The words `expect`, `wait` and `sleep`. */
bool expect_run(struct runner *runner);
bool wait_run(struct runner *runner);
bool wait_sleep(struct runner *runner);
/* Waits for the line to come up. */
bool wait_connected(struct runner *runner);
/* Waits until all output has been sent. The time-out restarts whenever the host takes some. */
bool wait_drained(struct runner *runner);
/* Writes to standard output. While that is full the loop runs, so a signal can stop the script. */
bool wait_printed(struct runner *runner, const char *bytes, size_t length);
/* Gives the host a moment to read what was last sent, before the line is hung up. */
bool wait_to_hang_up(struct runner *runner);
/* Records that the line ended before `what` happened, and returns false. */
bool wait_fail_for_line(struct runner *runner, const char *what);

#endif
