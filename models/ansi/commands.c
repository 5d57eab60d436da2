/* The codes that the model knows. libvterm gets each rewritten, with its numbers within bounds. */
#include "models/ansi/ansi.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct command {
    const char *code; /* without ESC or CSI, and without its numbers */
    const char *meaning;
    const char *forward; /* what libvterm gets, if not the code itself; "" for nothing */
    void (*run)(struct ansi *ansi, const struct ansi_sequence *sequence);
};

struct mode {
    bool dec;
    int number;
    const char *meaning;
    int forward; /* libvterm's number for it, or 0 */
};

enum { DECTCEM = 25, DECCOLM = 3 };

static const struct mode modes[] = {
    {false, 4, "insert mode", 4},
    {false, 20, "new-line mode", 20},
    {true, 1, "application cursor keys", 1},
    {true, DECCOLM, "132 columns (no effect)", 0},
    {true, 4, "smooth scrolling (no effect)", 0},
    {true, 5, "reverse screen", 5},
    {true, 6, "origin mode", 6},
    {true, 7, "automatic wrap", 7},
    {true, 8, "key repeat (no effect)", 0},
    {true, 12, "blinking cursor", 12},
    {true, DECTCEM, "visible cursor", 0},
    {true, 47, "alternate screen", 1047},
    {true, 1000, "mouse clicks (no effect)", 0},
    {true, 1002, "mouse drags (no effect)", 0},
    {true, 1003, "mouse motion (no effect)", 0},
    {true, 1004, "focus reports (no effect)", 0},
    {true, 1006, "SGR mouse reports (no effect)", 0},
    {true, 1034, "meta key (no effect)", 0},
    {true, 1047, "alternate screen", 1047},
    {true, 1048, "saved cursor", 1048},
    {true, 1049, "alternate screen with saved cursor", 1049},
    {true, 2004, "bracketed paste (no effect)", 0},
};

static const char *const controls[] = {
    [ASCII_BEL] = "bell",
    [ASCII_BS] = "cursor left",
    [ASCII_HT] = "next tab stop",
    [ASCII_LF] = "line feed",
    [ASCII_VT] = "line feed",
    [ASCII_FF] = "line feed",
    [ASCII_CR] = "carriage return",
    [ASCII_SO] = "use character set G1",
    [ASCII_SI] = "use character set G0",
};

void ansi_commands_forward(struct ansi *ansi, const char *format, ...)
{
    char bytes[64];
    va_list values;

    va_start(values, format);
    vsnprintf(bytes, sizeof bytes, format, values);
    va_end(values);
    vterm_input_write(ansi->vterm, bytes, strlen(bytes));
}

static int argument(const struct ansi_sequence *sequence, size_t index, int fallback)
{
    return index < sequence->count && sequence->values[index] > 0 ? sequence->values[index]
                                                                  : fallback;
}

/* Until something is saved, libvterm would restore black on black. */
void ansi_commands_reset(struct ansi *ansi)
{
    static const char reset[] = "\033[?1047l\033[?5l\033c\0337";

    ansi->screen.cursor_hidden = false;
    memset(ansi->screen.palette, 0, sizeof ansi->screen.palette);
    vterm_input_write(ansi->vterm, reset, sizeof reset - 1);
}

static void run_ris(struct ansi *ansi, const struct ansi_sequence *sequence)
{
    (void)sequence;
    ansi_commands_reset(ansi);
}

static void run_decstr(struct ansi *ansi, const struct ansi_sequence *sequence)
{
    (void)sequence;
    ansi->screen.cursor_hidden = false;
    ansi_commands_forward(ansi, "\033[!p");
}

static void run_decaln(struct ansi *ansi, const struct ansi_sequence *sequence)
{
    (void)sequence;
    ansi_screen_fill(ansi, 'E');
}

/* libvterm's own loops for ever unless a character came first. */
static void run_rep(struct ansi *ansi, const struct ansi_sequence *sequence)
{
    if (ansi->parser.previous)
        ansi_text_repeat(ansi, ansi->parser.previous,
                         min_int(argument(sequence, 0, 1), ansi->model.cols));
}

static void run_decstbm(struct ansi *ansi, const struct ansi_sequence *sequence)
{
    int top = argument(sequence, 0, 1);
    int bottom = min_int(argument(sequence, 1, ansi->model.rows), ansi->model.rows);

    if (top < bottom)
        ansi_commands_forward(ansi, "\033[%d;%dr\033[H", top, bottom);
}

