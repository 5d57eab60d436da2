#include "src/capture/trace.h"

#include <string.h>

#include "src/base/quote.h"
#include "src/keys/keystroke.h"

enum operand { NOTHING, BYTES, NAME, POSITION, BYTE, SIGNALS, STROKE, EDGE };

static const char *const paste_edges[] = {"end", "start"};

/* The keyword of each kind of event, and the operand that follows it. */
static const struct word {
    const char *name;
    enum operand operand;
    enum event_kind kind;
    enum action_kind action;
    bool since_version_2;
} words[] = {
    {"host", BYTES, EVENT_HOST},
    {"sent", BYTES, EVENT_SENT},
    {"type", BYTES, EVENT_TYPED},
    {"key", NAME, EVENT_ACTION, ACTION_KEY},
    {"point", POSITION, EVENT_ACTION, ACTION_POINT},
    {"option", NAME, EVENT_ACTION, ACTION_OPTION},
    {"reset", NOTHING, EVENT_ACTION, ACTION_RESET},
    {"damaged", BYTE, EVENT_ACTION, ACTION_DAMAGED},
    {"modem", SIGNALS, EVENT_ACTION, ACTION_MODEM},
    {"stroke", STROKE, EVENT_ACTION, ACTION_STROKE, true},
    {"paste", EDGE, EVENT_ACTION, ACTION_PASTE, true},
    {"end", NOTHING, EVENT_END},
};

static const struct word *word_for(const struct event *event)
{
    const struct word *word = words;

    while (word->kind != event->kind ||
           (event->kind == EVENT_ACTION && word->action != event->action.kind))
        word++;
    return word;
}

int trace_version(const struct event *event)
{
    return word_for(event)->since_version_2 ? 2 : TRACE_FIRST_VERSION;
}

/* A modern key is written by name, or as numbers if no name stands for it exactly. */
static void format_stroke(struct buffer *text, struct action action)
{
    struct keystroke stroke = {(uint32_t)action.a, (unsigned)action.b}, named;
    char name[KEYSTROKE_NAME_SIZE];
    struct error error;

    keystroke_format(stroke, name);
    buffer_append_byte(text, ' ');
    if (keystroke_parse(name, &named, &error) && keystroke_equal(named, stroke))
        quote_bytes(text, (const uint8_t *)name, strlen(name));
    else
        buffer_printf(text, "code %d %d", action.a, action.b);
}

void trace_format(struct buffer *text, const struct event *event)
{
    const struct word *word = word_for(event);

    buffer_printf(text, "%s", word->name);
    switch (word->operand) {
    case NOTHING:
        break;
    case BYTES:
        buffer_append_byte(text, ' ');
        quote_bytes(text, event->bytes, event->length);
        break;
    case NAME:
        buffer_printf(text, " %s", event->name);
        break;
    case POSITION:
        buffer_printf(text, " %d %d", event->action.a, event->action.b);
        break;
    case BYTE:
        buffer_printf(text, " %02x", (uint8_t)event->action.a);
        break;
    case SIGNALS:
        for (size_t i = 0; i < MODEM_SIGNAL_COUNT; i++)
            if (event->action.a & (1 << i))
                buffer_printf(text, " %s", modem_signal_names[i]);
        break;
    case STROKE:
        format_stroke(text, event->action);
        break;
    case EDGE:
        buffer_printf(text, " %s", paste_edges[event->action.a != 0]);
        break;
    }
}

static bool parse_position(struct lexer *lexer, struct action *action)
{
    long x, y;

    if (!lexer_number(lexer, "x", 0, INT32_MAX, &x) || !lexer_number(lexer, "y", 0, INT32_MAX, &y))
        return false;
    action->a = (int32_t)x;
    action->b = (int32_t)y;
    return true;
}

static bool parse_stroke(struct lexer *lexer, struct action *action)
{
    struct keystroke stroke;
    long code, modifiers;

    if (lexer_keyword(lexer, "code")) {
        if (!lexer_number(lexer, "the key's code", 0, STROKE_F24, &code) ||
            !lexer_number(lexer, "the modifiers", 0, STROKE_MODIFIERS, &modifiers))
            return false;
        stroke = (struct keystroke){(uint32_t)code, (unsigned)modifiers};
    } else {
        const char *name = lexer_word(lexer, "the key's name");

        if (!name || !keystroke_parse(name, &stroke, &lexer->error))
            return false;
    }
    action->a = (int32_t)stroke.code;
    action->b = (int32_t)stroke.modifiers;
    return true;
}

static bool parse_edge(struct lexer *lexer, struct action *action)
{
    size_t edge;

    if (!lexer_choice(lexer, "the paste's edge", paste_edges, COUNT(paste_edges), &edge))
        return false;
    action->a = (int32_t)edge;
    return true;
}

static bool parse_signals(struct lexer *lexer, struct action *action)
{
    for (size_t bit; !lexer_at_end(lexer); action->a |= 1 << bit)
        if (!lexer_choice(lexer, "a modem signal", modem_signal_names, MODEM_SIGNAL_COUNT, &bit))
            return false;
    return true;
}

/*
 * Parses bytes as a script writes them, but rejects repeats such as 00*999999 that expand to more
 * bytes than their text has. They would let a small trace take hours, and the recorder writes none.
 */
static bool parse_bytes(struct lexer *lexer, struct event *event)
{
    size_t written = strlen(lexer->at);
    bool parsed = lexer_bytes(lexer);

    if (lexer->bytes.length > written)
        return error_set(&lexer->error, "a trace takes no long repeats; write the bytes out");
    event->bytes = lexer->bytes.bytes;
    event->length = lexer->bytes.length;
    return parsed;
}

static bool parse_byte(struct lexer *lexer, struct action *action)
{
    if (!lexer_bytes(lexer))
        return false;
    action->a = lexer->bytes.bytes[0];
    return lexer->bytes.length == 1 || error_set(&lexer->error, "give one byte, as two hex digits");
}

static bool parse_operand(struct lexer *lexer, enum operand operand, struct event *event)
{
    switch (operand) {
    case BYTES:
        return parse_bytes(lexer, event);
    case NAME:
        return (event->name = lexer_word(lexer, "the name")) != NULL;
    case POSITION:
        return parse_position(lexer, &event->action);
    case BYTE:
        return parse_byte(lexer, &event->action);
    case SIGNALS:
        return parse_signals(lexer, &event->action);
    case STROKE:
        return parse_stroke(lexer, &event->action);
    case EDGE:
        return parse_edge(lexer, &event->action);
    default:
        return true;
    }
}

bool trace_parse(struct lexer *lexer, struct event *event)
{
    const char *names[COUNT(words)];
    size_t choice;

    for (size_t i = 0; i < COUNT(words); i++)
        names[i] = words[i].name;
    if (!lexer_choice(lexer, "an event", names, COUNT(words), &choice))
        return false;
    event->kind = words[choice].kind;
    event->action = (struct action){.kind = words[choice].action};
    if (!parse_operand(lexer, words[choice].operand, event))
        return false;
    return lexer_at_end(lexer) ||
           error_set(&lexer->error, "'%.40s' is too much for '%s'; take it out", lexer->at,
                     names[choice]);
}
