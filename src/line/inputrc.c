/*
 * Generates an inputrc for terminals that are not ANSI. Readline turns bracketed paste on with an
 * ANSI sequence, which such terminals print, and it does not bind their arrow keys. The generated
 * file includes the user's own and then corrects both. The file is in memory, so nothing is left
 * on disk however vintty ends. A system that cannot name such a file gets no inputrc.
 */
#include "src/line/inputrc.h"

#include <curses.h>
#include <stdlib.h>
#include <string.h>
#include <term.h>
#include <unistd.h>

#include "models/buffer.h"
#include "src/base/compat.h"

static const struct {
    const char *capability, *command;
} bindings[] = {
    {"kcuu1", "previous-history"}, {"kcud1", "next-history"},      {"kcuf1", "forward-char"},
    {"kcub1", "backward-char"},    {"khome", "beginning-of-line"},
};

int inputrc_open(void)
{
    return compat_memory_file("inputrc");
}

/* Appends an $include of the file that readline would otherwise have read. */
static void include_own(struct buffer *text)
{
    const char *named = getenv("INPUTRC"), *home = getenv("HOME");
    struct buffer personal = {0};

    buffer_printf(&personal, "%s/.inputrc", home ? home : "");
    if (!named || !*named)
        named = buffer_string(&personal);
    buffer_printf(text, "$include %s\n", access(named, R_OK) == 0 ? named : "/etc/inputrc");
    buffer_free(&personal);
}

/* Binds the terminal's cursor keys, except any that sends just CR, LF, HT, ESC or `erase_code`. */
static void bind_keys(struct buffer *text, uint8_t erase_code)
{
    const char needed[] = {'\r', '\n', '\t', ASCII_ESC, (char)erase_code, '\0'};

    for (size_t i = 0; i < COUNT(bindings); i++) {
        const char *sent = tigetstr(bindings[i].capability);

        if (!sent || !sent[0] || (!sent[1] && strchr(needed, sent[0])))
            continue;
        buffer_append_byte(text, '"');
        for (; *sent; sent++)
            buffer_printf(text, "\\%03o", (uint8_t)*sent);
        buffer_printf(text, "\": %s\n", bindings[i].command);
    }
}

void inputrc_export(int fd, uint8_t erase_code)
{
    struct buffer text = {0};
    char path[64];
    int problem;

    if (!compat_descriptor_path(getppid(), fd, path, sizeof path) || access(path, R_OK) < 0 ||
        setupterm(getenv("TERM"), fd, &problem) != OK)
        return;
    const char *address = tigetstr("cup");
    if (address && strncmp(address, "\033[", 2) == 0)
        return;

    include_own(&text);
    buffer_printf(&text, "set enable-bracketed-paste off\n");
    bind_keys(&text, erase_code);
    if (write(fd, text.bytes, text.length) == (ssize_t)text.length)
        setenv("INPUTRC", path, 1);
    buffer_free(&text);
}
