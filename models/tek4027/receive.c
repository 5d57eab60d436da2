/* Sorts what comes from the host, the keyboard and macros into text and commands. */
#include <string.h>

#include "models/tek4027/tek4027.h"

static void feed(struct tek *tek, enum tek_source source, uint8_t code);

/* Returns whether input is explained to the decoder. Typed keys and expansions are not. */
static bool is_explained(const struct tek *tek, enum tek_source source)
{
    return source == TEK_HOST && tek->depth == 0;
}

static bool is_typed(const struct tek *tek, enum tek_source source)
{
    return source == TEK_KEYBOARD && tek->depth == 0;
}

static void host_control(struct tek *tek, uint8_t code)
{
    const char *meaning = tek_screen_control(tek, tek->routes[TEK_HOST], code);

    if (meaning)
        MODEL_EXPLAIN(&tek->model, CODE_COMMAND, "%s: %s", ascii_name(code), meaning);
    else if (code == ASCII_NUL || code == ASCII_ACK || code == ASCII_DEL)
        MODEL_EXPLAIN(&tek->model, CODE_IGNORED, "%s: fill", ascii_name(code));
    else
        MODEL_UNKNOWN(&tek->model, "%s: not a code of this terminal", ascii_name(code));
}

/*
 * Displays a code in snoopy mode. A CR is also obeyed. An LF is obeyed only after a CR, since
 * otherwise each line of text would overwrite the one before.
 */
static void snoop(struct tek *tek, uint8_t code)
{
    struct tek_scroll *scroll = tek->routes[TEK_HOST];

    if (code == ASCII_LF && tek->snooped_return)
        tek_screen_control(tek, scroll, code);
    tek_screen_character(tek, TEK_HOST, code);
    if (code == ASCII_CR)
        tek_screen_control(tek, scroll, code);
    tek->snooped_return = code == ASCII_CR;
    MODEL_EXPLAIN_TEXT(&tek->model);
}

static void host_text(struct tek *tek, uint8_t code)
{
    if (tek->link.awaits_prompt)
        tek_send_match_prompt(tek, code);
    if (tek->snoopy) {
        snoop(tek, code);
    } else if (tek_plot_code(tek, code)) {
        return;
    } else if (ascii_printable(code)) {
        tek_screen_character(tek, TEK_HOST, code);
        MODEL_EXPLAIN_TEXT(&tek->model);
    } else {
        host_control(tek, code);
    }
}

static void keyboard_text(struct tek *tek, uint8_t code)
{
    struct tek_scroll *scroll = tek->routes[TEK_KEYBOARD];

    if (scroll == &tek->monitor) {
        tek_send_typed(tek, code);
    } else if (ascii_printable(code) || (tek->snoopy && code != ASCII_CR)) {
        tek_screen_character(tek, TEK_KEYBOARD, code);
    } else {
        tek_screen_control(tek, scroll, code);
        if (code == ASCII_CR && !tek->form)
            tek_screen_control(tek, scroll, ASCII_LF);
    }
}

static void text(struct tek *tek, enum tek_source source, uint8_t code)
{
    if (code > ASCII_DEL)
        tek_keyboard_default(tek, source, code);
    else if (source == TEK_HOST)
        host_text(tek, code);
    else
        keyboard_text(tek, code);
}

static bool may_begin(const struct tek *tek, enum tek_source source, uint8_t code)
{
    if (source == TEK_KEYBOARD)
        return tek->depth > 0 || !(tek->keyboard.locks & 1U << TEK_LAMP_LOCKOUT);
    if (tek->snoopy || tek->plot.after_escape)
        return false;
    if (tek->plot.mode == TEK_ALPHA)
        return true;
    /* With the option `plot`, the US that ends a 4010's vectors starts a label, not a command. */
    return !ascii_printable(code) && !(code == ASCII_US && tek->model.options[TEK_OPTION_PLOT]);
}

static void echo_command(struct tek *tek, uint8_t code)
{
    struct tek_keyboard *keyboard = &tek->keyboard;

    if (keyboard->command_length < TEK_MAX_TYPED)
        keyboard->command[keyboard->command_length] = code;
    keyboard->command_length++;
    tek_screen_echo(tek, code & 0x7f);
}

static void begin(struct tek *tek, enum tek_source source, uint8_t code)
{
    if (source == TEK_HOST && tek->plot.mode != TEK_ALPHA)
        tek_plot_leave(tek);
    tek_parser_begin(&tek->parsers[source], tek->command_char);
    if (is_typed(tek, source)) {
        tek->keyboard.command_length = 0;
        echo_command(tek, code);
    }
}

