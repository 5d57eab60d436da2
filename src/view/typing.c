/* Delivers keys and pasted text to the terminal, or tells the user why they did not arrive. */
#include "models/utf8.h"
#include "src/keys/lookalike.h"
#include "src/view/pager.h"
#include "src/view/state.h"

static void act(struct view *view, struct action action)
{
    view->client.act(view->client.context, action);
}

static bool check_writable(struct view *view)
{
    if (!view->client.act)
        view_notify(view, "This window is read-only; %s q leaves", view->escape_name);
    return view->client.act && view->frame.type;
}

/* Gives `type` the characters that stand for `codepoint` on this terminal's keyboard. */
static void spell(struct view *view, uint32_t codepoint, void (*type)(struct view *, uint32_t))
{
    char text[LOOKALIKE_SIZE] = "";

    if (codepoint <= ASCII_DEL) {
        type(view, codepoint);
    } else if (lookalike_find(&view->frame, codepoint, text)) {
        for (const char *at = text; *at;)
            type(view, utf8_next(&at));
    } else {
        text[codepoint_is_text(codepoint) ? utf8_encode(codepoint, text) : 0] = '\0';
        view_refuse(view, "The terminal has no character like %s (U+%04X), so it was left out",
                    text, (unsigned)codepoint);
    }
}

static void type_character(struct view *view, uint32_t codepoint)
{
    act(view, (struct action){ACTION_CHARACTER, (int32_t)codepoint});
}

void typing_key(struct view *view, struct keystroke stroke)
{
    struct action actions[KEYMAP_MAX_ACTIONS];
    char name[KEYSTROKE_NAME_SIZE];

    if (!check_writable(view))
        return;
    if (!keymap_has(&view->keymap, stroke, view->frame.block_mode)) {
        keystroke_format(stroke, name);
        view_refuse(view, "%s is not a key of this terminal; %s k lists its keys", name,
                    view->escape_name);
        return;
    }
    size_t count = keymap_translate(&view->keymap, stroke, view->frame.erase, actions);
    for (size_t i = 0; i < count; i++)
        if (actions[i].kind == ACTION_CHARACTER)
            spell(view, (uint32_t)actions[i].a, type_character);
        else
            act(view, actions[i]);
}

void typing_start_paste(struct view *view)
{
    view_refresh_frame(view);
    view->pasting = !view->panel && check_writable(view);
    if (view->pasting) {
        paste_start(&view->paste, &view->frame);
        act(view, (struct action){ACTION_PASTE, true});
    } else if (view->panel == &menu_panel || view->panel == &help_panel) {
        view->panel = NULL;
        view_refuse(view, "The paste was dropped, because the menu was open");
    } else if (pager_takes_commands(view)) {
        view_refuse(view, "The paste was dropped, because the scrollback is open");
    }
}

static void paste_character(struct view *view, uint32_t codepoint)
{
    struct action action;
    enum paste_result result = paste_translate(&view->paste, codepoint, &action);

    if (result == PASTE_CONTROL)
        view_refuse(view, "The paste has the control character %s, which was left out",
                    ascii_name((uint8_t)codepoint));
    else if (result == PASTE_OVERFLOW)
        view_refuse(view, "The paste ran past the form's last field, so the rest was left out");
    else if (result == PASTE_TYPED)
        act(view, action);
}

void typing_paste(struct view *view, uint32_t codepoint)
{
    if (view->pasting && view->frame.modern_keys)
        act(view, (struct action){ACTION_STROKE, (int32_t)codepoint});
    else if (view->pasting)
        spell(view, codepoint, paste_character);
    else if (view->panel && !pager_takes_commands(view) && codepoint_is_text(codepoint))
        view->panel->key(view, keystroke_make(codepoint, 0));
}

void typing_end_paste(struct view *view)
{
    if (view->pasting)
        act(view, (struct action){ACTION_PASTE, false});
    view->pasting = false;
}
