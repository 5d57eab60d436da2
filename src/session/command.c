/* The user's commands to the line, and the change of coding that two of them need. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "src/base/fail.h"
#include "src/session/state.h"

/* How often a serial port is asked whether it has sent everything, which no event reports. */
#define IDLE_CHECK (10 * MILLISECOND)

bool command_has_line(const struct session *session)
{
    return session->transfer.active || (session->upload.active && session->upload.raw);
}

/*
 * A serial port applies its frame as each byte is sent, so on such a line the bytes that the kernel
 * holds must have gone too.
 */
bool command_line_is_idle(const struct session *session)
{
    const struct line *line = session->line;
    bool is_serial = session->settings.line.kind == LINE_SERIAL;

    return line->state != LINE_UP || (is_serial ? line_unsent(line) : line_backlog(line)) == 0;
}

bool command_set_coding(struct session *session, enum line_coding coding)
{
    if (session->coding != coding && command_line_is_idle(session)) {
        session->coding = coding;
        line_set_coding(session->line, coding);
    }
    return session->coding == coding;
}

int64_t command_idle_deadline(const struct session *session)
{
    if (command_line_is_idle(session))
        return 0;
    return line_backlog(session->line) > 0 ? NEVER : clock_now() + IDLE_CHECK;
}

void command_take_line_back(struct session *session)
{
    line_discard(session->line);
    if (session->coding != CODING_TEXT)
        line_set_coding(session->line, CODING_TEXT);
    session->coding = CODING_TEXT;
}

void command_report(struct session *session, bool failed, const char *format, ...)
{
    char text[256];
    va_list values;

    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    if (failed)
        error_set(&session->failure, "%s", text);
    if (session->observer.notify)
        session->observer.notify(session->observer.context, text);
}

const char *session_command_failure(const struct session *session)
{
    return session->failure.text[0] ? session->failure.text : NULL;
}

static bool set_speed(struct session *session, const char *text, struct error *error)
{
    long speed;

    if (!number_parse(text, 10, 0, INT32_MAX, &speed))
        return error_set(error, "\"%.40s\" is not a speed; give bits per second, as in 9600", text);
    if (!line_set_speed(session->line, speed, error))
        return false;
    if (speed == 0)
        command_report(session, false, "The line is not paced");
    else
        command_report(session, false, "The line runs at %ld baud", speed);
    return true;
}

static bool send_file(struct session *session, const char *path, const char *directory, bool raw,
                      struct error *error)
{
    char *full = directory && *path != '/' ? xasprintf("%s/%s", directory, path) : xstrdup(path);
    bool started = upload_start(session, full, raw, error);

    free(full);
    return started;
}

static bool run_command(struct session *session, enum line_command command, const char *argument,
                        const char *directory, struct error *error)
{
    if (command == LINE_SET_SPEED)
        return set_speed(session, argument, error);
    if (session->upload.active)
        return error_set(error, "a file is being sent; Ctrl-C stops it");
    if (session->transfer.active)
        return error_set(error, "%s has the line; Ctrl-C stops it", session->transfer.name);
    if (command == LINE_APPLY_HINT)
        return advice_apply(session, error);
    if (command != LINE_SEND_TEXT && session->bridged)
        return error_set(error, "the bridge passes only keys; start without it to transfer a file");
    if (command == LINE_TRANSFER)
        return transfer_start(session, argument, directory, error);
    return send_file(session, argument, directory, command == LINE_SEND_RAW, error);
}

bool session_command(struct session *session, enum line_command command, const char *argument,
                     const char *directory, struct error *error)
{
    session->failure.text[0] = '\0';
    if (!run_command(session, command, argument, directory, error))
        return false;
    session_update(session);
    return true;
}
