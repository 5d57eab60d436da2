/*
 * The DIDS-400's receiver. It waits for STX and its own address, then acts on the text up to ETX.
 */
#include "models/dids400/dids400.h"

static void start_header(struct dids400 *dids)
{
    struct model *model = &dids->model;

    if (dids->receiver == DIDS400_HEADER || dids->quoted) {
        model->lag++;
        MODEL_EXPLAIN(model, CODE_IGNORED, "cut short by the next STX");
        model->lag--;
    }
    dids->receiver = DIDS400_HEADER;
    dids->quoted = dids->enquired = false;
}

static void take_address(struct dids400 *dids, uint8_t code)
{
    struct model *model = &dids->model;
    int address = code & DIDS400_ADDRESS_MASK;
    bool poll = model->options[DIDS400_MODE] == DIDS400_MODE_POLLING && (code & DIDS400_READ_BIT);
    bool own = address == model->options[DIDS400_ADDRESS];

    if (!own && (poll || address != model->options[DIDS400_BROADCAST])) {
        dids->receiver = DIDS400_FOREIGN;
        dids->foreign_address = address;
        MODEL_EXPLAIN(model, CODE_IGNORED, "%s for address %02X", poll ? "poll" : "message",
                      address);
        return;
    }
    dids->receiver = poll ? DIDS400_POLL : DIDS400_TEXT;
    dids->directive_length = 0;
    dids->addressed = true;
    dids->unframed = false;
    MODEL_EXPLAIN(model, CODE_FRAMING, "%s for %saddress %02X", poll ? "poll" : "message",
                  own ? "" : "broadcast ", address);
}

static void end_message(struct dids400 *dids)
{
    bool enquired = dids->enquired;

    MODEL_EXPLAIN(&dids->model, CODE_FRAMING, "end of message");
    dids->receiver = DIDS400_HUNT;
    dids->enquired = dids->wait = false;
    if (dids->model.options[DIDS400_ADVANCE_AFTER_RECEIVE]) {
        dids400_erase_line(dids);
        dids400_advance(dids);
    }
    if (enquired && dids400_holds_etx(dids))
        dids400_reply(dids, DIDS400_REPLY_MESSAGE);
}

/*
 * Handles NUL, BEL and ENQ, and returns false for any other code. These three are never stored,
 * even after ESC.
 */
static bool take_unstorable(struct dids400 *dids, uint8_t code)
{
    struct model *model = &dids->model;

    if (code == ASCII_NUL) {
        MODEL_EXPLAIN(model, CODE_IGNORED, "fill");
    } else if (code == ASCII_BEL) {
        model->bells++;
        MODEL_EXPLAIN(model, CODE_COMMAND, "alarm");
    } else if (code == ASCII_ENQ && model->options[DIDS400_ENQ]) {
        dids->enquired = true;
        MODEL_EXPLAIN(model, CODE_COMMAND, "transmit when this message ends");
    } else if (code == ASCII_ENQ) {
        MODEL_EXPLAIN(model, CODE_IGNORED, "ENQ, which is not wired");
    } else {
        return false;
    }
    return true;
}

static void store(struct dids400 *dids, uint8_t code, bool quoted)
{
    struct model *model = &dids->model;

    dids400_store(dids, code);
    if (quoted && code == '[')
        MODEL_UNKNOWN(model, "probably an ANSI sequence, which is stored as text");
    else if (code == DIDS400_IDLE)
        MODEL_EXPLAIN(model, CODE_COMMAND, "empty the cell");
    else if (code < ' ')
        MODEL_EXPLAIN(model, CODE_COMMAND, "store %s", ascii_name(code));
    else if (quoted)
        MODEL_EXPLAIN(model, CODE_COMMAND, "store '%c'", code);
    else
        MODEL_EXPLAIN_TEXT(model);
}

static void take_text(struct dids400 *dids, uint8_t code)
{
    bool quoted = dids->quoted;
    bool obeyed = !quoted && code < ' ';

    dids->quoted = false;
    if (obeyed && dids400_functions[code].perform) {
        dids400_functions[code].perform(dids);
        MODEL_EXPLAIN(&dids->model, CODE_COMMAND, "%s", dids400_functions[code].meaning);
    } else if (obeyed && code == ASCII_ETX) {
        end_message(dids);
    } else if (obeyed && code == ASCII_ESC) {
        dids->quoted = true;
    } else if (!take_unstorable(dids, code)) {
        store(dids, code, quoted);
    }
}

/* Obeys the body of a poll. Its codes were explained as they came, and are not explained again. */
static void obey_directive(struct dids400 *dids)
{
    struct model_sink sink = dids->model.sink;

    dids->model.sink.explain = NULL;
    for (size_t i = 0; i < dids->directive_length; i++)
        take_text(dids, dids->directive[i]);
    dids->model.sink = sink;
}

