/*
 * The first questions are control sequences, which a terminal ignores if it does not know them.
 * kitty's question is a string, which some terminals print and tmux takes for a title, so it goes
 * only to a terminal that is likely to know it.
 */
#include "src/view/probe.h"

#include <stdlib.h>
#include <string.h>

#define ASK_ATTRIBUTES "\033[c"          /* DA1, which every terminal answers */
#define ASK_NAME "\033[>q"               /* XTVERSION */
#define ASK_SIZES "\033[16t\033[14t"     /* XTWINOPS: a cell, and the whole window, in pixels */
#define ASK_REGISTERS "\033[?1;1;0S"     /* XTSMGRAPHICS: read the number of colour registers */
#define RAISE_REGISTERS "\033[?1;3;256S" /* xterm has only 16 while it emulates a VT340 */
#define RESET_REGISTERS "\033[?1;2;0S"
#define FOCUS_ON "\033[?1004h" /* report when the window gains the focus; see pixels.c */
#define FOCUS_OFF "\033[?1004l"
#define ASK_KITTY "\033_Gi=4027,s=1,v=1,a=q,t=d,f=24;AAAA\033\\"
#define KITTY_AGREES "\033_Gi=4027;OK"

/*
 * REPORT_WHOLE, REPORT_CELL and ITEM_REGISTERS are the first parameters of replies. ATTRIBUTE_SIXEL
 * is the DA1 attribute for sixel graphics. MAX_NUMBERS bounds the parameters that are read from a
 * reply.
 */
enum {
    REPORT_WHOLE = 4,
    REPORT_CELL = 6,
    ITEM_REGISTERS = 1,
    ATTRIBUTE_SIXEL = 4,
    MAX_NUMBERS = 32
};
enum { MIN_CELL_WIDTH = 3, MAX_CELL_WIDTH = 64, MAX_CELL_HEIGHT = 128 };
/* A question follows each PACE_BYTES of pixels, and at most MAX_UNANSWERED are on their way. */
enum { PACE_BYTES = 32 << 10, MAX_UNANSWERED = 2, RESPONSIVE_ANSWERS = 2 };

/* The cell of a VT340, which terminals that report no size imitate. */
static const struct pixel_size usual_cell = {10, 20};

static bool starts_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static bool term_has(const char *word)
{
    const char *term = getenv("TERM");

    return term && strstr(term, word);
}

/* A multiplexer may claim sixels although the terminal that it runs in has none. */
static bool is_multiplexed(const struct probe *probe)
{
    return probe->name == PROBE_MULTIPLEXER || term_has("tmux") || term_has("screen");
}

static void ask(struct probe *probe, const char *questions, struct buffer *output)
{
    buffer_printf(output, "%s" ASK_ATTRIBUTES, questions);
    probe->unanswered++;
}

static bool may_know_kitty(const struct probe *probe)
{
    return term_has("kitty") || term_has("ghostty") ||
           (probe->name == PROBE_OTHER && probe->unanswered == 0 && !probe->has_sixel);
}

void probe_ask(struct probe *probe, const struct outer_terminal *outer, enum graphics graphics,
               struct buffer *output)
{
    if (graphics == GRAPHICS_BLOCKS || !outer->is_ansi || term_has("linux") ||
        (graphics == GRAPHICS_AUTO && is_multiplexed(probe)))
        return;

    bool asks_kitty = !probe->has_asked_kitty && graphics == GRAPHICS_AUTO && may_know_kitty(probe);

    buffer_printf(output, "%s", asks_kitty ? ASK_KITTY : "");
    if (asks_kitty || !probe->has_asked)
        ask(probe, probe->has_asked ? "" : ASK_NAME ASK_SIZES, output);
    probe->has_asked = true;
    probe->has_asked_kitty |= asks_kitty;
    if (!probe->has_sixel || probe_result(probe, outer, graphics).protocol != PROTOCOL_SIXEL ||
        probe->registers != REGISTERS_UNKNOWN)
        return;
    probe->registers = probe->name == PROBE_XTERM ? REGISTERS_RAISED : REGISTERS_ASKED;
    ask(probe, probe->name == PROBE_XTERM ? RAISE_REGISTERS FOCUS_ON : ASK_REGISTERS, output);
}

void probe_resized(struct probe *probe, struct buffer *output)
{
    if (probe->cell.width > 0 || probe->whole.width > 0)
        ask(probe, ASK_SIZES, output);
}

void probe_pace(struct probe *probe, size_t length, struct buffer *output)
{
    /*
     * A responsive terminal is asked after each PACE_BYTES. One that has answered only once is
     * asked at once, unless a question is outstanding. One that has never answered is not asked.
     */
    probe->unpaced += length;
    if (probe_is_responsive(probe) ? probe->unpaced < PACE_BYTES
                                   : probe->answered == 0 || probe->unanswered > 0)
        return;
    probe->unpaced = 0;
    ask(probe, "", output);
}

bool probe_is_responsive(const struct probe *probe)
{
    return probe->answered == RESPONSIVE_ANSWERS;
}

bool probe_is_behind(const struct probe *probe)
{
    return probe_is_responsive(probe) && probe->unanswered >= MAX_UNANSWERED;
}

