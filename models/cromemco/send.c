/* Sends blocks, function keys and the 3102's replies to the host, and explains what was sent. */
#include <stdio.h>
#include <string.h>

#include "models/cromemco/cromemco.h"

#define HANDSHAKE_TIMEOUT SECOND
#define CTS_POLL (20 * MILLISECOND)
#define QUOTA_PERIOD (60 * SECOND)

/*
 * How many function keys and blocks the host may request in a QUOTA_PERIOD. With Beehive framing, a
 * function key contains the escape sequence that requests it, so a host that echoes would cause an
 * endless loop. Blocks are limited because a request of two bytes produces about two thousand; no
 * real line could carry BLOCK_QUOTA of them in that time.
 */
enum { KEY_QUOTA = 64, BLOCK_QUOTA = 4096 };

/* The longest block: STX, every row with CR and LF, and ETX. */
enum { BLOCK_SIZE = 1 + ROWS * (COLS + 2) + 1 };

/* Appends `bytes` to `queue`, or drops all of them if they do not fit. */
static void enqueue(struct cromemco_queue *queue, const uint8_t *bytes, size_t length)
{
    if (length > QUEUE_SIZE - queue->count)
        return;
    for (size_t i = 0; i < length; i++)
        queue->bytes[(queue->first + queue->count++) % QUEUE_SIZE] = bytes[i];
}

static uint8_t dequeue(struct cromemco_queue *queue)
{
    uint8_t byte = queue->bytes[queue->first];

    queue->first = (queue->first + 1) % QUEUE_SIZE;
    queue->count--;
    return byte;
}

static void schedule(struct cromemco *term)
{
    term->model.deadline = term->held.count ? term->model.now + CTS_POLL : term->handshake_deadline;
}

static bool clear_to_send(const struct cromemco *term)
{
    return !term->settings[OPT_CTS] || (term->model.modem & MODEM_CTS);
}

static void set_rts(struct cromemco *term, bool on)
{
    if (term->rts_off == on)
        model_line_event(&term->model, on ? LINE_RTS_ON : LINE_RTS_OFF);
    term->rts_off = !on;
}

void cromemco_update_rts(struct cromemco *term)
{
    set_rts(term, !term->settings[OPT_CTS] || term->settings[OPT_MODE] == MODE_FULL ||
                      term->held.count > 0);
}

static void release_held(struct cromemco *term)
{
    while (term->held.count && clear_to_send(term))
        model_send_byte(&term->model, dequeue(&term->held));
}

void cromemco_send(struct cromemco *term, const uint8_t *bytes, size_t length)
{
    if (term->settings[OPT_MODE] == MODE_LOCAL)
        return;
    set_rts(term, true);
    release_held(term);
    if (clear_to_send(term))
        model_send(&term->model, bytes, length);
    else
        enqueue(&term->held, bytes, length);
    cromemco_update_rts(term);
    schedule(term);
}

static void send_next_paced(struct cromemco *term)
{
    term->handshake_deadline = term->paced.count ? term->model.now + HANDSHAKE_TIMEOUT : NEVER;
    if (term->paced.count)
        cromemco_send(term, &(uint8_t){dequeue(&term->paced)}, 1);
    schedule(term);
}

void cromemco_reply(struct cromemco *term, const void *bytes, size_t length)
{
    if (!term->settings[OPT_HANDSHAKE] || term->settings[OPT_MODE] == MODE_LOCAL) {
        cromemco_send(term, bytes, length);
        return;
    }
    enqueue(&term->paced, bytes, length);
    if (term->handshake_deadline == NEVER)
        send_next_paced(term);
}

void cromemco_acknowledge(struct cromemco *term)
{
    send_next_paced(term);
    MODEL_EXPLAIN(&term->model, CODE_FRAMING, "handshake: the host took a byte");
}

void cromemco_timeout(struct model *model)
{
    struct cromemco *term = (struct cromemco *)model;

    release_held(term);
    cromemco_update_rts(term);
    if (model->now >= term->handshake_deadline) {
        term->paced.count = 0;
        term->handshake_deadline = NEVER;
    }
    schedule(term);
}

void cromemco_send_function(struct cromemco *term, uint8_t code)
{
    if (term->is_3102)
        cromemco_reply(term, (uint8_t[]){ASCII_STX, code}, 2);
    else if (term->settings[OPT_FRAMING] == FRAMING_CROMEMCO)
        cromemco_send(term, (uint8_t[]){ASCII_STX, ASCII_STX, code, ASCII_CR}, 4);
    else
        cromemco_send(term, (uint8_t[]){ASCII_STX, ASCII_ESC, code, ASCII_ETX}, 4);
}

/*
 * Writes the cells from position `from` through the cursor to `block`, and returns the length. Each
 * cell gives at most one byte: its code, or the HT that ends a field.
 */
