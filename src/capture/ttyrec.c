/*
 * ttyrec(1) files: records of seconds, microseconds and a length, each 32 bits with the low byte
 * first, and then that many bytes. There is no magic number, and padding or a binary address can
 * look like a header, so it takes a chain of records to convince us.
 */
#include <inttypes.h>

#include "src/capture/reader.h"

enum { HEADER_SIZE = 12, RECORD_LIMIT = 1 << 24, RECORDS_TO_SCAN = 8 };

#define YEAR_1980 (SECOND * 315532800)
/* How far the clock may step between the first records. */
#define LIKELY_STEP_BACK (SECOND * 3600)
#define LIKELY_PAUSE (SECOND * 3600 * 24 * 31)

struct header {
    int64_t time;
    uint32_t length;
};

struct ttyrec {
    int64_t stamp; /* of the latest record, by the clock of the machine that made it */
    int64_t time;
    uint32_t left; /* of its bytes */
};

/* What the start of a file looks like when it is read as records. */
struct record_stats {
    size_t headers, empty;
    size_t bytes, nuls, high; /* of their contents */
    bool dated;               /* the times are by a calendar, and do not count from 0 */
    bool exact;               /* the file ends where a record does */
    bool bad_header;          /* a header is impossible or unlikely */
};

static uint32_t little_endian(const uint8_t *bytes)
{
    return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

static bool parse_header(const uint8_t *bytes, struct header *header)
{
    uint32_t microseconds = little_endian(bytes + 4);

    header->time = little_endian(bytes) * SECOND + microseconds;
    header->length = little_endian(bytes + 8);
    return microseconds <= SECOND && header->length < RECORD_LIMIT;
}

static bool is_likely_step(struct header header, struct header previous)
{
    int64_t step = header.time - previous.time;

    return step > -LIKELY_STEP_BACK && step < LIKELY_PAUSE;
}

static struct record_stats scan_records(struct input *input)
{
    struct record_stats stats = {0};
    struct header header, previous = {0};
    size_t at = 0;

    while (stats.headers < RECORDS_TO_SCAN && input_need(input, at + HEADER_SIZE)) {
        if (!parse_header(input->bytes + at, &header) ||
            (at && !is_likely_step(header, previous))) {
            stats.bad_header = true;
            break;
        }
        stats.headers++;
        stats.dated = header.time > YEAR_1980;
        stats.empty += header.length == 0;
        at += HEADER_SIZE;
        input_need(input, at + header.length);
        for (size_t i = at; i < min_size(at + header.length, input->length); i++) {
            stats.bytes++;
            stats.nuls += input->bytes[i] == ASCII_NUL;
            stats.high += input->bytes[i] > ASCII_DEL;
        }
        at += header.length;
        previous = header;
    }
    stats.exact = input->ended && at == input->length;
    return stats;
}

static bool has_high_byte(const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (bytes[i] > ASCII_DEL)
            return true;
    return false;
}

static bool recognise(struct input *input)
{
    struct record_stats stats = scan_records(input);
    size_t records = stats.headers - stats.empty;
    bool padded = stats.nuls * 8 > stats.bytes;

    if (records == 0 || stats.empty > records)
        return false;
    /* Padding reads as times near 0, and as short records that hold more padding. */
    if (padded && !stats.dated)
        return stats.nuls * 2 < stats.bytes &&
               (stats.headers == RECORDS_TO_SCAN || (stats.exact && records > 1));
    if (stats.exact || records >= (stats.bad_header || padded ? 3U : 2U))
        return true;
    /* Of a single record that is cut short, only a header unlike all that follows can tell. */
    return stats.dated && !stats.bad_header && stats.bytes && !stats.nuls && !stats.high &&
           has_high_byte(input->bytes, HEADER_SIZE);
}

static bool warn_truncated(struct capture *capture)
{
    return capture_warn(capture, "truncated in the middle of a ttyrec record; the rest is lost");
}

static bool start_record(struct capture *capture)
{
    struct ttyrec *ttyrec = capture->state;
    struct input *input = &capture->input;
    struct header header;

    if (!input_need(input, HEADER_SIZE))
        return input->length ? warn_truncated(capture) : false;
    if (!parse_header(input->bytes, &header)) {
        if (input->offset == 0)
            return capture_fail(capture, "it is not a ttyrec file; try --input-format raw");
        return capture_warn(capture, "the ttyrec record at byte %" PRIu64 " is damaged; %s",
                            input->offset, "the rest is left unread");
    }
    if (input->offset && header.time > ttyrec->stamp)
        ttyrec->time += header.time - ttyrec->stamp;
    ttyrec->time = min_int64(ttyrec->time, CAPTURE_MAX_TIME);
    ttyrec->stamp = header.time;
    ttyrec->left = header.length;
    input_take(input, HEADER_SIZE);
    return true;
}

static bool next(struct capture *capture, struct event *event)
{
    struct ttyrec *ttyrec = capture->state;

    while (ttyrec->left == 0)
        if (!start_record(capture))
            return false;
    if (!input_need(&capture->input, 1))
        return warn_truncated(capture);
    size_t length = min_size(ttyrec->left, capture->input.length);
    ttyrec->left -= (uint32_t)length;
    event->time = ttyrec->time;
    return capture_deliver(capture, event, length);
}

const struct reader ttyrec_reader = {
    .timed = true, .state_size = sizeof(struct ttyrec), .recognise = recognise, .next = next};
