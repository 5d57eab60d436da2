/*
 * The control codes, escape sequences and modes that the model knows, with their mnemonics. Each
 * sequence is rebuilt with bounded parameters before it is passed to libvterm.
 */
#include "models/ansi/ansi.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct command {
    const char *code; /* without ESC or CSI, and without its numbers */
    const char *meaning;
    const char *forward; /* the sequence to pass instead; NULL for this one, "" for none */
    void (*run)(struct ansi *ansi, const struct ansi_sequence *sequence);
};

struct mode {
    bool dec;
    int number;
    const char *meaning;
    int forward;  /* the mode number to pass to libvterm, or 0 for none */
    unsigned own; /* the enum ansi_mode that it sets, or 0 */
};

static const struct mode modes[] = {
    {false, 4, "insert mode", 4},                                     /* IRM */
    {false, 20, "new-line mode", 20, ANSI_NEW_LINE},                  /* LNM */
    {true, 1, "application cursor keys", 0, ANSI_APPLICATION_CURSOR}, /* DECCKM */
    {true, 3, "132 columns (no effect)", 0},                          /* DECCOLM */
    {true, 4, "smooth scrolling (no effect)", 0},                     /* DECSCLM */
    {true, 5, "reverse screen", 5},                                   /* DECSCNM */
    {true, 6, "origin mode", 6},                                      /* DECOM */
    {true, 7, "automatic wrap", 7},                                   /* DECAWM */
    {true, 8, "key repeat (no effect)", 0},                           /* DECARM */
    {true, 12, "blinking cursor", 12},
    {true, 25, "visible cursor", 0, ANSI_CURSOR_VISIBLE}, /* DECTCEM */
    {true, 47, "alternate screen", 1047},
    {true, 66, "application keypad", 0, ANSI_APPLICATION_KEYPAD}, /* DECNKM */
    {true, 1000, "mouse clicks (no effect)", 0},
    {true, 1002, "mouse drags (no effect)", 0},
    {true, 1003, "mouse motion (no effect)", 0},
    {true, 1004, "focus reports (no effect)", 0},
    {true, 1006, "SGR mouse reports (no effect)", 0},
    {true, 1034, "meta key (no effect)", 0},
    {true, 1047, "alternate screen", 1047},
    {true, 1048, "saved cursor", 1048},
    {true, 1049, "alternate screen with saved cursor", 1049},
    {true, 2004, "bracketed paste", 0, ANSI_BRACKETED_PASTE},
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

/* The reset ends with DECSC, because a DECRC with nothing saved would give black on black. */
void ansi_commands_reset(struct ansi *ansi)
{
    static const char reset[] = "\033[?1047l\033[?5l\033c\0337";

    ansi->modes = ANSI_CURSOR_VISIBLE;
    memset(ansi->screen.palette, 0, sizeof ansi->screen.palette);
    vterm_input_write(ansi->vterm, reset, sizeof reset - 1);
}

static void run_ris(struct ansi *ansi, const struct ansi_sequence *sequence)
{
    (void)sequence;
    ansi_draw_history_page(ansi);
    ansi_commands_reset(ansi);
}

/* The cursor may have been saved before the screen shrank, and libvterm does not check it. */
static void run_decrc(struct ansi *ansi, const struct ansi_sequence *sequence)
{
    (void)sequence;
    ansi_commands_forward(ansi, "\0338");
    VTermPos cursor = ansi_cursor(ansi);

    if (cursor.row >= ansi->model.rows || cursor.col >= ansi->model.cols)
        ansi_commands_forward(ansi, "\033[%d;%dH", cursor.row + 1, cursor.col + 1);
}

static void set_modes(struct ansi *ansi, unsigned bits, bool on)
{
    ansi->modes = on ? ansi->modes | bits : ansi->modes & ~bits;
}

/*
 * DECSTR is done piece by piece, because libvterm 0.1.4 ignores it, and its own soft reset also
 * clears the tab stops. The pieces are the modes, the region, the rendition, the character sets and
 * the saved cursor. Automatic wrap ends up on, as in xterm.
 */
static void run_decstr(struct ansi *ansi, const struct ansi_sequence *sequence)
{
    VTermPos cursor = ansi_cursor(ansi);

    (void)sequence;
    set_modes(ansi, ANSI_APPLICATION_CURSOR | ANSI_APPLICATION_KEYPAD, false);
    set_modes(ansi, ANSI_CURSOR_VISIBLE, true);
    ansi_commands_forward(ansi, "\033[4l\033[?6l\033[?7h\033[r\033[m");
    ansi_commands_forward(ansi, "\033(B\033)B\033*B\033+B\017");
    ansi_commands_forward(ansi, "\033[H\0337\033[%d;%dH", cursor.row + 1, cursor.col + 1);
}

static void run_keypad_mode(struct ansi *ansi, const struct ansi_sequence *sequence)
{
    set_modes(ansi, ANSI_APPLICATION_KEYPAD, sequence->final == '=');
}

static void run_ed(struct ansi *ansi, const struct ansi_sequence *sequence)
{
    enum { ED_BELOW = 0, ED_ALL = 2 };
    int part = argument(sequence, 0, ED_BELOW);
    VTermPos cursor = ansi_cursor(ansi);

    if (part == ED_ALL || (part == ED_BELOW && cursor.row == 0 && cursor.col == 0))
        ansi_draw_history_page(ansi);
    ansi_commands_forward(ansi, "\033[%dJ", part);
}

static void run_dl(struct ansi *ansi, const struct ansi_sequence *sequence)
{
    ansi->screen.deleting = true;
    ansi_commands_forward(ansi, "\033[%dM", argument(sequence, 0, 1));
    ansi->screen.deleting = false;
}

/* libvterm ignores ICH and DCH outside the scrolling region, where tmux and screen use them. */
static void run_ich_dch(struct ansi *ansi, const struct ansi_sequence *sequence)
{
    VTermPos cursor = ansi_cursor(ansi);
    int count = argument(sequence, 0, 1);

    ansi_screen_shift(ansi, cursor, sequence->final == 'P' ? count : -count);
    /* This move goes nowhere, but cancels a wrap that is pending. */
    ansi_commands_forward(ansi, "\033[%dG", cursor.col + 1);
}

static void run_decaln(struct ansi *ansi, const struct ansi_sequence *sequence)
{
    (void)sequence;
    ansi_screen_fill(ansi, 'E');
}

/* REP is implemented here because libvterm's loops for ever if no character came before it. */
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
        if (!mode) {
            known = false;
            continue;
        }
        set_modes(ansi, mode->own, on);
        if (mode->forward)
            ansi_commands_forward(ansi, "\033[%s%d%c", dec ? "?" : "", mode->forward,
                                  sequence->final);
    }
    ansi->model.unknown += !known;
    MODEL_EXPLAIN(&ansi->model, known ? CODE_COMMAND : CODE_UNKNOWN, "%s %s", on ? "set" : "reset",
                  *names ? names : "no mode");
}

