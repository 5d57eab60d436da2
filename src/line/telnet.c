/*
 * A telnet client built on libtelnet, with BINARY (RFC 856), ECHO (857), SGA (858), NAWS (1073) and
 * TERMINAL-TYPE (1091). We answer requests but make none, because many simple servers would treat
 * ours as typed input. The exception is BINARY, for a terminal or a transfer that needs it.
 *
 * Outside BINARY, RFC 854 has a sender add a NUL to each CR that no LF follows. The servers of some
 * simulators do not, and a NUL after their CR is data. A server is taken for one of those while it
 * leaves our request for BINARY unanswered and has not been seen to pad, and for good once it has
 * sent a CR without its NUL.
 */
#include "src/line/telnet.h"

#include <stdlib.h>
#include <string.h>

#include <libtelnet.h>

#include "src/base/fail.h"

enum { LAST_COMMON_OPTION = 49, UNASSIGNED_OPTION = 200 };

/* What `scan` expects the next byte to be. An option after WILL or WONT is the server's own. */
enum scan_state { IN_DATA, AT_COMMAND, AT_SERVER_OPTION, AT_CLIENT_OPTION, AT_SUBOPTION };

/* The state of BINARY in one direction. */
struct binary {
    bool on;
    bool requested;  /* by us, so it is ours to turn off again */
    bool unanswered; /* our last request, for on or for off, has had no answer */
};

struct telnet_client {
    telnet_t *telnet;
    const struct line_settings *settings;
    struct buffer *wire, data;
    struct binary in, out;
    bool raw;          /* see telnet_client_set_raw */
    bool bare_cr_seen; /* the server has sent a CR with neither NUL nor LF after it */
    bool padding_seen; /* see shows_padding */
    uint32_t recent;   /* the last four bytes of data outside BINARY, with the latest lowest */
    bool muted;
    enum scan_state state;
};

static bool server_pads_cr(const struct telnet_client *client)
{
    if (client->settings->telnet_nul != TELNET_NUL_AUTO)
        return client->settings->telnet_nul == TELNET_NUL_STRIP;
    return !client->bare_cr_seen && (!client->in.unanswered || client->padding_seen);
}

/*
 * Whether `recent` and `next` are text, CR and a single NUL. Such a CR is not the row of a cursor
 * address, and a host's own fill would be longer, so the NUL is most likely the server's.
 */
static bool shows_padding(uint32_t recent, uint8_t next)
{
    return (uint16_t)recent == ASCII_CR << 8 && next != ASCII_NUL &&
           ascii_printable((uint8_t)(recent >> 16)) && ascii_printable((uint8_t)(recent >> 24));
}

static void receive_data(struct telnet_client *client, const uint8_t *bytes, size_t length)
{
    size_t start = 0;

    for (size_t i = 0; i < length && !client->in.on; i++) {
        bool after_cr = (uint8_t)client->recent == ASCII_CR;

        if (after_cr && bytes[i] != ASCII_NUL && bytes[i] != ASCII_LF)
            client->bare_cr_seen = true;
        if (shows_padding(client->recent, bytes[i]) && !client->raw)
            client->padding_seen = true;
        if (after_cr && bytes[i] == ASCII_NUL && server_pads_cr(client)) {
            buffer_append(&client->data, bytes + start, i - start);
            start = i + 1;
        }
        client->recent = client->recent << 8 | bytes[i];
    }
    buffer_append(&client->data, bytes + start, length - start);
}

static void send_size(struct telnet_client *client)
{
    int rows = client->settings->rows, cols = client->settings->cols;
    char size[] = {(char)(cols >> 8), (char)cols, (char)(rows >> 8), (char)rows};

    telnet_subnegotiation(client->telnet, TELNET_TELOPT_NAWS, size, sizeof size);
}

static void handle(telnet_t *telnet, telnet_event_t *event, void *context)
{
    struct telnet_client *client = context;

    switch (event->type) {
    case TELNET_EV_DATA:
        receive_data(client, (const uint8_t *)event->data.buffer, event->data.size);
        break;
    case TELNET_EV_SEND:
        if (!client->muted)
            buffer_append(client->wire, event->data.buffer, event->data.size);
        break;
    case TELNET_EV_WILL:
    case TELNET_EV_WONT:
        if (event->neg.telopt == TELNET_TELOPT_BINARY) {
            client->in.on = event->type == TELNET_EV_WILL;
            client->recent = 0;
        }
        break;
    case TELNET_EV_DO:
    case TELNET_EV_DONT:
        if (event->neg.telopt == TELNET_TELOPT_BINARY)
            client->out.on = event->type == TELNET_EV_DO;
        else if (event->neg.telopt == TELNET_TELOPT_NAWS && event->type == TELNET_EV_DO)
            send_size(client);
        break;
    case TELNET_EV_TTYPE:
        if (event->ttype.cmd == TELNET_TTYPE_SEND)
            telnet_ttype_is(telnet, client->settings->host.term);
        break;
    default:
        break;
    }
}

/*
 * Asks for BINARY in one direction, or asks to end it, with the command `on` or `off`. No request
 * is made while another is unanswered, because libtelnet 0.21 would queue it and never send it.
 */
static void request_binary(struct telnet_client *client, struct binary *binary, uint8_t on,
                           uint8_t off)
{
    const struct line_settings *settings = client->settings;
    bool wanted = client->raw || settings->parity != PARITY_NONE || settings->host.raw_output ||
                  settings->host.binary_addresses;

    if (binary->unanswered || wanted == binary->requested)
        return;
    if (wanted != binary->on) {
        telnet_negotiate(client->telnet, wanted ? on : off, TELNET_TELOPT_BINARY);
        binary->unanswered = true;
    }
    binary->requested = wanted && !binary->on;
}

