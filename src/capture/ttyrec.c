/*
 * Reads ttyrec(1) files. Each record has a header of three 32-bit little-endian numbers (seconds,
 * microseconds and length), followed by that many bytes. There is no magic number, and padding or a
 * binary cursor address can look like a header, so detection examines several records in a row.
 */
#include <inttypes.h>

#include "src/capture/reader.h"

enum { HEADER_SIZE = 12, RECORD_LIMIT = 1 << 24, RECORDS_TO_SCAN = 8 };

/* A time after this is taken to be a calendar date, and not a count from the start. */
#define YEAR_1980 (SECOND * 315532800)
/* During detection, the time may go back or forward by less than these between two records. */
#define LIKELY_STEP_BACK (SECOND * 3600)
#define LIKELY_PAUSE (SECOND * 3600 * 24 * 31)

struct header {
    int64_t time;
    uint32_t length;
};

struct ttyrec {
    int64_t stamp; /* the time in the latest header, by the recording machine's clock */
    int64_t time;  /* since the first record */
    uint32_t left; /* the bytes of the current record that have yet to be delivered */
};

/* Statistics of the first records of a file, from which `recognise` judges if it is a ttyrec. */
struct record_stats {
    size_t headers, empty;    /* counts of all records, and of those with no data */
    size_t bytes, nuls, high; /* counts of data bytes: all, NULs, and those above 0x7f */
    bool dated;               /* the last time read is after YEAR_1980 */
    bool exact;               /* the file ends exactly at the end of a record */
    bool bad_header;          /* the scan stopped at an invalid header or an unlikely time */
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
    /* NUL padding in a raw capture looks like short records, with times near 0 and more NULs. */
    if (padded && !stats.dated)
        return stats.nuls * 2 < stats.bytes &&
               (stats.headers == RECORDS_TO_SCAN || (stats.exact && records > 1));
    if (stats.exact || records >= (stats.bad_header || padded ? 3U : 2U))
        return true;
    /*
     * Accept a single truncated record only if it is dated, its header has a byte above 0x7f, and
     * its data is 7-bit text without NULs.
     */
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
