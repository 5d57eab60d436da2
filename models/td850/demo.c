/* A small Burroughs host on a polled line: a teller's form, the highlights, and the line itself. */
#include "models/td850/td850.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CLEAR "\f"
#define REVERSE "\016"
#define UNDERLINE "\017"
#define BLINK "\030"
#define SECURE "\031"
#define BRIGHT "\032"
#define SENT "\034"
#define RIGHT "\035"
#define END "\036"
#define LEFT "\037"
#define ERASE_LINE "\033K"
#define FORMS "\033W"
#define NEGATIVE "\033N"
#define NORMAL "\033O"
#define NO_FORMS "\033X"
#define MOBILE_HOME "\033D"

#define POLLED "link=polled numbers=on"

static void put(struct demo *demo, int row, int col, const char *text)
{
    demo_printf(demo, "\033\"%c%c%s", ' ' + col, ' ' + row, text);
}

static void put_lines(struct demo *demo, int row, int col, const char *const *lines, size_t count)
{
    for (size_t i = 0; i < count; i++)
        put(demo, row + (int)i, col, lines[i]);
}

static void set_status(struct demo *demo, const char *text)
{
    demo_printf(demo, "\033RS%02zX%s", strlen(text), text);
}

static void start_page(struct demo *demo, const char *title)
{
    demo_printf(demo, NORMAL CLEAR REVERSE " BURROUGHS TD850%61s", title);
    put(demo, 23, 2, DEMO_KEYS);
}

/* Copies what the operator sent, without control codes or leading and trailing blanks. */
static const char *readable(char *copy, const uint8_t *text, size_t length)
{
    size_t end = 0;

    for (size_t i = 0; i < length; i++) {
        copy[i] = (char)(ascii_printable(text[i]) ? text[i] : ' ');
        if (copy[i] != ' ')
            end = i + 1;
    }
    copy[end] = '\0';
    return copy + strspn(copy, " ");
}

/* The teller's form. */

enum { CODE_WIDTH = 4, NAME_WIDTH = 24, PIN_WIDTH = 4, AMOUNT_WIDTH = 7 };
enum { NAME_AT = CODE_WIDTH, PIN_AT = NAME_AT + NAME_WIDTH, AMOUNT_AT = PIN_AT + PIN_WIDTH };
enum { FORM_LENGTH = AMOUNT_AT + AMOUNT_WIDTH, JOURNAL_ROW = 13, JOURNAL_ROWS = 5 };
enum { POSTINGS, TOTAL, MAX_TOTAL = 999999999 };

static void paint_teller(struct demo *demo)
{
    static const char *const form[] = {
        " Transaction  " SENT "DP01" END "  protected, but sent with the form",
        "",
        " Customer    " UNDERLINE LEFT "                        " END,
        "",
        " Pass code   " SECURE LEFT "    " END "  secure: sent, but never shown",
        "",
        " Dollars     " UNDERLINE RIGHT "       " END "  fills from the right",
    };

    start_page(demo, "SAVINGS DEPOSIT");
    put_lines(demo, 2, 3, form, COUNT(form));
    put(demo, 11, 3, BRIGHT "JOURNAL");
    put(demo, 12, 3, UNDERLINE "Item  Customer                      Deposit    Day's total ");
    demo_printf(demo, END);
    put(demo, 20, 2, "Tab moves on, F9 clears the fields and Enter is XMT. The host hears nothing");
    put(demo, 21, 2, "until it polls this station, and then it gets the fields as one block.");
    set_status(demo, "STATION 1A SIGNED ON");
    demo_printf(demo, FORMS);
}

static void post_deposit(struct demo *demo, const char *name, int amount)
{
    int *memory = demo->memory;

    put(demo, JOURNAL_ROW + memory[POSTINGS] % JOURNAL_ROWS, 4, "");
    memory[POSTINGS] = memory[POSTINGS] % 9999 + 1;
    memory[TOTAL] = min_int(memory[TOTAL] + amount, MAX_TOTAL);
    demo_printf(demo, "%04d  %-24s  %8d.00 %11d.00", memory[POSTINGS], name, amount, memory[TOTAL]);
}

static void answer_teller(struct demo *demo, const uint8_t *text, size_t length)
{
    uint8_t form[FORM_LENGTH];
    char name_copy[NAME_WIDTH + 1], amount_copy[AMOUNT_WIDTH + 1];
    const char *name, *problem = NULL;
    long amount = 0;

    memset(form, ' ', sizeof form);
    memcpy(form, text, min_size(length, sizeof form));
    name = readable(name_copy, form + NAME_AT, NAME_WIDTH);
    if (memcmp(form, "DP01", CODE_WIDTH) != 0) {
        paint_teller(demo);
        return;
    }
    if (!*name)
        problem = "NOT POSTED: THE CUSTOMER'S NAME IS MISSING";
    else if (!number_parse(readable(amount_copy, form + AMOUNT_AT, AMOUNT_WIDTH), 10, 1, 9999999,
                           &amount))
        problem = "NOT POSTED: GIVE THE AMOUNT IN WHOLE DOLLARS";
    else
        post_deposit(demo, name, (int)amount);
    put(demo, 18, 3, ERASE_LINE);
    if (problem)
        demo_printf(demo, BRIGHT "%s\a", problem);
    set_status(demo, problem ? "CORRECT THE FORM AND SEND IT AGAIN" : "POSTED");
    demo_printf(demo, problem ? FORMS : FORMS CLEAR);
}

/* The highlights. */

