#include "src/base/fail.h"

#include <stdlib.h>
#include <string.h>

#include "models/buffer.h"
#include "models/utf8.h"
#include "src/base/compat.h"

static void (*exit_cleanup)(void);

/*
 * Replaces control codes and invalid UTF-8 by '?'. It works in place, because the message may be
 * that memory has run out.
 */
static void make_safe(char *text)
{
    char *out = text;

    for (const char *at = text; *at;) {
        const char *start = at;
        uint32_t codepoint = utf8_next(&at);

        if (codepoint_is_text(codepoint) && codepoint != UTF8_REPLACEMENT)
            while (start < at)
                *out++ = *start++;
        else
            *out++ = '?';
    }
    *out = '\0';
}

void put_safely(const char *text, FILE *stream)
{
    char *copy = xstrdup(text);

    make_safe(copy);
    fputs(copy, stream);
    free(copy);
}

/* Prints the message in one write, so that a reader of a pipe or a log never sees half of it. */
static void PRINTF_LIKE(1, 0) report(const char *format, va_list values)
{
    char text[4096];

    vsnprintf(text, sizeof text, format, values);
    make_safe(text);
    fflush(stdout);
    fprintf(stderr, "vintty: %s\n", text);
}

void warn_user(const char *format, ...)
{
    va_list values;

    va_start(values, format);
    report(format, values);
    va_end(values);
}

void die(int status, const char *format, ...)
{
    void (*cleanup)(void) = exit_cleanup;
    va_list values;

    exit_cleanup = NULL;
    if (cleanup)
        cleanup();
    va_start(values, format);
    report(format, values);
    va_end(values);
    exit(status);
}

void die_cleanup(void (*cleanup)(void))
{
    exit_cleanup = cleanup;
}

void *xcheck(void *memory)
{
    if (!memory)
        die(STATUS_BROKEN, "out of memory");
    return memory;
}

void *xcalloc(size_t count, size_t size)
{
    return xcheck(calloc(count ? count : 1, size));
}

void *xreallocarray(void *memory, size_t count, size_t size)
{
    return xcheck(compat_reallocarray(memory, count ? count : 1, size));
}

char *xstrdup(const char *text)
{
    return xcheck(strdup(text));
}

char *xasprintf(const char *format, ...)
{
    struct buffer text = {0};
    va_list values;

    va_start(values, format);
    buffer_vprintf(&text, format, values);
    va_end(values);
    char *copy = xstrdup(buffer_string(&text));
    buffer_free(&text);
    return copy;
}