/* Runs the parsed command. `lag` is the number of bytes received after its last byte. */
static void run(struct tek *tek, enum tek_source source, size_t lag)
{
    const struct tek_parser *parser = &tek->parsers[source];
    const struct tek_command *command = parser->command;
    struct tek_call call = {source, parser->parameters, parser->count, parser->string,
                            parser->length};
    struct model *model = &tek->model;
    bool is_whole = call.count >= command->syntax->min_count;

    tek->routes[source]->inserting = false;

    bool obeyed = is_whole && !parser->overflowed && command->run && command->run(tek, &call);

    if (!is_explained(tek, source))
        return;
    model->lag = lag;
    if (!is_whole)
        MODEL_UNKNOWN(model, "%s lacks a parameter", command->name);
    else if (obeyed)
        MODEL_EXPLAIN(model, CODE_COMMAND, "%s: %s", command->name, command->meaning);
    else
        MODEL_EXPLAIN(model, CODE_IGNORED, "%s: %s (%s)", command->name, command->meaning,
                      command->run ? "out of range, or does not apply" : "not fitted");
    model->lag = 0;
}

static void abandon(struct tek *tek, enum tek_source source)
{
    const struct tek_parser *parser = &tek->parsers[source];
    struct model *model = &tek->model;

    if (is_explained(tek, source)) {
        model->lag = parser->held ? 2 : 1;
        if (parser->command)
            MODEL_UNKNOWN(model, "%s is malformed; the rest is text", parser->command->name);
        else
            MODEL_UNKNOWN(model, "no command is called \"%s\"", parser->keyword);
        model->lag = 1;
    }
    if (parser->held)
        text(tek, source, parser->held);
    model->lag = 0;
}

/*
 * Runs or abandons the command that `code` ended, and then handles `code` if it was not consumed.
 */
static void finish_command(struct tek *tek, enum tek_source source, enum tek_parse result,
                           uint8_t code)
{
    bool chained = code == tek->parsers[source].command_char;

    if (result == TEK_PARSE_MALFORMED)
        abandon(tek, source);
    else
        run(tek, source, result == TEK_PARSE_ENDED ? 0 : 1);

    if (result == TEK_PARSE_ENDED)
        tek->parsers[source].after_return = code == ASCII_CR;
    else if (chained && may_begin(tek, source, code))
        begin(tek, source, code);
    else
        feed(tek, source, code);
}

static void feed(struct tek *tek, enum tek_source source, uint8_t code)
{
    struct tek_parser *parser = &tek->parsers[source];

    if (parser->state != TEK_IDLE) {
        enum tek_parse result = tek_parser_step(parser, code);

        if (is_typed(tek, source) && (result == TEK_PARSE_MORE || result == TEK_PARSE_ENDED))
            echo_command(tek, code);
        if (result != TEK_PARSE_MORE)
            finish_command(tek, source, result, code);
        return;
    }
    if (parser->after_return && code != ASCII_NUL && code != ASCII_DEL) {
        parser->after_return = false;
        if (code == ASCII_LF) {
            if (is_explained(tek, source))
                MODEL_EXPLAIN(&tek->model, CODE_IGNORED, "LF: discarded after a command's CR");
            return;
        }
    }
    if (code == tek->command_char && may_begin(tek, source, code))
        begin(tek, source, code);
    else
        text(tek, source, code);
}

static bool is_plain_text(const struct tek *tek)
{
    const struct tek_scroll *scroll = tek->routes[TEK_HOST];

    return !(tek->snoopy || tek->plot.mode != TEK_ALPHA || tek->plot.after_escape ||
             tek->link.awaits_prompt || scroll->inserting || tek_in_form(tek, scroll));
}

/* Processes a run of text, part of a command, or one code. Returns the bytes used, at least 1. */
static size_t receive_some(struct tek *tek, const uint8_t *bytes, size_t length)
{
    struct tek_parser *parser = &tek->parsers[TEK_HOST];
    size_t used;

    if (parser->state != TEK_IDLE) {
        enum tek_parse result;

        used = tek_parser_scan(parser, bytes, length, &result);
        used += result != TEK_PARSE_MORE;
        if (result != TEK_PARSE_MORE)
            finish_command(tek, TEK_HOST, result, bytes[used - 1] & 0x7f);
        return used;
    }
    if (ascii_printable(bytes[0]) && bytes[0] != tek->command_char && is_plain_text(tek)) {
        used = tek_screen_put_run(tek, bytes, length);
        parser->after_return = false;
        MODEL_EXPLAIN_TEXT(&tek->model);
        return used;
    }
    /* CR and LF are the commonest other bytes in bulk output, so they bypass feed(). */
    if ((bytes[0] == ASCII_CR || bytes[0] == ASCII_LF) && bytes[0] != tek->command_char &&
        !parser->after_return && is_plain_text(tek))
        host_control(tek, bytes[0]);
    else
        feed(tek, TEK_HOST, bytes[0] & 0x7f);
    return 1;
}

