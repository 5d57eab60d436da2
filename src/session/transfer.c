/*
 * Lends the line to a file transfer program. While that runs, the line is raw in both directions,
 * the terminal neither sends nor receives, and nothing is recorded.
 */
#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "src/session/state.h"

enum {
    PIECE_SIZE = 4096,
    INPUT_LIMIT = 64 << 10, /* the line is not read while the program has more than this to read */
    STATUS_NOT_FOUND = 127
};

/* How long a program has to finish after its line has ended, and to stop after Ctrl-C. */
#define FINISH_TIMEOUT (2 * SECOND)
#define STOP_TIMEOUT (200 * MILLISECOND)

/*
 * How long to wait for the host's last word (see transfer_end.h). A receiver that missed our last
 * message asks again after 10 seconds.
 */
#define LAST_WORD_TIMEOUT (12 * SECOND)
/*
 * rx flushes its input just after it has acknowledged a block. A pty or a local socket is so fast
 * that the next block can come first and be lost, so the answer to a lone byte waits this long.
 */
#define TURNAROUND (2 * MILLISECOND)

static void program_changed(void *context)
{
    transfer_step(context);
    session_update(context);
}

/*
 * An XMODEM receiver asks for the first block with NAK or a lone C, and then waits ten seconds to
 * ask again. If such a request was the last thing on the line, the program is given it too.
 */
static void repeat_request(struct session *session)
{
    uint8_t before = session->last_bytes[0], last = session->last_bytes[1];

    if (last == ASCII_NAK || (last == 'C' && (before == 'C' || !isgraph(before))))
        transfer_program_write(session->transfer.program, &last, 1);
    memset(session->last_bytes, 0, sizeof session->last_bytes);
}

static void name_program(struct transfer *transfer, const char *command)
{
    size_t end = strcspn(command, " \t"), start = end;

    while (start > 0 && command[start - 1] != '/')
        start--;
    snprintf(transfer->name, sizeof transfer->name, "%.*s", (int)(end - start), command + start);
}

bool transfer_start(struct session *session, const char *command, const char *directory,
                    struct error *error)
{
    command += strspn(command, " \t");
    if (!*command)
        return error_set(error, "name a program to lend the line to, as in sx FILE");
    if (session->line->state != LINE_UP)
        return error_set(error, "the line is not up");
    struct transfer_program *program =
        transfer_program_start(command, directory, session->loop, program_changed, session, error);
    if (!program)
        return false;
    session->transfer = (struct transfer){
        .active = true, .program = program, .give_up_at = NEVER, .stop_at = NEVER};
    session->transfer.is_kermit = strstr(command, "kermit") != NULL;
    name_program(&session->transfer, command);
    repeat_request(session);
    command_set_coding(session, CODING_RAW);
    return true;
}

static bool is_running(const struct transfer *transfer)
{
    return transfer->program && transfer_program_status(transfer->program) == -1;
}

static void supply(struct transfer *transfer, const char *word)
{
    transfer->give_up_at = NEVER;
    if (!*word)
        return;
    transfer->unconfirmed = true;
    transfer_program_write(transfer->program, (const uint8_t *)word, strlen(word));
}

size_t transfer_receive(struct session *session, const uint8_t *bytes, size_t length)
{
    struct transfer *transfer = &session->transfer;
    const char *lost;

    if (transfer->cancel.state != CANCEL_NONE || cancel_is_needed(session)) {
        cancel_receive(session, bytes, length);
        return length;
    }
    /*
     * If the line has ended and reconnected, its bytes go to the terminal, even while the program
     * is still finishing.
     */
    if (!is_running(transfer) || transfer->stop_at != NEVER)
        return 0;
    length = transfer_end_received(&transfer->end, bytes, length, &lost);
    supply(transfer, lost);
    transfer_program_write(transfer->program, bytes, length);
    transfer->received += length;
    session->transfer_input += length;
    session->last_heard = clock_now();
    if (length == 1 && transfer->send_at == 0)
        transfer->send_at = session->last_heard + TURNAROUND;
    return length;
}

bool transfer_is_full(const struct session *session)
{
    return is_running(&session->transfer) &&
           transfer_program_backlog(session->transfer.program) > INPUT_LIMIT;
}

/* Shows what the host sent after the last byte that the program read, such as its next prompt. */
static void show_unread_input(struct session *session)
{
    uint8_t piece[PIECE_SIZE];
    size_t length;

    while ((length = transfer_program_take_back(session->transfer.program, piece, sizeof piece)))
        receive_data(session, piece, length);
}

static void report_exit(struct session *session)
{
    const struct transfer *transfer = &session->transfer;
    int status = transfer_program_status(transfer->program);
    const char *message = transfer_program_message(transfer->program);

    if (status == 0)
        command_report(session, false,
                       "%s finished: %" PRIu64 " bytes sent, %" PRIu64 " received%s",
                       transfer->name, transfer->sent, transfer->received,
                       transfer->unconfirmed ? "; the end is unconfirmed" : "");
    else if (status == STATUS_NOT_FOUND)
        command_report(session, true, "%s; install it (lrzsz has sx, rx, sz and rz)", message);
    else
        command_report(session, true, "%s failed with status %d%s%s", transfer->name, status,
                       *message ? ": " : "", message);
}

