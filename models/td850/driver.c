/*
 * The host's half of the TD850's links.
 *
 * On a polled line a poll comes between any two selects. That lets an operator's block in while a
 * message is being refused, and it makes the replies differ from one exchange to the next, so that
 * a late or repeated ACK is never taken for the answer to a later block. The select is the fast
 * one, which draws a single reply. Like Burroughs' own hosts, we answer a bad block by polling
 * again. With transmission numbers each block arrives once, however often it has to be sent.
 */
#include "models/td850/td850.h"

#include <string.h>

#define POLL_INTERVAL (100 * MILLISECOND)
#define REPLY_TIME SECOND
#define BYTE_TIME (9 * MILLISECOND) /* at 1200 bit/s; `backoff` allows for slower lines */

enum { MAX_BACKOFF = 4 };

enum host_state {
    HOST_IDLE,
    HOST_PAUSED,    /* after a refusal or a bad block */
    HOST_LISTENING, /* the terminal may send a block */
    HOST_CLOSING,   /* we acknowledged its block and await its EOT */
    HOST_BIDDING,   /* we sent ENQ and await a reply */
    HOST_SENDING    /* we sent a block and await a reply */
};

struct host {
    struct driver driver;
    enum host_state state;
    bool owes_poll;        /* the last exchange was a select */
    bool ack_pending;      /* the terminal may still be waiting for an ACK */
    bool overdue;          /* our last block was not answered in time */
    bool queried;          /* we have asked for the reply to our block again */
    bool rejected;         /* point to point: we answered the terminal's block with NAK */
    bool early;            /* the bytes being read arrived before we sent our block */
    int backoff;           /* how many times BYTE_TIME has been doubled */
    unsigned acknowledged; /* how many of our blocks the terminal has acknowledged */
    int32_t last_number;   /* the transmission number of the terminal's last block */
    uint8_t frame[BLOCK_MAX_SIZE];
    size_t frame_size;
    struct td850_block block;
};

static bool is_polled(const struct host *host)
{
    return host->driver.options[TD850_LINK] == LINK_POLLED;
}

static void send_bytes(struct host *host, const uint8_t *bytes, size_t length)
{
    host->driver.sink.send(host->driver.sink.context, bytes, length);
}

static void send_code(struct host *host, uint8_t code)
{
    send_bytes(host, &code, 1);
}

static void deliver(struct host *host, const uint8_t *text, size_t length)
{
    host->driver.sink.deliver(host->driver.sink.context, text, length);
}

static void wait_in(struct host *host, enum host_state state, int64_t time)
{
    host->state = state;
    host->driver.deadline = time == NEVER ? NEVER : host->driver.now + time;
}

/* Sends a poll, or a select followed by our block, in a single write. */
static void call(struct host *host, enum td850_function function)
{
    int32_t address = host->driver.options[TD850_ADDRESS];
    uint8_t bytes[BLOCK_MAX_SIZE + 5];
    size_t size = 0;

    /*
     * One bit of noise turns EOT into ACK. If the terminal may still be waiting for an ACK, a DEL
     * is therefore sent before the EOT, to end that wait.
     */
    if (host->ack_pending)
        bytes[size++] = ASCII_DEL;
    bytes[size++] = ASCII_EOT;
    bytes[size++] = (uint8_t)(address >> 8);
    bytes[size++] = (uint8_t)address;
    bytes[size++] = (uint8_t)function;
    if (function == FUNCTION_POLL) {
        bytes[size++] = ASCII_ENQ;
    } else {
        memcpy(bytes + size, host->frame, host->frame_size);
        size += host->frame_size;
    }
    send_bytes(host, bytes, size);
}

static void poll_terminal(struct host *host)
{
    call(host, FUNCTION_POLL);
    host->owes_poll = false;
    host->ack_pending = true;
    wait_in(host, HOST_LISTENING, REPLY_TIME);
}

static void send_block(struct host *host)
{
    if (is_polled(host))
        call(host, FUNCTION_FAST);
    else
        send_bytes(host, host->frame, host->frame_size);
    host->owes_poll = true;
    host->overdue = host->queried = false;
    host->early = true;
    wait_in(host, HOST_SENDING,
            REPLY_TIME + (int64_t)host->frame_size * (BYTE_TIME << host->backoff));
}

/* Called when the line is free. Starts to send the waiting message, if any, or goes idle. */
static void proceed(struct host *host)
{
    host->rejected = false;
    if (!host->driver.busy) {
        wait_in(host, HOST_IDLE, is_polled(host) ? POLL_INTERVAL : NEVER);
    } else if (!is_polled(host)) {
        send_code(host, ASCII_ENQ);
        wait_in(host, HOST_BIDDING, REPLY_TIME);
    } else if (host->owes_poll) {
        poll_terminal(host);
    } else {
        send_block(host);
    }
}

static void take_reply(struct host *host, uint8_t code)
{
    bool taken = code == ASCII_ACK && host->state == HOST_SENDING;

    if (code == ASCII_ACK && !taken) {
        send_block(host);
        return;
    }
    if (!is_polled(host))
        send_code(host, ASCII_EOT);
    if (taken) {
        host->driver.busy = false;
        host->acknowledged++;
        proceed(host);
    } else {
        wait_in(host, HOST_PAUSED, POLL_INTERVAL);
    }
}

/* On a point-to-point line, asks once for a garbled reply to our block to be repeated. */
static void query_reply(struct host *host)
{
    if (is_polled(host) || host->state != HOST_SENDING || host->queried)
        return;
    host->queried = true;
    send_code(host, ASCII_ENQ);
    wait_in(host, HOST_SENDING, REPLY_TIME);
}