void probe_restore(struct probe *probe, struct buffer *output)
{
    if (probe->registers == REGISTERS_RAISED)
        ask(probe, FOCUS_OFF RESET_REGISTERS, output);
    probe->registers = REGISTERS_UNKNOWN;
}

/* Returns the size of one of the window's cells if it is plausible, and zeros if not. */
static struct pixel_size divide(int width, int height, int cols, int rows)
{
    struct pixel_size cell = {width / max_int(cols, 1), height / max_int(rows, 1)};

    if (cell.width < MIN_CELL_WIDTH || cell.width > MAX_CELL_WIDTH || cell.height < cell.width ||
        cell.height > min_int(4 * cell.width, MAX_CELL_HEIGHT))
        return (struct pixel_size){0};
    return cell;
}

static struct pixel_size cell_of_tty(const struct outer_terminal *outer)
{
    return divide(outer->width, outer->height, outer->cols, outer->rows);
}

/*
 * Records a size that the terminal has reported. A cell's size is kept even if the tty gives one
 * too. The tty's size may include the margin that a resize leaves, which makes cells seem too tall,
 * and sixels then scroll the window.
 */
static void take_size(struct probe *probe, const struct outer_terminal *outer, const int *numbers)
{
    if (numbers[0] == REPORT_CELL)
        probe->cell = divide(numbers[2], numbers[1], 1, 1);
    else if (numbers[0] == REPORT_WHOLE && cell_of_tty(outer).width == 0)
        probe->whole = divide(numbers[2], numbers[1], outer->cols, outer->rows);
}

/* Reads the parameters of a control sequence, and returns its final byte. */
static char read_numbers(const char *text, int numbers[MAX_NUMBERS])
{
    for (int count = 0; (*text >= '0' && *text <= '9') || *text == ';'; text++) {
        if (*text == ';')
            count = min_int(count + 1, MAX_NUMBERS - 1);
        else
            numbers[count] = min_int(numbers[count] * 10 + (*text - '0'), UINT16_MAX);
    }
    return *text;
}

static void take_control_sequence(struct probe *probe, const struct outer_terminal *outer,
                                  const char *text)
{
    int numbers[MAX_NUMBERS] = {0};
    bool is_private = *text == '?';
    char final = read_numbers(text + is_private, numbers);

    if (is_private && final == 'c') {
        probe->unanswered = max_int(probe->unanswered - 1, 0);
        probe->answered = min_int(probe->answered + 1, RESPONSIVE_ANSWERS);
        /* The first parameter is the class of the terminal, and not an attribute. */
        for (int i = 1; i < MAX_NUMBERS; i++)
            probe->has_sixel |= numbers[i] == ATTRIBUTE_SIXEL;
    } else if (is_private && final == 'S') {
        if (numbers[0] == ITEM_REGISTERS && numbers[1] == 0 && numbers[2] > 1 &&
            probe->registers != REGISTERS_UNKNOWN)
            probe->colours = numbers[2];
    } else if (final == 't') {
        take_size(probe, outer, numbers);
    }
}

void probe_take_reply(struct probe *probe, const struct outer_terminal *outer, const char *reply)
{
    if (starts_with(reply, "\033["))
        take_control_sequence(probe, outer, reply + 2);
    else if (starts_with(reply, "\033P>|XTerm"))
        probe->name = PROBE_XTERM;
    else if (starts_with(reply, "\033P>|tmux") || starts_with(reply, "\033P>|screen"))
        probe->name = PROBE_MULTIPLEXER;
    else if (starts_with(reply, "\033P>|"))
        probe->name = PROBE_OTHER;
    else if (starts_with(reply, KITTY_AGREES))
        probe->has_kitty = true;
}

static enum pixel_protocol choose_protocol(const struct probe *probe, enum graphics graphics,
                                           bool knows_size)
{
    if (graphics == GRAPHICS_AUTO && is_multiplexed(probe))
        return PROTOCOL_NONE;
    /* kitty fits each image to its cells, but sixels of a guessed size could scroll the window. */
    if (graphics == GRAPHICS_KITTY || (graphics == GRAPHICS_AUTO && probe->has_kitty))
        return PROTOCOL_KITTY;
    if (graphics == GRAPHICS_SIXEL || (graphics == GRAPHICS_AUTO && probe->has_sixel && knows_size))
        return PROTOCOL_SIXEL;
    return PROTOCOL_NONE;
}

struct pixel_terminal probe_result(const struct probe *probe, const struct outer_terminal *outer,
                                   enum graphics graphics)
{
    struct pixel_size cell = probe->cell.width ? probe->cell : cell_of_tty(outer);

    if (cell.width == 0)
        cell = probe->whole;

    enum pixel_protocol protocol = choose_protocol(probe, graphics, cell.width > 0);

    if (cell.width == 0)
        cell = usual_cell;
    return (struct pixel_terminal){protocol, cell.width, cell.height,
                                   probe->colours > 0 ? min_int(probe->colours, IMAGE_MAX_COLOURS)
                                                      : IMAGE_MAX_COLOURS};
}
