/* Transmission to the host: immediate or, in buffered mode, one line for each prompt. */
#include <string.h>

#include "models/tek4027/tek4027.h"

enum { MAX_QUEUE = 1 << 20, MAX_DELAY = 60000, END_OF_QUEUED_LINE = 0xff };

static const struct tek_sequence carriage_return = {{ASCII_CR}, 1}, line_feed = {{ASCII_LF}, 1},
                                 no_sequence = {{0}, 0};

void tek_send_init(struct tek_link *link)
{
    *link = (struct tek_link){.end_of_line = carriage_return,
                              .prompt = line_feed,
                              .baud = {9600, 9600},
                              .parity = 'N',
                              .duplex = 'F',
                              .rss = 'H'};
}

/* What an expansion sends counts as work. Other output is proportional to the input. */
void tek_send_bytes(struct tek *tek, const void *bytes, size_t length, bool ends_line)
{
    const struct tek_sequence *end = ends_line ? &tek->link.end_of_line : &no_sequence;

    if (tek->depth > 0)
        tek_work(&tek->model, (int64_t)(length + end->length), TEK_WORK_SENT);
    if (length > 0)
        model_send(&tek->model, bytes, length);
    if (end->length > 0)
        model_send(&tek->model, end->bytes, end->length);
}

static void send_queued_line(struct tek *tek)
{
    struct buffer *queue = &tek->link.queue;
    const uint8_t *end = memchr(queue->bytes, END_OF_QUEUED_LINE, queue->length);
    size_t length = (size_t)(end - queue->bytes);

    tek_send_bytes(tek, queue->bytes, length, true);
    buffer_consume(queue, length + 1);
}

static void send_next_line(struct tek *tek)
{
    struct tek_link *link = &tek->link;

    if (link->awaits_prompt || tek->model.deadline != NEVER || link->queue.length == 0)
        return;
    send_queued_line(tek);
    link->awaits_prompt = true;
    memset(link->recent_input, END_OF_QUEUED_LINE, sizeof(link->recent_input));
}

void tek_send_line(struct tek *tek, const void *bytes, size_t length)
{
    struct buffer *queue = &tek->link.queue;

    if (!tek->link.buffered) {
        tek_send_bytes(tek, bytes, length, true);
    } else if (queue->length + length < MAX_QUEUE) {
        buffer_append(queue, bytes, length);
        buffer_append_byte(queue, END_OF_QUEUED_LINE);
        send_next_line(tek);
    } else {
        tek->model.bells++;
    }
}

void tek_send_match_prompt(struct tek *tek, uint8_t code)
{
    struct tek_link *link = &tek->link;
    uint8_t *end = link->recent_input + sizeof(link->recent_input);

    memmove(link->recent_input, link->recent_input + 1, sizeof(link->recent_input) - 1);
    end[-1] = code;
    if (memcmp(end - link->prompt.length, link->prompt.bytes, link->prompt.length) != 0)
        return;
    link->awaits_prompt = false;
    if (link->delay > 0)
        tek->model.deadline = tek->model.now + link->delay * MILLISECOND;
    send_next_line(tek);
}

void tek_timeout(struct model *model)
{
    model->deadline = NEVER;
    send_next_line((struct tek *)model);
}

static void edit_line(struct tek *tek, uint8_t code)
{
    struct tek_link *link = &tek->link;

    if (code == ASCII_CR) {
        tek_screen_echo(tek, code);
        tek_send_line(tek, link->typed, link->typed_length);
        link->typed_length = 0;
    } else if (code == ASCII_BS || code == ASCII_DEL) {
        if (link->typed_length > 0) {
            tek_screen_unecho(tek);
            link->typed_length--;
        }
    } else if (link->typed_length < TEK_MAX_TYPED) {
        tek_screen_echo(tek, code);
        link->typed[link->typed_length++] = code;
    } else {
        tek->model.bells++;
    }
}

void tek_send_typed(struct tek *tek, uint8_t code)
{
    if (tek->link.buffered) {
        edit_line(tek, code);
        return;
    }
    tek_send_bytes(tek, &code, code == ASCII_CR ? 0 : 1, code == ASCII_CR);
    if (!tek->link.local_echo)
        return;
    if (ascii_printable(code) || code == ASCII_CR || tek->snoopy)
        tek_screen_echo(tek, code);
    else
        tek_screen_control(tek, &tek->monitor, code);
}

/* Leaving buffered mode sends all that was waiting. */
bool tek_send_set_buffered(struct tek *tek, const struct tek_call *call)
{
    struct tek_link *link = &tek->link;

    link->buffered = !tek_is_word(call, 0, 'N');
    if (link->buffered)
        return true;
    while (link->queue.length > 0)
        send_queued_line(tek);
    tek_send_bytes(tek, link->typed, link->typed_length, false);
    link->typed_length = 0;
    link->awaits_prompt = false;
    tek->model.deadline = NEVER;
    return true;
}

static bool set_sequence(struct tek_sequence *sequence, const struct tek_call *call,
                         const struct tek_sequence *otherwise)
{
    struct tek_sequence given = {.length = call->length};

    if (call->length > TEK_MAX_SEQUENCE)
        return false;
    for (size_t i = 0; i < call->length; i++)
        given.bytes[i] = call->string[i] & 0x7f;
    *sequence = call->length > 0 ? given : *otherwise;
    return true;
}

bool tek_send_set_end_of_line(struct tek *tek, const struct tek_call *call)
{
    return set_sequence(&tek->link.end_of_line, call, &carriage_return);
}

bool tek_send_set_end_of_file(struct tek *tek, const struct tek_call *call)
{
    return set_sequence(&tek->link.end_of_file, call, &no_sequence);
}

bool tek_send_set_prompt(struct tek *tek, const struct tek_call *call)
{
    return set_sequence(&tek->link.prompt, call, &line_feed);
}

bool tek_send_set_field(struct tek *tek, const struct tek_call *call)
{
    int32_t code = tek_argument(call, 0, 0);

    if (code > ASCII_DEL)
        return false;
    tek->link.separator = code;
    return true;
}

bool tek_send_set_echo(struct tek *tek, const struct tek_call *call)
{
    tek->link.local_echo = !tek_is_word(call, 0, 'R');
    return true;
}

bool tek_send_set_delay(struct tek *tek, const struct tek_call *call)
{
    tek->link.delay = clamp_int(tek_argument(call, 0, 0), 0, MAX_DELAY);
    return true;
}

bool tek_send_set_baud(struct tek *tek, const struct tek_call *call)
{
    int32_t sending = tek_argument(call, 0, -1), receiving = tek_argument(call, 1, sending);

    if (sending < 0 || receiving < 0)
        return false;
    tek->link.baud[0] = sending;
    tek->link.baud[1] = receiving;
    return true;
}

static bool set_letter(char *setting, const struct tek_call *call, char otherwise)
{
    *setting = (char)(call->count > 0 ? 'A' + call->parameters[0].kind : otherwise);
    return true;
}

bool tek_send_set_parity(struct tek *tek, const struct tek_call *call)
{
    return set_letter(&tek->link.parity, call, 'N');
}

bool tek_send_set_duplex(struct tek *tek, const struct tek_call *call)
{
    return set_letter(&tek->link.duplex, call, 'F');
}

bool tek_send_set_rss(struct tek *tek, const struct tek_call *call)
{
    return set_letter(&tek->link.rss, call, 'H');
}
