/* The log of a named session. Each event is one dated line of printable ASCII on standard error. */
#ifndef SERVER_LOG_H
#define SERVER_LOG_H

#include "models/util.h"

enum {
    LOG_LIMIT = 4 << 20, /* the size in bytes at which the log is rotated */
    LOG_QUOTE_SIZE = 272 /* room for 64 bytes as \xNN, the quotes and "..." */
};

enum log_contents { LOG_NOTHING, LOG_EVENTS, LOG_OTHER_TEXT };

/* Tells a log from other text by its first line. Only an ordinary file is read. */
enum log_contents log_inspect(const char *path);
/* Chooses the log file, and checks that it can be written. See log_redirect_stderr. */
bool log_open(const char *path, struct error *error);
/* Points standard error at the log file, or at /dev/null if there is no usable log file. */
void log_redirect_stderr(void);
/*
 * If the log file has reached LOG_LIMIT, renames it to PATH.old and starts a new one. Does nothing
 * except in the process that called log_redirect_stderr. log_note also calls this.
 */
void log_rotate_if_full(void);
/*
 * Writes one line to the log, or drops it if the log is a pipe that is full. Bytes that are not
 * printable ASCII become '?'.
 */
void log_note(const char *format, ...) PRINTF_LIKE(1, 2);
/*
 * Quotes and escapes the first 64 bytes of untrusted `text`, so that it cannot be mistaken for the
 * server's own words in the log. `text` may be NULL. Returns `quoted`.
 */
const char *log_quote(const char *text, char quoted[LOG_QUOTE_SIZE]);

#endif
