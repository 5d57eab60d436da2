/* Parses the text of a message from the host, and writes it at the data comm pointer. */
#include "models/td850/td850.h"

static void begin(struct td850 *td)
{
    td->parser.in_message = true;
    if (td850_option(td, TD850_SOH_EXITS_FORMS))
        td->addressed->forms = false;
    if (td850_option(td, TD850_SOH_CLEARS)) {
        td850_history_clear(td, td->addressed);
        td850_page_clear(td->addressed);
    }
}

void td850_receive_reset(struct td850 *td)
{
    td->parser = (struct td850_parser){0};
}

void td850_receive_end(struct td850 *td)
{
    bool stays = td->parser.stay_in_receive || td850_option(td, TD850_HOLD) ||
                 td850_option(td, TD850_LINK) == LINK_CHARACTER;
    bool transmits = td->parser.transmit;

    td850_receive_reset(td);
    if (td850_option(td, TD850_STORE_ETX))
        td850_page_store(td->addressed, ASCII_ETX);
    td850_set_mode(td, stays ? TD850_RCV : TD850_LOCAL);
    if (transmits)
        td850_send_page(td, td->shown);
}

static void explain(struct td850 *td, const struct td850_code *code)
{
    if (code->kind == CODE_UNKNOWN)
        MODEL_UNKNOWN(&td->model, "%s", code->meaning);
    else
        MODEL_EXPLAIN(&td->model, code->kind == CODE_IGNORED ? CODE_IGNORED : CODE_COMMAND, "%s",
                      code->meaning);
}

static void control(struct td850 *td, uint8_t byte)
{
    const struct td850_code *code = &td850_controls[byte];

    if (code->alternative && td850_option(td, code->option))
        code = code->alternative;
    if (code->edit || code->run) {
        td850_commands_obey(td, td->addressed, code);
    } else if (!code->meaning) {
        if (byte == ASCII_EOT || byte == ASCII_ENQ)
            td850_advice_sample(td, byte);
        MODEL_UNKNOWN(&td->model, "%s has no meaning in a message", ascii_name(byte));
        return;
    } else if (code->kind != CODE_IGNORED) {
        td850_page_store(td->addressed, byte);
    }
    explain(td, code);
}

static void text(struct td850 *td, uint8_t byte)
{
    if (td->hints.watching && byte != ASCII_EOT && byte != ASCII_ENQ)
        td850_advice_sample(td, byte);
    if (byte == ASCII_ESC) {
        td->parser.state = PARSE_ESCAPE;
    } else if (td850_is_padding(byte)) {
        MODEL_EXPLAIN(&td->model, CODE_IGNORED, "fill");
    } else if (byte < ' ') {
        control(td, byte);
    } else {
        td850_page_store(td->addressed, td850_fold_case(td, byte));
        MODEL_EXPLAIN_TEXT(&td->model);
    }
}

static void start_sequence(struct td850 *td, const struct td850_code *code)
{
    struct td850_parser *parser = &td->parser;

    parser->state = code->arguments ? PARSE_ARGUMENTS : PARSE_TEXT;
    parser->code = code;
    parser->count = 0;
    if (!code->meaning) {
        MODEL_UNKNOWN(&td->model, "no such escape sequence");
    } else if (!code->arguments) {
        td850_commands_obey(td, td->addressed, code);
        explain(td, code);
    }
}

static void argument(struct td850 *td, uint8_t byte)
{
    struct td850_parser *parser = &td->parser;

    parser->arguments[parser->count++] = byte;
    if (parser->count < parser->code->arguments)
        return;
    parser->state = PARSE_TEXT;
    if (parser->code->take)
        parser->code->take(td, parser->arguments);
    else
        explain(td, parser->code);
}