static size_t compose(const struct cromemco *term, int from, bool for_aux, uint8_t *block)
{
    int last = cromemco_position(term);
    size_t length = 0;
    bool in_field = false;

    if (!for_aux)
        block[length++] = ASCII_STX;
    for (int at = from; at <= last; at++) {
        uint16_t cell = grid_read(&term->grid, at);
        bool guarded = cromemco_guards(term, cell), ends_row = at % COLS == COLS - 1;

        if (!guarded && (cell & BITS_CODE))
            block[length++] = cell & BITS_CODE;
        else if (guarded && in_field && !for_aux)
            block[length++] = ASCII_HT;
        in_field = !guarded;
        if (for_aux ? ends_row || at == last : ends_row && at < last && !term->format) {
            block[length++] = ASCII_CR;
            block[length++] = ASCII_LF;
        }
    }
    if (!for_aux)
        block[length++] = ASCII_ETX;
    return length;
}

bool cromemco_send_block(struct cromemco *term, uint8_t letter)
{
    uint8_t block[BLOCK_SIZE];
    bool for_aux = letter == '0';

    if (term->is_3102 && !term->settings[OPT_BLOCK_SEND] && !for_aux)
        return false;
    size_t length = compose(term, letter == 'i' ? term->row * COLS : 0, for_aux, block);
    if (for_aux)
        model_send_aux(&term->model, block, length);
    else
        cromemco_send(term, block, length);
    return true;
}

static bool within_quota(struct cromemco_quota *quota, int limit, int64_t now)
{
    if (now - quota->since >= QUOTA_PERIOD)
        *quota = (struct cromemco_quota){.since = now};
    if (quota->used == limit)
        return false;
    quota->used++;
    return true;
}

void cromemco_request_function(struct cromemco *term, uint8_t code)
{
    int number = code - 'p' + 1;

    if (!within_quota(&term->key_requests, KEY_QUOTA, term->model.now)) {
        MODEL_EXPLAIN(&term->model, CODE_IGNORED, "send F%d: asked for too often", number);
        return;
    }
    cromemco_send_function(term, code);
    MODEL_EXPLAIN(&term->model, CODE_COMMAND, "send F%d", number);
}

void cromemco_request_block(struct cromemco *term, uint8_t letter)
{
    if (within_quota(&term->block_requests, BLOCK_QUOTA, term->model.now))
        cromemco_send_block(term, letter);
}

static const char *function_name(const struct model *model, uint8_t code)
{
    size_t count = ((const struct cromemco *)model)->is_3102 ? KEYS_3102 : KEYS_3101;

    for (size_t i = 0; i < count; i++)
        if (cromemco_keys[i].code == (KEY_FUNCTION | code))
            return cromemco_keys[i].name;
    return NULL;
}

/* Explains the function key in `bytes`, which start with STX. Returns its length, or 0. */
static size_t explain_function(const struct model *model, const uint8_t *bytes, size_t length,
                               char *meaning, size_t size)
{
    bool is_3102 = ((const struct cromemco *)model)->is_3102;
    bool framed = length >= 4 && ((bytes[1] == ASCII_ESC && bytes[3] == ASCII_ETX) ||
                                  (bytes[1] == ASCII_STX && bytes[3] == ASCII_CR));
    const char *name = is_3102 || framed ? function_name(model, bytes[is_3102 ? 1 : 2]) : NULL;

    if (!name)
        return 0;
    snprintf(meaning, size, "key %s", name);
    return is_3102 ? 2 : 4;
}

/* `bytes` start with STX. */
static bool is_status_report(const uint8_t *bytes, size_t length)
{
    const size_t text_length = STATUS_REPORT_LENGTH - STATUS_TEXT_AT;

    return length >= STATUS_REPORT_LENGTH && bytes[1] == ASCII_STX &&
           printable_run(bytes + STATUS_TEXT_AT, text_length) == text_length;
}

size_t cromemco_explain_sent(const struct model *model, const uint8_t *bytes, size_t length,
                             char *meaning, size_t size)
{
    bool is_3102 = ((const struct cromemco *)model)->is_3102;

    if (is_3102 && length >= 4 && bytes[0] == ASCII_ESC && bytes[1] == 'F') {
        snprintf(meaning, size, "the cursor is at row %d, column %d", bytes[2] - ' ',
                 bytes[3] - ' ');
        return 4;
    }
    if (length < 2 || bytes[0] != ASCII_STX)
        return 0;
    size_t identity_length = strlen(IDENTITY_3102);
    if (is_3102 && length >= identity_length && !memcmp(bytes, IDENTITY_3102, identity_length)) {
        snprintf(meaning, size, "this is a 3102");
        return identity_length;
    }
    if (is_3102 && is_status_report(bytes, length)) {
        snprintf(meaning, size, "the status line, with the clock at %.8s",
                 (const char *)bytes + STATUS_CLOCK_AT);
        return STATUS_REPORT_LENGTH;
    }
    for (size_t i = 1; i < min_size(length, BLOCK_SIZE); i++) {
        if (bytes[i] == ASCII_STX || bytes[i] == ASCII_ESC)
            break;
        if (bytes[i] == ASCII_ETX) {
            snprintf(meaning, size, "a block of %zu bytes", i - 1);
            return i + 1;
        }
    }
    return explain_function(model, bytes, length, meaning, size);
}
