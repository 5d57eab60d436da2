/*
 * Telnet on libtelnet: BINARY (RFC 856), ECHO (857), SGA (858), NAWS (1073) and TERMINAL-TYPE
 * (1091). We only answer, since many simple servers would take an offer for typing; the exception
 * is a terminal that cannot work without BINARY.
 */
#include "src/line/telnet.h"

#include <stdlib.h>
#include <string.h>

#include <libtelnet.h>

#include "src/base/fail.h"

enum { UNASSIGNED_OPTION = 200 };

enum place { IN_DATA, AT_COMMAND, AT_OPTION, AT_SUBOPTION };

struct nvt {
    telnet_t *telnet;
    const struct line_settings *settings;
    struct buffer *wire, data;
    bool binary_in, binary_out;
    bool after_cr;
    bool muted;
    enum place place;
};

static void receive_data(struct nvt *nvt, const uint8_t *bytes, size_t length)
{
    size_t start = 0;

    for (size_t i = 0; i < length && !nvt->binary_in; i++) {
        if (nvt->after_cr && bytes[i] == ASCII_NUL) {
            buffer_append(&nvt->data, bytes + start, i - start);
            start = i + 1;
        }
        nvt->after_cr = bytes[i] == ASCII_CR;
    }
    buffer_append(&nvt->data, bytes + start, length - start);
}

static void send_size(struct nvt *nvt)
{
    int rows = nvt->settings->rows, cols = nvt->settings->cols;
    char size[] = {(char)(cols >> 8), (char)cols, (char)(rows >> 8), (char)rows};

    telnet_subnegotiation(nvt->telnet, TELNET_TELOPT_NAWS, size, sizeof size);
}

static void handle(telnet_t *telnet, telnet_event_t *event, void *context)
{
    struct nvt *nvt = context;

    switch (event->type) {
    case TELNET_EV_DATA:
        receive_data(nvt, (const uint8_t *)event->data.buffer, event->data.size);
        break;
    case TELNET_EV_SEND:
        if (!nvt->muted)
            buffer_append(nvt->wire, event->data.buffer, event->data.size);
        break;
    case TELNET_EV_WILL:
    case TELNET_EV_WONT:
        if (event->neg.telopt == TELNET_TELOPT_BINARY) {
            nvt->binary_in = event->type == TELNET_EV_WILL;
            nvt->after_cr = false;
        }
        break;
    case TELNET_EV_DO:
    case TELNET_EV_DONT:
        if (event->neg.telopt == TELNET_TELOPT_BINARY)
            nvt->binary_out = event->type == TELNET_EV_DO;
        else if (event->neg.telopt == TELNET_TELOPT_NAWS && event->type == TELNET_EV_DO)
            send_size(nvt);
        break;
    case TELNET_EV_TTYPE:
        if (event->ttype.cmd == TELNET_TTYPE_SEND)
            telnet_ttype_is(telnet, nvt->settings->host.term);
        break;
    default:
        break;
    }
}

struct nvt *nvt_new(const struct line_settings *settings, struct buffer *wire)
{
    static const telnet_telopt_t options[] = {
        {TELNET_TELOPT_BINARY, TELNET_WILL, TELNET_DO},
        {TELNET_TELOPT_ECHO, TELNET_WONT, TELNET_DO},
        {TELNET_TELOPT_SGA, TELNET_WILL, TELNET_DO},
        {TELNET_TELOPT_TTYPE, TELNET_WILL, TELNET_DONT},
        {TELNET_TELOPT_NAWS, TELNET_WILL, TELNET_DONT},
        {-1, 0, 0},
    };
    struct nvt *nvt = xcalloc(1, sizeof *nvt);

    nvt->settings = settings;
    nvt->wire = wire;
    nvt->telnet = telnet_init(options, handle, 0, nvt);
    if (!nvt->telnet)
        die(STATUS_BROKEN, "out of memory");
    if (settings->parity != PARITY_NONE || settings->host.raw_output) {
        telnet_negotiate(nvt->telnet, TELNET_WILL, TELNET_TELOPT_BINARY);
        telnet_negotiate(nvt->telnet, TELNET_DO, TELNET_TELOPT_BINARY);
    }
    return nvt;
}

void nvt_free(struct nvt *nvt)
{
    if (!nvt)
        return;
    telnet_free(nvt->telnet);
    buffer_free(&nvt->data);
    free(nvt);
}

/*
 * libtelnet acts on subnegotiations for options that were never agreed, and one of them starts zlib
 * on all that follows. All but the one that we use are given a number that it does not know.
 */
static void disarm_subnegotiations(struct nvt *nvt, uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        enum place place = nvt->place;

        nvt->place = IN_DATA;
        if (place == IN_DATA && bytes[i] == TELNET_IAC)
            nvt->place = AT_COMMAND;
        else if (place == AT_COMMAND && bytes[i] == TELNET_SB)
            nvt->place = AT_SUBOPTION;
        else if (place == AT_COMMAND && bytes[i] >= TELNET_WILL && bytes[i] <= TELNET_DONT)
            nvt->place = AT_OPTION;
        else if (place == AT_SUBOPTION && bytes[i] != TELNET_TELOPT_TTYPE)
            bytes[i] = UNASSIGNED_OPTION;
    }
}

size_t nvt_receive(struct nvt *nvt, uint8_t *bytes, size_t length)
{
    disarm_subnegotiations(nvt, bytes, length);
    buffer_truncate(&nvt->data, 0);
    nvt->muted = nvt->wire->length > NVT_ANSWER_LIMIT;
    telnet_recv(nvt->telnet, (const char *)bytes, length);
    nvt->muted = false;
    length = min_size(length, nvt->data.length);
    memcpy(bytes, buffer_string(&nvt->data), length);
    return length;
}

void nvt_send(struct nvt *nvt, const uint8_t *bytes, size_t length)
{
    size_t start = 0;

    for (size_t i = 0; i < length && !nvt->binary_out; i++) {
        if (bytes[i] == ASCII_CR && (i + 1 == length || bytes[i + 1] != ASCII_LF)) {
            telnet_send(nvt->telnet, (const char *)bytes + start, i + 1 - start);
            buffer_append_byte(nvt->wire, ASCII_NUL);
            start = i + 1;
        }
    }
    telnet_send(nvt->telnet, (const char *)bytes + start, length - start);
}

void nvt_break(struct nvt *nvt)
{
    if (nvt->wire->length <= NVT_ANSWER_LIMIT)
        telnet_iac(nvt->telnet, TELNET_BREAK);
}