static const struct command escapes[] = {
    {"7", "save the cursor"},                           /* DECSC */
    {"8", "restore the cursor", NULL, run_decrc},       /* DECRC */
    {"D", "index"},                                     /* IND */
    {"E", "next line"},                                 /* NEL */
    {"H", "set a tab stop"},                            /* HTS */
    {"M", "reverse index"},                             /* RI */
    {"Z", "identify", "\033[c"},                        /* DECID */
    {"c", "reset", NULL, run_ris},                      /* RIS */
    {"n", "use character set G2"},                      /* LS2 */
    {"o", "use character set G3"},                      /* LS3 */
    {"=", "application keypad", NULL, run_keypad_mode}, /* DECKPAM */
    {">", "numeric keypad", NULL, run_keypad_mode},     /* DECKPNM */
    {"<", "ANSI mode (no effect)", ""},                 /* DECANM */
    {"\\", "end of string", ""},                        /* ST */
    {"#8", "fill the screen with E", NULL, run_decaln}, /* DECALN */
    {"(0", "G0 is line drawing"},                       /* SCS */
    {"(A", "G0 is British"},                            /* SCS */
    {"(B", "G0 is ASCII"},                              /* SCS */
    {")0", "G1 is line drawing"},                       /* SCS */
    {")A", "G1 is British"},                            /* SCS */
    {")B", "G1 is ASCII"},                              /* SCS */
    {"*0", "G2 is line drawing"},                       /* SCS */
    {"*B", "G2 is ASCII"},                              /* SCS */
    {"+0", "G3 is line drawing"},                       /* SCS */
    {"+B", "G3 is ASCII"},                              /* SCS */
};

