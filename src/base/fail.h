/* Exit statuses, messages on standard error, and allocation that does not come back empty. */
#ifndef BASE_FAIL_H
#define BASE_FAIL_H

#include <stdio.h>

#include "models/util.h"

enum status {
    STATUS_OK = 0,
    STATUS_UNMET = 1,    /* an expectation or check failed */
    STATUS_USAGE = 2,    /* wrong usage or unreadable input */
    STATUS_BROKEN = 125, /* vintty or the line failed */
    STATUS_SIGNAL = 128  /* plus the signal's number */
};

/* One line on standard error, with control codes made harmless. */
void warn_user(const char *format, ...) PRINTF_LIKE(1, 2);
/* The same, after the clean-up has run; then exits. */
_Noreturn void die(int status, const char *format, ...) PRINTF_LIKE(2, 3);
/* Sets what gives the tty back before a dying message; NULL for nothing. */
void die_cleanup(void (*cleanup)(void));
/* Writes untrusted text with '?' for anything that a terminal would obey. */
void put_safely(const char *text, FILE *stream);

void *xcalloc(size_t count, size_t size);
void *xreallocarray(void *memory, size_t count, size_t size);
char *xstrdup(const char *text);
char *xasprintf(const char *format, ...) PRINTF_LIKE(1, 2);

#endif
