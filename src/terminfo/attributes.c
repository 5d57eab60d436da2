#include "src/terminfo/attributes.h"

#include <string.h>

#include "src/terminfo/expand.h"

/* A combination has a bit for each of the nine parameters of sgr. */
enum { SGR_COMBINATIONS = 512 };

/* In the order of sgr's parameters. The first is standout, which differs between terminals. */
static const struct {
    const char *name;
    uint32_t mode;
} parameters[EXPAND_PARAMETERS] = {
    {"smso", 0},
    {"smul", ATTR_UNDERLINE},
    {"rev", ATTR_REVERSE},
    {"blink", ATTR_BLINK},
    {"dim", ATTR_DIM},
    {"bold", ATTR_BRIGHT},
    {"invis", ATTR_INVISIBLE},
    {"prot", ATTR_PROTECTED},
    {"smacs", MODE_ALTERNATE},
};

static bool same_string(const struct entry *entry, const char *a, const char *b)
{
    const char *first = entry_string(entry, a), *second = entry_string(entry, b);

    return first && second && strcmp(first, second) == 0;
}

uint32_t attributes_standout(const struct entry *entry)
{
    /* The parameters that standout can be, the most usual first. */
    static const size_t candidates[] = {2, 5, 1, 4, 3};

    for (size_t i = 0; i < COUNT(candidates); i++)
        if (same_string(entry, "smso", parameters[candidates[i]].name))
            return parameters[candidates[i]].mode;
    return ATTR_REVERSE;
}

/*
 * Lists the combinations. Where several give the same string, the one that comes first describes it
 * best: those without standout come first, and among them those with the fewest attributes.
 */
static void order_combinations(unsigned combinations[SGR_COMBINATIONS])
{
    size_t count = 0;

    for (unsigned standout = 0; standout <= 1; standout++)
        for (int others = 0; others < EXPAND_PARAMETERS; others++)
            for (unsigned bits = standout; bits < SGR_COMBINATIONS; bits += 2)
                if (__builtin_popcount(bits >> 1) == others)
                    combinations[count++] = bits;
}

/* Returns the combination of the parameters that the string `sgr` reads. */
static unsigned parameters_read_by(const char *sgr)
{
    unsigned combination = 0;

    for (; (sgr = strstr(sgr, "%p")); sgr += 2)
        if (sgr[2] >= '1' && sgr[2] <= '9')
            combination |= 1U << (sgr[2] - '1');
    return combination;
}

/* Sets the parameters for a combination, and returns the enum terminfo_mode that it turns on. */
static uint32_t modes_of(unsigned combination, uint32_t standout, int values[EXPAND_PARAMETERS])
{
    uint32_t modes = combination & 1 ? standout : 0;

    for (size_t i = 0; i < EXPAND_PARAMETERS; i++) {
        values[i] = (int)(combination >> i & 1);
        modes |= values[i] ? parameters[i].mode : 0;
    }
    return modes;
}

void attributes_add_one(struct compiler *compiler, const char *string, struct terminfo_code code)
{
    const char *rmacs = entry_string(compiler->entry, "rmacs");
    struct code_path path;

    if ((code.clear & MODE_COLOURS) && rmacs && *rmacs && strstr(string, rmacs))
        code.clear |= MODE_ALTERNATE;
    /* If one cookie ends every attribute, then each cookie replaces the one before it. */
    if (compiler->table->has_cookies && same_string(compiler->entry, "rmso", "rmul"))
        code.clear |= MODE_ATTRIBUTES & ~code.set;
    code.flags |= FLAG_COOKIE;
    if (path_from_any(&path, string))
        compiler_add(compiler, &path, code);
}

void attributes_add_sgr(struct compiler *compiler, const char *string, struct terminfo_code added)
{
    unsigned combinations[SGR_COMBINATIONS], read = parameters_read_by(string);
    int values[EXPAND_PARAMETERS];
    uint32_t governed = modes_of(read, compiler->standout, values) | MODE_COLOURS;
    struct code_path path;

    if (expand_fault(string, PARAMETERS_NUMBERS))
        return;
    added.flags = added.op == OP_MODES ? FLAG_COOKIE : 0;
    order_combinations(combinations);
    for (size_t i = 0; i < SGR_COMBINATIONS; i++) {
        if (combinations[i] & ~read)
            continue;
        uint32_t modes = modes_of(combinations[i], compiler->standout, values);
        if (added.op == OP_MODES) {
            added.set = modes;
            added.clear = governed & ~modes;
        } else {
            added.a = (int32_t)(modes & MODE_ATTRIBUTES);
        }
        struct terminfo_code *code =
            path_from_bytes(&path, compiler_expand(compiler, string, values))
                ? compiler_place(compiler, &path)
                : NULL;

        /* sgr says what is off as well as what is on, so it overrides the single attributes. */
        if (code && code->op == OP_NONE) {
            *code = added;
        } else if (code && added.op == OP_MODES && !(code->clear & MODE_COLOURS)) {
            code->set = (code->set & ~governed) | added.set;
            code->clear = (code->clear & ~governed) | added.clear;
            code->flags |= added.flags;
        }
    }
}
