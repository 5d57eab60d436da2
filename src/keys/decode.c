/*
 * Keys are decoded here and not by ncurses, which reads one byte per system call, blocks while it
 * waits after ESC, and knows few keys with modifiers. This file finds where each input ends, and
 * sequence.c gives control sequences their meanings.
 */
#include "src/keys/decode.h"

#include <ctype.h>
#include <string.h>

#include "models/utf8.h"
#include "src/keys/sequence.h"

#define PASTE_END "\033[201~"

/* No key's sequence is longer than MAX_KEY_SEQUENCE, so a longer one is taken for a reply. */
enum { MAX_KEY_SEQUENCE = 64 };

/* The scan functions below return the number of bytes that they used, or one of these. */
enum { NO_MATCH = 0, AMBIGUOUS = -1, UNFINISHED = -2, LONG_REPLY = -3 };

/* The input to scan, of which `bytes[0]` exists. `timed_out` says that no more will come. */
struct scan {
    const uint8_t *bytes;
    size_t length;
    bool timed_out;
};

static struct scan skip(struct scan scan, size_t count)
{
    return (struct scan){scan.bytes + count, scan.length - count, scan.timed_out};
}

static int need_more(struct scan scan)
{
    return scan.timed_out ? NO_MATCH : AMBIGUOUS;
}

static int scan_literal(struct scan scan, const char *text)
{
    size_t length = strlen(text);

    if (memcmp(text, scan.bytes, min_size(length, scan.length)) != 0)
        return NO_MATCH;
    return length <= scan.length ? (int)length : need_more(scan);
}

/* A byte that is not valid UTF-8 is taken as Latin-1, the most likely other encoding. */
static int scan_character(struct scan scan, struct decoded *decoded)
{
    uint32_t codepoint;
    size_t used = utf8_decode(scan.bytes, scan.length, &codepoint);

    if (used == 0 && !scan.timed_out)
        return AMBIGUOUS;
    *decoded = (struct decoded){DECODED_KEY, {used > 1 ? codepoint : scan.bytes[0]}};
    return used > 1 ? (int)used : 1;
}

static int scan_known(const struct key_decoder *decoder, struct scan scan, struct decoded *decoded)
{
    int result = NO_MATCH;

    for (const struct known_key *key = decoder->known; key && key->sequence[0]; key++) {
        int used = scan_literal(scan, key->sequence);

        if (used == AMBIGUOUS)
            result = used;
        if (used <= 0 || (decoder->literal && used == 2 && key->stroke.modifiers & STROKE_ALT))
            continue;
        *decoded = (struct decoded){
            key->stroke.code == STROKE_NONE ? DECODED_UNKNOWN_KEY : DECODED_KEY, key->stroke};
        return used;
    }
    return result;
}

/* Takes the first `used` bytes, which are a sequence that broke off. */
static int broken(size_t used, struct decoded *decoded)
{
    *decoded = (struct decoded){DECODED_UNKNOWN_KEY};
    return (int)used;
}

/* Scans the two sequences that go on past a final byte: CSI [ letter and the old mouse report. */
static int scan_irregular(struct scan scan, struct decoded *decoded)
{
    const uint8_t *bytes = scan.bytes;
    size_t needed = bytes[2] == 'M' ? 6 : 4;

    if (scan.length < needed)
        return scan.timed_out ? broken(scan.length, decoded) : UNFINISHED;
    if (bytes[2] == 'M')
        *decoded = sequence_mouse((uint8_t)(bytes[3] - ' '), (uint8_t)(bytes[5] - ' '),
                                  (uint8_t)(bytes[4] - ' '));
    else if (bytes[3] >= 'A' && bytes[3] <= 'E')
        *decoded = (struct decoded){DECODED_KEY, {STROKE_F1 + bytes[3] - 'A'}};
    else
        return broken(ascii_printable(bytes[3]) ? 4 : 3, decoded);
    return (int)needed;
}

