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

struct scanner {
    const char *next;
    enum parameter_kind kind;
    int depth;     /* how many %? are open */
    int64_t width; /* the sum of the field widths so far */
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
        return "it has %t, %e or %; outside %?";
    scanner->depth -= scanner->next[-1] == ';';
    return NULL;
}

const char *expand_fault(const char *string, enum parameter_kind kind)
{
    struct scanner scanner = {.next = string, .kind = kind};

    if (strlen(string) > EXPAND_LONGEST)
        return "it is longer than 4096 bytes";
    for (const char *at = string; (at = strchr(at, '$')); at++)
        if (expand_delay_length(at) && strtod(at + 2, NULL) > EXPAND_LONGEST_DELAY)
            return "it has a delay of over 10 seconds";
    while (kind != PARAMETERS_NONE && (scanner.next = strchr(scanner.next, '%'))) {
        scanner.next++;
        const char *fault = scan_code(&scanner);
        if (fault)
            return fault;
    }
    return scanner.depth ? "it has %? without %;" : NULL;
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

const char *expand_string(const char *string, const int values[EXPAND_PARAMETERS],
                          struct buffer *bytes)
{
    const char *fault = expand_fault(string, values ? PARAMETERS_NUMBERS : PARAMETERS_NONE);

    if (fault)
        return fault;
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
