/*
 * The terminal's half of the Burroughs line procedures: poll and select on a multipoint line, and
 * contention on a point-to-point line. A block reaches the screen only after its BCC has been
 * verified, so a bad block changes nothing and can be sent again.
 */
#include "models/td850/td850.h"

#define REPLY_TIMEOUT (3 * SECOND)
/*
 * A query asks the host to repeat its reply to our block. Giving up on a query may deliver the
 * block twice, so its time-out is longer than REPLY_TIMEOUT.
 */
#define QUERY_TIMEOUT (2 * REPLY_TIMEOUT)
#define CTS_POLL (5 * MILLISECOND)
#define ACTIVITY_LAMP_TIME (500 * MILLISECOND)

#define FRAMING(td, ...) MODEL_EXPLAIN(&(td)->model, CODE_FRAMING, __VA_ARGS__)
#define IGNORING(td, ...) MODEL_EXPLAIN(&(td)->model, CODE_IGNORED, __VA_ARGS__)

static bool is_polled(const struct td850 *td)
{
    return td850_option(td, TD850_LINK) == LINK_POLLED;
}

static void set_deadline(struct td850 *td)
{
    const struct td850_station *station = &td->station;

    td->model.deadline = station->reply_deadline;
    if (station->active_until > td->model.now && station->active_until < station->reply_deadline)
        td->model.deadline = station->active_until;
    if (td->modem.held_length > 0)
        td->model.deadline = min_int64(td->model.deadline, td->model.now + CTS_POLL);
}

static void send_code(struct td850 *td, uint8_t code)
{
    td850_modem_send(td, &code, 1);
}

static void go_idle(struct td850 *td)
{
    td->station.state = STATION_IDLE;
    td->station.reply_deadline = NEVER;
    td->station.block.part = BLOCK_ABSENT;
}

void td850_station_reset(struct td850 *td)
{
    td->station = (struct td850_station){.last_number = BLOCK_NO_NUMBER};
    td850_modem_discard(td);
    go_idle(td);
    set_deadline(td);
}

/* Records that the host has addressed this station, which shows that the options are right. */
static void note_addressed(struct td850 *td)
{
    td->hints.addressed = true;
    td->hints.unframed = td->hints.bids = false;
    td->hints.other_address = BLOCK_NO_ADDRESS;
}

static void reply(struct td850 *td, uint8_t code)
{
    td->station.last_reply = code;
    send_code(td, code);
}

static void refuse(struct td850 *td)
{
    if (!td->refused)
        td->model.bells++;
    td->refused = true;
    reply(td, ASCII_NAK);
}

static void skip(struct td850 *td, uint8_t code)
{
    if (td850_is_padding(code)) {
        IGNORING(td, "fill");
        return;
    }
    td->hints.unframed |= code >= ' ';
    IGNORING(td, "outside any frame");
}

/* Sending. */

static void send_block(struct td850 *td)
{
    struct td850_station *station = &td->station;
    uint8_t bytes[BLOCK_MAX_SIZE];
    int32_t number = td850_option(td, TD850_NUMBERS) ? td850_block_number(station->acknowledged)
                                                     : BLOCK_NO_NUMBER;

    station->state = STATION_SENDING;
    station->offered = true;
    station->queried = false;
    station->reply_deadline = td->model.now + REPLY_TIMEOUT;
    td850_modem_send(td, bytes,
                     td850_block_build(bytes, td850_option(td, TD850_ADDRESS), number, td->pending,
                                       td->pending_length));
}

/* Asks for the line if a message waits and the procedure lets a station ask. */
static void ask_to_send(struct td850 *td)
{
    struct td850_station *station = &td->station;
    int32_t address = td850_option(td, TD850_ADDRESS);
    const uint8_t request[] = {(uint8_t)(address >> 8), (uint8_t)address, FUNCTION_POLL, ASCII_ENQ};

    if (td->mode != TD850_XMT || station->state != STATION_IDLE)
        return;
    if (!is_polled(td)) {
        station->state = STATION_BIDDING;
        send_code(td, ASCII_ENQ);
    } else if (station->contention) {
        td850_modem_send(td, request, sizeof request);
    } else {
        return;
    }
    station->reply_deadline = td->model.now + REPLY_TIMEOUT;
}

void td850_station_offer(struct td850 *td)
{
    ask_to_send(td);
    set_deadline(td);
}

static void end_transmission(struct td850 *td)
{
    send_code(td, ASCII_EOT);
    go_idle(td);
    ask_to_send(td);
}

