/* A session's log, on standard error: one dated line of plain text for each event. */
#ifndef SERVER_LOG_H
#define SERVER_LOG_H

#include "models/util.h"

enum { LOG_LIMIT = 4 << 20, LOG_QUOTE_SIZE = 272 };

/* Makes a file the log. Past the limit, it moves to PATH.old and a new one is begun. */
bool log_open(const char *path, struct error *error);
/* From now on, standard error is that file, or nothing if there is none. */
void log_redirect_stderr(void);
/* Only the process that took standard error does so; it also does at each note. */
void log_rotate_if_full(void);
void log_note(const char *format, ...) PRINTF_LIKE(1, 2);
/* The start of a client's text, quoted so that it cannot pass for ours. Returns `quoted`. */
const char *log_quote(const char *text, char quoted[LOG_QUOTE_SIZE]);

#endif
