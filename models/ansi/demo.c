/* Demonstrates the modern terminal's colours and Unicode, and shows what each key sends. */
#include "models/ansi/ansi.h"

enum { MARGIN = 5, WIDTH = 72, KEY_ROW = 21, LONGEST_KEY = 12 };

static void heading(struct demo *demo, int row, const char *text)
{
    demo_printf(demo, "\033[%d;%dH\033[0;2m%-12s\033[m", row, MARGIN, text);
}

static void paint_colours(struct demo *demo)
{
    heading(demo, 7, "16 colours");
    for (int index = 0; index < 16; index++)
        demo_printf(demo, "\033[48;5;%dm   \033[m", index);
    for (int green = 0; green < 6; green++) {
        heading(demo, 9 + green, green ? "" : "256 colours");
        for (int cell = 0; cell < 36; cell++)
            demo_printf(demo, "\033[48;5;%dm %s", 16 + cell / 6 * 36 + green * 6 + cell % 6,
                        cell % 6 == 5 ? "\033[m  " : "");
    }
    heading(demo, 16, "24 bits");
    for (int step = 0; step < 48; step++)
        demo_printf(demo, "\033[48;2;%d;%d;%dm ", 255 - step * 5, 40 + step * 3, 20 + step * 5);
}

static void paint(struct demo *demo)
{
    demo_printf(demo, "\033c\033[2;%dH\033[1;7m %-*s\033[m", MARGIN, WIDTH - 1,
                "ansi: the modern terminal, by which the others' entries are judged");
    heading(demo, 5, "Renditions");
    demo_printf(demo, "\033[1mbold\033[m  \033[2mdim\033[m  \033[4munderline\033[m  "
                      "\033[5mblink\033[m  \033[7mreverse\033[m");
    paint_colours(demo);
    heading(demo, 18, "Unicode");
    demo_printf(demo, "\033(0lqwqk\033(B  cafe\u0301  \u03b1\u03b2\u03b3  \u7aef\u672b  "
                      "\u2591\u2592\u2593\u2588");
    demo_printf(demo, "\033[24;%dH\033[2m" DEMO_KEYS, MARGIN);
    heading(demo, KEY_ROW, "Press a key");
}

static void answer(struct demo *demo, const uint8_t *text, size_t length)
{
    heading(demo, KEY_ROW, "It sent");
    for (size_t i = 0; i < min_size(length, LONGEST_KEY); i++) {
        if (ascii_name(text[i]))
            demo_printf(demo, "\033[7m%s\033[m ", ascii_name(text[i]));
        else
            demo_printf(demo, text[i] > ' ' && text[i] < ASCII_DEL ? "%c " : "%02X ", text[i]);
    }
    demo_printf(demo, "\033[K");
}

const struct demo_scene ansi_scenes[ANSI_SCENE_COUNT] = {
    {"Colour and Unicode", NULL, paint, answer},
};
