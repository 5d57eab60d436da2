/* Inspects a string's syntax as terminfo and, for an ANSI terminal, its codes by ECMA-48. */
#include "src/check/inspect.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "src/terminfo/tic.h"

/* The bridge reads these, and adds to Pk before it sends it; see vintty-bridge(7). */
#define BRIDGE_DATA "Bcmdch Pk Rc"
/* Strings that programs read and do not send: tables, file names and the forms of answers. */
#define DATA                                                                                       \
    "acsc box1 cmdch csin csnm devt fln if iprog minfo pctrm rf u0 u1 u2 u3 u4 u5 u6 u8 xoffc "    \
    "xonc "                                                                                        \
    "C0 PE PS RGB XC rv xm xr OTko OTma " BRIDGE_DATA
/* Strings that programs expand even if they have no %p. */
#define EXPANDED                                                                                   \
    "csr cub cud cuf cup cuu dch dl ech hpa ich il indn initc rep rin setab setaf setb setf sgr "  \
    "tsl vpa"
/* The other standard strings that are given parameters. */
#define ALSO_EXPANDED                                                                              \
    "birep chr colornm cpi cvr cwin defc dial dispc getm initp lpi mc5p mcub mcud mcuf mcuu mhpa " \
    "mrcup mvpa pfkey pfloc pfx pfxl pln qdial rcsd sclk scp scs scsd setcolor sgr1 slength "      \
    "slines smgbp smglp smglr smgrp smgtb smgtp wind wingo"
/* Strings whose parameters are text for the screen, a label or a key, in no standard form. */
#define CARRY_TEXT "dispc pfkey pfloc pfx pfxl pln rep"

/* Strings that change only how later text or the cursor looks. */
#define STYLES                                                                                     \
    "blink bold civis cnorm cvvis dim initc invis oc op rev ritm rmacs rmso rmul setab setaf "     \
    "setb setf sgr sgr0 sitm smacs smso smul"

enum { FIRST_XTERM_MODE = 1000, ALTERNATE_SCREEN = 47, FULL_LEVEL = 1000 };

bool inspect_is_output(const struct check *check)
{
    const char *name = check->finding->name;

    return check->capability && check->capability->string && name[0] != 'k' &&
           strncmp(name, "lf", 2) != 0 && strncmp(name, "OTG", 3) != 0 && !strchr(name, '_') &&
           !check_is_among(check, DATA);
}

static bool takes_parameters(const struct check *check)
{
    return inspect_is_output(check) &&
           (check_is_among(check, EXPANDED) || (strstr(check->capability->string, "%p") &&
                                                (check_is_among(check, ALSO_EXPANDED) ||
                                                 !tic_is_standard_string(check->finding->name))));
}

/*
 * A missing or stray %; is only a warning in an extended capability, because only ncurses reads
 * those, and ncurses tolerates the fault.
 */
bool inspect_is_malformed(struct check *check)
{
    const char *string = check->capability ? check->capability->string : NULL, *fault;
    struct expand_survey survey = {0};

    if (!string)
        return false;
    fault = takes_parameters(check) ? expand_survey(string, &survey)
                                    : expand_fault(string, PARAMETERS_NONE);
    if (!fault && survey.nesting_fault) {
        if (tic_is_standard_string(check->finding->name))
            fault = survey.nesting_fault;
        else
            check_warn(check, "%s, which ncurses forgives", survey.nesting_fault);
    }
    if (fault)
        testcase_fail(check, NULL, "is malformed: %s", fault);
    return check->finding->malformed = fault;
}

static bool choose_values(const struct check *check, size_t index, int values[EXPAND_PARAMETERS])
{
    static const int numbers[] = {1, 2, 0, 7, 8, 15, 16, 255, 0x123456};
    size_t count = check_is_among(check, "setaf setab setf setb") ? COUNT(numbers) : 3;

    if (check_is(check, "sgr")) {
        /* Each rendition alone, then none, then all. */
        for (size_t i = 0; i < EXPAND_PARAMETERS; i++)
            values[i] = i == index || index > EXPAND_PARAMETERS;
        return index < EXPAND_PARAMETERS + 2;
    }
    if (index >= count || (index > 3 && numbers[index] >= entry_number(check->entry, "colors")))
        return false;
    for (size_t i = 0; i < EXPAND_PARAMETERS; i++) {
        if (i && check_is(check, "initc"))
            values[i] = numbers[index] * FULL_LEVEL / 2;
        else if (!check_is_among(check, EXPANDED) && strstr(check->capability->string, "%c"))
            values[i] = 'B';
        else
            values[i] = check_is(check, "rep") && !i ? 'B' : numbers[index];
    }
    return true;
}

/* A string that opens the status line is whole only with the fsl that closes it. */
bool inspect_sample(const struct check *check, size_t index, struct buffer *bytes)
{
    const char *string = check->capability->string, *close = entry_string(check->entry, "fsl");
    int values[EXPAND_PARAMETERS];

    if (takes_parameters(check)
            ? !choose_values(check, index, values) || expand_sample(string, values, bytes)
            : index > 0 || expand_string(string, NULL, bytes))
        return false;
    if (check_is_among(check, "tsl TS"))
        expand_string(close ? close : "\033\\", NULL, bytes);
    return true;
}

