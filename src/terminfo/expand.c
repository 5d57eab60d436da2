/*
 * ncurses' tiparm trusts its string: %s uses a number as a pointer, a field can be of any width,
 * and a division can raise SIGFPE. So each string is checked here before ncurses sees it.
 */
#include "src/terminfo/expand.h"

#include <curses.h>
#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

enum { DEEPEST_NESTING = 32 };

struct scanner {
    const char *next;
    enum parameter_kind kind;
    int depth;                          /* how many %? are open */
    int64_t width;                      /* the sum of the field widths so far */
    int stack;                          /* how many values are on the stack */
    int stack_at_test[DEEPEST_NESTING]; /* `stack` after the %t of each open %? */
    unsigned on_top; /* the bit of the parameter that the last code pushed, or 0 */
    struct expand_survey survey;
    char *numeric; /* a copy of the string in which to change %s to %d; or NULL */
    const char *start;
};

static sigjmp_buf trap;

size_t expand_delay_length(const char *string)
{
    if (string[0] != '$' || string[1] != '<' || !strspn(string + 2, DIGITS "."))
        return 0;
    size_t length = 2 + strspn(string + 2, DIGITS ".*/");
    return string[length] == '>' ? length + 1 : 0;
}

static bool accept(struct scanner *scanner, const char *set)
{
    if (!*scanner->next || !strchr(set, *scanner->next))
        return false;
    scanner->next++;
    return true;
}

/* Reads a decimal number. Once the number is above INT32_MAX, further digits are skipped. */
static int64_t accept_number(struct scanner *scanner)
{
    int64_t number = 0;

    while (accept(scanner, DIGITS))
        number = number > INT32_MAX ? number : number * 10 + (scanner->next[-1] - '0');
    return number;
}

static const char *scan_field(struct scanner *scanner)
{
    const char *flags = accept(scanner, ":") ? "-+# " : "# ";

    while (accept(scanner, flags))
        continue;
    scanner->width += accept_number(scanner);
    if (accept(scanner, "."))
        scanner->width += accept_number(scanner);
    if (scanner->width > EXPAND_LONGEST)
        return "its fields are wider than 4096 bytes";
    if (accept(scanner, "sl"))
        return scanner->kind == PARAMETERS_ANY ? NULL : "it takes a number for a string";
    return accept(scanner, "doxXc") ? NULL : "it has a % code that terminfo lacks";
}

static const char *scan_operand(struct scanner *scanner, char code)
{
    if (code == 'p')
        return accept(scanner, "123456789") ? NULL : "%p needs a digit from 1 to 9";
    if (code == '{') {
        if (accept_number(scanner) > INT32_MAX)
            return "it has a constant that is too large";
        return accept(scanner, "}") ? NULL : "%{ needs a number and a }";
    }
    if (!*scanner->next)
        return "it ends inside a % code";
    int operand = *scanner->next++ | 0x20;
    if (code == '\'')
        return accept(scanner, "'") ? NULL : "%' needs one character and a '";
    return operand >= 'a' && operand <= 'z' ? NULL : "%P and %g need a letter";
}

static const char *scan_code(struct scanner *scanner)
{
    if (accept(scanner, "%+-*/m&|^=><AO!~i"))
        return NULL;
    if (accept(scanner, "pPg'{"))
        return scan_operand(scanner, scanner->next[-1]);
    if (accept(scanner, "?")) {
        scanner->depth++;
        return NULL;
    }
    if (!accept(scanner, "te;"))
        return scan_field(scanner);
    if (!scanner->depth)
        scanner->survey.nesting_fault = "it has %t, %e or %; outside %?";
    else
        scanner->depth -= scanner->next[-1] == ';';
    return NULL;
}

static void pop(struct scanner *scanner, int count)
{
    if (scanner->stack < count)
        scanner->survey.stack_fault = "uses a value that it has not pushed, as %p1 would";
    scanner->stack = max_int(scanner->stack - count, 0);
}

/* Notes a field that prints the top of the stack, or %l. `conversion` is its last character. */
static void follow_field(struct scanner *scanner, const char *conversion)
{
    bool is_string = *conversion == 's' || *conversion == 'l';

    *(is_string ? &scanner->survey.strings : &scanner->survey.numbers) |= scanner->on_top;
    pop(scanner, 1);
    scanner->stack += *conversion == 'l';
    /*
     * In the `numeric` copy, %s becomes %d and %l becomes %!. Like %l, %! replaces the top of the
     * stack with a small number.
     */
    if (is_string && scanner->numeric)
        scanner->numeric[conversion - scanner->start] = *conversion == 's' ? 'd' : '!';
}

