/* What the tests of sessions share: scripts, files of every byte, and a port on loopback. */
#ifndef TESTS_E2E_SESSION_FIXTURE_H
#define TESTS_E2E_SESSION_FIXTURE_H

#include "tests/support/shell.h"

/* Runs `vintty script` on `script` with a long time-out, and the given arguments. */
struct outcome run_script(const char *script, const char *format, ...) PRINTF_LIKE(2, 3);
/* Fails the test, and shows the messages, unless the status is 0. */
void expect_success(struct outcome outcome);
/* Writes `size` bytes that hold every value, and CR before NUL, LF and FF. */
void write_binary_file(const char *path, size_t size);
/* Listens on a free port of loopback, and returns the socket. */
int listen_on_loopback(unsigned *port);

#endif
