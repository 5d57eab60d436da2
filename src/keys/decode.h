/*
 * Divides the bytes that the user's terminal sends into keys, clicks, pasted text and replies. No
 * part of a key's or a reply's sequence is ever taken for typed text.
 */
#ifndef KEYS_DECODE_H
#define KEYS_DECODE_H

#include "models/buffer.h"
#include "src/keys/keystroke.h"

/* Only the first DECODE_MAX_SEQUENCE bytes of a control sequence or string are kept. */
enum { DECODE_MAX_SEQUENCE = 4096, KNOWN_KEY_SIZE = 16 };

/* A key of the outer terminal's terminfo entry. An empty `sequence` ends a table of them. */
struct known_key {
    char sequence[KNOWN_KEY_SIZE];
    struct keystroke stroke; /* its code is STROKE_NONE if the key has no name here */
};

enum decoded_kind {
    DECODED_KEY,
    DECODED_UNKNOWN_KEY, /* a key that has no name here, or a sequence that broke off */
    DECODED_CLICK,       /* a click or drag with the left button */
    DECODED_REPLY,       /* any other control sequence or string: CSI, DCS, OSC, APC, PM or SOS */
    DECODED_PASTE_START,
    DECODED_PASTED, /* one character of a paste, in `stroke.code` */
    DECODED_PASTE_END
};

struct decoded {
    enum decoded_kind kind;
    struct keystroke stroke;
    int row, col; /* of a click, from 0 */
    /*
     * A reply from its ESC onward, without the terminator of a string. It is valid until the
     * decoder is next called.
     */
    const char *reply;
};

/* What an unfinished input lacks. The caller decides how long to wait for each. */
enum decode_wait {
    DECODE_IDLE,
    DECODE_AMBIGUOUS, /* the bytes may be whole keys, such as Escape, or start a sequence */
    DECODE_UNFINISHED /* a sequence or a paste has certainly begun */
};

/* A decoder starts as all zeros. The caller may set the first two members at any time. */
struct key_decoder {
    const struct known_key *known; /* tried before the common sequences; or NULL */
    /*
     * If `literal` is set, ESC before a character or a key's sequence is kept as it is, where it
     * would otherwise be read as Alt with a cursor key. A host that takes modern keys then gets
     * exactly the bytes that the outer terminal sent.
     */
    bool literal;

    struct buffer input;    /* the bytes that are not yet decoded */
    struct buffer sequence; /* the last reply, or as much of it as has come */
    bool in_reply, in_paste;
};

void key_decoder_feed(struct key_decoder *decoder, const void *bytes, size_t length);
/*
 * Decodes the next input into `decoded`, or returns false if more bytes are needed. If `timed_out`
 * is set, no more are waited for, so the decoder is idle once it has returned false.
 */
bool key_decoder_next(struct key_decoder *decoder, bool timed_out, struct decoded *decoded);
/* Says what the decoder waits for, after key_decoder_next has returned false. */
enum decode_wait key_decoder_wait(const struct key_decoder *decoder);
void key_decoder_free(struct key_decoder *decoder);

#endif
