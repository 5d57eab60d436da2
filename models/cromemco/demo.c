/* Demonstrations: a console, an order form, local editing, and what the 3102 added. */
#include "models/cromemco/cromemco.h"

#define DIM(text) "\033]" text "\033["
#define BLINK(text) "\033l" text "\033m"
#define VIDEO(code, text) "\033d" code text "\033d@"

enum { MARGIN = 4, PROMPT_ROW = 20, REPLY_ROW = 21, PROMPT_COL = MARGIN + 2 };

static void go(struct demo *demo, int row, int col)
{
    demo_printf(demo, "\033F%c%c", ' ' + row, ' ' + col);
}

static void put(struct demo *demo, int row, int col, const char *text)
{
    go(demo, row, col);
    demo_printf(demo, "%s", text);
}

/* Writes `lines`, an array that ends with NULL, starting at `row`. */
static void put_lines(struct demo *demo, int row, const char *const *lines)
{
    while (*lines)
        put(demo, row++, MARGIN, *lines++);
}

static void put_keys(struct demo *demo)
{
    put(demo, ROWS - 1, MARGIN, DIM(DEMO_KEYS));
}

/* The console: the host echoes, as an operating system would. */

enum { TYPED, FRAMED }; /* indexes into demo->memory */

static void paint_console(struct demo *demo)
{
    static const char *const banner[] = {
        " ####   #####     ####    #     #   ######   #     #    ####    #### ",
        "#       #    #   #    #   ##   ##   #        ##   ##   #       #    #",
        "#       #####    #    #   # # # #   ####     # # # #   #       #    #",
        "#       #   #    #    #   #  #  #   #        #  #  #   #       #    #",
        " ####   #    #    ####    #     #   ######   #     #    ####    #### ",
        NULL,
    };
    static const char *const story[] = {
        "A Beehive B150 under Cromemco's name, and the console of many a Z-80",
        "system. It has no processor: a small logic array steps through every",
        "command, from moving the cursor to sending a whole page.",
        "",
        "Each of its 1920 cells has two bits besides its character:",
        "",
        "    normal      " DIM("half intensity") "      " BLINK("blinking") "      " DIM(
            BLINK("both")),
        NULL,
    };
    bool has_function_keys = demo->terminal->type->key_count > KEYS_3100;

    put_lines(demo, 1, banner);
    go(demo, 7, MARGIN);
    demo_printf(demo, DIM("%s, 24 rows of 80 columns"), demo->terminal->type->title);
    put_lines(demo, 9, story);
    put(demo, PROMPT_ROW - 2, MARGIN,
        has_function_keys ? "Type a line, or press a function key." : "Type a line.");
    put_keys(demo);
    put(demo, PROMPT_ROW, MARGIN, "A.");
}

static void start_reply(struct demo *demo)
{
    put(demo, REPLY_ROW, MARGIN, "\033K");
}

static void take_at_console(struct demo *demo, uint8_t byte)
{
    int *typed = &demo->memory[TYPED], *framed = &demo->memory[FRAMED];

    if (*framed && byte >= 'p') {
        start_reply(demo);
        demo_printf(demo, "F%d came as STX ESC %02X ETX.", byte - 'p' + 1, byte);
    } else if (byte == ASCII_CR) {
        start_reply(demo);
        demo_printf(demo, "The host took %d characters, one at a time.", *typed);
        put(demo, PROMPT_ROW, PROMPT_COL, "\033K");
        *typed = 0;
    } else if (byte == ASCII_BS && *typed) {
        put(demo, PROMPT_ROW, PROMPT_COL + --*typed, " ");
    } else if (ascii_printable(byte) && PROMPT_COL + *typed < COLS - 1) {
        put(demo, PROMPT_ROW, PROMPT_COL + (*typed)++, (char[]){(char)byte, '\0'});
    }
    *framed = byte == ASCII_STX || (*framed && byte == ASCII_ESC);
    go(demo, PROMPT_ROW, PROMPT_COL + *typed);
}

static void answer_console(struct demo *demo, const uint8_t *text, size_t length)
{
    for (size_t i = 0; i < length; i++)
        take_at_console(demo, text[i]);
}

/* The form: the terminal does the editing, and sends the result to the host as one block. */

static const struct {
    const char *label;
    int row, width;
} fields[] = {
    {"Customer", 5, 30}, {"Town", 7, 20}, {"Board", 9, 24}, {"Quantity", 11, 4}, {"Rush", 13, 1},
};
enum { FIELD_COL = 18 };

