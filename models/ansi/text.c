/*
 * Writes characters. Combining marks are handled here and never reach libvterm, which stores any
 * number of them, treats them differently depending on where a read ended, and mistakes one in the
 * last column for a new character.
 */
#include "models/ansi/ansi.h"

#include "models/utf8.h"

/* Writes are limited in size, because libvterm uses four bytes of stack for each byte of input. */
enum { LONGEST_WRITE = 512 };

void ansi_text_write(struct ansi *ansi, const uint8_t *ascii, size_t length)
{
    for (size_t done = 0; done < length; done += LONGEST_WRITE)
        vterm_input_write(ansi->vterm, (const char *)ascii + done,
                          min_size(length - done, LONGEST_WRITE));
    ansi->parser.previous = ascii[length - 1];
}

/*
 * Returns the width of a character in cells. libvterm does not export its table of widths, so this
 * writes an x and then the character to a spare terminal, and reads the cursor's column.
 */
static int measure(VTerm *width_vterm, uint32_t codepoint)
{
    char bytes[2 + UTF8_MAX] = "\rx";
    VTermPos cursor;

    vterm_input_write(width_vterm, bytes, 2 + utf8_encode(codepoint, bytes + 2));
    vterm_state_get_cursorpos(vterm_obtain_state(width_vterm), &cursor);
    return cursor.col - 1;
}

void ansi_text_repeat(struct ansi *ansi, uint32_t codepoint, int count)
{
    struct ansi_screen *screen = &ansi->screen;
    int width = ascii_printable(codepoint) ? 1 : measure(ansi->width_vterm, codepoint);
    char bytes[LONGEST_WRITE];

    if (width < 1) {
        if (ansi->parser.previous && screen->last && !screen->last->combining)
            screen->last->combining = codepoint;
        return;
    }
    screen->wide_pending = width > 1;
    while (count > 0) {
        size_t length = 0;

        for (; count > 0 && length + UTF8_MAX <= sizeof bytes; count--)
            length += utf8_encode(codepoint, bytes + length);
        vterm_input_write(ansi->vterm, bytes, length);
    }
    screen->wide_pending = false;
    ansi->parser.previous = codepoint;
}

void ansi_text_put(struct ansi *ansi, uint32_t codepoint)
{
    ansi_text_repeat(ansi, codepoint, 1);
}
