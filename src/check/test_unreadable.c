/*
 * Sets aside the capabilities whose effect cannot be read back from a remote terminal. They are
 * never sent to it, which also keeps its printer, keys and set-up safe.
 */
#include "src/check/tests.h"

#include <string.h>

#include "src/check/remote.h"

#define MOTION                                                                                     \
    "am bw cbt cols cr cub cub1 cud cud1 cuf cuf1 cup cuu cuu1 home hpa ht it lines ll rc rmam "   \
    "sc smam u6 u7 u9 vpa xenl OTbs"
/* Capabilities that change the text, and must also leave the cursor in the right place. */
#define EDITING                                                                                    \
    "clear dch dch1 dl dl1 ech ed el el1 ich ich1 il il1 ind indn nel rep ri rin rmir smir"
#define TEXT_ONLY "csr da db eo hz in mir ndscr " CHECK_CURSES
/* A terminal that runs inside another shows these in ways of its own, or not at all. */
#define OUTSIDE_SCREEN "bel dsl flash fsl hs tsl wsl xon"

bool unreadable_sees_all(const struct check *check)
{
    return !check->settings.remote || check->settings.remote->view == VIEW_SCREEN;
}

bool unreadable_sees_text(const struct check *check)
{
    return !check->settings.remote || check->settings.remote->view >= VIEW_TEXT;
}

bool unreadable_is_sent_live(const char *name)
{
    return strcmp(name, "u6") != 0 &&
           word_list_has(MOTION " " EDITING " " TEXT_ONLY " ip rmdc smdc", name, strlen(name));
}

static bool is_readable(const struct check *check)
{
    if (unreadable_sees_all(check))
        return !check_is_among(check, OUTSIDE_SCREEN);
    return check_is_among(check, MOTION " " EDITING) ||
           (unreadable_sees_text(check) && check_is_among(check, TEXT_ONLY));
}

bool test_unreadable(struct check *check)
{
    const struct remote *remote = check->settings.remote;

    if (!remote)
        return false;
    if (remote->failed || !is_readable(check)) {
        check_untested(check, "its effect cannot be read back from the terminal");
        return true;
    }
    if (check_is_among(check, "cols lines") && !remote->ansi) {
        check_untested(check, "the terminal's size cannot be read back");
        return true;
    }
    if (check_is_among(check, "cols lines") && !remote->serial &&
        check->capability->number != (check_is(check, "cols") ? remote->cols : remote->rows)) {
        check_untested(check, "the window has another size, and programs ask the tty for that");
        return true;
    }
    if (!unreadable_sees_text(check) && check_is_among(check, EDITING))
        check_excuse(check, "the cursor is right, but the text cannot be read back (DECRQCRA)");
    return false;
}