/* Handles the host's ACK or NAK of our block. Returns false for any other code. */
static bool take_answer(struct td850 *td, uint8_t code)
{
    struct td850_station *station = &td->station;

    if (code == ASCII_ACK) {
        FRAMING(td, "the host has taken the block");
        station->acknowledged++;
        td->hints.fault = NULL;
        if (station->offered)
            td850_set_mode(td, TD850_RCV);
        end_transmission(td);
    } else if (code == ASCII_NAK) {
        FRAMING(td, "the host wants the block again");
        if (station->offered)
            send_block(td);
        else
            end_transmission(td);
    }
    return code == ASCII_ACK || code == ASCII_NAK;
}

/* Receiving. */

static void await_block(struct td850 *td, bool answers)
{
    td->station.state = STATION_SELECTED;
    td->station.answers = answers;
}

static void answer_select(struct td850 *td)
{
    note_addressed(td);
    if (td->mode == TD850_RCV) {
        await_block(td, true);
        reply(td, ASCII_ACK);
    } else {
        go_idle(td);
        refuse(td);
    }
}

static void accept_block(struct td850 *td)
{
    struct td850_station *station = &td->station;

    td->hints.watching = 0;
    td850_receive_block(td, station->block.text, station->block.length);
    FRAMING(td, "end of the block, with a good BCC");
    td->hints.fault = NULL;
    if (station->answers) {
        station->last_number = station->block.number;
        reply(td, ASCII_ACK);
    }
    td850_receive_end(td);
}

static void reject_block(struct td850 *td, const char *fault)
{
    IGNORING(td, "a block with %s", fault);
    td->station.block.part = BLOCK_ABSENT;
    td->hints.fault = fault;
    if (td->station.answers)
        reply(td, ASCII_NAK);
}

static void finish_block(struct td850 *td)
{
    const struct td850_station *station = &td->station;
    const struct td850_block *block = &station->block;

    if (block->fault) {
        reject_block(td, block->fault);
    } else if (station->answers && block->address != BLOCK_NO_ADDRESS &&
               block->address != td850_option(td, TD850_ADDRESS)) {
        IGNORING(td, "a block for another station");
        td->hints.addressed = false;
        td->hints.other_address = block->address;
    } else if (station->answers && td850_option(td, TD850_NUMBERS) &&
               block->number != BLOCK_NO_NUMBER && block->number == station->last_number) {
        IGNORING(td, "a block that repeats the last number");
        reply(td, ASCII_ACK);
    } else if (td->mode != TD850_RCV) {
        IGNORING(td, "a block while the terminal is not in RCV");
        if (station->answers)
            refuse(td);
    } else {
        accept_block(td);
    }
}

static void add_to_block(struct td850 *td, uint8_t code)
{
    struct td850_block *block = &td->station.block;
    bool in_header = block->part == BLOCK_HEADER;

    td850_block_add(block, code);
    if (in_header && block->part == BLOCK_TEXT)
        FRAMING(td, "start of a block");
    else if (block->part == BLOCK_ABSENT)
        finish_block(td);
}

/* The polled link. */

static void note_other_station(struct td850 *td)
{
    td->station.state = STATION_NOT_ADDRESSED;
    td->hints.other_address = td->station.address;
}

static void answer_call(struct td850 *td)
{
    const struct td850_station *station = &td->station;
    bool poll = station->function == FUNCTION_POLL;
    bool own = station->address == td850_option(td, TD850_ADDRESS);
    bool group = poll && station->address == td850_option(td, TD850_GROUP_ADDRESS);

    MODEL_EXPLAIN(&td->model, own || group ? CODE_FRAMING : CODE_IGNORED, "%s %s %c%c",
                  poll ? "poll" : "select", group && !own ? "group" : "station",
                  ADDRESS_CHARACTERS(station->address));
    if (!own && !group) {
        note_other_station(td);
    } else if (!poll) {
        answer_select(td);
    } else {
        note_addressed(td);
        if (td->mode == TD850_XMT)
            send_block(td);
        else
            end_transmission(td);
    }
}

/*
 * Handles a select whose block follows without waiting for an ACK. If `everyone` is true, all
 * stations accept the block, but only the addressed station acknowledges it.
 */