static void paint_form(struct demo *demo)
{
    static const char *const help[] = {
        "Dim text is protected, and the cursor steps over it. Tab goes to the next",
        "field; the arrows, Insert and Delete edit. Nothing leaves the terminal",
        "until SEND (Alt-s) sends the fields up to the cursor.",
        NULL,
    };

    /* Erasing with write-protect on protects the whole page; the fields are then cut out. */
    demo_printf(demo, "\033]\033E");
    put(demo, 1, MARGIN, "S - 1 0 0   B O A R D   O R D E R");
    put(demo, 2, MARGIN, "=================================");
    put_lines(demo, 16, help);
    put(demo, ROWS - 1, MARGIN, DEMO_KEYS);
    for (size_t i = 0; i < COUNT(fields); i++) {
        put(demo, fields[i].row, MARGIN, fields[i].label);
        go(demo, fields[i].row, FIELD_COL - 1);
        demo_printf(demo, "[\033[%*s\033]]", fields[i].width, "");
    }
    demo_printf(demo, "\033[\033H\033W\033E");
}

static void answer_form(struct demo *demo, const uint8_t *text, size_t length)
{
    demo_printf(demo, "\033X\033]");
    go(demo, PROMPT_ROW, MARGIN);
    demo_printf(demo, "\033J" BLINK("The host got:") " ");
    for (size_t i = 0; i < length; i++)
        if (ascii_printable(text[i]))
            demo_write(demo, &text[i], 1);
        else
            demo_printf(demo, "<%s>", ascii_name(text[i]));
    put_keys(demo);
    demo_printf(demo, "\033H\033W\033E");
}

static void answer_nothing(struct demo *demo, const uint8_t *text, size_t length)
{
    (void)demo, (void)text, (void)length;
}

static void paint_editor(struct demo *demo)
{
    static const char *const lines[] = {
        DIM("In block mode the terminal is a small editor of its own. Mend this:"),
        "",
        "",
        "The quick brwn fox jumps oover the lazy dog. And then some.",
        "",
        "",
        DIM("Arrows, Home") "      move the cursor",
        DIM("Insert") "            makes room for what you type",
        DIM("Delete") "            closes the line up",
        DIM("Shift-Delete") "      erases the rest of the line",
        DIM("Ctrl-J") "            is LINE FEED; Enter only returns",
        "",
        DIM("The keyboard can give any command that the host can:"),
        "",
        DIM("Esc l, Esc m") "      " BLINK("blink") " on and off",
        DIM("Esc ], Esc [") "      half intensity on and off",
        NULL,
    };

    put_lines(demo, 2, lines);
    put_keys(demo);
    go(demo, 5, MARGIN);
}

/* The 3102. In graphics mode these letters are pieces of lines. */

enum { ARM_UP = 1, ARM_DOWN = 2, ARM_LEFT = 4, ARM_RIGHT = 8 };

static const char pieces[] = {
    [ARM_UP] = 'd',
    [ARM_DOWN] = 'd',
    [ARM_UP | ARM_DOWN] = 'd',
    [ARM_LEFT] = '`',
    [ARM_RIGHT] = '`',
    [ARM_LEFT | ARM_RIGHT] = '`',
    [ARM_DOWN | ARM_RIGHT] = '@',
    [ARM_DOWN | ARM_LEFT] = 'D',
    [ARM_UP | ARM_RIGHT] = 'H',
    [ARM_UP | ARM_LEFT] = 'L',
};

static void put_piece(struct demo *demo, int row, int col, int arms)
{
    go(demo, row, col);
    demo_printf(demo, "\033R%c\033S", pieces[arms]);
}

static void put_box(struct demo *demo, int top, int left, int bottom, int right)
{
    for (int col = left + 1; col < right; col++) {
        put_piece(demo, top, col, ARM_LEFT);
        put_piece(demo, bottom, col, ARM_LEFT);
    }
    for (int row = top + 1; row < bottom; row++) {
        put_piece(demo, row, left, ARM_UP);
        put_piece(demo, row, right, ARM_UP);
    }
    put_piece(demo, top, left, ARM_DOWN | ARM_RIGHT);
    put_piece(demo, top, right, ARM_DOWN | ARM_LEFT);
    put_piece(demo, bottom, left, ARM_UP | ARM_RIGHT);
    put_piece(demo, bottom, right, ARM_UP | ARM_LEFT);
}

