#include "models/terminfo/codes.h"

#include <stdlib.h>
#include <string.h>

/* A decimal argument stops growing once it has passed this. */
enum { LARGE_NUMBER = 9999 };

/*
 * One path through the trie that fits the bytes so far. Where a node has both WILD_NUMBER and an
 * edge for the next byte, the search follows each as a separate reading.
 */
struct reading {
    const struct code_node *node;
    size_t at;
    int numbers[2];
    size_t number_count;
};

struct search {
    const struct codes *codes;
    const uint8_t *bytes;
    size_t length;
    struct code_match match;
};

static uint32_t new_node(struct codes *codes)
{
    if (codes->count == codes->capacity) {
        codes->capacity = 2 * codes->capacity + 256;
        codes->nodes = realloc(codes->nodes, codes->capacity * sizeof *codes->nodes);
        if (!codes->nodes)
            abort();
    }
    codes->nodes[codes->count] = (struct code_node){0};
    codes->size += sizeof *codes->nodes;
    return (uint32_t)codes->count++;
}

void codes_init(struct codes *codes, bool eight_bit)
{
    *codes = (struct codes){0};
    for (int root = 0; root < ROOT_COUNT; root++)
        new_node(codes);
    /* ncurses sends 0x80 in place of NUL, so the two are the same even with eight bits. */
    for (int byte = 0; byte < 256; byte++)
        codes->fold[byte] = (uint8_t)(eight_bit && byte != 0x80 ? byte : byte & 0x7f);
}

void codes_free(struct codes *codes)
{
    for (size_t i = 0; i < codes->count; i++)
        free(codes->nodes[i].next);
    free(codes->nodes);
    *codes = (struct codes){0};
}

static uint32_t node_after(const struct code_node *node, uint8_t byte)
{
    unsigned index = (unsigned)byte - node->low;

    return index < node->count ? node->next[index] : 0;
}

/* Widens the range of bytes for which `node` has edges, so that it includes `byte`. */
static void widen(struct codes *codes, struct code_node *node, int byte)
{
    /* Addresses arrive in rising order, so the range grows upwards by several bytes at a time. */
    enum { STEP = 16 };
    int low = node->count ? min_int(node->low, byte) : byte;
    int end =
        node->count && byte > node->low ? byte + STEP : max_int(node->low + node->count, byte + 1);
    uint32_t *next = must_calloc((size_t)(end - low), sizeof *next);

    if (node->count)
        memcpy(next + (node->low - low), node->next, node->count * sizeof *next);
    free(node->next);
    codes->size += (size_t)(end - low - node->count) * sizeof *next;
    node->next = next;
    node->low = (uint16_t)low;
    node->count = (uint16_t)(end - low);
}

static uint32_t *edge(struct codes *codes, uint32_t from, uint16_t symbol)
{
    struct code_node *node = &codes->nodes[from];

    if (symbol >= WILD_ANY)
        return &node->wild[symbol - WILD_ANY];
    int byte = codes->fold[symbol];
    if (byte < node->low || byte >= node->low + node->count)
        widen(codes, node, byte);
    return &node->next[byte - node->low];
}

struct terminfo_code *codes_add(struct codes *codes, enum code_root root, const uint16_t *symbols,
                                size_t length)
{
    uint32_t node = root;

    for (size_t i = 0; i < length; i++) {
        uint32_t next = *edge(codes, node, symbols[i]);

        if (!next) {
            /* new_node moves the nodes, so the edge is looked up again. */
            next = new_node(codes);
            *edge(codes, node, symbols[i]) = next;
        }
        if (codes->size > CODES_SIZE_LIMIT)
            return NULL;
        node = next;
    }
    return &codes->nodes[node].code;
}

bool codes_start_with(const struct codes *codes, enum code_root root, uint8_t byte)
{
    return node_after(&codes->nodes[root], codes->fold[byte]) != 0;
}

static uint32_t wild_after(const struct code_node *node, enum code_wildcard wildcard)
{
    return node->wild[wildcard - WILD_ANY];
}

/* Returns the byte at `at`. At the end of the bytes, it marks the match as open and returns -1. */
static int peek(struct search *search, size_t at)
{
    if (at < search->length)
        return search->codes->fold[search->bytes[at]];
    search->match.open = true;
    return -1;
}

static bool is_digit(int byte)
{
    return byte >= '0' && byte <= '9';
}

/* Moves `reading` past a decimal number. Returns false if there is none. */
static bool read_number(struct search *search, struct reading *reading)
{
    int number = 0;

    while (peek(search, reading->at) == ' ')
        reading->at++;
    size_t start = reading->at;
    for (int byte; is_digit(byte = peek(search, reading->at)); reading->at++)
        number = number > LARGE_NUMBER ? number : 10 * number + byte - '0';
    if (reading->number_count < COUNT(reading->numbers))
        reading->numbers[reading->number_count++] = number;
    reading->node = &search->codes->nodes[wild_after(reading->node, WILD_NUMBER)];
    return reading->at > start;
}

/* Moves `reading` along the edge for `byte`. Returns false if there is none. */
static bool step(struct search *search, struct reading *reading, uint8_t byte)
{
    const struct code_node *nodes = search->codes->nodes, *node = reading->node;
    uint32_t next = node_after(node, byte);

    if (!next)
        next = wild_after(node, WILD_ANY);
    if (next) {
        reading->node = &nodes[next];
        reading->at++;
        return true;
    }
    next = wild_after(node, WILD_STRING);
    if (!next)
        return false;
    reading->node = &nodes[next];
    for (int inside; (inside = peek(search, reading->at)) >= 0; reading->at++)
        if (node_after(reading->node, (uint8_t)inside))
            break;
    return true;
}

static bool is_leaf(const struct code_node *node)
{
    return !(node->count | node->wild[0] | node->wild[1] | node->wild[2]);
}

const struct terminfo_code *codes_lone(const struct codes *codes, uint8_t byte)
{
    uint32_t next = node_after(&codes->nodes[ROOT_NORMAL], byte);

    return next && is_leaf(&codes->nodes[next]) ? &codes->nodes[next].code : NULL;
}

/* Each level of recursion takes at least one byte, so the depth is at most CODES_LONGEST. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static void follow(struct search *search, struct reading reading)
{
    struct code_match *match = &search->match;

    for (int byte; !is_leaf(reading.node) && (byte = peek(search, reading.at)) >= 0;) {
        if (wild_after(reading.node, WILD_NUMBER)) {
            struct reading other = reading;

            if (read_number(search, &other))
                follow(search, other);
        }
        if (!step(search, &reading, (uint8_t)byte)) {
            if ((byte != ASCII_NUL && byte != ASCII_DEL) || reading.at == 0)
                return;
            reading.at++;
            continue;
        }
        if (reading.at > match->reach)
            match->reach = reading.at;
        if (reading.node->code.op != OP_NONE && reading.at >= match->length) {
            match->code = &reading.node->code;
            match->length = reading.at;
            memcpy(match->numbers, reading.numbers, sizeof match->numbers);
        }
    }
}

struct code_match codes_match(const struct codes *codes, enum code_root root, const uint8_t *bytes,
                              size_t length)
{
    struct search search = {codes, bytes, min_size(length, CODES_LONGEST)};

    follow(&search, (struct reading){&codes->nodes[root]});
    search.match.open = search.match.open && length < CODES_LONGEST;
    return search.match;
}