static const struct mode *find_mode(bool dec, int number)
{
    for (size_t i = 0; i < COUNT(modes); i++)
        if (modes[i].dec == dec && modes[i].number == number)
            return &modes[i];
    return NULL;
}

static void run_sm_rm(struct ansi *ansi, const struct ansi_sequence *sequence)
{
    bool dec = sequence->leader, on = sequence->final == 'h', known = sequence->count;
    char names[160] = "";

    for (size_t i = 0; i < sequence->count; i++) {
        const struct mode *mode = find_mode(dec, sequence->values[i]);

        if (ansi->model.sink.explain)
            string_append(names, sizeof names, "%s%s", i ? ", " : "",
                          mode ? mode->meaning : "an unknown mode");
        if (!mode)
            known = false;
        else if (mode->forward)
            ansi_commands_forward(ansi, "\033[%s%d%c", dec ? "?" : "", mode->forward,
                                  sequence->final);
        else if (mode->number == DECTCEM)
            ansi->screen.cursor_hidden = !on;
    }
    ansi->model.unknown += !known;
    MODEL_EXPLAIN(&ansi->model, known ? CODE_COMMAND : CODE_UNKNOWN, "%s %s", on ? "set" : "reset",
                  *names ? names : "no mode");
}

static const struct command escapes[] = {
    {"7", "save the cursor"},
    {"8", "restore the cursor"},
    {"D", "index"},
    {"E", "next line"},
    {"H", "set a tab stop"},
    {"M", "reverse index"},
    {"Z", "identify", "\033[c"},
    {"c", "reset", NULL, run_ris},
    {"n", "use character set G2"},
    {"o", "use character set G3"},
    {"=", "application keypad"},
    {">", "numeric keypad"},
    {"<", "ANSI mode (no effect)", ""},
    {"\\", "end of string", ""},
    {"#8", "fill the screen with E", NULL, run_decaln},
    {"(0", "G0 is line drawing"},
    {"(A", "G0 is British"},
    {"(B", "G0 is ASCII"},
    {")0", "G1 is line drawing"},
    {")A", "G1 is British"},
    {")B", "G1 is ASCII"},
    {"*0", "G2 is line drawing"},
    {"*B", "G2 is ASCII"},
    {"+0", "G3 is line drawing"},
    {"+B", "G3 is ASCII"},
};

/* Those with no meaning here explain themselves. */
static const struct command sequences[] = {
    {"m", NULL, NULL, ansi_rendition_select},
    {"H", "cursor to row and column"},
    {"K", "erase in line"},
    {"J", "erase in display"},
    {"A", "cursor up"},
    {"B", "cursor down"},
    {"C", "cursor right"},
    {"D", "cursor left"},
    {"E", "cursor to a later line"},
    {"F", "cursor to an earlier line"},
    {"G", "cursor to column"},
    {"I", "forward tab"},
    {"L", "insert lines"},
    {"M", "delete lines"},
    {"P", "delete characters"},
    {"S", "scroll up"},
    {"T", "scroll down"},
    {"X", "erase characters"},
    {"Z", "back tab"},
    {"@", "insert blanks"},
    {"`", "cursor to column"},
    {"a", "cursor right"},
    {"b", "repeat the last character", NULL, run_rep},
    {"c", "identify"},
    {"d", "cursor to row"},
    {"e", "cursor down"},
    {"f", "cursor to row and column"},
    {"g", "clear tab stops"},
    {"h", NULL, NULL, run_sm_rm},
    {"l", NULL, NULL, run_sm_rm},
    {"?h", NULL, NULL, run_sm_rm},
    {"?l", NULL, NULL, run_sm_rm},
    {"n", "report status"},
    {"r", "scrolling region", NULL, run_decstbm},
    {"s", "save the cursor", "\0337"},
    {"u", "restore the cursor", "\0338"},
    {"t", "window operation (no effect)", ""},
    {">c", "report version"},
    {">m", "key modifiers (no effect)", ""},
    {" q", "cursor shape"},
    {"!p", "soft reset", NULL, run_decstr},
};

const char *ansi_commands_control(struct ansi *ansi, uint8_t code)
{
    if (code >= COUNT(controls) || !controls[code])
        return NULL;
    ansi->parser.previous = 0;
    vterm_input_write(ansi->vterm, (const char *)&code, 1);
    return controls[code];
}