static void negotiate_binary(struct telnet_client *client)
{
    bool was_requested = client->out.requested;

    request_binary(client, &client->out, TELNET_WILL, TELNET_WONT);
    request_binary(client, &client->in, TELNET_DO, TELNET_DONT);
    if (was_requested && !client->out.requested)
        client->out.on = false; /* WONT takes effect at once */
}

struct telnet_client *telnet_client_new(const struct line_settings *settings, struct buffer *wire)
{
    static const telnet_telopt_t options[] = {
        {TELNET_TELOPT_BINARY, TELNET_WILL, TELNET_DO},
        {TELNET_TELOPT_ECHO, TELNET_WONT, TELNET_DO},
        {TELNET_TELOPT_SGA, TELNET_WILL, TELNET_DO},
        {TELNET_TELOPT_TTYPE, TELNET_WILL, TELNET_DONT},
        {TELNET_TELOPT_NAWS, TELNET_WILL, TELNET_DONT},
        {-1, 0, 0},
    };
    struct telnet_client *client = xcalloc(1, sizeof *client);

    client->settings = settings;
    client->wire = wire;
    client->telnet = xcheck(telnet_init(options, handle, 0, client));
    negotiate_binary(client);
    return client;
}

void telnet_client_free(struct telnet_client *client)
{
    if (!client)
        return;
    telnet_free(client->telnet);
    buffer_free(&client->data);
    free(client);
}

/*
 * Follows the commands in `bytes` ahead of libtelnet, to make up for two of its habits.
 *
 * It acts on subnegotiations even for options that were never agreed, and the one for COMPRESS2
 * makes it decompress all further input. So the option number of every subnegotiation but
 * TERMINAL-TYPE is replaced by one that libtelnet does not know.
 *
 * It reports no event when a request is refused. So the scan stops at an awaited answer about
 * BINARY, and returns the direction that was answered, with `length` cut to end at the answer.
 * Otherwise it returns NULL.
 */
static struct binary *scan(struct telnet_client *client, uint8_t *bytes, size_t *length)
{
    for (size_t i = 0; i < *length; i++) {
        enum scan_state state = client->state;
        struct binary *binary = state == AT_SERVER_OPTION ? &client->in : &client->out;

        client->state = IN_DATA;
        if (state == IN_DATA && bytes[i] == TELNET_IAC)
            client->state = AT_COMMAND;
        else if (state == AT_COMMAND && bytes[i] == TELNET_SB)
            client->state = AT_SUBOPTION;
        else if (state == AT_COMMAND && (bytes[i] == TELNET_WILL || bytes[i] == TELNET_WONT))
            client->state = AT_SERVER_OPTION;
        else if (state == AT_COMMAND && (bytes[i] == TELNET_DO || bytes[i] == TELNET_DONT))
            client->state = AT_CLIENT_OPTION;
        else if (state == AT_SUBOPTION && bytes[i] != TELNET_TELOPT_TTYPE)
            bytes[i] = UNASSIGNED_OPTION;
        else if ((state == AT_SERVER_OPTION || state == AT_CLIENT_OPTION) &&
                 bytes[i] == TELNET_TELOPT_BINARY && binary->unanswered) {
            *length = i + 1;
            return binary;
        }
    }
    return NULL;
}

size_t telnet_client_receive(struct telnet_client *client, uint8_t *bytes, size_t length)
{
    buffer_truncate(&client->data, 0);
    client->muted = client->wire->length > TELNET_CLIENT_ANSWER_LIMIT;
    for (size_t at = 0, part; at < length; at += part) {
        part = length - at;
        struct binary *answered = scan(client, bytes + at, &part);

        telnet_recv(client->telnet, (const char *)bytes + at, part);
        if (answered) {
            answered->unanswered = false;
            negotiate_binary(client);
        }
    }
    client->muted = false;
    length = min_size(length, client->data.length);
    memcpy(bytes, buffer_string(&client->data), length);
    return length;
}

/*
 * Some servers take CR LF for one Enter, so in raw output even a CR before an LF is padded. A
 * server that does not pad is not expected to strip either, and gets raw output as it is.
 */
static bool needs_nul(const struct telnet_client *client, bool lf_follows)
{
    return client->raw ? server_pads_cr(client) : !lf_follows;
}

void telnet_client_send(struct telnet_client *client, const uint8_t *bytes, size_t length,
                        bool lf_follows)
{
    size_t start = 0;

    for (size_t i = 0; i < length && !client->out.on; i++) {
        if (bytes[i] == ASCII_CR &&
            needs_nul(client, i + 1 < length ? bytes[i + 1] == ASCII_LF : lf_follows)) {
            telnet_send(client->telnet, (const char *)bytes + start, i + 1 - start);
            buffer_append_byte(client->wire, ASCII_NUL);
            start = i + 1;
        }
    }
    telnet_send(client->telnet, (const char *)bytes + start, length - start);
}

void telnet_client_break(struct telnet_client *client)
{
    if (client->wire->length <= TELNET_CLIENT_ANSWER_LIMIT)
        telnet_iac(client->telnet, TELNET_BREAK);
}

void telnet_client_set_raw(struct telnet_client *client, bool raw)
{
    client->raw = raw;
    negotiate_binary(client);
}

bool telnet_client_awaits_answer(const struct telnet_client *client)
{
    return client->out.unanswered || client->in.unanswered;
}

bool telnet_is_negotiating(const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i + 2 < length; i++)
        if (bytes[i] == TELNET_IAC && bytes[i + 1] >= TELNET_WILL && bytes[i + 1] <= TELNET_DONT &&
            bytes[i + 2] <= LAST_COMMON_OPTION)
            return true;
    return false;
}