/* Control sequences (CSI). Where `meaning` is NULL, the handler explains the sequence itself. */
static const struct command sequences[] = {
    {"m", NULL, NULL, ansi_rendition_select},          /* SGR */
    {"H", "cursor to row and column"},                 /* CUP */
    {"K", "erase in line"},                            /* EL */
    {"J", "erase in display", NULL, run_ed},           /* ED */
    {"A", "cursor up"},                                /* CUU */
    {"B", "cursor down"},                              /* CUD */
    {"C", "cursor right"},                             /* CUF */
    {"D", "cursor left"},                              /* CUB */
    {"E", "cursor to a later line"},                   /* CNL */
    {"F", "cursor to an earlier line"},                /* CPL */
    {"G", "cursor to column"},                         /* CHA */
    {"I", "forward tab"},                              /* CHT */
    {"L", "insert lines"},                             /* IL */
    {"M", "delete lines", NULL, run_dl},               /* DL */
    {"P", "delete characters", NULL, run_ich_dch},     /* DCH */
    {"S", "scroll up"},                                /* SU */
    {"T", "scroll down"},                              /* SD */
    {"X", "erase characters"},                         /* ECH */
    {"Z", "back tab"},                                 /* CBT */
    {"@", "insert blanks", NULL, run_ich_dch},         /* ICH */
    {"`", "cursor to column"},                         /* HPA */
    {"a", "cursor right"},                             /* HPR */
    {"b", "repeat the last character", NULL, run_rep}, /* REP */
    {"c", "identify"},                                 /* DA */
    {"d", "cursor to row"},                            /* VPA */
    {"e", "cursor down"},                              /* VPR */
    {"f", "cursor to row and column"},                 /* HVP */
    {"g", "clear tab stops"},                          /* TBC */
    {"h", NULL, NULL, run_sm_rm},                      /* SM */
    {"l", NULL, NULL, run_sm_rm},                      /* RM */
    {"?h", NULL, NULL, run_sm_rm},                     /* DECSET */
    {"?l", NULL, NULL, run_sm_rm},                     /* DECRST */
    {"n", "report status"},                            /* DSR */
    {"r", "scrolling region", NULL, run_decstbm},      /* DECSTBM */
    {"s", "save the cursor", "\0337"},                 /* SCOSC */
    {"u", "restore the cursor", NULL, run_decrc},      /* SCORC */
    {"t", "window operation (no effect)", ""},         /* XTWINOPS */
    {">c", "report version"},                          /* DA2 */
    {">m", "key modifiers (no effect)", ""},           /* XTMODKEYS */
    {" q", "cursor shape"},                            /* DECSCUSR */
    {"!p", "soft reset", NULL, run_decstr},            /* DECSTR */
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

/* Runs a command's handler or replacement. Returns false if it has neither. */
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
    /* libvterm reads 0 as a position in some sequences, so defaults are passed explicitly. */
    int fallback = strchr("Kcgnq", sequence->final) ? 0 : 1;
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

/* Parses `separator` and one to four hex digits, and appends them to `rgb` as an 8-bit level. */
static bool parse_level(const char **text, char separator, uint32_t *rgb)
{
    size_t digits = **text == separator ? strspn(*text + 1, "0123456789abcdefABCDEF") : 0;

    if (digits < 1 || digits > 4)
        return false;
    *rgb = *rgb << 8 | (uint32_t)(strtoul(*text + 1, NULL, 16) * 255 / ((1UL << 4 * digits) - 1));
    *text += digits + 1;
    return true;
}

/* Defines a colour from the argument of OSC 4, which has the form "INDEX;rgb:RR/GG/BB". */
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
