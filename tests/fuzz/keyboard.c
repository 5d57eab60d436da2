/*
 * Fuzzes the key decoder, whose input may come from a remote viewer. It must always make progress.
 */
#include <stdlib.h>

#include "src/keys/decode.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct known_key known[] = {{"\033[[A", STROKE_F1}, {NULL}};

    for (size_t at = 0, used; at < size; at += used) {
        char name[KEYSTROKE_NAME_SIZE];
        struct keystroke stroke;

        if (decode_keystroke(known, data + at, size - at, true, &stroke) == 0 &&
            size - at >= DECODE_MAX_SEQUENCE)
            abort();
        used = decode_keystroke(known, data + at, size - at, false, &stroke);
        if (used == 0 || used > size - at)
            abort();
        keystroke_format(stroke, name);
    }
    return 0;
}
