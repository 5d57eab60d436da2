/* Encodes and decodes every message but the screen and the scrollback, and decides which role may
 * send which. */
#include "src/server/protocol.h"

#include <string.h>

static const char magic[] = "vintty";

void protocol_put_hello(struct buffer *out, uint32_t version, enum role role, const char *who)
{
    size_t start = wire_begin(out, MESSAGE_HELLO);

    wire_put_string(out, magic);
    wire_put_number(out, version);
    wire_put_number(out, role);
    wire_put_string(out, who);
    wire_end(out, start);
}

void protocol_put_action(struct buffer *out, struct action action)
{
    size_t start = wire_begin(out, MESSAGE_ACTION);

    wire_put_number(out, action.kind);
    wire_put_number(out, (uint32_t)action.a);
    wire_put_number(out, (uint32_t)action.b);
    wire_end(out, start);
}

void protocol_put_command(struct buffer *out, enum line_command command, const char *argument,
                          const char *directory)
{
    size_t start = wire_begin(out, MESSAGE_COMMAND);

    wire_put_number(out, command);
    wire_put_string(out, argument);
    wire_put_string(out, directory);
    wire_end(out, start);
}

void protocol_put_fetch(struct buffer *out, uint64_t before)
{
    size_t start = wire_begin(out, MESSAGE_FETCH);

    wire_put_number(out, before);
    wire_end(out, start);
}

void protocol_put_plain(struct buffer *out, enum message_kind kind, const char *text)
{
    size_t start = wire_begin(out, (uint8_t)kind);

    if (text)
        wire_put_string(out, text);
    wire_end(out, start);
}

void protocol_put_summary(struct buffer *out, const struct summary *summary)
{
    size_t start = wire_begin(out, MESSAGE_SUMMARY);

    wire_put_string(out, summary->model);
    wire_put_string(out, summary->line);
    wire_put_number(out, summary->age);
    wire_put_number(out, summary->viewers);
    wire_put_number(out, summary->line_up);
    wire_end(out, start);
}

void protocol_put_exit(struct buffer *out, const struct exit_message *exit_message)
{
    size_t start = wire_begin(out, MESSAGE_EXIT);

    wire_put_number(out, (uint8_t)exit_message->status);
    wire_put_number(out, exit_message->failed);
    wire_put_string(out, exit_message->text);
    wire_end(out, start);
}

static bool read_hello(struct wire *message, struct request *request)
{
    wire_string(message, request->text, PROTOCOL_TEXT_SIZE);
    request->version = (uint32_t)wire_number(message, UINT32_MAX);
    if (message->bad || strcmp(request->text, magic) != 0)
        return false;
    if (request->version < PROTOCOL_FIRST_VERSION || request->version > PROTOCOL_VERSION)
        return true;
    request->role = (enum role)wire_number(message, ROLE_OWNER);
    wire_string(message, request->text, PROTOCOL_TEXT_SIZE);
    return request->role != ROLE_NONE && wire_finished(message);
}

bool protocol_read_request(struct wire *message, struct request *request)
{
    request->kind = message->kind;
    request->role = ROLE_NONE;
    switch (message->kind) {
    case MESSAGE_HELLO:
        return read_hello(message, request);
    case MESSAGE_ACTION:
        request->action.kind = (enum action_kind)wire_number(message, ACTION_KINDS - 1);
        request->action.a = (int32_t)wire_number(message, UINT32_MAX);
        request->action.b = (int32_t)wire_number(message, UINT32_MAX);
        return wire_finished(message);
    case MESSAGE_COMMAND:
        request->command = (enum line_command)wire_number(message, LINE_COMMANDS - 1);
        wire_string(message, request->text, sizeof request->text);
        wire_string(message, request->directory, sizeof request->directory);
        return wire_finished(message);
    case MESSAGE_FETCH:
        request->before = wire_number(message, UINT64_MAX);
        return wire_finished(message);
    case MESSAGE_READY:
    case MESSAGE_RECONNECT:
        return wire_finished(message);
    default:
        return false;
    }
}

bool protocol_read_summary(struct wire *message, struct summary *summary)
{
    wire_string(message, summary->model, sizeof summary->model);
    wire_string(message, summary->line, sizeof summary->line);
    summary->age = wire_number(message, UINT32_MAX);
    summary->viewers = (unsigned)wire_number(message, UINT16_MAX);
    summary->line_up = wire_number(message, true);
    return message->kind == MESSAGE_SUMMARY && wire_finished(message);
}

bool protocol_read_exit(struct wire *message, struct exit_message *exit_message)
{
    exit_message->status = (int)wire_number(message, UINT8_MAX);
    exit_message->failed = wire_number(message, true);
    wire_string(message, exit_message->text, sizeof exit_message->text);
    return message->kind == MESSAGE_EXIT && wire_finished(message);
}

/*
 * Whether a user can cause this action. A client may not fake events of the line, such as a damaged
 * character or a change of modem signals.
 */
static bool is_keyboard_action(enum action_kind kind)
{
    return kind == ACTION_CHARACTER || kind == ACTION_KEY || kind == ACTION_POINT ||
           kind == ACTION_OPTION || kind == ACTION_RESET || kind == ACTION_STROKE ||
           kind == ACTION_PASTE;
}

bool protocol_allows(enum role role, const struct request *request)
{
    switch (request->kind) {
    case MESSAGE_HELLO:
        return role == ROLE_NONE;
    case MESSAGE_READY:
    case MESSAGE_FETCH:
        return role >= ROLE_WATCHER;
    case MESSAGE_ACTION:
        return role >= ROLE_WRITER && is_keyboard_action(request->action.kind);
    case MESSAGE_RECONNECT:
        return role >= ROLE_WRITER;
    case MESSAGE_COMMAND:
        return role == ROLE_OWNER;
    default:
        return false;
    }
}