static void select_fast(struct td850 *td, const char *name, bool everyone)
{
    const struct td850_station *station = &td->station;
    bool own = station->address == td850_option(td, TD850_ADDRESS);
    bool takes = own || everyone || station->named;

    MODEL_EXPLAIN(&td->model, takes ? CODE_FRAMING : CODE_IGNORED, "%s select, station %c%c", name,
                  ADDRESS_CHARACTERS(station->address));
    if (takes) {
        note_addressed(td);
        await_block(td, own);
    } else {
        note_other_station(td);
    }
}

static void take_function(struct td850 *td, uint8_t code)
{
    struct td850_station *station = &td->station;

    if (code == FUNCTION_POLL || code == FUNCTION_SELECT) {
        station->state = STATION_FUNCTION;
        station->function = code;
    } else if (code == FUNCTION_FAST || code == FUNCTION_BROADCAST) {
        select_fast(td, code == FUNCTION_FAST ? "fast" : "broadcast", code != FUNCTION_FAST);
    } else if (code == td850_option(td, TD850_GROUP_SELECT)) {
        select_fast(td, "group", true);
    } else if (code == FUNCTION_SEQUENTIAL) {
        FRAMING(td, "sequential select, station %c%c", ADDRESS_CHARACTERS(station->address));
        station->named |= station->address == td850_option(td, TD850_ADDRESS);
        station->address = station->count = 0;
    } else if (code == FUNCTION_GROUP) {
        IGNORING(td, "select of another group");
        station->state = STATION_NOT_ADDRESSED;
    } else {
        go_idle(td);
        skip(td, code);
    }
}

static void take_address(struct td850 *td, uint8_t code)
{
    struct td850_station *station = &td->station;

    if (td850_is_fill(code)) {
        station->nuls = min_int(station->nuls + (code == ASCII_NUL), 2);
    } else if (code == ASCII_BEL && station->count == 0 && station->nuls == 2) {
        FRAMING(td, "contention: stations ask to be polled");
        note_addressed(td);
        go_idle(td);
        station->contention = true;
        ask_to_send(td);
    } else if (!ascii_printable(code)) {
        go_idle(td);
        skip(td, code);
    } else if (station->count < 2) {
        station->address = station->address << 8 | code;
        station->count++;
    } else {
        take_function(td, code);
    }
}

static void step_polled(struct td850 *td, uint8_t code)
{
    struct td850_station *station = &td->station;

    if (station->state == STATION_ADDRESS) {
        take_address(td, code);
    } else if (station->state == STATION_NOT_ADDRESSED) {
        IGNORING(td, "for another station");
    } else if (station->state == STATION_FUNCTION && code == ASCII_ENQ) {
        answer_call(td);
    } else if (station->state == STATION_SELECTED && code == ASCII_SOH) {
        td850_block_open(&station->block, code);
    } else {
        td->hints.bids |= code == ASCII_ENQ;
        if (!td850_is_fill(code) && station->state != STATION_IDLE &&
            station->state != STATION_SELECTED)
            go_idle(td);
        skip(td, code);
    }
}

/* The point-to-point link. */

/*
 * Asks the host to repeat a garbled reply. This must be done at once, because the host waits only a
 * second. EOT and a new bid would deliver the block twice if the reply was ACK.
 */
static void query_reply(struct td850 *td)
{
    td->station.queried = true;
    td->station.reply_deadline = td->model.now + QUERY_TIMEOUT;
    send_code(td, ASCII_ENQ);
}

/* Handles any code but ACK, NAK and EOT while our block awaits its reply. */
static void step_sending(struct td850 *td, uint8_t code)
{
    /*
     * ENQ is the host's own bid for the line, and not a garbled reply. If we sent a query then, the
     * host's ACK would not refer to our block.
     */
    if (td850_is_padding(code) || code == ASCII_ENQ || td->station.queried) {
        skip(td, code);
        return;
    }
    IGNORING(td, "a garbled reply");
    query_reply(td);
}

static void step_bidding(struct td850 *td, uint8_t code)
{
    if (code == ASCII_ACK) {
        FRAMING(td, "the host is ready");
        note_addressed(td);
        if (td->mode == TD850_XMT)
            send_block(td);
        else
            end_transmission(td);
    } else if (code == ASCII_NAK) {
        FRAMING(td, "the host is not ready");
        note_addressed(td);
        td->station.state = STATION_IDLE; /* ask again at `reply_deadline` */
    } else if (code == ASCII_ENQ && td->mode != TD850_XMT) {
        FRAMING(td, "the host asks to send");
        answer_select(td);
    } else if (code == ASCII_ENQ) {
        IGNORING(td, "the host asks to send too, and must yield");
    } else {
        skip(td, code);
    }
}

