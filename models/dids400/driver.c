/*
 * The host's side of the DIDS-400's protocol. It frames messages and, in polling mode, polls. The
 * line is half duplex, so a message is held while the terminal may be sending, and for TURNAROUND
 * after that.
 */
#include "models/dids400/dids400.h"

#include <string.h>

#define CHARACTER_TIME (SECOND / 120)
/* The terminal ignores the line for two display frames after it has sent. */
#define TURNAROUND (35 * MILLISECOND)
#define POLL_INTERVAL (200 * MILLISECOND)
#define REPLY_TIMEOUT (500 * MILLISECOND)

/* The manual limits a frame's text to one less than a page, so a long message is split. */
enum { FRAME_LIMIT = DIDS400_CELLS - 1, MESSAGE_LIMIT = 4 * FRAME_LIMIT };

enum phase {
    PHASE_FREE,      /* the host may write */
    PHASE_LISTENING, /* waiting for the answer to a poll, or for the rest of a block */
    PHASE_TURNING
};

struct host {
    struct driver driver;
    enum phase phase;
    int64_t line_clear; /* when everything written will have been sent, at 1200 baud */

    uint8_t message[MESSAGE_LIMIT];
    size_t message_length;

    bool after_stx, in_block;
    uint8_t block[DIDS400_CELLS];
    size_t block_length;
};

static bool polls(const struct host *host)
{
    return host->driver.options[DIDS400_MODE] == DIDS400_MODE_POLLING;
}

static void send_frame(struct host *host, uint8_t read_bit, const uint8_t *text, size_t text_length)
{
    struct driver *driver = &host->driver;
    uint8_t frame[FRAME_LIMIT + 3] = {ASCII_STX,
                                      (uint8_t)(driver->options[DIDS400_ADDRESS] | read_bit)};
    size_t length = 2 + text_length;

    memcpy(frame + 2, text, text_length);
    frame[length++] = ASCII_ETX;
    for (size_t i = 0; i < length; i++)
        frame[i] = dids400_line_byte(driver->options, frame[i] & 0x7f);
    if (host->line_clear < driver->now)
        host->line_clear = driver->now;
    host->line_clear += (int64_t)length * CHARACTER_TIME;
    driver->sink.send(driver->sink.context, frame, length);
}

static void enter(struct host *host, enum phase phase, int64_t deadline)
{
    host->phase = phase;
    host->driver.deadline = deadline;
}

static void start(struct driver *driver)
{
    struct host *host = (struct host *)driver;

    enter(host, PHASE_FREE, polls(host) ? driver->now + POLL_INTERVAL : NEVER);
}

/* Returns how much of `text` fits in a frame, without separating ESC from the code it quotes. */
static size_t frame_length(const uint8_t *text, size_t length)
{
    size_t fits = 0;

    for (size_t next = 0; next <= FRAME_LIMIT; next += text[next] == ASCII_ESC ? 2 : 1) {
        if (next >= length)
            return length;
        fits = next;
    }
    return fits;
}

static void send_message_if_free(struct host *host)
{
    size_t sent = 0;

    if (host->phase != PHASE_FREE || !host->driver.busy)
        return;
    host->driver.busy = false;
    do {
        size_t length = frame_length(host->message + sent, host->message_length - sent);

        send_frame(host, 0, host->message + sent, length);
        sent += length;
    } while (sent < host->message_length);
}

static void write_message(struct driver *driver, const uint8_t *text, size_t length)
{
    struct host *host = (struct host *)driver;

    host->message_length = length;
    memcpy(host->message, text, length);
    driver->busy = true;
    send_message_if_free(host);
}

static void timeout(struct driver *driver)
{
    struct host *host = (struct host *)driver;

    if (host->phase == PHASE_FREE) {
        send_frame(host, DIDS400_READ_BIT, host->message, 0);
        enter(host, PHASE_LISTENING, host->line_clear + REPLY_TIMEOUT);
    } else {
        start(driver);
        send_message_if_free(host);
    }
}

static void end_block(struct host *host)
{
    struct driver *driver = &host->driver;

    host->in_block = false;
    host->line_clear = driver->now;
    enter(host, PHASE_TURNING, driver->now + TURNAROUND);
    if (host->block_length > 0 || !polls(host))
        driver->sink.deliver(driver->sink.context, host->block, host->block_length);
}

/* An operator can store STX in a message, so only STX with the address starts a block. */
static void take(struct host *host, uint8_t code)
{
    const int32_t *options = host->driver.options;
    bool header = host->after_stx && code == options[DIDS400_ADDRESS];

    host->after_stx = code == ASCII_STX && !header;
    if (header) {
        host->in_block = true;
        host->block_length = 0;
    } else if (host->in_block && code == dids400_terminator(options)) {
        end_block(host);
    } else if (host->in_block && host->block_length < DIDS400_CELLS) {
        host->block[host->block_length++] = code;
    } else {
        host->in_block = false;
    }
    if (host->in_block)
        enter(host, PHASE_LISTENING, host->driver.now + REPLY_TIMEOUT);
}

static void receive(struct driver *driver, const uint8_t *bytes, size_t length)
{
    bool checked = driver->options[DIDS400_PARITY] == DIDS400_PARITY_EVEN;

    for (size_t i = 0; i < length; i++)
        take((struct host *)driver,
             checked && __builtin_parity(bytes[i]) ? ASCII_SUB : bytes[i] & 0x7f);
}

const struct driver_type dids400_driver = {
    .size = sizeof(struct host),
    .message_limit = MESSAGE_LIMIT,
    .write = write_message,
    .receive = receive,
    .start = start,
    .timeout = timeout,
};
