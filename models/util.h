/* Small things that every layer uses. */
#ifndef MODELS_UTIL_H
#define MODELS_UTIL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))

/* Times are microseconds on a clock that never goes back. */
#define MILLISECOND INT64_C(1000)
#define SECOND INT64_C(1000000)
#define NEVER INT64_MAX

/* clang-format off */
enum ascii {
    ASCII_NUL, ASCII_SOH, ASCII_STX, ASCII_ETX, ASCII_EOT, ASCII_ENQ, ASCII_ACK, ASCII_BEL,
    ASCII_BS,  ASCII_HT,  ASCII_LF,  ASCII_VT,  ASCII_FF,  ASCII_CR,  ASCII_SO,  ASCII_SI,
    ASCII_DLE, ASCII_DC1, ASCII_DC2, ASCII_DC3, ASCII_DC4, ASCII_NAK, ASCII_SYN, ASCII_ETB,
    ASCII_CAN, ASCII_EM,  ASCII_SUB, ASCII_ESC, ASCII_FS,  ASCII_GS,  ASCII_RS,  ASCII_US,
    ASCII_DEL = 0x7f
};
/* clang-format on */

/* One line for the user, which names the cause and the cure. */
struct error {
    char text[2048];
};

/* Zeroed memory. A model has nobody to tell if there is none, so that aborts. */
void *must_calloc(size_t count, size_t size);
/* Returns false, so that a caller can return it. */
bool error_set(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);
/* Appends to a string in a buffer of `size` bytes, cutting what does not fit. */
void string_append(char *string, size_t size, const char *format, ...) PRINTF_LIKE(3, 4);
/* A whole string as a number within [min, max]. */
bool number_parse(const char *text, int base, long min, long max, long *number);
/* Whether two names are the same but for letter case, spaces, '-', '_' and '+'. */
bool name_matches(const char *a, const char *b);
/* "ESC" for 0x1b, "DEL" for 0x7f; NULL for any other than a control code. */
const char *ascii_name(uint8_t code);
/* The Unicode picture of a control code; any other code is itself. */
uint32_t ascii_picture(uint8_t code);
/* The next number of a seeded sequence, below `limit`. */
uint32_t random_below(uint64_t *state, uint32_t limit);

static inline bool ascii_printable(uint32_t code)
{
    return code >= ' ' && code < ASCII_DEL;
}

static inline int min_int(int a, int b)
{
    return a < b ? a : b;
}

static inline int max_int(int a, int b)
{
    return a > b ? a : b;
}

static inline int clamp_int(int value, int low, int high)
{
    return max_int(low, min_int(value, high));
}

static inline size_t min_size(size_t a, size_t b)
{
    return a < b ? a : b;
}

#endif