static void free_program(struct transfer *transfer)
{
    transfer_program_free(transfer->program);
    transfer->program = NULL;
}

/* Sends one piece of the program's output. Returns false if there was none. */
static bool send_piece(struct session *session)
{
    struct transfer *transfer = &session->transfer;
    uint8_t piece[PIECE_SIZE];
    size_t length = transfer_program_read(transfer->program, piece, sizeof piece);

    if (length > 0 && transfer->stop_at == NEVER) {
        session_write(session, piece, length);
        transfer->sent += length;
        transfer_end_sent(&transfer->end, piece, length);
        if (transfer->end.state == END_AWAITED)
            transfer->give_up_at = clock_now() + LAST_WORD_TIMEOUT;
    }
    return length > 0;
}

static bool line_has_just_ended(const struct session *session)
{
    return session->line->state != LINE_UP && session->transfer.stop_at == NEVER;
}

/*
 * Tells the program that the line has ended. If the line ended with status 0, the host is taken to
 * have finished, and the program is first given any last word that it awaits.
 */
static void end_input(struct session *session)
{
    struct transfer *transfer = &session->transfer;

    supply(transfer, session->line->status == 0 ? transfer_end_give_up(&transfer->end) : "");
    transfer_program_end_input(transfer->program);
    transfer->stop_at = clock_now() + FINISH_TIMEOUT;
}

/* Whether the line is ready for more of the program's output. */
static bool can_send(const struct session *session)
{
    return session->coding == CODING_RAW && line_backlog(session->line) == 0;
}

int64_t transfer_deadline(const struct session *session)
{
    const struct transfer *transfer = &session->transfer;

    if (!transfer->active)
        return NEVER;
    if (transfer->cancel.state != CANCEL_NONE)
        return transfer->cancel.due;
    if (!transfer->program || session->coding != CODING_RAW)
        return command_idle_deadline(session);
    if (line_has_just_ended(session))
        return 0;
    if (transfer->may_have_output && can_send(session))
        return transfer->send_at;
    return min_int64(transfer->give_up_at, transfer->stop_at);
}

void transfer_step(struct session *session)
{
    struct transfer *transfer = &session->transfer;

    if (transfer->cancel.state != CANCEL_NONE) {
        cancel_step(session);
        return;
    }
    if (!transfer->program) {
        transfer->active = transfer->active && !command_set_coding(session, CODING_TEXT);
        return;
    }
    if (line_has_just_ended(session))
        end_input(session);
    if (clock_now() >= transfer->give_up_at)
        supply(transfer, transfer_end_give_up(&transfer->end));
    if (!is_running(transfer))
        show_unread_input(session);
    command_set_coding(session, CODING_RAW);
    if (clock_now() >= transfer->send_at)
        transfer->send_at = 0;
    transfer->may_have_output = transfer->send_at != 0 || !can_send(session) || send_piece(session);
    if (!transfer->may_have_output && !is_running(transfer)) {
        report_exit(session);
        if (cancel_is_needed(session))
            cancel_after_failure(session);
        free_program(transfer);
    } else if (clock_now() >= transfer->stop_at) {
        command_report(session, true, "the line ended before %s finished", transfer->name);
        free_program(transfer);
    }
}

static void stop_program(struct session *session)
{
    struct transfer *transfer = &session->transfer;

    transfer_program_interrupt(transfer->program);
    transfer_program_wait(transfer->program, STOP_TIMEOUT);
    free_program(transfer);
    cancel_start(session);
}

void transfer_interrupt(struct session *session)
{
    if (session->transfer.program && session->line->state == LINE_UP)
        stop_program(session);
    else
        transfer_stop(session);
}

void transfer_stop(struct session *session)
{
    struct transfer *transfer = &session->transfer;

    if (!transfer->active)
        return;
    command_take_line_back(session);
    if (transfer->program) {
        if (session->line->state == LINE_EXITED) {
            /* The host may have exited with its last block, which the program has still to save. */
            end_input(session);
            transfer_program_wait(transfer->program, FINISH_TIMEOUT);
        }
        stop_program(session);
    }
    if (transfer->cancel.state == CANCEL_SENDING || transfer->cancel.state == CANCEL_PAUSING)
        cancel_send_request(session);
    if (transfer->stopped)
        command_report(session, true, "%s was stopped", transfer->name);
    transfer->cancel.state = CANCEL_NONE;
    transfer->active = false;
}

void transfer_describe(const struct session *session, char *text, size_t size)
{
    const struct transfer *transfer = &session->transfer;
    bool receiving = transfer->received > transfer->sent;

    if (transfer->cancel.state != CANCEL_NONE)
        snprintf(text, size, "clearing the line; Ctrl-C takes it at once");
    else
        snprintf(text, size, "%s: %" PRIu64 " bytes %s; Ctrl-C stops", transfer->name,
                 receiving ? transfer->received : transfer->sent, receiving ? "received" : "sent");
}