void tek_receive(struct model *model, const uint8_t *bytes, size_t length)
{
    struct tek *tek = (struct tek *)model;
    size_t used = 0;

    do {
        bool is_missing_plot = tek->plot.missed.length > 0;
        size_t taken = receive_some(tek, bytes + used, length - used);

        if (is_missing_plot && tek->plot.missed.length > 0)
            tek_plot_keep(tek, bytes + used, taken);
        used += taken;
    } while (used < length && model->work < model->pause_at);
    model->unread = length - used;
    tek_advice_sample(&tek->sample, bytes, used);
}

/*
 * Erases the last character of a command being typed. A command has no effect until it ends, so the
 * remaining characters are simply parsed again.
 */
static void erase_typed(struct tek *tek)
{
    struct tek_keyboard *keyboard = &tek->keyboard;
    struct tek_parser *parser = &tek->parsers[TEK_KEYBOARD];

    if (keyboard->command_length > TEK_MAX_TYPED) {
        tek->model.bells++;
        return;
    }
    tek_screen_unecho(tek);
    tek_parser_begin(parser, parser->command_char);
    if (--keyboard->command_length == 0)
        parser->state = TEK_IDLE;
    for (size_t i = 1; i < keyboard->command_length; i++)
        tek_parser_step(parser, keyboard->command[i]);
}

void tek_receive_key(struct tek *tek, uint8_t code)
{
    if (tek->parsers[TEK_KEYBOARD].state != TEK_IDLE && (code == ASCII_BS || code == ASCII_DEL))
        erase_typed(tek);
    else
        feed(tek, TEK_KEYBOARD, code);
}

/* Feeds stored codes. Returns false if it stopped because the expansion's work reached its limit.
 */
static bool feed_stored(struct tek *tek, enum tek_source source, const uint8_t *codes,
                        size_t length)
{
    size_t fed = 0;

    if (tek->depth++ == 0)
        tek->expansion_end = tek->model.work + TEK_EXPANSION_WORK_LIMIT;
    for (; fed < length && tek->model.work < tek->expansion_end; fed++) {
        tek_work(&tek->model, 1, TEK_WORK_EXPANDED);
        feed(tek, source, codes[fed]);
    }
    tek->depth--;
    if (fed < length)
        tek->parsers[source].state = TEK_IDLE;
    return fed == length;
}

void tek_receive_again(struct tek *tek, const uint8_t *bytes, size_t length)
{
    struct model before = tek->model;

    tek->model.sink = (struct model_sink){0};
    tek->parsers[TEK_HOST].state = TEK_IDLE;
    feed_stored(tek, TEK_HOST, bytes, length);
    tek->model.sink = before.sink;
    tek->model.bells = before.bells;
    tek->model.unknown = before.unknown;
}

/* Runs a command that a definition has left without a terminator. */
static void end_definition(struct tek *tek, enum tek_source source)
{
    struct tek_parser *parser = &tek->parsers[source];

    if (parser->state == TEK_IDLE)
        return;
    tek->depth++;
    if (tek_parser_finish(parser) == TEK_PARSE_MALFORMED)
        abandon(tek, source);
    else
        run(tek, source, 0);
    tek->depth--;
}

/*
 * An expansion that is cut short counts as more work than a file may ask for, so that such a file
 * is refused instead of being drawn in part.
 */
void tek_receive_expand(struct tek *tek, enum tek_source source, int key)
{
    size_t length = tek->definitions[key].length;
    struct model_sink sink = tek->model.sink;
    uint8_t codes[TEK_MAX_STRING];

    if (length == 0 || tek->expanding[key])
        return;

    /* Expand a copy of the definition, because a macro may redefine itself. */
    memcpy(codes, tek->definitions[key].bytes, length);
    tek->model.sink.explain = NULL;
    tek->expanding[key] = true;
    if (feed_stored(tek, source, codes, length)) {
        end_definition(tek, source);
    } else {
        tek->cut_short = true;
        tek->model.work += MODEL_WORK_LIMIT;
    }
    tek->expanding[key] = false;
    tek->model.sink = sink;
}

bool tek_receive_macro(struct tek *tek, const struct tek_call *call)
{
    int key = call->parameters[0].value;

    if (key < TEK_KEY_M1 || tek->definitions[key].length == 0)
        return false;
    tek_receive_expand(tek, call->source, key);
    return true;
}

bool tek_receive_learn(struct tek *tek, const struct tek_call *call)
{
    int key = call->parameters[0].value;

    if (key < 0)
        return false;
    buffer_free(&tek->definitions[key]);
    if (call->length > 0)
        buffer_append(&tek->definitions[key], call->string, call->length);
    return true;
}

bool tek_receive_clear(struct tek *tek, const struct tek_call *call)
{
    (void)call;
    for (size_t key = 0; key < COUNT(tek->definitions); key++)
        if (tek->definitions[key].length > 0)
            buffer_free(&tek->definitions[key]);
    return true;
}