/* Scans a sequence that starts with CSI (ESC [) or SS3 (ESC O), and has a third byte. */
static int scan_sequence(struct scan scan, struct decoded *decoded)
{
    const uint8_t *bytes = scan.bytes;
    bool is_csi = bytes[1] == '[';
    char text[MAX_KEY_SEQUENCE + 1] = "";
    size_t end = 2;

    if (!ascii_printable(bytes[2]) || (!is_csi && !isalnum(bytes[2])))
        return NO_MATCH;
    if (is_csi && (bytes[2] == '[' || bytes[2] == 'M'))
        return scan_irregular(scan, decoded);
    while (end < scan.length && end < MAX_KEY_SEQUENCE && isdigit(bytes[end]))
        end++;
    /* '$' is an intermediate byte, but after a single number it ends one of rxvt's keys. */
    if (end == 2 || end == scan.length || bytes[end] != '$')
        while (end < scan.length && end < MAX_KEY_SEQUENCE && bytes[end] >= ' ' && bytes[end] < '@')
            end++;
    if (end == MAX_KEY_SEQUENCE)
        return LONG_REPLY;
    if (end == scan.length && !scan.timed_out)
        return UNFINISHED;
    if (end == scan.length || !ascii_printable(bytes[end]))
        return broken(end, decoded);
    memcpy(text, bytes, ++end);
    *decoded = sequence_interpret(text);
    return (int)end;
}

/*
 * Scans what may be a control string, or else is Alt with 'P', ']', '_', '^' or 'X' and then more
 * keys. It is a string if it starts as the replies of its kind do, or if its terminator has come.
 */
static int scan_string(struct scan scan)
{
    static const char *const starts[128] = {
        ['P'] = "0123456789>!=$+", [']'] = "0123456789lL", ['_'] = "G"};
    const uint8_t *bytes = scan.bytes;
    size_t end = 2;

    if (starts[bytes[1]] && bytes[2] && strchr(starts[bytes[1]], bytes[2]))
        return LONG_REPLY;
    while (end < scan.length && end < DECODE_MAX_SEQUENCE && bytes[end] >= ' ')
        end++;
    if (end == scan.length)
        return need_more(scan);
    if (end == DECODE_MAX_SEQUENCE || (bytes[1] == ']' && bytes[end] == ASCII_BEL && end > 2))
        return LONG_REPLY;

    int terminator = scan_literal(skip(scan, end), "\033\\");
    return terminator > 0 ? LONG_REPLY : terminator;
}

/* Scans a key of the entry, a control sequence or a control string. */
static int scan_escaped(const struct key_decoder *decoder, struct scan scan,
                        struct decoded *decoded)
{
    int own = scan_known(decoder, scan, decoded), common;

    if (own > 0 || scan.bytes[0] != ASCII_ESC)
        return own;
    if (scan.length > 1 && (!scan.bytes[1] || !strchr("[OP]_^X", scan.bytes[1])))
        return own;
    if (scan.length < 3)
        return need_more(scan);
    common = strchr("[O", scan.bytes[1]) ? scan_sequence(scan, decoded) : scan_string(scan);
    return own == AMBIGUOUS && common != UNFINISHED ? own : common;
}

/* Scans ESC and what follows as a key with Alt. ESC before anything but a key is Escape. */
static int scan_alt(const struct key_decoder *decoder, struct scan scan, struct decoded *decoded)
{
    struct scan rest = skip(scan, 1);
    int used;

    if (rest.bytes[0] != ASCII_ESC)
        used = scan_character(rest, decoded);
    else
        used = decoder->literal ? NO_MATCH : scan_escaped(decoder, rest, decoded);
    if (used == AMBIGUOUS || used == UNFINISHED)
        return used;
    if (used <= 0 || decoded->kind != DECODED_KEY)
        return NO_MATCH;
    decoded->stroke.modifiers |= STROKE_ALT;
    return used + 1;
}

static int scan_input(const struct key_decoder *decoder, struct scan scan, struct decoded *decoded)
{
    int used = ascii_printable(scan.bytes[0]) ? NO_MATCH : scan_escaped(decoder, scan, decoded);

    if (used == NO_MATCH && scan.bytes[0] == ASCII_ESC && scan.length > 1)
        used = scan_alt(decoder, scan, decoded);
    return used == NO_MATCH ? scan_character(scan, decoded) : used;
}

