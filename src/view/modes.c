#include "src/view/modes.h"

#include <string.h>
#include <term.h>

#define DECKPAM "\033="
#define DECKPNM "\033>"

/*
 * These are xterm's private modes. 1036 makes Alt send ESC, where stock xterm would send an
 * accented letter. 1007 makes the mouse wheel press Up and Down, which are control codes to many
 * hosts. 2004 brackets pastes. 1002 reports buttons and drags, and 1006 does so in SGR format.
 */
#define SAVE "\033[?1036s\033[?1007s"
#define ENTER "\033[?1036h\033[?1007l\033[?2004h"
/*
 * XTRESTORE (CSI ? n r) brings back what SAVE kept. For terminals that lack XTRESTORE, each mode is
 * first set to its usual default. Mode 1004 reports the focus, which pixels.c may ask for.
 */
#define RESTORE "\033[?1004l\033[?2004l\033[?1036l\033[?1036r\033[?1007h\033[?1007r"
#define MOUSE_ON "\033[?1002h\033[?1006h"
#define MOUSE_OFF "\033[?1006l\033[?1002l"

const char *modes_capability(const char *name)
{
    const char *value = tigetstr(name);

    return !value || (intptr_t)value == -1 ? "" : value;
}

void modes_append(char *text, size_t size, const char *name)
{
    const char *value = modes_capability(name), *padding = strstr(value, "$<");

    string_append(text, size, "%.*s", (int)(padding ? (size_t)(padding - value) : strlen(value)),
                  value);
}

bool modes_are_ansi(void)
{
    return strstr(modes_capability("sgr0"), "\033[") != NULL;
}

void modes_read(struct modes *modes)
{
    bool has_mouse = *modes_capability("kmous");

    *modes = (struct modes){.keypad = {"", ""},
                            .mouse = {has_mouse ? MOUSE_OFF : "", has_mouse ? MOUSE_ON : ""}};
    modes_append(modes->enter, sizeof modes->enter, "smkx");
    modes_append(modes->restore, sizeof modes->restore, "rmkx");
    if (!modes_are_ansi())
        return;

    /*
     * smkx makes the keys send what the entry lists, but usually sets DECKPAM too. PuTTY's keypad
     * then sends a DEC keypad's codes even with Num Lock on, so that mode is set only on demand.
     */
    char *keypad = strstr(modes->enter, DECKPAM);
    if (keypad)
        memmove(keypad, keypad + strlen(DECKPAM), strlen(keypad) - strlen(DECKPAM) + 1);
    modes->keypad[false] = DECKPNM;
    modes->keypad[true] = DECKPAM;
    string_append(modes->save, sizeof modes->save, SAVE);
    string_append(modes->enter, sizeof modes->enter, ENTER);
    string_append(modes->restore, sizeof modes->restore, DECKPNM RESTORE);
}