static const struct command *find_command(const struct command *table, size_t count,
                                          const struct ansi_sequence *sequence)
{
    char code[4] = "", *end = code;

    if (sequence->leader)
        *end++ = sequence->leader;
    if (sequence->intermediate)
        *end++ = sequence->intermediate;
    *end = sequence->final;
    for (size_t i = 0; i < count && !sequence->malformed; i++)
        if (table[i].code[0] == code[0] && !strcmp(table[i].code, code))
            return &table[i];
    return NULL;
}

/* Returns false if libvterm is to have the code itself. */
static bool run_specially(struct ansi *ansi, const struct command *command,
                          const struct ansi_sequence *sequence)
{
    if (command->run)
        command->run(ansi, sequence);
    else if (command->forward)
        ansi_commands_forward(ansi, "%s", command->forward);
    return command->run || command->forward;
}

void ansi_commands_escape(struct ansi *ansi, const struct ansi_sequence *sequence)
{
    const struct command *command = find_command(escapes, COUNT(escapes), sequence);

    ansi->parser.previous = 0;
    if (!command) {
        MODEL_UNKNOWN(&ansi->model, "an unknown escape sequence");
        return;
    }
    if (!run_specially(ansi, command, sequence))
        ansi_commands_forward(ansi, "\033%s", command->code);
    MODEL_EXPLAIN(&ansi->model, CODE_COMMAND, "%s", command->meaning);
}

static void explain_csi(struct ansi *ansi, const struct command *command,
                        const struct ansi_sequence *sequence)
{
    char numbers[32] = "";

    for (size_t i = 0; i < min_size(sequence->count, 2); i++)
        string_append(numbers, sizeof numbers, "%s %d", i ? "," : "", argument(sequence, i, 0));
    model_tell(&ansi->model, CODE_COMMAND, "%s%s", command->meaning, numbers);
}

void ansi_commands_csi(struct ansi *ansi, const struct ansi_sequence *sequence)
{
    const struct command *command = find_command(sequences, COUNT(sequences), sequence);

    if (!command) {
        MODEL_UNKNOWN(&ansi->model, "an unknown control sequence");
        return;
    }
    /* libvterm takes 0 for a place in some of these, so a default is spelt out. */
    int fallback = strchr("JKcgnq", sequence->final) ? 0 : 1;
    int leader = sequence->leader ? 1 : 0;
    if (!run_specially(ansi, command, sequence))
        ansi_commands_forward(ansi, "\033[%.*s%d;%d%s", leader, command->code,
                              argument(sequence, 0, fallback), argument(sequence, 1, 1),
                              command->code + leader);
    if (sequence->final != 'm')
        ansi->parser.previous = 0;
    if (command->meaning && ansi->model.sink.explain)
        explain_csi(ansi, command, sequence);
}

/* One to four hex digits after `separator`, as a level of eight bits. */
static bool parse_level(const char **text, char separator, uint32_t *rgb)
{
    size_t digits = **text == separator ? strspn(*text + 1, "0123456789abcdefABCDEF") : 0;

    if (digits < 1 || digits > 4)
        return false;
    *rgb = *rgb << 8 | (uint32_t)(strtoul(*text + 1, NULL, 16) * 255 / ((1UL << 4 * digits) - 1));
    *text += digits + 1;
    return true;
}

/* Takes "INDEX;rgb:RR/GG/BB". */
static bool set_palette(struct ansi *ansi, const char *text)
{
    char *end;
    unsigned long index = strtoul(text, &end, 10);
    uint32_t rgb = 0;

    if (index >= ANSI_PALETTE_SIZE || strncmp(end, ";rgb", 4) != 0)
        return false;
    text = end + 4;
    if (!parse_level(&text, ':', &rgb) || !parse_level(&text, '/', &rgb) ||
        !parse_level(&text, '/', &rgb))
        return false;
    ansi->screen.palette[index] = COLOUR_RGB(rgb);
    return true;
}

void ansi_commands_string(struct ansi *ansi, char introducer, const char *text)
{
    if (introducer == ']' && !strncmp(text, "4;", 2) && set_palette(ansi, text + 2)) {
        MODEL_EXPLAIN(&ansi->model, CODE_COMMAND, "define a colour");
    } else if (introducer == ']' && !strcmp(text, "104")) {
        memset(ansi->screen.palette, 0, sizeof ansi->screen.palette);
        MODEL_EXPLAIN(&ansi->model, CODE_COMMAND, "restore the colours");
    } else {
        MODEL_EXPLAIN(&ansi->model, CODE_IGNORED, "a control string (no effect)");
    }
}
