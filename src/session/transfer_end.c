#include "src/session/transfer_end.h"

#include <string.h>

/* The host says `cue`, the program `closing`, and the host `last_word`. */
struct ending {
    const char *cue, *closing, *last_word;
    size_t longest;      /* the most bytes in a read that holds `cue` or `closing` */
    const char *goes_on; /* bytes by which the host shows that it has not finished */
};

#define ACK "\006"
#define EOT "\004"
#define NAK "\025"
#define CAN "\030"
#define ZFIN "*" CAN "B08"

static const struct ending endings[] = {
    {ACK, EOT, ACK, 1, NAK CAN},     /* XMODEM, sending */
    {ZFIN, ZFIN, "OO", 32, "*" CAN}, /* ZMODEM, receiving */
};

/* After a file, a YMODEM receiver asks for the next with one of these. */
static const char requests[] = NAK "CG";

static bool holds(const struct ending *ending, const char *text, const uint8_t *bytes,
                  size_t length)
{
    return length <= ending->longest && memmem(bytes, length, text, strlen(text));
}

static bool is_among(const char *set, uint8_t byte)
{
    return byte != 0 && strchr(set, byte);
}

void transfer_end_sent(struct transfer_end *end, const uint8_t *bytes, size_t length)
{
    bool closes = end->state == END_CUED && holds(end->ending, end->ending->closing, bytes, length);

    end->state = closes ? END_AWAITED : END_NOT_NEAR;
}

const char *transfer_end_give_up(struct transfer_end *end)
{
    if (end->state != END_AWAITED)
        return "";
    end->state = END_PASSED;
    return end->ending->last_word;
}

size_t transfer_end_received(struct transfer_end *end, const uint8_t *bytes, size_t length,
                             const char **lost)
{
    size_t taken = 0;

    *lost = "";
    if (end->state == END_AWAITED) {
        const char *word = end->ending->last_word;

        if (length >= strlen(word) && memcmp(bytes, word, strlen(word)) == 0) {
            end->state = END_PASSED;
            taken = strlen(word);
        } else if (bytes[0] != (uint8_t)word[0] && !is_among(end->ending->goes_on, bytes[0])) {
            *lost = transfer_end_give_up(end);
        }
    }
    if (end->state == END_PASSED && !(length == taken + 1 && is_among(requests, bytes[taken])))
        return taken;

    end->state = END_NOT_NEAR;
    for (size_t i = 0; i < COUNT(endings); i++)
        if (holds(&endings[i], endings[i].cue, bytes, length))
            *end = (struct transfer_end){END_CUED, &endings[i]};
    return length;
}
