/*
 * tiparm trusts its string: %s takes a number for a pointer, a field can be of any width, and
 * division can trap. So a string is vetted before ncurses sees it.
 */
#include "src/terminfo/expand.h"

#include <curses.h>
#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

struct lexer {
    const char *next;
    enum parameter_kind kind;
    int depth;     /* of %? */
    int64_t width; /* of all fields so far */
};

static sigjmp_buf trap;

size_t expand_delay_length(const char *string)
{
    if (string[0] != '$' || string[1] != '<' || !strspn(string + 2, DIGITS "."))
        return 0;
    size_t length = 2 + strspn(string + 2, DIGITS ".*/");
    return string[length] == '>' ? length + 1 : 0;
}

static bool accept(struct lexer *scan, const char *set)
{
    if (!*scan->next || !strchr(set, *scan->next))
        return false;
    scan->next++;
    return true;
}

/* It stops growing once it is past any limit. */
static int64_t accept_number(struct lexer *scan)
{
    int64_t number = 0;

    while (accept(scan, DIGITS))
        number = number > INT32_MAX ? number : number * 10 + (scan->next[-1] - '0');
    return number;
}

static const char *scan_field(struct lexer *scan)
{
    const char *flags = accept(scan, ":") ? "-+# " : "# ";

    while (accept(scan, flags))
        continue;
    scan->width += accept_number(scan);
    if (accept(scan, "."))
        scan->width += accept_number(scan);
    if (scan->width > EXPAND_LONGEST)
        return "its fields are wider than 4096 bytes";
    if (accept(scan, "sl"))
        return scan->kind == PARAMETERS_ANY ? NULL : "it takes a number for a string";
    return accept(scan, "doxXc") ? NULL : "it has a % code that terminfo lacks";
}

static const char *scan_operand(struct lexer *scan, char code)
{
    if (code == 'p')
        return accept(scan, "123456789") ? NULL : "%p needs a digit from 1 to 9";
    if (code == '{') {
        if (accept_number(scan) > INT32_MAX)
            return "it has a constant that is too large";
        return accept(scan, "}") ? NULL : "%{ needs a number and a }";
    }
    if (!*scan->next)
        return "it ends inside a % code";
    int operand = *scan->next++ | 0x20;
    if (code == '\'')
        return accept(scan, "'") ? NULL : "%' needs one character and a '";
    return operand >= 'a' && operand <= 'z' ? NULL : "%P and %g need a letter";
}

static const char *scan_code(struct lexer *scan)
{
    if (accept(scan, "%+-*/m&|^=><AO!~i"))
        return NULL;
    if (accept(scan, "pPg'{"))
        return scan_operand(scan, scan->next[-1]);
    if (accept(scan, "?")) {
        scan->depth++;
        return NULL;
    }
    if (!accept(scan, "te;"))
        return scan_field(scan);
    if (!scan->depth)
        return "it has %t, %e or %; outside %?";
    scan->depth -= scan->next[-1] == ';';
    return NULL;
}

const char *expand_fault(const char *string, enum parameter_kind kind)
{
    struct lexer scan = {.next = string, .kind = kind};

    if (strlen(string) > EXPAND_LONGEST)
        return "it is longer than 4096 bytes";
    for (const char *at = string; (at = strchr(at, '$')); at++)
        if (expand_delay_length(at) && strtod(at + 2, NULL) > EXPAND_LONGEST_DELAY)
            return "it has a delay of over 10 seconds";
    while (kind != PARAMETERS_NONE && (scan.next = strchr(scan.next, '%'))) {
        scan.next++;
        const char *fault = scan_code(&scan);
        if (fault)
            return fault;
    }
    return scan.depth ? "it has %? without %;" : NULL;
}

static const char *fill_in(const char *string, const int *v)
{
    return tiparm(string, v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7], v[8]);
}

static void on_trap(int number)
{
    siglongjmp(trap, number);
}

/* ncurses guards against dividing by 0, but not the least integer by -1. */
static const char *fill_in_dividing(const char *string, const int *values)
{
    struct sigaction handler = {.sa_handler = on_trap}, previous;
    const char *volatile result = NULL;

    sigaction(SIGFPE, &handler, &previous);
    if (!sigsetjmp(trap, 1))
        result = fill_in(string, values);
    sigaction(SIGFPE, &previous, NULL);
    return result;
}

const char *expand_string(const char *string, const int values[EXPAND_PARAMETERS],
                          struct buffer *bytes)
{
    const char *fault = expand_fault(string, values ? PARAMETERS_NUMBERS : PARAMETERS_NONE);

    if (fault)
        return fault;
    if (values && (strstr(string, "%/") || strstr(string, "%m")))
        string = fill_in_dividing(string, values);
    else if (values)
        string = fill_in(string, values);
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
