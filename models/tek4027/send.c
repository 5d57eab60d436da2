/* The way to the host: at once or, in buffered mode, a line for each of its prompts. */
#include <string.h>

#include "models/tek4027/tek4027.h"

enum { MAX_QUEUE = 1 << 20, MAX_DELAY = 60000, END_OF_QUEUED_LINE = 0xff };

static const struct tek_signal carriage_return = {{ASCII_CR}, 1}, line_feed = {{ASCII_LF}, 1},
                               no_signal = {{0}, 0};

void tek_link_init(struct tek_link *link)
{
    *link = (struct tek_link){.end_of_line = carriage_return,
                              .prompt = line_feed,
                              .baud = {9600, 9600},
                              .parity = 'N',
                              .duplex = 'F',
                              .rss = 'H'};
}

/* What a host asks for directly is in proportion to its bytes; a macro must pay. */
void tek_link_send(struct tek *tek, const void *bytes, size_t length, bool ends_line)
{
    const struct tek_signal *end = ends_line ? &tek->link.end_of_line : &no_signal;

    if (tek->depth > 0 &&
        !tek_budget_spend(&tek->budget, (int64_t)(length + end->length) * TEK_PRICE_SENT_BYTE))
        return;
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

    tek_link_send(tek, queue->bytes, length, true);
    buffer_consume(queue, length + 1);
}

static void proceed(struct tek *tek)
{
    struct tek_link *link = &tek->link;

    if (link->awaits_prompt || tek->model.deadline != NEVER || link->queue.length == 0)
        return;
    send_queued_line(tek);
    link->awaits_prompt = true;
    memset(link->heard, END_OF_QUEUED_LINE, sizeof(link->heard));
}

void tek_link_send_line(struct tek *tek, const void *bytes, size_t length)
{
    struct buffer *queue = &tek->link.queue;

    if (!tek->link.buffered) {
        tek_link_send(tek, bytes, length, true);
    } else if (queue->length + length < MAX_QUEUE) {
        buffer_append(queue, bytes, length);
        buffer_append_byte(queue, END_OF_QUEUED_LINE);
        proceed(tek);
    } else {
        tek->model.bells++;
    }
}

void tek_link_listen(struct tek *tek, uint8_t code)
{
    struct tek_link *link = &tek->link;
    uint8_t *end = link->heard + sizeof(link->heard);

    memmove(link->heard, link->heard + 1, sizeof(link->heard) - 1);
    end[-1] = code;
    if (memcmp(end - link->prompt.length, link->prompt.bytes, link->prompt.length) != 0)
        return;
    link->awaits_prompt = false;
    if (link->delay > 0)
        tek->model.deadline = tek->model.now + link->delay * MILLISECOND;
    proceed(tek);
}

void tek_link_timeout(struct model *model)
{
    model->deadline = NEVER;
    proceed((struct tek *)model);
}

static void edit_line(struct tek *tek, uint8_t code)
{
    struct tek_link *link = &tek->link;

    if (code == ASCII_CR) {
        tek_text_echo(tek, code);
        tek_link_send_line(tek, link->typed, link->typed_length);
        link->typed_length = 0;
    } else if (code == ASCII_BS || code == ASCII_DEL) {
        if (link->typed_length > 0) {
            tek_text_unecho(tek);
            link->typed_length--;
        }
    } else if (link->typed_length < TEK_MAX_TYPED) {
        tek_text_echo(tek, code);
        link->typed[link->typed_length++] = code;
    } else {
        tek->model.bells++;
    }
}

void tek_link_type(struct tek *tek, uint8_t code)
{
    if (tek->link.buffered) {
        edit_line(tek, code);
        return;
    }
    tek_link_send(tek, &code, code == ASCII_CR ? 0 : 1, code == ASCII_CR);
    if (!tek->link.local_echo)
        return;
    if (ascii_printable(code) || code == ASCII_CR || tek->snoopy)
        tek_text_echo(tek, code);
    else
        tek_text_control(tek, &tek->monitor, code);
}

/* Leaving buffered mode sends all that was waiting. */
bool tek_link_buffered(struct tek *tek, const struct tek_call *call)
{
    struct tek_link *link = &tek->link;

    link->buffered = !tek_says(call, 0, 'N');
    if (link->buffered)
        return true;
    while (link->queue.length > 0)
        send_queued_line(tek);
    tek_link_send(tek, link->typed, link->typed_length, false);
    link->typed_length = 0;
    link->awaits_prompt = false;
    tek->model.deadline = NEVER;
    return true;
}

static bool set_signal(struct tek_signal *signal, const struct tek_call *call,
                       const struct tek_signal *otherwise)
{
    struct tek_signal given = {.length = call->length};

    if (call->length > TEK_MAX_SIGNAL)
        return false;
    for (size_t i = 0; i < call->length; i++)
        given.bytes[i] = call->string[i] & 0x7f;
    *signal = call->length > 0 ? given : *otherwise;
    return true;
}

bool tek_link_end_of_line(struct tek *tek, const struct tek_call *call)
{
    return set_signal(&tek->link.end_of_line, call, &carriage_return);
}

bool tek_link_end_of_file(struct tek *tek, const struct tek_call *call)
{
    return set_signal(&tek->link.end_of_file, call, &no_signal);
}

bool tek_link_prompt(struct tek *tek, const struct tek_call *call)
{
    return set_signal(&tek->link.prompt, call, &line_feed);
}

bool tek_link_field(struct tek *tek, const struct tek_call *call)
{
    int32_t code = tek_argument(call, 0, 0);

    if (code > ASCII_DEL)
        return false;
    tek->link.separator = code;
    return true;
}

bool tek_link_echo(struct tek *tek, const struct tek_call *call)
{
    tek->link.local_echo = !tek_says(call, 0, 'R');
    return true;
}

bool tek_link_delay(struct tek *tek, const struct tek_call *call)
{
    tek->link.delay = clamp_int(tek_argument(call, 0, 0), 0, MAX_DELAY);
    return true;
}

bool tek_link_baud(struct tek *tek, const struct tek_call *call)
{
    int32_t sending = tek_argument(call, 0, -1), receiving = tek_argument(call, 1, sending);

    if (sending < 0 || receiving < 0)
        return false;
    tek->link.baud[0] = sending;
    tek->link.baud[1] = receiving;
    return true;
}

static bool record(char *setting, const struct tek_call *call, char otherwise)
{
    *setting = (char)(call->count > 0 ? 'A' + call->parameters[0].kind : otherwise);
    return true;
}

bool tek_link_parity(struct tek *tek, const struct tek_call *call)
{
    return record(&tek->link.parity, call, 'N');
}

bool tek_link_duplex(struct tek *tek, const struct tek_call *call)
{
    return record(&tek->link.duplex, call, 'F');
}

bool tek_link_rss(struct tek *tek, const struct tek_call *call)
{
    return record(&tek->link.rss, call, 'H');
}
