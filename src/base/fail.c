#include "src/base/fail.h"

#include <stdlib.h>
#include <string.h>

#include "models/buffer.h"
#include "models/utf8.h"

static void (*dying_cleanup)(void);

void put_safely(const char *text, FILE *stream)
{
    while (*text) {
        char bytes[UTF8_MAX];
        uint32_t codepoint = utf8_next(&text);

        fwrite(bytes, 1, utf8_encode(codepoint_is_text(codepoint) ? codepoint : '?', bytes),
               stream);
    }
}

static void PRINTF_LIKE(1, 0) report(const char *format, va_list values)
{
    char text[4096];

    vsnprintf(text, sizeof text, format, values);
    fflush(stdout);
    fputs("vintty: ", stderr);
    put_safely(text, stderr);
    fputc('\n', stderr);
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
    void (*cleanup)(void) = dying_cleanup;
    va_list values;

    dying_cleanup = NULL;
    if (cleanup)
        cleanup();
    va_start(values, format);
    report(format, values);
    va_end(values);
    exit(status);
}

void die_cleanup(void (*cleanup)(void))
{
    dying_cleanup = cleanup;
}

static void *checked(void *memory)
{
    if (!memory)
        die(STATUS_BROKEN, "out of memory");
    return memory;
}

void *xcalloc(size_t count, size_t size)
{
    return checked(calloc(count ? count : 1, size));
}

void *xreallocarray(void *memory, size_t count, size_t size)
{
    return checked(reallocarray(memory, count ? count : 1, size));
}

char *xstrdup(const char *text)
{
    return checked(strdup(text));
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
