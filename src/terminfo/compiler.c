#include "src/terminfo/compiler.h"

#include <string.h>

#include "src/terminfo/expand.h"

/*
 * An expansion costs the length of its string plus EXPANSION_COST. The total cost for one entry may
 * not exceed COST_LIMIT.
 */
enum { EXPANSION_COST = 64, COST_LIMIT = 16 << 20 };

const char *compiler_expand(struct compiler *compiler, const char *string, const int *values)
{
    compiler->cost += strlen(string) + EXPANSION_COST;
    compiler->too_large = compiler->too_large || compiler->cost > COST_LIMIT;
    const char *expansion = compiler->too_large ? NULL : expand_parameters(string, values);
    return expansion ? expansion : "";
}

/* Adds the changes of mode in `added` to `code`, which has the same string. */
static void merge_modes(struct terminfo_code *code, const struct terminfo_code *added)
{
    /* One string that both starts and ends a mode toggles it. In any other conflict, off wins. */
    bool toggles = code->set == added->clear && code->clear == added->set;

    code->set |= added->set;
    code->clear |= added->clear;
    if (!toggles)
        code->set &= ~code->clear;
    code->flags |= added->flags & (FLAG_COOKIE | FLAG_ENDS_STATUS);
}

struct terminfo_code *compiler_place(struct compiler *compiler, const struct code_path *path)
{
    /* A lone printable character, such as a space for cuf1, is text. */
    if (path->length == 1 && ascii_printable(compiler->table->codes.fold[path->symbols[0]]))
        return NULL;
    struct terminfo_code *code =
        codes_add(&compiler->table->codes, compiler->root, path->symbols, path->length);
    compiler->too_large = compiler->too_large || !code;
    return code;
}

/*
 * Updates `host` for a code that the line must pass unchanged. DC1 or DC3 in the code rules out
 * flow control, and an address with a byte that a tty would alter sets `binary_addresses`.
 */
static void note_line(struct model_host *host, const struct code_path *path, enum terminfo_op op)
{
    static const char altered[] = "\004\t\n\r\021\023";
    bool is_address = op == OP_ADDRESS || op == OP_ROW || op == OP_COLUMN;

    for (size_t i = 0; i < path->length && path->symbols[i] < WILD_ANY; i++) {
        uint16_t byte = path->symbols[i];

        if ((byte & 0x7f) == ASCII_DC1 || (byte & 0x7f) == ASCII_DC3)
            host->flow_control = false;
        if (is_address && i > 0 && (byte > ASCII_DEL || strchr(altered, byte)))
            host->binary_addresses = true;
    }
}

void compiler_add(struct compiler *compiler, const struct code_path *path,
                  struct terminfo_code added)
{
    struct terminfo_code *code = compiler_place(compiler, path);

    if (added.op >= OP_RETURN && compiler->notes_line)
        note_line(&compiler->table->host, path, added.op);
    if (code && code->op == OP_NONE)
        *code = added;
    else if (code)
        merge_modes(code, &added);
    if (code)
        compiler->toggled |= code->set & code->clear;
}