static void end_poll(struct dids400 *dids)
{
    bool wanted = dids->pending || dids->enquired;

    MODEL_EXPLAIN(&dids->model, CODE_FRAMING, "end of poll");
    if (dids->enquired)
        obey_directive(dids);
    dids->enquired = false;
    dids400_reply(dids, wanted && dids400_holds_etx(dids) ? DIDS400_REPLY_MESSAGE
                                                          : DIDS400_REPLY_NO_BUSINESS);
}

/*
 * By the manual's circuits, nothing under the read address reaches the memory. Yet its ENQ
 * directive has that address, and stores an ETX. So the body of a poll is held, and obeyed only if
 * it has ENQ.
 */
static void take_poll(struct dids400 *dids, uint8_t code)
{
    bool quoted = dids->quoted;

    dids->quoted = code == ASCII_ESC && !quoted;
    if (code == ASCII_ETX && !quoted) {
        end_poll(dids);
        return;
    }
    if (dids->directive_length < sizeof dids->directive)
        dids->directive[dids->directive_length++] = code;
    if (code == ASCII_ENQ)
        take_unstorable(dids, code);
    else
        MODEL_EXPLAIN(&dids->model, CODE_IGNORED, "inside a poll, where it counts only with ENQ");
}

static void skip_foreign(struct dids400 *dids, uint8_t code)
{
    if (code == ASCII_ETX && !dids->quoted)
        dids->receiver = DIDS400_HUNT;
    dids->quoted = code == ASCII_ESC && !dids->quoted;
    MODEL_EXPLAIN(&dids->model, CODE_IGNORED, "for another terminal");
}

static void take(struct dids400 *dids, uint8_t code)
{
    if (dids->reply != DIDS400_REPLY_NONE) {
        MODEL_EXPLAIN(&dids->model, CODE_IGNORED, "the terminal waits for clear-to-send");
    } else if (code == ASCII_STX) {
        start_header(dids);
    } else if (dids->receiver == DIDS400_TEXT) {
        take_text(dids, code);
    } else if (dids->receiver == DIDS400_POLL) {
        take_poll(dids, code);
    } else if (dids->receiver == DIDS400_HEADER) {
        take_address(dids, code);
    } else if (dids->receiver == DIDS400_FOREIGN) {
        skip_foreign(dids, code);
    } else {
        dids->unframed |= ascii_printable(code);
        MODEL_EXPLAIN(&dids->model, CODE_IGNORED, "outside any message");
    }
}

void dids400_receive_damaged(struct model *model, uint8_t byte)
{
    struct dids400 *dids = (struct dids400 *)model;
    bool quoted = dids->quoted;

    dids->quoted = false;
    if (dids->receiver == DIDS400_TEXT) {
        dids400_store(dids, ASCII_SUB);
        dids->error = true;
        MODEL_EXPLAIN(model, CODE_COMMAND, "bad parity: store SUB and light ERROR");
    } else if (dids->receiver == DIDS400_POLL) {
        /* A damaged ETX still ends the poll, but starts no reply. */
        if ((byte & 0x7f) == ASCII_ETX)
            dids->receiver = DIDS400_HUNT;
        /* An ESC before the damaged code is dropped too, or it would quote the next code. */
        if (quoted && dids->directive_length < sizeof dids->directive)
            dids->directive_length--;
        dids->error = true;
        MODEL_EXPLAIN(model, CODE_COMMAND, "bad parity in a poll: light ERROR");
    } else {
        if (dids->receiver == DIDS400_HEADER)
            dids->receiver = DIDS400_HUNT;
        MODEL_EXPLAIN(model, CODE_IGNORED, "bad parity outside a message");
    }
}

/* Returns whether `code` belongs to running text, as opposed to steering the cursor. */
static bool is_flowing(uint8_t code)
{
    return code >= ' ' || code == ASCII_CR || code == ASCII_LF;
}

void dids400_receive(struct model *model, const uint8_t *bytes, size_t length)
{
    struct dids400 *dids = (struct dids400 *)model;
    bool checked = model->options[DIDS400_PARITY] == DIDS400_PARITY_EVEN;

    for (size_t at = 0; at < length;) {
        uint8_t byte = bytes[at];
        int before = dids->cursor;
        size_t used = 1;

        if (checked && __builtin_parity(byte)) {
            dids400_receive_damaged(model, byte);
        } else if (!checked && ascii_printable(byte) && dids->receiver == DIDS400_TEXT &&
                   !dids->quoted) {
            used = dids400_store_run(dids, bytes + at, length - at);
            MODEL_EXPLAIN_TEXT(model);
        } else {
            take(dids, byte & 0x7f);
        }
        if (dids->cursor == 0 && before >= DIDS400_CELLS - GRID_COLS && is_flowing(byte & 0x7f))
            dids400_history_wrap(dids);
        at += used;
    }
}
