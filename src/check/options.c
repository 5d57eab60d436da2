/* Finds and formats the model options that an entry assumes. */
#include "src/check/check.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "models/registry.h"
#include "src/base/fail.h"
#include "src/terminfo/builtin.h"

/* Values from 0 to 127 cover every on/off option, every choice and every ASCII character. */
enum { VALUES_TRIED = 128 };
enum { NARROWEST = 40 };

static bool is_for(const struct model *terminal, const char *name)
{
    return strcmp(model_describe_host(terminal).term, name) == 0;
}

static bool set(struct model *terminal, size_t option, int32_t value)
{
    return model_act(terminal, (struct action){ACTION_OPTION, (int32_t)option, value});
}

/*
 * Searches for options with which the terminal's TERM is `name`, by changing at most `depth` of
 * those from index `first` on. On success the options are left set.
 */
static bool search(struct model *terminal, const char *name, size_t first, int depth)
{
    for (size_t i = first; i < terminal->type->option_count; i++) {
        enum option_kind kind = terminal->type->options[i].kind;
        bool few = kind == OPTION_SWITCH || kind == OPTION_CHOICE;
        int32_t usual = terminal->options[i];

        for (int32_t value = 0; value < VALUES_TRIED && (few || kind == OPTION_CHARACTER); value++)
            if (value != usual && set(terminal, i, value) &&
                (is_for(terminal, name) ||
                 (few && depth > 1 && search(terminal, name, i + 1, depth - 1))))
                return true;
        set(terminal, i, usual);
    }
    return false;
}

struct model *check_new_terminal(const struct model_type *type, const char *name)
{
    struct model *terminal = model_new(type);

    model_preset(terminal, type->pty_options);
    if (!name || !builtin_find(name))
        return terminal;
    /* If no options select `name`, drop its last suffix and try the entry that it extends. */
    char *stem = xstrdup(name);
    while (!is_for(terminal, stem) && !search(terminal, stem, 0, 1) &&
           !search(terminal, stem, 0, 2) && strrchr(stem, '-'))
        *strrchr(stem, '-') = '\0';
    free(stem);
    return terminal;
}

void check_set_size(struct model *terminal, int rows, int cols)
{
    char options[64];

    snprintf(options, sizeof options, "rows=%d cols=%d", rows, cols);
    model_preset(terminal, options);
}

/* An odd width, or a height below the usual one, is more likely a mistake in the entry. */
void check_fit_size(struct model *terminal, const struct entry *entry)
{
    int rows = entry_number(entry, "lines"), cols = entry_number(entry, "cols");

    if (terminal->type == registry_reference())
        check_set_size(
            terminal, rows > terminal->rows && rows <= FRAME_MAX_ROWS ? rows : terminal->rows,
            cols >= NARROWEST && cols <= FRAME_MAX_COLS && cols % 2 == 0 ? cols : terminal->cols);
}

void check_format_options(const struct model *terminal, struct buffer *text)
{
    const struct model_type *type = terminal->type;
    struct model *usual = model_new(type);
    const char *joint = "";

    for (size_t i = 0; i < type->option_count; i++) {
        char value[OPTION_TEXT_SIZE];

        if (terminal->options[i] == usual->options[i])
            continue;
        option_format(&type->options[i], terminal->options[i], value);
        buffer_printf(text, "%s%s=%s", joint, type->options[i].name, value);
        joint = " ";
    }
    model_free(usual);
}