static void paint_highlights(struct demo *demo)
{
    static const char *const lines[] = {
        "The terminal has no attribute memory. A highlight is a code that takes a",
        "cell, and it lasts up to the stop mark or the end of the row.",
        "",
        "    SO    " REVERSE "reverse" END,
        "    SI    " UNDERLINE "underline" END,
        "    SUB   " BRIGHT "bright" END,
        "    CAN   " BLINK "blink" END,
        "    EM    " SECURE "secure" END,
        "",
        "They add up:" BRIGHT "bright," UNDERLINE "underlined too," REVERSE "and reversed" END,
        "",
        "This page is not a form, so all of it is yours. Move with the arrows and",
        "type over a code to see its highlight go. F4 is CTRL, a prefix:",
        "",
        "    F4 U, F4 I    negative and normal video",
        "    F4 H .        store SO here, and Ctrl-^ the stop mark",
        "    F4 N, F4 M    roll the page, which is a ring, up and down",
        "    F4 B, F4 V    carry this row up and down",
        "",
        "Enter asks the host for a fresh copy.",
    };

    start_page(demo, "HIGHLIGHTS");
    put_lines(demo, 2, 2, lines, COUNT(lines));
    put(demo, 5, 12, "");
}

static void repaint_highlights(struct demo *demo, const uint8_t *text, size_t length)
{
    (void)text;
    (void)length;
    paint_highlights(demo);
}

/* The line procedure. */

enum { WORD_WIDTH = 12, BLOCKS = 0 };

static void paint_line(struct demo *demo)
{
    start_page(demo, "POLL AND SELECT");
    put(demo, 2, 2, "Many stations share one line, and each speaks only when the host calls its");
    put(demo, 3, 2, "address. In negative video a form's fields light up by themselves.");
    put(demo, 5, 2, "Type a word and press Enter:  " LEFT "            " END);
    demo_printf(demo, NEGATIVE FORMS);
}

static void show_block(struct demo *demo, const uint8_t *text, size_t length)
{
    uint8_t block[BLOCK_MAX_SIZE];
    int32_t number = td850_block_number((unsigned)demo->memory[BLOCKS]);
    size_t size =
        td850_block_build(block, demo->terminal->options[TD850_ADDRESS], number, text, length);
    char word[WORD_WIDTH + 1];

    demo->memory[BLOCKS] ^= 1;
    put(demo, 10, 4, "");
    demo_printf(demo, "terminal  SOH 1A %c STX %-12s ETX BCC   the BCC checks the rest", number,
                readable(word, text, length));
    put(demo, 17, 4, "");
    for (size_t i = 0; i < size; i++)
        demo_printf(demo, "%02X ", block[i]);
}

static void answer_line(struct demo *demo, const uint8_t *text, size_t length)
{
    static const char *const exchange[] = {
        "host      EOT 1A p ENQ                        anything to send, 1A?",
        "",
        "host      ACK                                 the BCC is good",
        "terminal  EOT                                 XMT gives way to RCV",
        "host      EOT 1A s SOH ... ETX BCC            a fast select, with this page",
        "terminal  ACK",
    };

    paint_line(demo);
    demo_printf(demo, NO_FORMS);
    put(demo, 7, 1, BRIGHT "What has just crossed the line");
    put_lines(demo, 9, 4, exchange, COUNT(exchange));
    put(demo, 16, 1, BRIGHT "Your block, byte by byte");
    show_block(demo, text, min_size(length, WORD_WIDTH));
    demo_printf(demo, FORMS);
}

/* Two pages. */

enum { NOTE_ROW = 9 };

static void paint_notebook(struct demo *demo)
{
    static const char *const lines[] = {
        "Write a few lines below: Alt-Enter or F6 starts a new one, Insert and",
        "Delete work on characters, and F7 and F8 on rows. Enter sends all that lies",
        "between the mobile home, which the host has set, and the cursor.",
        "",
        "The host files your note on page 2 while you stay here. PageDown shows it.",
    };

    start_page(demo, "PAGE 1: LOCAL EDITING");
    put_lines(demo, 2, 2, lines, COUNT(lines));
    put(demo, NOTE_ROW - 1, 0, UNDERLINE "Note");
    put(demo, NOTE_ROW, 0, MOBILE_HOME);
}

static void answer_notebook(struct demo *demo, const uint8_t *text, size_t length)
{
    enum { MAX_ROWS = 23 - NOTE_ROW };
    char row[TD850_COLS + 1], status[TD850_COLS];

    length = min_size(length, MAX_ROWS * TD850_COLS);
    demo_printf(demo, "\033$!");
    start_page(demo, "PAGE 2: FILED BY THE HOST");
    for (size_t at = 0; at < length; at += TD850_COLS) {
        readable(row, text + at, min_size(length - at, TD850_COLS));
        put(demo, 2 + (int)(at / TD850_COLS), 0, row);
    }
    put(demo, 21, 2, "PageUp goes back.");
    demo_printf(demo, "\033$ \033&");
    paint_notebook(demo);
    snprintf(status, sizeof status, "%zu CHARACTERS FILED ON PAGE 2", length);
    set_status(demo, status);
    put(demo, NOTE_ROW - 1, 6, status);
    put(demo, NOTE_ROW, 0, "");
}

const struct demo_scene td850_scenes[TD850_SCENE_COUNT] = {
    {"A teller's form", POLLED " forms-to-cursor=off", paint_teller, answer_teller},
    {"Highlights", POLLED, paint_highlights, repaint_highlights},
    {"Poll and select", POLLED, paint_line, answer_line},
    {"Local editing on two pages", POLLED, paint_notebook, answer_notebook},
};
