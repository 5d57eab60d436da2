#include "src/check/family.h"

#include <string.h>

#include "models/explain.h"
#include "src/check/inspect.h"

/* Returns whether any of the entry's strings designates a character set as G1. */
static bool designates_g1(const struct entry *entry)
{
    for (size_t i = 0; i < entry->count; i++) {
        const struct capability *capability = &entry->capabilities[i];

        if (capability->string && strstr(capability->string, "\033)") &&
            word_list_has("is1 is2 is3 smcup smacs", capability->name, strlen(capability->name)))
            return true;
    }
    return false;
}

void family_assume(const struct check *check, struct buffer *setup)
{
    const char *smacs = entry_string(check->entry, "smacs");
    enum mode_state wrap = inspect_reset_mode(check->entry, DECAWM);

    if (smacs && strchr(smacs, ASCII_SO) && !check_has(check, "enacs") &&
        !designates_g1(check->entry))
        buffer_printf(setup, "\033)0");
    /* Without am, xenl means nothing; so an entry that has it has more likely lost its am. */
    if (!check_has(check, "am") &&
        (wrap == MODE_RESET || (wrap == MODE_UNTOUCHED && !check_has(check, "xenl"))))
        buffer_printf(setup, "\033[?7l");
}

/* A terminal that has both the VT100's scrolling region and its DECAWM wraps as the VT100 does. */
bool family_may_wrap_at_once(const struct check *check)
{
    return check_is_family(check) && check_has(check, "am") && !check_has(check, "xenl") &&
           !(check_has(check, "csr") &&
             ecma48_mode(entry_string(check->entry, "smam"), true, DECAWM) == MODE_SET);
}

static void note_unknown(void *context, const struct explained_code *code)
{
    struct buffer *first = context;

    if (!first->length && code->length && code->bytes[0] == ASCII_ESC &&
        (code->kind == CODE_UNKNOWN || code->kind == CODE_IGNORED))
        entry_spell_bytes(first, code->bytes, code->length);
}

bool family_excuse(struct check *check)
{
    const char *bytes = buffer_string(&check->input);
    struct ecma48_reader reader = {bytes + check->focus, bytes + check->input.length};
    struct buffer unknown = {0};
    struct explainer explainer;

    for (struct ecma48_code code; ecma48_next(&reader, &code);)
        if (code.fault)
            return false;
    struct model *model = model_clone(check->settings.terminal);
    explainer_start(&explainer, model, note_unknown, &unknown);
    explainer_feed(&explainer, (const uint8_t *)bytes + check->focus,
                   check->input.length - check->focus);
    explainer_finish(&explainer, "");
    model_free(model);
    bool found = unknown.length;
    if (found)
        check_excuse(check, "the model does not know the well-formed code %s",
                     buffer_string(&unknown));
    buffer_free(&unknown);
    return found;
}
