/*
 * What both ends of a TD850's line share: the options that describe it, and the block
 *
 *     SOH AD1 AD2 [number] STX text ETX BCC
 *
 * whose BCC is the exclusive or of all that follows SOH, up to and including ETX.
 */
#ifndef TD850_BLOCK_H
#define TD850_BLOCK_H

#include "models/util.h"

enum {
    BLOCK_MAX_TEXT = 4096,
    BLOCK_MAX_NUMBER = 3,
    BLOCK_MAX_SIZE = BLOCK_MAX_TEXT + BLOCK_MAX_NUMBER + 6,
    BLOCK_NO_NUMBER = 0,
    BLOCK_NO_ADDRESS = 0
};

/* The function character, which follows the address in a poll or a select. */
enum td850_function {
    FUNCTION_POLL = 'p',
    FUNCTION_SELECT = 'q',
    FUNCTION_SEQUENTIAL = 'r',
    FUNCTION_FAST = 's',
    FUNCTION_BROADCAST = 't',
    FUNCTION_GROUP = 'u'
};

/* Expands a two-character address into the arguments for "%c%c". */
#define ADDRESS_CHARACTERS(address) (char)((address) >> 8), (char)((address)&0xff)

/* The part of a block that is being received. BLOCK_CHECK is the block check character (BCC). */
enum td850_block_part { BLOCK_ABSENT, BLOCK_HEADER, BLOCK_TEXT, BLOCK_CHECK };

/* A block that is being received. */
struct td850_block {
    enum td850_block_part part; /* what the next byte belongs to */
    const char *fault;          /* why the block is invalid, or NULL */
    int32_t address, number;    /* packed characters, the last in the low byte */
    size_t header_length, length;
    uint8_t check;
    uint8_t text[BLOCK_MAX_TEXT];
};

/* Starts receiving a block. `first` is its SOH, or the STX of a block that has no header. */
void td850_block_open(struct td850_block *block, uint8_t first);
/* Adds the next 7-bit code. After the BCC, `part` becomes BLOCK_ABSENT and `fault` is final. */
void td850_block_add(struct td850_block *block, uint8_t code);
/*
 * The fast path for a block's text: copies leading bytes eight at a time, stopping before any that
 * td850_block_add must examine. Returns the number of bytes consumed, which may be 0.
 */
size_t td850_block_add_text(struct td850_block *block, const uint8_t *bytes, size_t length);
/* Builds a complete block in `bytes`, and returns its size. */
size_t td850_block_build(uint8_t bytes[BLOCK_MAX_SIZE], int32_t address, int32_t number,
                         const uint8_t *text, size_t length);

/* Returns whether `code` is a fill character, which is ignored even in an address or after ESC. */
static inline bool td850_is_fill(uint8_t code)
{
    return code == ASCII_NUL || code == ASCII_SYN;
}

/* Like td850_is_fill, but includes DEL, which is ignored between codes, messages and frames. */
static inline bool td850_is_padding(uint8_t code)
{
    return td850_is_fill(code) || code == ASCII_DEL;
}

/* Transmission numbers alternate between '0' and '1'. */
static inline int32_t td850_block_number(unsigned acknowledged)
{
    return '0' + (int32_t)(acknowledged % 2);
}

#endif
