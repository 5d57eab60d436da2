#include "src/server/client_env.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>

#include "src/server/socket_dir.h"
#include "src/terminfo/builtin.h"
#include "src/view/curses.h"

/* Whether the client's locale is UTF-8. A client that sends no locale is assumed to have UTF-8. */
static bool has_utf8(void)
{
    static const char *const variables[] = {"LC_ALL", "LC_CTYPE", "LANG"};

    for (size_t i = 0; i < COUNT(variables); i++) {
        const char *value = getenv(variables[i]);

        if (value && *value)
            return strcasestr(value, "utf-8") || strcasestr(value, "utf8");
    }
    return true;
}

/* Removes a TERM that cannot be used, so that the view falls back on a common type. */
static void choose_terminal(void)
{
    const char *claimed = getenv("TERM");
    struct error error;

    builtin_export();
    if (claimed && !(socket_dir_is_plain_name(claimed) && curses_check(&error)))
        unsetenv("TERM");
}

void client_env_prepare(void)
{
    if (!has_utf8())
        setlocale(LC_CTYPE, "C");
    else if (!setlocale(LC_CTYPE, "C.UTF-8"))
        setlocale(LC_CTYPE, "en_US.UTF-8");
    /*
     * Start ncurses at a small size, since it would allocate for any size that the client claims.
     * The view resizes it afterwards, within the view's own limits.
     */
    setenv("LINES", "24", 1);
    setenv("COLUMNS", "80", 1);
    choose_terminal();
}
