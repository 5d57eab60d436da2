/* The environment of a program on one of our ptys. */
#include "src/line/environment.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/fail.h"
#include "src/terminfo/catalog.h"

/* Variables that describe the outer terminal. Programs trust them above TERM, so we unset them. */
static const char *const outer_variables[] = {
    "COLORFGBG",
    "COLORTERM",
    "COLUMNS",
    "ITERM_SESSION_ID",
    "KITTY_WINDOW_ID",
    "KONSOLE_VERSION",
    "LC_TERMINAL",
    "LC_TERMINAL_VERSION",
    "LINES",
    "STY",
    "TERMCAP",
    "TERM_PROGRAM",
    "TERM_PROGRAM_VERSION",
    "TMUX",
    "TMUX_PANE",
    "VTE_VERSION",
    "WINDOWID",
    "WT_SESSION",
    "XTERM_VERSION",
};

static bool is_set(const char *name)
{
    const char *value = getenv(name);

    return value && *value;
}

/* Selects the C locale. In others, curses and man use bytes above 127 for boxes and hyphens. */
static void keep_to_ascii(void)
{
    setenv(is_set("LC_ALL") ? "LC_ALL" : "LC_CTYPE", "C", 1);
}

/*
 * man and git run `less -R`, which ends each line with ESC [ m whatever the terminal. If 'm' cannot
 * end a colour sequence, less adds none, and removes those that it reads.
 */
static void keep_less_from_colouring(void)
{
    setenv("LESSANSIENDCHARS", "~", 1);
}

/* Sets a variable from "NAME=value", or appends to one from "NAME+=value". */
static void apply(const char *setting)
{
    int length = (int)strcspn(setting, "+=");
    char *name = xasprintf("%.*s", length, setting);
    const char *before = setting[length] == '+' ? getenv(name) : NULL;
    char *value = xasprintf("%s%s", before ? before : "", strchr(setting, '=') + 1);

    setenv(name, value, 1);
    free(name);
    free(value);
}

void environment_prepare(const struct line_settings *settings)
{
    const char *termcap = catalog_termcap(settings->host.term);

    for (size_t i = 0; i < COUNT(outer_variables); i++)
        unsetenv(outer_variables[i]);
    setenv("TERM", settings->host.term, 1);
    if (termcap)
        setenv("TERMCAP", termcap, 1);
    catalog_export(settings->host.term);
    if (settings->raw)
        return;
    if (!settings->unicode) {
        keep_to_ascii();
        keep_less_from_colouring();
    }
    for (const char *const *setting = settings->host.environment; setting && *setting; setting++)
        apply(*setting);
}
