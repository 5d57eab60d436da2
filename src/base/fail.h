/* Exit statuses, messages on standard error, and allocators that exit if memory runs out. */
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

/* Prints one line on standard error, with '?' in place of any control code. */
void warn_user(const char *format, ...) PRINTF_LIKE(1, 2);
/*
 * Runs the die_cleanup function, prints a message as warn_user does, and exits with `status`. Only
 * commands may call it; lower layers return a struct error.
 */
_Noreturn void die(int status, const char *format, ...) PRINTF_LIKE(2, 3);
/* Sets the function that restores the tty before die prints its message. NULL sets none. */
void die_cleanup(void (*cleanup)(void));
/* Writes untrusted text, with '?' in place of anything that a terminal would obey. */
void put_safely(const char *text, FILE *stream);

/* Returns `memory`, which a library has just allocated, or exits if it is NULL. */
void *xcheck(void *memory);
/* These never return NULL. */
void *xcalloc(size_t count, size_t size);
void *xreallocarray(void *memory, size_t count, size_t size);
char *xstrdup(const char *text);
char *xasprintf(const char *format, ...) PRINTF_LIKE(1, 2);

#endif
