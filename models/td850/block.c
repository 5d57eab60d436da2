/* Parses and builds blocks. */
#include "models/td850/block.h"

#include <string.h>

enum { ADDRESS_LENGTH = 2 };

static uint8_t checksum(const uint8_t *bytes, size_t length)
{
    uint64_t sum = 0, word;
    size_t at = 0;

    for (; at + sizeof word <= length; at += sizeof word) {
        memcpy(&word, bytes + at, sizeof word);
        sum ^= word;
    }
    for (; at < length; at++)
        sum ^= bytes[at];
    for (int shift = 32; shift >= 8; shift /= 2)
        sum ^= sum >> shift;
    return (uint8_t)sum;
}

void td850_block_open(struct td850_block *block, uint8_t first)
{
    block->part = first == ASCII_SOH ? BLOCK_HEADER : BLOCK_TEXT;
    block->fault = NULL;
    block->address = BLOCK_NO_ADDRESS;
    block->number = BLOCK_NO_NUMBER;
    block->header_length = block->length = 0;
    block->check = 0;
}

static void add_header(struct td850_block *block, uint8_t code)
{
    bool ends = code == ASCII_STX || code == ASCII_ETX;

    if (code == ASCII_SOH) { /* the SOH before it was noise */
        td850_block_open(block, code);
        return;
    }
    block->check ^= code;
    if (td850_is_fill(code))
        return;
    if (ends) {
        block->part = code == ASCII_STX ? BLOCK_TEXT : BLOCK_CHECK;
        if (code == ASCII_ETX || block->header_length < ADDRESS_LENGTH)
            block->fault = "a broken header";
    } else if (block->header_length == ADDRESS_LENGTH + BLOCK_MAX_NUMBER) {
        block->fault = "a broken header";
    } else if (block->header_length++ < ADDRESS_LENGTH) {
        block->address = block->address << 8 | code;
    } else {
        block->number = block->number << 8 | code;
    }
}

/*
 * Returns whether the text ends with the block's own SOH and header. If noise turns a block's ETX
 * into STX, the retransmitted block is appended to it and the two together have a valid BCC. The
 * repeated header is the only way to detect this.
 */
static bool repeats_header(const struct td850_block *block)
{
    const uint8_t *header;

    if (block->header_length < ADDRESS_LENGTH || block->length <= block->header_length)
        return false;
    header = block->text + block->length - block->header_length;
    return header[-1] == ASCII_SOH && (header[0] << 8 | header[1]) == block->address;
}

void td850_block_add(struct td850_block *block, uint8_t code)
{
    if (block->part == BLOCK_HEADER) {
        add_header(block, code);
    } else if (block->part == BLOCK_CHECK) {
        block->part = BLOCK_ABSENT;
        if (!block->fault && code != (block->check ^ checksum(block->text, block->length)))
            block->fault = "a bad BCC";
    } else if (code == ASCII_ETX) {
        block->check ^= code;
        block->part = BLOCK_CHECK;
    } else if (code == ASCII_STX && repeats_header(block)) {
        block->fault = "no end";
    } else if (block->length < BLOCK_MAX_TEXT) {
        block->text[block->length++] = code;
    } else {
        block->fault = "over 4096 bytes of text";
    }
}

/* Returns whether all eight bytes are 06-7F: none has a parity bit or could end a block. */
static bool is_plain(uint64_t word)
{
    const uint64_t ones = UINT64_C(0x0101010101010101);

    return (((word - ones * ASCII_ACK) | word) & ones * 0x80) == 0;
}

size_t td850_block_add_text(struct td850_block *block, const uint8_t *bytes, size_t length)
{
    size_t at = 0;
    uint64_t word;

    if (block->part != BLOCK_TEXT)
        return 0;
    length = min_size(length, BLOCK_MAX_TEXT - block->length);
    for (; at + sizeof word <= length; at += sizeof word) {
        memcpy(&word, bytes + at, sizeof word);
        if (!is_plain(word))
            break;
        memcpy(block->text + block->length + at, &word, sizeof word);
    }
    block->length += at;
    return at;
}

size_t td850_block_build(uint8_t bytes[BLOCK_MAX_SIZE], int32_t address, int32_t number,
                         const uint8_t *text, size_t length)
{
    size_t size = 0;

    bytes[size++] = ASCII_SOH;
    bytes[size++] = (uint8_t)(address >> 8);
    bytes[size++] = (uint8_t)address;
    if (number != BLOCK_NO_NUMBER)
        bytes[size++] = (uint8_t)number;
    bytes[size++] = ASCII_STX;
    memcpy(bytes + size, text, length);
    size += length;
    bytes[size++] = ASCII_ETX;
    bytes[size] = checksum(bytes + 1, size - 1);
    return size + 1;
}
