/* Starts and inspects a named session for tests. The session is always called "demo". */
#ifndef TESTS_E2E_SERVER_FIXTURE_H
#define TESTS_E2E_SERVER_FIXTURE_H

#include <criterion/criterion.h>

#include "tests/support/shell.h"
#include "tests/support/terminal.h"

/* Ctrl-], the key that opens the menu. */
#define MENU "\035"
/* A host that prints "welcome", then echoes its input and saves it in the file "typed". */
#define ECHO_HOST "-- sh -c 'stty raw -echo; printf welcome; exec tee typed'"

/* A test that runs twice: as whoever runs the tests, and as nobody if that is root. */
#define TEST_AS_BOTH(suite, name)                                                                  \
    static void name(void);                                                                        \
    Test(suite, name)                                                                              \
    {                                                                                              \
        name();                                                                                    \
    }                                                                                              \
    Test(suite, name##_as_nobody)                                                                  \
    {                                                                                              \
        server_become_nobody();                                                                    \
        name();                                                                                    \
    }                                                                                              \
    static void name(void)

/* Switches to the user nobody, keeping root as the saved user id. Skips the test unless root. */
void server_become_nobody(void);
/* Stops every session; for a suite's `fini`. */
void server_clean_up(void);

/*
 * Runs `vintty serve demo` with `words`, saving its output in "served". Returns the server's pid.
 */
pid_t server_start(const char *words);
/* Returns a non-blocking socket that is connected to the session. */
int server_connect(void);
/* Runs `command` in a terminal with room for the status bar, and waits for "welcome". */
struct terminal *server_window(const char *command);
/* Waits until a shell command succeeds. */
void server_wait(const char *command);
/* Waits until ECHO_HOST has received exactly `text`. */
void server_expect_typed(const char *text);
/* Waits until the session's log contains `text`. */
void server_wait_log(const char *text);
/* Appends to `bytes` all that `fd` gives until the other end closes, and then closes `fd`. */
void server_read_all(int fd, struct buffer *bytes);

#endif
