/*
 * Fuzzes the key decoder, whose input may come from a remote viewer. What it holds must be bounded,
 * and a time-out must leave it idle.
 */
#include <stdlib.h>

#include "src/keys/decode.h"
#include "tests/fuzz/fuzz.h"

static void drain(struct key_decoder *decoder, bool timed_out)
{
    char name[KEYSTROKE_NAME_SIZE];
    struct decoded input;

    while (key_decoder_next(decoder, timed_out, &input))
        keystroke_format(input.stroke, name);
    if (decoder->input.length > DECODE_MAX_SEQUENCE + 2 ||
        (timed_out && key_decoder_wait(decoder) != DECODE_IDLE))
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct known_key known[] = {
        {"\033b", {STROKE_LEFT, STROKE_ALT}}, {"\001@\r", {STROKE_F1}}, {""}};
    struct key_decoder decoder = {known, .literal = size % 2};

    for (size_t at = 0, length; at < size; at += length) {
        length = min_size(size - at, 1U + data[at] % 16U);
        key_decoder_feed(&decoder, data + at, length);
        drain(&decoder, false);
    }
    drain(&decoder, true);
    key_decoder_free(&decoder);
    return 0;
}