static void paint_3102(struct demo *demo)
{
    static const char *const lines[] = {
        "The 3101's successor has an 8085 inside. It adds line graphics, a status",
        "line, and attributes that belong to a place rather than to its text.",
        "",
        "",
        "",
        "   " VIDEO("A", "half intensity") "    " VIDEO("B", "blinking") "    " VIDEO(
            "P", " reverse ") "    " VIDEO("`", "underlined"),
        "",
        "   " VIDEO("Q", " dim, reverse ") "    " VIDEO("b", "blinking and underlined"),
        "",
        "",
        "",
        "A function key is sent a byte at a time, and the terminal waits for the",
        "host to acknowledge each. Press one, or type over the reverse bar.",
        NULL,
    };

    put(demo, 2, MARGIN, VIDEO("P", "   C R O M E M C O   3 1 0 2   "));
    put_lines(demo, 4, lines);
    put_box(demo, 7, MARGIN, 13, 66);
    put_keys(demo);
    demo_printf(demo, "\033.9\033;    This is the status line.\035\0331");
    put(demo, PROMPT_ROW, COLS - 1, "\033d@");
    put(demo, PROMPT_ROW, PROMPT_COL, "\033dP");
    put(demo, PROMPT_ROW, MARGIN, "% ");
}

static void answer_3102(struct demo *demo, const uint8_t *text, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        bool is_code = demo->memory[FRAMED];

        if (is_code) {
            start_reply(demo);
            demo_printf(demo, "STX came, we answered STX, and then came %02X.", text[i]);
            go(demo, PROMPT_ROW, PROMPT_COL + demo->memory[TYPED]);
            demo->memory[FRAMED] = false;
        } else if (text[i] == ASCII_CR) {
            /* Spaces leave the bar's attributes in place, where erasing would not. */
            go(demo, PROMPT_ROW, PROMPT_COL);
            demo_printf(demo, "%*s", demo->memory[TYPED], "");
            go(demo, PROMPT_ROW, PROMPT_COL);
            demo->memory[TYPED] = 0;
        } else {
            take_at_console(demo, text[i] == ASCII_DEL ? ASCII_BS : text[i]);
        }
        if (is_code || text[i] == ASCII_STX)
            demo_printf(demo, "%c", ASCII_STX);
    }
}

/* The drawing scene: the arrow keys are sent to the host, which draws a line as they move. */

enum { PEN_ROW, PEN_COL, CAME_FROM };
enum { PAD_TOP = 2, PAD_BOTTOM = ROWS - 2 };

static void draw_stroke(struct demo *demo, uint8_t key)
{
    static const struct {
        int rows, cols, arm, back;
    } strokes[' '] = {
        [ASCII_VT] = {-1, 0, ARM_UP, ARM_DOWN},
        [ASCII_LF] = {1, 0, ARM_DOWN, ARM_UP},
        [ASCII_BS] = {0, -1, ARM_LEFT, ARM_RIGHT},
        [ASCII_FF] = {0, 1, ARM_RIGHT, ARM_LEFT},
    };
    int *pen = demo->memory;

    if (key >= COUNT(strokes) || !strokes[key].arm)
        return;
    put_piece(demo, pen[PEN_ROW], pen[PEN_COL], pen[CAME_FROM] | strokes[key].arm);
    pen[PEN_ROW] = clamp_int(pen[PEN_ROW] + strokes[key].rows, PAD_TOP + 1, PAD_BOTTOM - 1);
    pen[PEN_COL] = clamp_int(pen[PEN_COL] + strokes[key].cols, 1, COLS - 2);
    pen[CAME_FROM] = strokes[key].back;
    go(demo, pen[PEN_ROW], pen[PEN_COL]);
}

static void paint_pad(struct demo *demo)
{
    static const uint8_t turns[] = {ASCII_FF, ASCII_LF, ASCII_BS, ASCII_VT};

    demo_printf(demo, "\033E");
    put(demo, 1, MARGIN, VIDEO("P", " SKETCH PAD ") "  The arrows draw; Enter starts afresh.");
    put_box(demo, PAD_TOP, 0, PAD_BOTTOM, COLS - 1);
    put_keys(demo);
    demo->memory[PEN_ROW] = 11;
    demo->memory[PEN_COL] = 36;
    demo->memory[CAME_FROM] = 0;
    for (int turn = 0; turn < 15; turn++) /* a spiral */
        for (int step = 0; step < (turn / 2 + 1) * (turn % 2 ? 2 : 8); step++)
            draw_stroke(demo, turns[turn % 4]);
}

static void answer_pad(struct demo *demo, const uint8_t *text, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (text[i] == ASCII_CR)
            paint_pad(demo);
        else
            draw_stroke(demo, text[i]);
}

const struct demo_scene cromemco_3100_scenes[SCENES_3100] = {
    {"The plain console", NULL, paint_console, answer_console},
};

const struct demo_scene cromemco_3101_scenes[SCENES_3101] = {
    {"The console", NULL, paint_console, answer_console},
    {"A form, sent as one block", "mode=block", paint_form, answer_form},
    {"Editing without the host", "mode=block", paint_editor, answer_nothing},
};

const struct demo_scene cromemco_3102_scenes[SCENES_3102] = {
    {"Attributes and the handshake", NULL, paint_3102, answer_3102},
    {"Line graphics", NULL, paint_pad, answer_pad},
};