static void counted_byte(struct td850 *td, uint8_t byte)
{
    struct td850_parser *parser = &td->parser;

    if (parser->state == PARSE_STATUS && parser->count < TD850_COLS) {
        td->status[parser->count++] = td850_fold_case(td, byte);
        MODEL_EXPLAIN_TEXT(&td->model);
    } else {
        MODEL_EXPLAIN(&td->model, CODE_IGNORED, "%s",
                      parser->state == PARSE_STATUS ? "beyond the status line" : "memory contents");
    }
    if (--parser->remaining == 0)
        parser->state = PARSE_TEXT;
}

static void step(struct td850 *td, uint8_t byte)
{
    switch (td->parser.state) {
    case PARSE_TEXT:
        text(td, byte);
        break;
    case PARSE_ESCAPE:
        if (byte == 'R')
            td->parser.state = PARSE_REGISTER;
        else if (!td850_is_fill(byte))
            start_sequence(td, &td850_escapes[byte]);
        break;
    case PARSE_REGISTER:
        if (!td850_is_fill(byte))
            start_sequence(td, &td850_registers[byte]);
        break;
    case PARSE_ARGUMENTS:
        argument(td, byte);
        break;
    case PARSE_STATUS:
        if (td850_is_fill(byte))
            MODEL_EXPLAIN(&td->model, CODE_IGNORED, "fill");
        else
            counted_byte(td, byte);
        break;
    case PARSE_MEMORY:
        counted_byte(td, byte);
        break;
    case PARSE_DISCARD:
        MODEL_EXPLAIN(&td->model, CODE_IGNORED, "the rest of the message");
        break;
    }
}

static bool stores_runs(const struct td850 *td)
{
    return td->parser.state == PARSE_TEXT && !td->addressed->forms && td->lower_case &&
           !td->hints.watching;
}

/* Processes bytes up to, but not including, the first ETX. Returns the number processed. */
static size_t receive_text(struct td850 *td, const uint8_t *bytes, size_t length)
{
    size_t at = 0;

    while (at < length && (bytes[at] & 0x7f) != ASCII_ETX) {
        struct td850_page *page = td->addressed;

        page->wrapped = false;
        if (ascii_printable(bytes[at]) && stores_runs(td)) {
            at += td850_page_store_run(page, bytes + at, length - at);
            MODEL_EXPLAIN_TEXT(&td->model);
        } else {
            step(td, bytes[at++] & 0x7f);
        }
        if (page->wrapped)
            td850_history_wrap(td, page);
    }
    return at;
}

static void explain_unfinished(struct td850 *td, size_t lag)
{
    int state = (int)td->parser.state;

    td->model.lag = lag;
    if (state == PARSE_ESCAPE || state == PARSE_REGISTER || state == PARSE_ARGUMENTS)
        MODEL_EXPLAIN(&td->model, CODE_IGNORED, "a sequence that the message ends in");
    td->model.lag = 0;
}

void td850_receive_stream(struct td850 *td, const uint8_t *bytes, size_t length)
{
    for (size_t at = 0; at < length; at++) {
        if (!td->parser.in_message && td850_is_padding(bytes[at] & 0x7f)) {
            MODEL_EXPLAIN(&td->model, CODE_IGNORED, "fill");
            continue;
        }
        if (!td->parser.in_message)
            begin(td);
        at += receive_text(td, bytes + at, length - at);
        if (at < length) {
            explain_unfinished(td, 1);
            MODEL_EXPLAIN(&td->model, CODE_FRAMING, "end of the message");
            td850_receive_end(td);
        }
    }
}

void td850_receive_block(struct td850 *td, const uint8_t *text, size_t length)
{
    enum { TRAILER = 2 }; /* ETX and the BCC */

    begin(td);
    if (!td->model.sink.explain) {
        receive_text(td, text, length);
        return;
    }
    for (size_t at = 0; at < length; at++) {
        td->model.lag = length - at - 1 + TRAILER;
        receive_text(td, text + at, 1);
    }
    explain_unfinished(td, TRAILER);
}
