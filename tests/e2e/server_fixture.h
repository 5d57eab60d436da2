/* Named sessions for tests. Each is called "demo", and its host keeps what is typed in "typed". */
#ifndef TESTS_E2E_SERVER_FIXTURE_H
#define TESTS_E2E_SERVER_FIXTURE_H

#include <criterion/criterion.h>

#include "tests/support/shell.h"
#include "tests/support/terminal.h"

#define MENU "\035"
/* Shows "welcome", and then echoes. */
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

/* Skips the test unless it is root's. Root stays the saved user. */
void server_become_nobody(void);
/* Stops every session; for a suite's `fini`. */
void server_clean_up(void);

/* Starts "demo", and returns its process. */
pid_t server_start(const char *words);
/* Returns a non-blocking socket that is connected to the session. */
int server_connect(void);
/* Runs a command in a window with room for the bar, and waits for the host's welcome. */
struct terminal *server_window(const char *command);
/* Waits until a shell command succeeds. */
void server_wait(const char *command);
void server_expect_typed(const char *text);
/* The log of "demo" comes to hold that text. */
void server_wait_log(const char *text);
/* Reads until the other end hangs up, and closes. */
void server_read_all(int fd, struct buffer *bytes);

#endif
