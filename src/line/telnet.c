/*
 * A telnet client built on libtelnet, with BINARY (RFC 856), ECHO (857), SGA (858), NAWS (1073) and
 * TERMINAL-TYPE (1091). We answer requests but make none, because many simple servers would treat
 * ours as typed input. The exception is a terminal that cannot work without BINARY.
 *
 * Outside BINARY, RFC 854 has a sender add a NUL to each CR that no LF follows. The servers of some
 * simulators do not, and a NUL after their CR is data. A server is taken for one of those while it
 * leaves our request for BINARY unanswered, and for good once it has sent a CR without its NUL.
 */
#include "src/line/telnet.h"

#include <stdlib.h>
#include <string.h>

#include <libtelnet.h>

#include "src/base/fail.h"

enum { UNASSIGNED_OPTION = 200 };

/* What `scan` expects the next byte to be. AT_ANSWER is the option that follows WILL or WONT. */
enum scan_state { IN_DATA, AT_COMMAND, AT_OPTION, AT_ANSWER, AT_SUBOPTION };

struct telnet_client {
    telnet_t *telnet;
    const struct line_settings *settings;
    struct buffer *wire, data;
    bool binary_in, binary_out;
    bool binary_unanswered; /* we have sent DO BINARY, and had neither WILL nor WONT */
    bool bare_cr_seen;      /* the server has sent a CR with neither NUL nor LF after it */
    bool after_cr;
    bool muted;
    enum scan_state state;
};

static bool server_pads_cr(const struct telnet_client *client)
{
    if (client->settings->telnet_nul != TELNET_NUL_AUTO)
        return client->settings->telnet_nul == TELNET_NUL_STRIP;
    return !client->binary_unanswered && !client->bare_cr_seen;
}

static void receive_data(struct telnet_client *client, const uint8_t *bytes, size_t length)
{
    size_t start = 0;

    for (size_t i = 0; i < length && !client->binary_in; i++) {
        if (client->after_cr && bytes[i] != ASCII_NUL && bytes[i] != ASCII_LF)
            client->bare_cr_seen = true;
        if (client->after_cr && bytes[i] == ASCII_NUL && server_pads_cr(client)) {
            buffer_append(&client->data, bytes + start, i - start);
            start = i + 1;
        }
        client->after_cr = bytes[i] == ASCII_CR;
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
            client->binary_in = event->type == TELNET_EV_WILL;
            client->after_cr = false;
        }
        break;
    case TELNET_EV_DO:
    case TELNET_EV_DONT:
        if (event->neg.telopt == TELNET_TELOPT_BINARY)
            client->binary_out = event->type == TELNET_EV_DO;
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
    if (settings->parity != PARITY_NONE || settings->host.raw_output ||
        settings->host.binary_addresses) {
        client->binary_unanswered = true;
        telnet_negotiate(client->telnet, TELNET_WILL, TELNET_TELOPT_BINARY);
        telnet_negotiate(client->telnet, TELNET_DO, TELNET_TELOPT_BINARY);
    }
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
 * It reports no event when a request is refused. So the scan stops at an awaited answer to DO
 * BINARY, and returns the index of the answer's last byte. Otherwise it returns `length`.
 */
static size_t scan(struct telnet_client *client, uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        enum scan_state state = client->state;

        client->state = IN_DATA;
        if (state == IN_DATA && bytes[i] == TELNET_IAC)
            client->state = AT_COMMAND;
        else if (state == AT_COMMAND && bytes[i] == TELNET_SB)
            client->state = AT_SUBOPTION;
        else if (state == AT_COMMAND && (bytes[i] == TELNET_WILL || bytes[i] == TELNET_WONT))
            client->state = AT_ANSWER;
        else if (state == AT_COMMAND && (bytes[i] == TELNET_DO || bytes[i] == TELNET_DONT))
            client->state = AT_OPTION;
        else if (state == AT_SUBOPTION && bytes[i] != TELNET_TELOPT_TTYPE)
            bytes[i] = UNASSIGNED_OPTION;
        else if (state == AT_ANSWER && bytes[i] == TELNET_TELOPT_BINARY &&
                 client->binary_unanswered)
            return i;
    }
    return length;
}

size_t telnet_client_receive(struct telnet_client *client, uint8_t *bytes, size_t length)
{
    size_t answer = scan(client, bytes, length);

    buffer_truncate(&client->data, 0);
    client->muted = client->wire->length > TELNET_CLIENT_ANSWER_LIMIT;
    telnet_recv(client->telnet, (const char *)bytes, answer);
    if (answer < length) {
        client->binary_unanswered = false;
        scan(client, bytes + answer + 1, length - answer - 1);
        telnet_recv(client->telnet, (const char *)bytes + answer, length - answer);
    }
    client->muted = false;
    length = min_size(length, client->data.length);
    memcpy(bytes, buffer_string(&client->data), length);
    return length;
}

void telnet_client_send(struct telnet_client *client, const uint8_t *bytes, size_t length)
{
    size_t start = 0;

    for (size_t i = 0; i < length && !client->binary_out; i++) {
        if (bytes[i] == ASCII_CR && (i + 1 == length || bytes[i + 1] != ASCII_LF)) {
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
