/* Helpers that every layer uses: units of time, ASCII codes, errors, and small string functions. */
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

/* Why a function failed. Only the commands print an error or exit because of one. */
struct error {
    char text[2048];     /* one line for the user, which names the cause and the cure */
    int status;          /* the exit status that fits, or 0 if the user's input is at fault */
    const char *setting; /* the name of the setting at fault, such as "serial"; or NULL */
};

/* Allocates zeroed memory. A model cannot report an error, so it aborts if there is none. */
void *must_calloc(size_t count, size_t size);
/* Sets the text, and clears `status` and `setting`. Returns false, for the caller to return. */
bool error_set(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);
/* Like error_set, for a failure that calls for a particular exit status. */
bool error_set_status(struct error *error, int status, const char *format, ...) PRINTF_LIKE(3, 4);
/* Like error_set, for a wrong setting. The command then names the flag or the profile's line. */
bool error_set_setting(struct error *error, const char *setting, const char *format, ...)
    PRINTF_LIKE(3, 4);
/* Appends to a string in a buffer of `size` bytes, cutting what does not fit. */
void string_append(char *string, size_t size, const char *format, ...) PRINTF_LIKE(3, 4);
/* Parses all of `text` as a number. Returns false unless it is within [min, max]. */
bool number_parse(const char *text, int base, long min, long max, long *number);
/* Whether two names are the same but for letter case, spaces, '-', '_' and '+'. */
bool name_matches(const char *a, const char *b);
/* Whether `list`, which is words separated by spaces or is NULL, has the `length` bytes of `word`.
 */
bool word_list_has(const char *list, const char *word, size_t length);
/* The name of a control code, such as "ESC" or "DEL". Returns NULL for any other code. */
const char *ascii_name(uint8_t code);
/* The Unicode symbol for a control code. Any other code is returned unchanged. */
uint32_t ascii_picture(uint8_t code);
/* A pseudo-random number below `limit`. `state` starts as the seed, and each call advances it. */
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

static inline int64_t min_int64(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static inline int64_t max_int64(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

static inline size_t min_size(size_t a, size_t b)
{
    return a < b ? a : b;
}

#endif
