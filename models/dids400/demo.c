/* Three small hosts: a reservation desk, a polled message switch, and a proof to correct. */
#include "models/dids400/dids400.h"

#include <stdio.h>
#include <string.h>

/* HOME, ERASE_LINE and ERASE_REST are slow on the real terminal, so hosts pad them with NULs. */
#define HOME "\f"
#define ERASE_LINE "\021"
#define ERASE_REST "\030"
#define STORED_ETX "\033\003"

static void go_to_row(struct demo *demo, int row)
{
    demo_write(demo, HOME "\0\0\0", 4);
    for (int i = 0; i < row; i++)
        demo_printf(demo, "\v");
}

/* Spaces wipe the idle marks off the row, which makes it easier to read. */
static void put_row(struct demo *demo, int row, const char *text)
{
    go_to_row(demo, row);
    demo_printf(demo, "%-*.*s", GRID_COLS, GRID_COLS, text);
}

static void erase_rows(struct demo *demo, int from, int to)
{
    for (int row = from; row < to; row++) {
        go_to_row(demo, row);
        demo_write(demo, ERASE_LINE "\0\0\0", 4);
    }
}

/* Writes a page. A row that is NULL is left for the operator to fill in. */
static void put_page(struct demo *demo, const char *const rows[DIDS400_ROWS])
{
    demo_write(demo, HOME "\0\0\0" ERASE_REST "\0\0\0", 8);
    for (int row = 0; row < DIDS400_ROWS; row++)
        if (rows[row])
            put_row(demo, row, rows[row]);
}

/* Copies the printable text of a block to `words`, in capitals and with one space for each gap. */
static void read_words(const uint8_t *text, size_t length, char words[DIDS400_CELLS + 1])
{
    size_t count = 0;
    bool gap = false;

    for (size_t i = 0; i < length && count + 2 <= DIDS400_CELLS; i++) {
        if (text[i] <= ' ' || text[i] >= DIDS400_IDLE) {
            gap = count > 0;
            continue;
        }
        if (gap)
            words[count++] = ' ';
        words[count++] = (char)(text[i] >= 'a' && text[i] <= 'z' ? text[i] - 'a' + 'A' : text[i]);
        gap = false;
    }
    words[count] = '\0';
}

static const struct flight {
    const char *number, *route;
    int seats;
} flights[] = {
    {"104", "BOSTON      NEW YORK      7.15A    8.05A   727", 9},
    {"211", "BOSTON      CHICAGO       8.30A   10.02A   707", 4},
    {"387", "NEW YORK    MIAMI        12.45P    3.20P   DC8", 2},
    {"552", "CHICAGO     LOS ANGELES   5.00P    7.10P   707", 1},
};
enum { FLIGHT_ROW = 3, DESK_ANSWER_ROW = 9, DESK_PROMPT_ROW = 10 };

/* The scene's memory counts the seats sold on each flight. */
static void show_flights(struct demo *demo, const char *answer)
{
    char row[GRID_COLS + 1];

    for (size_t i = 0; i < COUNT(flights); i++) {
        snprintf(row, sizeof row, "     %s      %s     %d", flights[i].number, flights[i].route,
                 flights[i].seats - demo->memory[i]);
        put_row(demo, FLIGHT_ROW + (int)i, row);
    }
    put_row(demo, DESK_ANSWER_ROW, answer);
    erase_rows(demo, DESK_PROMPT_ROW, DESK_PROMPT_ROW + 1);
    demo_printf(demo, "> ");
}

static void paint_desk(struct demo *demo)
{
    static const char *const page[DIDS400_ROWS] = {
        "RAYTHEON DIDS-400, 1968             R E S E R V A T I O N S",
        "",
        "     FLIGHT   FROM        TO           LEAVES  ARRIVES  TYPE  SEATS",
        [7] = "",
        "Keys send nothing: the host sees the row only when you press END (F2).",
        [11] = "",
        DEMO_KEYS,
    };

    put_page(demo, page);
    show_flights(demo, "Type a flight and a name, such as 211 ADAMS, then press F2.");
}

