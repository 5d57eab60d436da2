#include "src/keys/paste.h"

#include <string.h>

static bool is_protected(const struct frame *frame, int position)
{
    return frame->cells[position % (frame->rows * frame->cols)].attrs & ATTR_PROTECTED;
}

/*
 * Whether the user is filling in a form. Outside block mode, protected cells above the cursor's row
 * may belong to another part of a split screen, so they do not count.
 */
static bool shows_form(const struct frame *frame)
{
    int position = frame->block_mode ? 0 : frame->cursor.row * frame->cols;

    while (position < frame->rows * frame->cols && !is_protected(frame, position))
        position++;
    return position < frame->rows * frame->cols;
}

/* Returns the default action of the modern key `code`, but never the key that sends a block. */
static struct action default_action(const struct keymap *keymap, uint32_t code)
{
    const char *sends = model_default_host(keymap->type).enter_key;
    int key = keymap_key(keymap, keystroke_make(code, 0));

    if (key == KEYMAP_NO_KEY || (sends && strcmp(keymap->type->keys[key].name, sends) == 0))
        return (struct action){ACTION_CHARACTER, (int32_t)code};
    return (struct action){ACTION_KEY, key};
}

void paste_start(struct paste *paste, const struct frame *frame)
{
    bool is_form = shows_form(frame);
    struct keymap keymap;

    paste_free(paste);
    keymap_init(&keymap, frame->type);
    paste->tab = default_action(&keymap, STROKE_TAB);
    paste->line_end = is_form ? paste->tab : default_action(&keymap, STROKE_ENTER);
    keymap_free(&keymap);
    paste->block_mode = frame->block_mode;
    paste->position = frame->cursor.row * frame->cols + frame->cursor.col;
    if (is_form)
        frame_copy(&paste->form, frame);
}

static void advance(struct paste *paste)
{
    paste->position = (paste->position + 1) % (paste->form.rows * paste->form.cols);
    paste->wrapped |= paste->position == 0;
}

/* Moves `paste->position` over a run of cells that are `protected`, or that are not. */
static void pass_over(struct paste *paste, bool protected)
{
    int size = paste->form.rows * paste->form.cols;

    for (int i = 0; i < size && is_protected(&paste->form, paste->position) == protected; i++)
        advance(paste);
}

/*
 * Follows the cursor over a character, or to the next field if `ends_field` is set. Returns false
 * if the field has already ended, since the last character filled it.
 */
static bool follow_cursor(struct paste *paste, bool ends_field)
{
    bool has_ended = ends_field && paste->filled;

    if (!ends_field) {
        pass_over(paste, true);
        paste->wrapped = false; /* a paste may start from a cursor that is after the last field */
        advance(paste);
    } else if (!has_ended) {
        pass_over(paste, false);
    }
    paste->filled = !ends_field && is_protected(&paste->form, paste->position);
    pass_over(paste, true);
    return !has_ended;
}

enum paste_result paste_translate(struct paste *paste, uint32_t codepoint, struct action *action)
{
    bool ends_line = codepoint == ASCII_CR || codepoint == ASCII_LF;
    bool ends_field = ends_line || codepoint == ASCII_HT;
    bool is_second_half = paste->after_cr && codepoint == ASCII_LF;

    paste->after_cr = codepoint == ASCII_CR;
    if (is_second_half)
        return PASTE_NEEDLESS;
    if (paste->wrapped)
        return ends_field ? PASTE_NEEDLESS : PASTE_OVERFLOW;
    if (ends_field)
        *action = ends_line ? paste->line_end : paste->tab;
    else if ((codepoint < ' ' || codepoint == ASCII_DEL) && (paste->block_mode || paste->form.type))
        return PASTE_CONTROL;
    else
        *action = (struct action){ACTION_CHARACTER, (int32_t)codepoint};
    return !paste->form.type || follow_cursor(paste, ends_field) ? PASTE_TYPED : PASTE_NEEDLESS;
}

void paste_free(struct paste *paste)
{
    frame_free(&paste->form);
    *paste = (struct paste){0};
}
