/* An option stands for a switch or a strap of a terminal. Its value is always one integer. */
#ifndef MODELS_OPTION_H
#define MODELS_OPTION_H

#include "models/util.h"

enum option_kind {
    OPTION_SWITCH,    /* off is 0, on is 1 */
    OPTION_CHOICE,    /* the index of a word in `choices` */
    OPTION_NUMBER,    /* decimal, within [min, max] */
    OPTION_HEX,       /* within [min, max] */
    OPTION_CHARACTER, /* a character or its decimal code, within [min, max] */
    OPTION_TEXT       /* `max` printable characters, at most 3; the last is the low byte */
};

enum { OPTION_NONE = -1, OPTION_TEXT_SIZE = 128 };

struct model_option {
    const char *name;
    enum option_kind kind;
    const char *initial; /* the default, as a user would write it */
    const char *help;
    const char *choices; /* "full|half|block" */
    int32_t min, max;
    bool optional; /* also takes "none", which is OPTION_NONE */
};

/* Parses a value as a user writes it. On failure, the error says what the option takes. */
bool option_parse(const struct model_option *option, const char *text, int32_t *value,
                  struct error *error);
bool option_is_valid(const struct model_option *option, int32_t value);
/* Writes a valid value in a form that option_parse reads and that has no spaces. */
void option_format(const struct model_option *option, int32_t value, char text[OPTION_TEXT_SIZE]);
/* Writes the values that the option takes, such as "on|off" or "4-24". */
void option_describe(const struct model_option *option, char text[OPTION_TEXT_SIZE]);

#endif
