/* The DIDS-400's keyboard. Keys edit the page. Only XMIT, or END with `one-step` on, sends it. */
#include "models/dids400/dids400.h"

static void reset(struct dids400 *dids)
{
    dids->wait = dids->error = false;
    dids->quoted = dids->enquired = dids->pending = false;
    dids->reply = DIDS400_REPLY_NONE;
    dids->receiver = DIDS400_HUNT;
    dids400_update_rts(dids);
}

static void press_xmit(struct dids400 *dids)
{
    if (!dids400_holds_etx(dids))
        dids->lacks_end = true;
    else if (dids->model.options[DIDS400_MODE] == DIDS400_MODE_POLLING)
        dids->wait = dids->pending = true;
    else
        dids400_reply(dids, DIDS400_REPLY_MESSAGE);
}

static void press_end(struct dids400 *dids)
{
    *grid_at(&dids->page, dids->cursor) = ASCII_ETX;
    if (dids->model.options[DIDS400_END_TO] == DIDS400_END_TO_HOME)
        dids->cursor = 0;
    else
        dids->cursor -= dids->cursor % GRID_COLS;
    if (dids->model.options[DIDS400_ONE_STEP])
        press_xmit(dids);
}

/* Inserts or deletes for `key`. Outside the first column, the row keys act on one cell. */
static void insert_or_delete(struct dids400 *dids, int key)
{
    int row = dids->cursor / GRID_COLS, row_end = (row + 1) * GRID_COLS;
    bool first_column = dids->cursor % GRID_COLS == 0;

    if (key == DIDS400_KEY_INSERT_ROW && first_column)
        grid_scroll_down(&dids->page, row, DIDS400_ROWS, DIDS400_IDLE);
    else if (key == DIDS400_KEY_DELETE_ROW && first_column)
        grid_scroll_up(&dids->page, row, DIDS400_ROWS, DIDS400_IDLE);
    else if (key == DIDS400_KEY_INSERT || key == DIDS400_KEY_INSERT_ROW)
        grid_insert(&dids->page, dids->cursor, row_end, DIDS400_IDLE);
    else
        grid_delete(&dids->page, dids->cursor, row_end, DIDS400_IDLE);
}

/* Releases the CONTROL latch, as every keystroke does. Returns whether CONTROL was down. */
static bool begin_keystroke(struct dids400 *dids)
{
    bool control = dids->control;

    dids->control = dids->lacks_end = false;
    return control;
}

void dids400_press(struct model *model, const struct model_key *key)
{
    struct dids400 *dids = (struct dids400 *)model;
    bool control = begin_keystroke(dids);

    if (key->code == DIDS400_KEY_CONTROL)
        dids->control = !control;
    else if (key->code == DIDS400_KEY_BREAK || (control && key->code == ASCII_FF))
        reset(dids);
    else if (dids->wait)
        return;
    else if (key->code == DIDS400_KEY_END)
        press_end(dids);
    else if (key->code == DIDS400_KEY_XMIT)
        press_xmit(dids);
    else if (key->code < ' ')
        dids400_functions[key->code].perform(dids);
    else
        insert_or_delete(dids, key->code);
}

void dids400_type_character(struct model *model, uint32_t codepoint)
{
    struct dids400 *dids = (struct dids400 *)model;
    bool control = begin_keystroke(dids);

    if (dids->wait || codepoint > ASCII_DEL)
        return;
    if (control && codepoint >= '@')
        codepoint &= 0x1f;
    if (codepoint == ASCII_BEL)
        model->bells++;
    if (codepoint == ASCII_LF)
        dids400_functions[ASCII_LF].perform(dids);
    else
        dids400_store(dids, (uint8_t)codepoint);
}