static int scan_pasted(struct scan scan, struct decoded *decoded)
{
    int used = scan_literal(scan, PASTE_END);

    if (used != NO_MATCH) {
        *decoded = (struct decoded){DECODED_PASTE_END};
        return used;
    }
    used = scan_character(scan, decoded);
    decoded->kind = DECODED_PASTED;
    return used;
}

/* Moves `count` bytes from the input to `decoder->sequence`, as far as that has room. */
static void keep(struct key_decoder *decoder, size_t count)
{
    buffer_append(&decoder->sequence, decoder->input.bytes,
                  min_size(count, DECODE_MAX_SEQUENCE - decoder->sequence.length));
    buffer_consume(&decoder->input, count);
}

/*
 * Reads on in a reply that may have any length, and returns whether it has ended. A control
 * character other than its terminator breaks it off, so the escape key always works.
 */
static bool read_reply(struct key_decoder *decoder, bool timed_out, struct decoded *decoded)
{
    struct buffer *input = &decoder->input;
    bool is_string = !strchr("[O", decoder->sequence.bytes[1]);
    int limit = is_string ? UINT8_MAX : '?', terminator;
    size_t end = 0;

    while (end < input->length && input->bytes[end] >= ' ' && input->bytes[end] <= limit)
        end++;
    keep(decoder, end);
    if (input->length == 0)
        terminator = timed_out ? NO_MATCH : AMBIGUOUS;
    else if (!is_string)
        terminator = ascii_printable(input->bytes[0]);
    else if (input->bytes[0] == ASCII_BEL)
        terminator = 1;
    else
        terminator = scan_literal((struct scan){input->bytes, input->length, timed_out}, "\033\\");
    if (terminator == AMBIGUOUS)
        return false;
    if (is_string)
        buffer_consume(input, (size_t)terminator);
    else
        keep(decoder, (size_t)terminator);
    decoder->in_reply = false;
    *decoded = (struct decoded){terminator ? DECODED_REPLY : DECODED_UNKNOWN_KEY,
                                .reply = buffer_string(&decoder->sequence)};
    return true;
}

void key_decoder_feed(struct key_decoder *decoder, const void *bytes, size_t length)
{
    buffer_append(&decoder->input, bytes, length);
}

bool key_decoder_next(struct key_decoder *decoder, bool timed_out, struct decoded *decoded)
{
    struct scan scan = {decoder->input.bytes, decoder->input.length, timed_out};
    int used = 0;

    if (decoder->in_reply)
        return read_reply(decoder, timed_out, decoded);
    if (scan.length > 0)
        used = decoder->in_paste ? scan_pasted(scan, decoded) : scan_input(decoder, scan, decoded);
    else if (decoder->in_paste && timed_out)
        *decoded = (struct decoded){DECODED_PASTE_END};
    else
        return false;
    if (used == AMBIGUOUS || used == UNFINISHED)
        return false;

    buffer_truncate(&decoder->sequence, 0);
    keep(decoder, used == LONG_REPLY ? 2 : (size_t)used);
    decoder->in_reply = used == LONG_REPLY;
    if (decoder->in_reply)
        return read_reply(decoder, timed_out, decoded);
    if (decoded->kind == DECODED_PASTE_END && !decoder->in_paste)
        decoded->kind = DECODED_REPLY;
    decoder->in_paste = decoded->kind == DECODED_PASTE_START || decoded->kind == DECODED_PASTED;
    decoded->reply = buffer_string(&decoder->sequence);
    return true;
}

enum decode_wait key_decoder_wait(const struct key_decoder *decoder)
{
    struct scan scan = {decoder->input.bytes, decoder->input.length};
    struct decoded decoded = {0};

    if (decoder->in_reply || decoder->in_paste)
        return DECODE_UNFINISHED;
    if (scan.length == 0)
        return DECODE_IDLE;
    return scan_input(decoder, scan, &decoded) == UNFINISHED ? DECODE_UNFINISHED : DECODE_AMBIGUOUS;
}

void key_decoder_free(struct key_decoder *decoder)
{
    buffer_free(&decoder->input);
    buffer_free(&decoder->sequence);
}
