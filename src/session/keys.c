/* Gives the model the user's keys and other actions. */
#include "src/bridge/bridge.h"
#include "src/keys/keymap.h"
#include "src/session/state.h"

void keys_init(struct session *session)
{
    struct keymap keymap;

    keymap_init(&keymap, session->model->type);
    session->backspace_key = keymap_key(&keymap, keystroke_make(STROKE_BACKSPACE, 0));
    keymap_free(&keymap);
}

static bool is_typing(struct action action)
{
    return action.kind == ACTION_CHARACTER || action.kind == ACTION_KEY ||
           action.kind == ACTION_STROKE;
}

static bool is_ctrl_c(struct action action)
{
    return (action.kind == ACTION_CHARACTER || action.kind == ACTION_STROKE) &&
           action.a == ASCII_ETX;
}

bool keys_apply(void *context, struct action action)
{
    struct session *session = context;

    session_advance(session);
    session_flush(session);
    if (!model_act(session->model, action))
        return false;
    if (session->recorder)
        recorder_action(session->recorder, session->model->now, action);
    if (is_typing(action))
        receive_echo(session);
    if (action.kind == ACTION_RESET)
        advice_forget(session);
    if (action.kind == ACTION_RESET || action.kind == ACTION_OPTION) {
        newline_reset(&session->newlines);
        session_hint(session);
    }
    session_update(session);
    return true;
}

/*
 * Translates Backspace into the code that the settings ask for. The key is left alone in block
 * mode, where it edits the screen. A modern Backspace is also left alone behind the bridge, where
 * the modern terminal encodes it.
 */
static struct action adapt_backspace(const struct session *session, struct action action)
{
    uint8_t code = session->settings.line.backspace;
    bool is_key = action.kind == ACTION_KEY && action.a == session->backspace_key;
    bool is_stroke = action.kind == ACTION_STROKE && action.a == STROKE_BACKSPACE &&
                     action.b == 0 && !session->bridged;

    if (code && (is_key || is_stroke) && !model_describe_host(session->model).block_mode)
        return (struct action){ACTION_CHARACTER, code};
    return action;
}

bool session_act(struct session *session, struct action action)
{
    bool line_is_lent = command_has_line(session);

    if (is_ctrl_c(action)) {
        upload_stop(session);
        transfer_interrupt(session);
    }
    if (line_is_lent && is_typing(action)) {
        session_update(session);
        return true;
    }
    action = adapt_backspace(session, action);
    return session->bridged ? bridge_act(session->line, action) : keys_apply(session, action);
}