static void answer_desk(struct demo *demo, const uint8_t *text, size_t length)
{
    char words[DIDS400_CELLS + 1],
        answer[GRID_COLS + 1] = "NO SUCH FLIGHT. Try 211 ADAMS, then F2.";
    const char *entry = words;

    read_words(text, length, words);
    entry += strspn(words, "> ");
    for (size_t i = 0; i < COUNT(flights); i++) {
        if (strncmp(entry, flights[i].number, strlen(flights[i].number)) != 0)
            continue;
        const char *name = entry + strlen(flights[i].number);

        name += strspn(name, " ");
        if (demo->memory[i] == flights[i].seats)
            snprintf(answer, sizeof answer, "FLIGHT %s IS FULL.", flights[i].number);
        else if (*name == '\0')
            snprintf(answer, sizeof answer, "NAME MISSING. Try %s ADAMS.", flights[i].number);
        else
            snprintf(answer, sizeof answer, "CONFIRMED: FLIGHT %s, SEAT %dA, %s", flights[i].number,
                     10 + ++demo->memory[i], name);
    }
    show_flights(demo, answer);
}

enum { DRAFT_ROWS = 4, SWITCH_ANSWER_ROW = 9 };

static void paint_switch(struct demo *demo)
{
    static const char *const page[DIDS400_ROWS] = {
        [DRAFT_ROWS] = "",
        "M E S S A G E   S W I T C H             The host polls address 31 all the time.",
        "Write a telegram above; each small mark is an empty cell. Enter starts a row.",
        "F2 marks its end and goes home; F5 is XMIT, and the next poll collects it.",
        "",
        "NO TRAFFIC YET.",
        "",
        "",
        DEMO_KEYS,
    };

    put_page(demo, page);
    go_to_row(demo, 0);
}

static void answer_switch(struct demo *demo, const uint8_t *text, size_t length)
{
    char words[DIDS400_CELLS + 1], row[GRID_COLS + 1];
    int count = 0;

    read_words(text, length, words);
    for (size_t i = 0; words[i]; i++)
        count += i == 0 || words[i] == ' ';
    paint_switch(demo);
    snprintf(row, sizeof row, "TELEGRAM %d ACCEPTED: %d WORD%s, %d CENTS.", ++demo->memory[0],
             count, count == 1 ? "" : "S", 5 * count);
    put_row(demo, SWITCH_ANSWER_ROW, row);
    put_row(demo, SWITCH_ANSWER_ROW + 1, words);
    go_to_row(demo, 0);
}

static const struct {
    const char *wrong, *right;
} proof[] = {
    {"THE PAGE CIRCLES IN A DELLAY LINE,", "DELAY LINE,"},
    {"SIXTY-THREE TIMES A SECND.", "SECOND."},
    {"NOTHING SCROLLS AND NOTHING IS BALD.", "IS BOLD."},
};
enum { PROOF_ANSWER_ROW = 10 };

/* With the end mark already stored, the operator need only go home and transmit. */
static void await_proof(struct demo *demo, const char *verdict)
{
    put_row(demo, PROOF_ANSWER_ROW, verdict);
    go_to_row(demo, COUNT(proof));
    demo_printf(demo, STORED_ETX);
    go_to_row(demo, 0);
}

static void paint_proof(struct demo *demo)
{
    static const char *const page[DIDS400_ROWS] = {
        [4] = "",
        "P R O O F R E A D I N G                 Editing needs no host at all.",
        "Correct one word in each row: arrows move, Insert opens a cell, Delete closes",
        "one. F9 shows the hidden codes, such as the end mark (c) that the host stored.",
        "Then press Home and F5 to send the rows back.",
        "",
        [11] = "",
        DEMO_KEYS,
    };

    put_page(demo, page);
    go_to_row(demo, 0);
    for (size_t i = 0; i < COUNT(proof); i++)
        demo_printf(demo, "%s\r", proof[i].wrong);
    await_proof(demo, "");
}

static void answer_proof(struct demo *demo, const uint8_t *text, size_t length)
{
    char words[DIDS400_CELLS + 1], verdict[GRID_COLS + 1];
    size_t right = 0;

    read_words(text, length, words);
    for (size_t i = 0; i < COUNT(proof); i++)
        right += strstr(words, proof[i].right) != NULL;
    snprintf(verdict, sizeof verdict, "RECEIVED %zu CELLS. %zu OF %zu ROWS CORRECT.%s", length,
             right, COUNT(proof), right == COUNT(proof) ? " READY FOR THE PRESS." : "");
    await_proof(demo, verdict);
}

const struct demo_scene dids400_scenes[DIDS400_SCENE_COUNT] = {
    {"Enquiry and response", "end-to=row-start one-step=on", paint_desk, answer_desk},
    {"A polled line", "mode=polling", paint_switch, answer_switch},
    {"Local editing", NULL, paint_proof, answer_proof},
};