static void take_block(struct host *host)
{
    const struct td850_block *block = &host->block;
    const int32_t *options = host->driver.options;

    host->rejected = block->fault || (block->address != options[TD850_ADDRESS] &&
                                      block->address != BLOCK_NO_ADDRESS);
    if (host->rejected) {
        if (is_polled(host))
            wait_in(host, HOST_PAUSED, POLL_INTERVAL);
        else
            send_code(host, ASCII_NAK);
        return;
    }
    if (!options[TD850_NUMBERS] || block->number == BLOCK_NO_NUMBER ||
        block->number != host->last_number)
        deliver(host, block->text, block->length);
    host->last_number = block->number;
    send_code(host, ASCII_ACK);
    wait_in(host, HOST_CLOSING, REPLY_TIME);
}

/* Blocks are parsed in every state, so that the BCC of a late one is not mistaken for a reply. */
static void add_to_block(struct host *host, uint8_t code)
{
    td850_block_add(&host->block, code);
    if (host->state != HOST_LISTENING)
        return;
    if (host->block.part == BLOCK_ABSENT)
        take_block(host);
    else if (!host->block.fault)
        wait_in(host, HOST_LISTENING, REPLY_TIME);
}

static void step(struct host *host, uint8_t code)
{
    enum host_state state = host->state;
    enum td850_block_part part = host->block.part;

    if (part == BLOCK_CHECK || (part != BLOCK_ABSENT && code != ASCII_EOT)) {
        add_to_block(host, code);
    } else if (code == ASCII_SOH || (code == ASCII_STX && !is_polled(host))) {
        td850_block_open(&host->block, code);
    } else if (code == ASCII_EOT) {
        host->block.part = BLOCK_ABSENT;
        if (state == HOST_LISTENING || state == HOST_CLOSING) {
            host->ack_pending = part != BLOCK_ABSENT;
            proceed(host);
        }
    } else if (code == ASCII_ENQ && !is_polled(host) && state != HOST_SENDING) {
        /* This is a bid, or a query for our last reply. */
        send_code(host, host->rejected ? ASCII_NAK : ASCII_ACK);
        wait_in(host, HOST_LISTENING, REPLY_TIME);
    } else if (host->early || code == ASCII_ENQ) {
        return;
    } else if (code != ASCII_ACK && code != ASCII_NAK) {
        query_reply(host);
    } else if (state == HOST_BIDDING || state == HOST_SENDING) {
        take_reply(host, code);
    } else if (host->overdue) {
        host->overdue = false;
        host->backoff = min_int(host->backoff + 1, MAX_BACKOFF);
    }
}

/* Collects a message on the bare link, up to its terminator. Text beyond BLOCK_MAX_TEXT is lost. */
static void collect(struct host *host, uint8_t code)
{
    struct td850_block *block = &host->block;

    if (code == (host->driver.options[TD850_BARE_ENDS_IN_CR] ? ASCII_CR : ASCII_ETX)) {
        deliver(host, block->text, block->length);
        block->length = 0;
    } else if (block->length < BLOCK_MAX_TEXT) {
        block->text[block->length++] = code;
    }
}

static void receive(struct driver *driver, const uint8_t *bytes, size_t length)
{
    struct host *host = (struct host *)driver;

    if (driver->options[TD850_LINK] == LINK_CHARACTER) {
        deliver(host, bytes, length);
        return;
    }
    host->early = false;
    for (size_t at = 0; at < length; at++) {
        if (td850_is_framed(driver->options))
            step(host, bytes[at] & 0x7f);
        else
            collect(host, bytes[at] & 0x7f);
    }
}

/* Copies text as 7-bit codes, without ETX, EOT and ENQ. Returns the length of the copy. */
static size_t clean(uint8_t copy[BLOCK_MAX_TEXT], const uint8_t *text, size_t length)
{
    size_t kept = 0;

    for (size_t at = 0; at < min_size(length, BLOCK_MAX_TEXT); at++) {
        copy[kept] = text[at] & 0x7f;
        kept += copy[kept] < ASCII_ETX || copy[kept] > ASCII_ENQ;
    }
    return kept;
}

static void write_message(struct driver *driver, const uint8_t *text, size_t length)
{
    struct host *host = (struct host *)driver;
    const int32_t *options = driver->options;
    uint8_t copy[BLOCK_MAX_TEXT + 1];

    if (options[TD850_LINK] == LINK_CHARACTER) {
        send_bytes(host, text, length);
        return;
    }
    length = clean(copy, text, length);
    if (options[TD850_LINK] == LINK_BARE) {
        copy[length] = ASCII_ETX;
        send_bytes(host, copy, length + 1);
        return;
    }
    host->frame_size = td850_block_build(
        host->frame, options[TD850_ADDRESS],
        options[TD850_NUMBERS] ? td850_block_number(host->acknowledged) : BLOCK_NO_NUMBER, copy,
        length);
    driver->busy = true;
    if (host->state == HOST_IDLE)
        proceed(host);
}

static void start(struct driver *driver)
{
    proceed((struct host *)driver);
}

static void timeout(struct driver *driver)
{
    struct host *host = (struct host *)driver;

    host->block.part = BLOCK_ABSENT;
    host->overdue |= host->state == HOST_SENDING;
    if (!is_polled(host) && (host->state == HOST_BIDDING || host->state == HOST_SENDING))
        send_code(host, ASCII_EOT);
    if (is_polled(host) && !driver->busy)
        poll_terminal(host);
    else
        proceed(host);
}

const struct driver_type td850_driver = {
    .size = sizeof(struct host),
    .message_limit = BLOCK_MAX_TEXT,
    .write = write_message,
    .receive = receive,
    .start = start,
    .timeout = timeout,
};
