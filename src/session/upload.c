/* Sends a file to the host as fast as the line takes it, either as typed text or unaltered. */
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "src/session/state.h"

/* A file is sent in small pieces, so that a key such as Ctrl-C need not wait for all of it. */
enum { UPLOAD_PIECE = 256 };

bool upload_start(struct session *session, const char *path, bool raw, struct error *error)
{
    struct stat status = {0};

    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode))
        return error_set(error, "%s is not an ordinary file", path);
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (fd == -1)
        return error_set(error, "cannot read %s: %s", path, strerror(errno));
    session->upload = (struct upload){.active = true, .raw = raw, .fd = fd, .size = status.st_size};
    return true;
}

static void close_file(struct upload *upload)
{
    if (upload->fd != -1)
        close(upload->fd);
    upload->fd = -1;
}

/* The coding that the line must have for the next step. */
static enum line_coding needed_coding(const struct upload *upload)
{
    return upload->raw && upload->fd != -1 ? CODING_RAW_OUTPUT : CODING_TEXT;
}

int64_t upload_deadline(const struct session *session)
{
    const struct line *line = session->line;

    if (!session->upload.active)
        return NEVER;
    if (session->coding != needed_coding(&session->upload))
        return command_idle_deadline(session);
    return line_backlog(line) == 0 || line->state != LINE_UP ? 0 : NEVER;
}

static void send_text(struct session *session, const uint8_t *piece, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        if (piece[i] != ASCII_LF || !session->upload.after_cr)
            buffer_append_byte(&session->outgoing, piece[i] == ASCII_LF ? ASCII_CR : piece[i]);
        session->upload.after_cr = piece[i] == ASCII_CR;
    }
    receive_echo(session);
}

static void send_piece(struct session *session)
{
    struct upload *upload = &session->upload;
    uint8_t piece[UPLOAD_PIECE];
    ssize_t length = read(upload->fd, piece, sizeof piece);

    if (length == -1 || (length > 0 && session->line->state != LINE_UP)) {
        const char *why = length == -1 ? strerror(errno) : "the line is not up";

        session->losses++;
        session_warn(session, "sending the file stopped", why);
        length = 0;
    }
    upload->done += length;
    session_flush(session);
    if (length == 0)
        close_file(upload);
    else if (upload->raw)
        buffer_append(&session->outgoing, piece, (size_t)length);
    else
        send_text(session, piece, (size_t)length);
}

void upload_step(struct session *session)
{
    struct upload *upload = &session->upload;

    if (upload_deadline(session) != 0)
        return;
    command_set_coding(session, needed_coding(upload));
    if (upload->fd != -1)
        send_piece(session);
    else
        upload->active = false;
}

void upload_stop(struct session *session)
{
    struct upload *upload = &session->upload;

    if (!upload->active)
        return;
    close_file(upload);
    upload->active = false;
    if (upload->raw) {
        command_take_line_back(session);
        command_report(session, true, "Sending the file was stopped");
    }
}

void upload_describe(const struct session *session, char *text, size_t size)
{
    const struct upload *upload = &session->upload;
    int64_t percent =
        upload->done < upload->size ? (int64_t)upload->done * 100 / upload->size : 100;

    snprintf(text, size, "sending a file: %" PRId64 "%%; Ctrl-C stops", percent);
}