/* Finds "name=" within a string, which is left when the comma before it is lost. */
static void inspect_comma(struct check *check, const char *string)
{
    char name[CAPABILITY_NAME_SIZE];

    for (const char *equals = string; (equals = strchr(equals, '=')); equals++) {
        for (const char *start = equals; start > string && isalnum((uint8_t)start[-1]);) {
            int length = (int)(equals - --start);

            snprintf(name, sizeof name, "%.*s", length, start);
            if ((length > 2 && tic_is_standard_string(name)) ||
                (length > 1 && start > string && isspace((uint8_t)start[-1]))) {
                testcase_fail(check, NULL, "runs on into %s; a comma is missing or escaped", name);
                return;
            }
        }
    }
}

/*
 * Returns whether `code` sets or resets a mode that exists only as a private one. Warns of modes
 * that ECMA-48 does define, but that are more likely to be DEC's.
 */
static bool lacks_question_mark(struct check *check, const struct ecma48_code *code)
{
    if (!ecma48_is(code, "[h") && !ecma48_is(code, "[l"))
        return false;
    for (size_t i = 0; i < code->count; i++) {
        int mode = code->values[i];

        if (mode >= FIRST_XTERM_MODE ||
            (mode == DECAWM && (ecma48_is(code, "[h") || check_is(check, "rmam"))) ||
            (mode == DECTCEM && check_is_among(check, "civis cnorm cvvis")) ||
            (mode == ALTERNATE_SCREEN && check_is_among(check, "smcup rmcup")))
            return true;
        if (mode == DECCKM || mode == DECAWM)
            check_warn(check, "changes ANSI mode %d; DEC's mode of that number needs a ?", mode);
    }
    return false;
}

/*
 * Returns whether `code` looks like a control sequence that has lost its [. That is so for a VT52's
 * motion or erasure in an entry whose clear is ANSI, and for a code such as ESC ! p, which means
 * nothing although ESC [ ! p is DECSTR.
 */
static bool lacks_bracket(const struct check *check, const struct ecma48_code *code)
{
    struct ecma48_code erase;

    if (code->kind != ECMA48_ESCAPE)
        return false;
    if (code->length == 2 && check_is_among(check, "cud1 cuf1 cuu1 ed el"))
        return strchr("ABCJK", code->function[0]) &&
               ecma48_find(entry_string(check->entry, "clear"), "[J", &erase);
    return code->length == 3 && strchr(" !\"", code->function[0]) && code->function[1] >= 'p';
}

/* A string that passed its test cases may print blanks, as cuf1 does on some terminals. */
static const char *find_fault(struct check *check, const struct ecma48_code *code)
{
    if (check_is_among(check, CARRY_TEXT))
        return code->unfinished ? code->fault : NULL;
    if (code->kind == ECMA48_TEXT &&
        (check->finding->verdict != VERDICT_PASS || strspn(code->bytes, " ") < code->length))
        return "is printed as text";
    if (ecma48_is(code, "\n") && check_is_among(check, STYLES))
        return "moves the cursor";
    if (lacks_bracket(check, code))
        return "lacks the [ of a control sequence";
    return lacks_question_mark(check, code) ? "lacks the ? of a private mode" : code->fault;
}

/* Fails for each faulty code in `bytes`, and returns whether there was one. */
static bool inspect_codes(struct check *check, const struct buffer *bytes)
{
    struct ecma48_reader reader = ecma48_read(buffer_string(bytes));
    struct buffer spelled = {0};
    bool faulty = false;

    for (struct ecma48_code code; ecma48_next(&reader, &code);) {
        const char *fault = find_fault(check, &code);

        if (!fault)
            continue;
        buffer_truncate(&spelled, 0);
        entry_spell_bytes(&spelled, code.bytes, code.length);
        testcase_fail(check, NULL, "by ECMA-48, its %s %s", buffer_string(&spelled), fault);
        faulty = true;
    }
    buffer_free(&spelled);
    return faulty;
}

void inspect_syntax(struct check *check)
{
    struct expand_survey survey;
    struct buffer bytes = {0};

    if (!check->capability || !check->capability->string)
        return;
    if (inspect_is_output(check) || check->finding->name[0] == 'k')
        inspect_comma(check, check->capability->string);
    if (takes_parameters(check) && !expand_survey(check->capability->string, &survey) &&
        survey.stack_fault)
        testcase_fail(check, NULL, "%s", survey.stack_fault);
    if (inspect_is_output(check) && !takes_parameters(check) &&
        strstr(check->capability->string, "%p1%"))
        testcase_fail(check, NULL, "is sent as it stands, with no parameters, but has %%p1");
    if (!inspect_is_output(check) || !check_is_ansi(check))
        return;
    for (size_t i = 0; inspect_sample(check, i, &bytes) && !inspect_codes(check, &bytes); i++)
        buffer_truncate(&bytes, 0);
    buffer_free(&bytes);
}