/* Follows the effect on the stack of the code just scanned, which starts at `code`. */
static void follow_stack(struct scanner *scanner, const char *code)
{
    int *at_test = &scanner->stack_at_test[min_int(scanner->depth, DEEPEST_NESTING - 1)];

    if (strchr("pg'{", *code)) {
        scanner->stack++;
    } else if (strchr("+-*/m&|^=><AO!~", *code)) {
        pop(scanner, strchr("!~", *code) ? 1 : 2);
        scanner->stack++;
    } else if (*code == 'P') {
        pop(scanner, 1);
    } else if (*code == 't') {
        pop(scanner, 1);
        *at_test = scanner->stack;
    } else if (*code == 'e') {
        scanner->stack = *at_test;
    } else if (!strchr("%i?;", *code)) {
        follow_field(scanner, scanner->next - 1);
    }
    int parameter = *code == 'p' ? clamp_int(code[1] - '0', 1, EXPAND_PARAMETERS) : 0;
    scanner->on_top = parameter ? 1U << (parameter - 1) : 0;
    if ((size_t)parameter > scanner->survey.highest)
        scanner->survey.highest = (size_t)parameter;
}

/* Scans scanner->start. Returns any fault but those that are left in scanner->survey. */
static const char *scan(struct scanner *scanner)
{
    if (strlen(scanner->start) > EXPAND_LONGEST)
        return "it is longer than 4096 bytes";
    for (const char *at = scanner->start; (at = strchr(at, '$')); at++)
        if (expand_delay_length(at) && strtod(at + 2, NULL) > EXPAND_LONGEST_DELAY)
            return "it has a delay of over 10 seconds";
    scanner->next = scanner->start;
    while (scanner->kind != PARAMETERS_NONE && (scanner->next = strchr(scanner->next, '%'))) {
        const char *code = ++scanner->next, *fault = scan_code(scanner);

        if (fault)
            return fault;
        follow_stack(scanner, code);
    }
    if (scanner->depth)
        scanner->survey.nesting_fault = "it has %? without %;";
    if (scanner->stack && !scanner->survey.stack_fault)
        scanner->survey.stack_fault = "pushes a value that it never uses";
    return NULL;
}

const char *expand_fault(const char *string, enum parameter_kind kind)
{
    struct scanner scanner = {.start = string, .kind = kind};
    const char *fault = scan(&scanner);

    return fault ? fault : scanner.survey.nesting_fault;
}

const char *expand_survey(const char *string, struct expand_survey *survey)
{
    struct scanner scanner = {.start = string, .kind = PARAMETERS_ANY};
    const char *fault = scan(&scanner);

    *survey = scanner.survey;
    return fault;
}

static const char *call_tiparm(const char *string, const int *v)
{
    return tiparm(string, v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7], v[8]);
}

static void on_trap(int number)
{
    siglongjmp(trap, number);
}

/* ncurses guards against division by 0, but not against dividing INT_MIN by -1. */
static const char *call_tiparm_catching_sigfpe(const char *string, const int *values)
{
    struct sigaction handler = {.sa_handler = on_trap}, previous;
    const char *volatile result = NULL;

    sigaction(SIGFPE, &handler, &previous);
    if (!sigsetjmp(trap, 1))
        result = call_tiparm(string, values);
    sigaction(SIGFPE, &previous, NULL);
    return result;
}

const char *expand_parameters(const char *string, const int values[EXPAND_PARAMETERS])
{
    bool divides = strstr(string, "%/") || strstr(string, "%m");

    return divides ? call_tiparm_catching_sigfpe(string, values) : call_tiparm(string, values);
}

static const char *expand_accepted(const char *string, const int *values, struct buffer *bytes)
{
    if (values)
        string = expand_parameters(string, values);
    if (!string)
        return "ncurses cannot expand it";
    while (*string) {
        size_t delay = expand_delay_length(string);
        size_t length = delay ? 0 : 1 + strcspn(string + 1, "$");

        buffer_append(bytes, string, length);
        string += delay + length;
    }
    return NULL;
}

const char *expand_string(const char *string, const int values[EXPAND_PARAMETERS],
                          struct buffer *bytes)
{
    const char *fault = expand_fault(string, values ? PARAMETERS_NUMBERS : PARAMETERS_NONE);

    return fault ? fault : expand_accepted(string, values, bytes);
}

const char *expand_sample(const char *string, const int values[EXPAND_PARAMETERS],
                          struct buffer *bytes)
{
    char numeric[EXPAND_LONGEST + 1];
    struct scanner scanner = {.start = string, .kind = PARAMETERS_ANY, .numeric = numeric};

    snprintf(numeric, sizeof numeric, "%s", string);
    const char *fault = scan(&scanner);
    return fault ? fault : expand_accepted(numeric, values, bytes);
}