static void step_point_to_point(struct td850 *td, uint8_t code)
{
    struct td850_station *station = &td->station;
    bool selected = station->state == STATION_SELECTED;

    if (station->state == STATION_BIDDING) {
        step_bidding(td, code);
    } else if (station->state == STATION_SENDING) {
        step_sending(td, code);
    } else if (selected && (code == ASCII_SOH || code == ASCII_STX)) {
        td850_block_open(&station->block, code);
        if (code == ASCII_STX)
            FRAMING(td, "start of a block");
    } else if (selected && code == ASCII_ENQ) {
        FRAMING(td, "the host asks for the last reply again");
        reply(td, station->last_reply);
    } else if (station->state == STATION_IDLE && code == ASCII_ENQ) {
        FRAMING(td, "the host asks to send");
        answer_select(td);
        if (td->mode == TD850_XMT)
            station->reply_deadline = td->model.now + REPLY_TIMEOUT;
    } else {
        skip(td, code);
    }
}

/* Code common to both links. */

static void take_eot(struct td850 *td)
{
    struct td850_station *station = &td->station;

    if (station->block.part != BLOCK_ABSENT || station->state == STATION_ADDRESS ||
        station->state == STATION_FUNCTION) {
        td->model.lag = 1;
        IGNORING(td, "cut short by EOT");
        td->model.lag = 0;
    }
    FRAMING(td, "end of the exchange");
    if (station->state == STATION_BIDDING)
        return;
    td850_modem_discard(td);
    go_idle(td);
    if (!is_polled(td)) {
        ask_to_send(td);
        return;
    }
    station->state = STATION_ADDRESS;
    station->address = station->count = station->nuls = 0;
    station->named = station->contention = false;
}

static void step(struct td850 *td, uint8_t code)
{
    enum td850_block_part part = td->station.block.part;

    if (!is_polled(td) && part == BLOCK_ABSENT)
        td850_advice_sample(td, code);
    if (code == ASCII_EOT && part != BLOCK_CHECK)
        take_eot(td);
    else if (code == ASCII_ENQ && !is_polled(td) && (part == BLOCK_HEADER || part == BLOCK_TEXT))
        reject_block(td, "no end");
    else if (part != BLOCK_ABSENT)
        add_to_block(td, code);
    else if (td->station.state == STATION_SENDING && take_answer(td, code))
        return;
    else if (is_polled(td))
        step_polled(td, code);
    else
        step_point_to_point(td, code);
}

static void note_activity(struct td850 *td)
{
    struct td850_station *station = &td->station;

    station->active_until = td->model.now + ACTIVITY_LAMP_TIME;
    /* With no polling to reset the station, a lost EOT would leave it selected for ever. */
    if (station->state == STATION_SELECTED && !is_polled(td))
        station->reply_deadline = td->model.now + REPLY_TIMEOUT;
    set_deadline(td);
}

void td850_station_receive(struct td850 *td, const uint8_t *bytes, size_t length)
{
    for (size_t at = 0; at < length;) {
        at += td850_block_add_text(&td->station.block, bytes + at, length - at);
        if (at < length)
            step(td, bytes[at++] & 0x7f);
    }
    note_activity(td);
}

void td850_station_damaged(struct td850 *td, uint8_t code)
{
    struct td850_station *station = &td->station;

    if (station->block.part != BLOCK_ABSENT) {
        station->block.fault = "bad parity";
        add_to_block(td, code == ASCII_SOH ? ASCII_NUL : code);
    } else {
        IGNORING(td, "a byte with bad parity");
        td->hints.fault = "bad parity";
        if (is_polled(td) && station->state != STATION_SELECTED && !station->contention)
            go_idle(td);
        else if (!is_polled(td) &&
                 (station->state == STATION_SENDING || station->state == STATION_BIDDING))
            query_reply(td);
    }
    note_activity(td);
}

void td850_timeout(struct model *model)
{
    struct td850 *td = (struct td850 *)model;
    bool sending = td->station.state == STATION_SENDING;

    if (td->station.reply_deadline <= model->now) {
        td850_modem_discard(td);
        if (sending)
            td->hints.fault = "no answer from the host";
        if (sending && !is_polled(td))
            send_code(td, ASCII_EOT);
        go_idle(td);
        ask_to_send(td);
    }
    td850_modem_release(td);
    set_deadline(td);
}
