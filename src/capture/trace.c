/* One event of a trace, to text and back. */
#include "src/capture/trace.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "src/base/quote.h"

enum operand { NOTHING, BYTES, NAME, POSITION, BYTE, SIGNALS };

static const struct word {
    const char *name;
    enum operand operand;
    enum event_kind kind;
    enum action_kind action;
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
    {"end", NOTHING, EVENT_END},
};

/* By bit number in enum modem_signal. */
static const char *const signal_names[] = {"dsr", "dcd", "cts"};

static const char blanks[] = " \t";

static const struct word *word_for(const struct event *event)
{
    const struct word *word = words;

    while (word->kind != event->kind ||
           (event->kind == EVENT_ACTION && word->action != event->action.kind))
        word++;
    return word;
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
        for (size_t i = 0; i < COUNT(signal_names); i++)
            if (event->action.a & (1 << i))
                buffer_printf(text, " %s", signal_names[i]);
        break;
    }
}

/* Passes over blanks, and says whether anything but a comment is left. */
static bool has_more(char **rest)
{
    *rest += strspn(*rest, blanks);
    return **rest && **rest != '#';
}

char *trace_next_word(char **rest)
{
    char *word = *rest + strspn(*rest, blanks);

    *rest = word + strcspn(word, blanks);
    if (**rest)
        *(*rest)++ = '\0';
    return word;
}

static bool parse_byte(char **rest, int32_t *byte, struct error *error)
{
    const char *word = trace_next_word(rest);
    long number;

    if (strlen(word) != 2 || !isxdigit((uint8_t)word[0]) ||
        !number_parse(word, 16, 0, UINT8_MAX, &number))
        return error_set(error, "'%.40s' is not a byte; write two hex digits", word);
    *byte = (int32_t)number;
    return true;
}

static bool parse_bytes(char **rest, struct buffer *bytes, struct error *error)
{
    while (has_more(rest)) {
        const char *after = *rest;
        int32_t byte = 0;
        if (*after == '"') {
            if (!unquote_bytes(&after, bytes, error))
                return false;
            *rest += after - *rest;
        } else if (parse_byte(rest, &byte, error)) {
            buffer_append_byte(bytes, (uint8_t)byte);
        } else {
            return false;
        }
    }
    return true;
}

static bool parse_position(char **rest, struct action *action, struct error *error)
{
    long x, y;

    if (!number_parse(trace_next_word(rest), 10, INT32_MIN, INT32_MAX, &x) ||
        !number_parse(trace_next_word(rest), 10, INT32_MIN, INT32_MAX, &y))
        return error_set(error, "'point' takes two numbers, x and y");
    action->a = (int32_t)x;
    action->b = (int32_t)y;
    return true;
}

static bool parse_signals(char **rest, struct action *action, struct error *error)
{
    while (has_more(rest)) {
        const char *word = trace_next_word(rest);
        size_t i = 0;
        while (i < COUNT(signal_names) && strcasecmp(word, signal_names[i]) != 0)
            i++;
        if (i == COUNT(signal_names))
            return error_set(error, "no modem signal '%.40s'; use dsr, dcd or cts", word);
        action->a |= 1 << i;
    }
    return true;
}

static bool parse_operand(const struct word *word, char **rest, struct event *event,
                          struct buffer *bytes, struct error *error)
{
    switch (word->operand) {
    case BYTES:
        return parse_bytes(rest, bytes, error);
    case NAME:
        event->name = trace_next_word(rest);
        return *event->name || error_set(error, "'%s' needs a name after it", word->name);
    case POSITION:
        return parse_position(rest, &event->action, error);
    case BYTE:
        return parse_byte(rest, &event->action.a, error);
    case SIGNALS:
        return parse_signals(rest, &event->action, error);
    default:
        return true;
    }
}

static const struct word *find_word(const char *name, struct error *error)
{
    for (size_t i = 0; i < COUNT(words); i++)
        if (strcasecmp(name, words[i].name) == 0)
            return &words[i];
    error_set(error, "no event is called '%.40s'; the events are", name);
    for (size_t i = 0; i < COUNT(words); i++)
        string_append(error->text, sizeof error->text, "%s %s", i ? "," : "", words[i].name);
    return NULL;
}

bool trace_parse(char *text, struct event *event, struct buffer *bytes, struct error *error)
{
    const struct word *word = find_word(trace_next_word(&text), error);

    if (!word)
        return false;
    event->kind = word->kind;
    event->action = (struct action){.kind = word->action};
    buffer_truncate(bytes, 0);
    bool parsed = parse_operand(word, &text, event, bytes, error);
    event->bytes = (const uint8_t *)buffer_string(bytes);
    event->length = bytes->length;
    if (parsed && has_more(&text))
        return error_set(error, "'%.40s' is too much for '%s'; take it out", text, word->name);
    return parsed;
}
