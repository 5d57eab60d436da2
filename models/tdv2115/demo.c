/* Demonstrations: attribute cells, the national letters and lamps, and rolling. */
#include "models/tdv2115/tdv2115.h"

#define CELL(code) "\016" code "\017"
#define SHOWN(code, text) CELL(code) text CELL("q")
#define UNDERLINED(text) "\016" text "\017"

enum { MARGIN = 4, KEYS_ROW = 23, INPUT_ROW = 20, INPUT_COL = 24, INPUT_WIDTH = 40 };

static void go(struct demo *demo, int row, int col)
{
    demo_write(demo, (uint8_t[]){ASCII_DLE, (uint8_t)row, (uint8_t)col}, 3);
}

/* Writes `lines`, an array that ends with NULL, starting at the second row. */
static void put_page(struct demo *demo, const char *const *lines)
{
    for (int row = 1; *lines; row++) {
        go(demo, row, MARGIN);
        demo_printf(demo, "%s", *lines++);
    }
    go(demo, KEYS_ROW, MARGIN);
    demo_printf(demo, DEMO_KEYS);
}

/* Echoes into the input field, which Enter empties. */
static void edit_field(struct demo *demo, uint8_t byte)
{
    int *length = &demo->memory[0];

    if (ascii_printable(byte) && *length < INPUT_WIDTH) {
        demo_write(demo, &byte, 1);
        ++*length;
    }
    for (bool erases = byte == ASCII_DEL || byte == ASCII_CR; erases && *length; --*length) {
        demo_printf(demo, "\b \b");
        erases = byte == ASCII_CR;
    }
}

static const char rendition_codes[] = "AQ0 aq";

static void put_field_cell(struct demo *demo)
{
    go(demo, INPUT_ROW, INPUT_COL - 1);
    demo_printf(demo, CELL("%c"), rendition_codes[demo->memory[1]]);
    go(demo, INPUT_ROW, INPUT_COL + demo->memory[0]);
}

static void paint_cells(struct demo *demo)
{
    static const char *const lines[] = {
        SHOWN("A", "                                                                     "),
        SHOWN("A", "              T A N D B E R G      T D V   2 1 1 5                   "),
        SHOWN("A", "                                                                     "),
        "",
        " Oslo, 1976: two boards of plain logic, 25 rows of 80 columns, and not",
        " one escape sequence. Every command is a single control code.",
        "",
        " An attribute takes up a cell, which shows as a blank, and governs all",
        " that follows it up to the next:",
        "",
        "    " SHOWN(" ", "low intensity") "  " SHOWN("0", "blinking") "  " SHOWN(
            "A", " inverse ") "  " SHOWN("Q", "underlined") "  >" SHOWN("a", "invisible") "<",
        "",
        " So the host changes a whole field by writing one cell. Type below, then",
        " press the up and down arrows: only the cell before your text changes.",
        "",
        SHOWN(" ", "Ctrl-] then v reveals those cells."),
        NULL,
    };

    put_page(demo, lines);
    go(demo, INPUT_ROW, MARGIN);
    demo_printf(demo, " Your field:");
    go(demo, INPUT_ROW, INPUT_COL + INPUT_WIDTH);
    demo_printf(demo, CELL("q"));
    put_field_cell(demo);
}

static void answer_cells(struct demo *demo, const uint8_t *text, size_t length)
{
    int count = (int)sizeof rendition_codes - 1;

    for (size_t i = 0; i < length; i++) {
        edit_field(demo, text[i]);
        if (text[i] == ASCII_VT || text[i] == ASCII_FS) {
            demo->memory[1] = (demo->memory[1] + (text[i] == ASCII_VT ? 1 : count - 1)) % count;
            put_field_cell(demo);
        }
    }
}

static void paint_norwegian(struct demo *demo)
{
    static const char *const lines[] = {
        UNDERLINED("V[RVARSEL FOR S\\R-NORGE"),
        "",
        UNDERLINED("Sted              V{r                  Vind              Grader"),
        "Oslo              Lett sn|             Flau vind             -4",
        "Lillestr|m        T}ke                 Stille                -7",
        "T|nsberg          Skyet                Laber bris            -1",
        "]lesund           Regnbyger            Stiv kuling            5",
        "R|ros             Klarv{r              Svak vind            -23",
        "",
        "A Norwegian host wrote six of its letters with the codes of [ \\ ] { | }.",
        UNDERLINED("Press Tab") " to fit the Norwegian character chips, or to take them out.",
        "",
        "With attributes=underline, the bit for attribute cells means underline.",
        "",
        "The host has no way to ask the terminal anything, but it can light lamps.",
        "This one lights ENQUIRY as you type, and ACK when you press Enter.",
        NULL,
    };

    put_page(demo, lines);
    go(demo, INPUT_ROW, MARGIN);
    demo_printf(demo, "Type something:     ");
}

static void answer_norwegian(struct demo *demo, const uint8_t *text, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        bool is_national = demo->terminal->options[OPT_CHARSET];

        if (text[i] == ASCII_HT)
            model_preset(demo->terminal,
                         is_national ? "charset=international" : "charset=norwegian");
        edit_field(demo, text[i]);
        demo_printf(demo, "%c%c", ASCII_SYN, text[i] == ASCII_CR ? ASCII_ACK : ASCII_ENQ);
    }
}

static void paint_keys(struct demo *demo)
{
    static const char *const lines[] = {
        SHOWN("A", " EVERY KEY IS A COMMAND "),
        "",
        " This host only echoes. Each key sends the very code that does what its",
        " legend says, so that is enough to make the whole screen yours.",
        "",
        SHOWN(" ", "Arrows, Home       ") "move the cursor",
        SHOWN(" ", "PageUp, PageDown   ") "roll the page",
        SHOWN(" ", "Shift-Delete       ") "erases the line, and Shift-Home the page",
        SHOWN(" ", "Ctrl-B, Ctrl-C     ") "turn the video off, and on again",
        SHOWN(" ", "Shift-F4 A Shift-F5") "makes a cell that turns the rest inverse",
        SHOWN(" ", "Shift-F4 q Shift-F5") "makes one that ends it",
        NULL,
    };

    put_page(demo, lines);
    go(demo, 14, MARGIN + 1);
}

static void answer_keys(struct demo *demo, const uint8_t *text, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (text[i] == ASCII_CR)
            demo_printf(demo, "\r\n");
        else if (text[i] == ASCII_DEL)
            demo_printf(demo, "\b \b");
        else
            demo_write(demo, &text[i], 1);
}

const struct demo_scene tdv2115_scenes[TDV2115_SCENES] = {
    {"Attribute cells", NULL, paint_cells, answer_cells},
    {"Norwegian letters, underlining and lamps", "attributes=underline", paint_norwegian,
     answer_norwegian},
    {"Keys that are commands", NULL, paint_keys, answer_keys},
};
