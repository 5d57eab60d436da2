/* What the files of the script language share. */
#ifndef SCRIPT_RUNNER_H
#define SCRIPT_RUNNER_H

#include "src/base/fail.h"
#include "src/base/lexer.h"
#include "src/export/export.h"
#include "src/script/script.h"
#include "src/session/session.h"

/* What came out of the terminal in this case. */
struct output {
    struct buffer bytes;
    size_t seen; /* by earlier expectations */
};

/*
 * A script is gone through twice. While `checking`, each word reads its arguments and does no more,
 * so a mistake is found before any host is called.
 */
struct runner {
    struct script_settings settings;
    bool checking;
    struct lexer lexer;
    int status; /* of the line that just failed, whose reason is in `scan.error` */

    const struct model_type *type;
    struct model *model;
    struct frame frame;
    struct output sent, aux;
    uint64_t breaks;

    struct error *setup_error; /* the caller's, for a wrong option or a session that cannot open */
    bool setup_failed;         /* `setup_error` is set, and the script must stop */

    struct loop *loop;
    struct session *session;
    int64_t timeout;
    int64_t last_sent; /* by clock_now */
    int host_status;   /* of a command whose status `wait exit` did not ask about */
};

struct word {
    const char *name;
    bool (*run)(struct runner *runner);
    bool needs_no_model;
};
enum { RUNNER_MAX_WORDS = 24 };

/* A fresh terminal of `type`, with the options of the command line. */
bool runner_new_terminal(struct runner *runner);
/* Opens the line, if there is to be one and it is not open yet. */
bool runner_connect(struct runner *runner);
void runner_free(struct runner *runner);

/* Reads one of the words, and runs it. `kind` is for the message if there is no such word. */
bool runner_dispatch(struct runner *runner, const struct word *words, size_t count,
                     const char *kind);
/*
 * Ends the reading of a line's arguments. True if the word should now act; if not, it returns
 * runner_parsed_only().
 */
bool runner_begin(struct runner *runner);
bool runner_parsed_only(struct runner *runner);
bool runner_end_of_line(struct runner *runner);
/* Fails an expectation. */
bool runner_unmet(struct runner *runner, const char *format, ...) PRINTF_LIKE(2, 3);
const struct frame *runner_frame(struct runner *runner);
/* The same as plain text has it, with pixels as block characters. */
const struct frame *runner_text_frame(struct runner *runner);
bool runner_act(struct runner *runner, struct action action);
/* Reads "NAME on|off". */
bool runner_scan_lamp(struct runner *runner, int *lamp, bool *lit);

bool expect_run(struct runner *runner);
bool wait_run(struct runner *runner);
bool wait_sleep(struct runner *runner);
bool wait_connected(struct runner *runner);
/* The time-out starts again for as long as the host takes anything. */
bool wait_drained(struct runner *runner);
/* Gives the host a moment to read what was last sent, before the line is hung up. */
bool wait_to_hang_up(struct runner *runner);
/* Fails, because the line ended before `what`. */
bool wait_fail_for_line(struct runner *runner, const char *what);

#endif
