/* A TD850 and its driver at the two ends of a line that may be noisy or slow. */
#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

#include "models/driver.h"
#include "models/registry.h"

enum { MESSAGES = 1000, MAX_TEXT = 70 };

struct noise {
    int flipped, lost, repeated; /* percentages of frames */
    bool parity;                 /* a flipped bit shows as bad parity, as on a real line */
};

struct test_line {
    struct model *terminal;
    struct driver *driver;
    struct frame frame;
    struct noise noise;
    struct noise injected; /* the number of frames damaged in each way */
    uint64_t seed;
    int64_t now;
    int64_t byte_time, next_byte; /* toward the terminal */
    struct buffer down, up;       /* bit 8 marks a byte with bad parity */
    struct buffer printed, delivered;
};

static bool chance(struct test_line *line, int percent, int *count)
{
    bool happens = (int)random_below(&line->seed, 100) < percent;

    *count += happens;
    return happens;
}

static void carry(struct test_line *line, struct buffer *way, const uint8_t *bytes, size_t length)
{
    int copies = 1 + chance(line, line->noise.repeated, &line->injected.repeated);

    if (length == 0 || chance(line, line->noise.lost, &line->injected.lost))
        return;
    while (copies-- > 0) {
        buffer_append(way, bytes, length);
        if (chance(line, line->noise.flipped, &line->injected.flipped))
            way->bytes[way->length - 1 - random_below(&line->seed, length)] ^=
                1 << random_below(&line->seed, 7) | (line->noise.parity ? 0x80 : 0);
    }
}

static void host_sent(void *line, const uint8_t *bytes, size_t length)
{
    carry(line, &((struct test_line *)line)->down, bytes, length);
}

static void terminal_sent(void *line, const uint8_t *bytes, size_t length)
{
    carry(line, &((struct test_line *)line)->up, bytes, length);
}

static void printed(void *line, const uint8_t *bytes, size_t length)
{
    buffer_append(&((struct test_line *)line)->printed, bytes, length);
}

static void delivered(void *line, const uint8_t *text, size_t length)
{
    buffer_printf(&((struct test_line *)line)->delivered, "%.*s|", (int)length, (const char *)text);
}

static void test_line_open(struct test_line *line, const char *options)
{
    line->terminal = model_new(&td850_type);
    model_preset(line->terminal, options);
    line->terminal->sink = (struct model_sink){line, terminal_sent, printed};
    line->driver = driver_new(line->terminal, (struct driver_sink){line, host_sent, delivered});
}

static void test_line_close(struct test_line *line)
{
    model_free(line->terminal);
    driver_free(line->driver);
    frame_free(&line->frame);
    buffer_free(&line->down);
    buffer_free(&line->up);
    buffer_free(&line->printed);
    buffer_free(&line->delivered);
}

static void reach_terminal(struct test_line *line)
{
    size_t length = line->byte_time ? 1 : line->down.length;

    for (size_t i = 0; i < length; i++) {
        uint8_t byte = line->down.bytes[i];

        if (byte & 0x80)
            model_act(line->terminal, (struct action){ACTION_DAMAGED, byte});
        else
            model_receive(line->terminal, &byte, 1);
    }
    buffer_consume(&line->down, length);
    line->next_byte = line->now + line->byte_time;
}

/* A serial port hands the host a NUL in place of a byte with bad parity. */
static void reach_host(struct test_line *line)
{
    for (size_t i = 0; i < line->up.length; i++)
        if (line->up.bytes[i] & 0x80)
            line->up.bytes[i] = ASCII_NUL;
    driver_receive(line->driver, line->up.bytes, line->up.length);
    buffer_truncate(&line->up, 0);
}

/* Delivers the bytes that are on the line or, if none are due, advances the clock. */
static void step(struct test_line *line)
{
    if (line->up.length > 0) {
        reach_host(line);
    } else if (line->down.length > 0 && line->next_byte <= line->now) {
        reach_terminal(line);
    } else {
        line->now = min_int64(min_int64(line->terminal->deadline, line->driver->deadline),
                              line->down.length > 0 ? line->next_byte : line->now + SECOND);
        model_advance(line->terminal, line->now);
        driver_advance(line->driver, line->now);
    }
}

static void run_for(struct test_line *line, int64_t time)
{
    for (int64_t end = line->now + time; line->now < end;)
        step(line);
}

static void press(struct test_line *line, const char *name)
{
    struct error error;

    cr_assert(model_act(line->terminal,
                        (struct action){ACTION_KEY, model_find_key(&td850_type, name, &error)}));
}

static void type(struct test_line *line, const char *text)
{
    for (; *text; text++)
        model_act(line->terminal, (struct action){ACTION_CHARACTER, *text});
}

static bool is_lit(struct test_line *line, const char *lamp)
{
    struct error error;

    model_take_frame(line->terminal, &line->frame);
    return line->frame.lamps >> model_find_lamp(&td850_type, lamp, &error) & 1;
}

/*
 * One bit turns '#' or 'C' into ETX, and the byte after it is a good BCC once in 128 times. Only
 * parity can catch that, so a line without it carries neither.
 */
static void make_text(struct test_line *line, int number, char text[MAX_TEXT + 1])
{
    int length = 5 + (int)random_below(&line->seed, MAX_TEXT - 5);

    for (int at = snprintf(text, MAX_TEXT, "%04d", number); at < length; at++)
        do
            text[at] = (char)('!' + random_below(&line->seed, 94));
        while (!line->noise.parity && (text[at] == '#' || text[at] == 'C'));
    text[length] = '\0';
}

/*
 * Both ends send at once. The terminal prints each message, so the test can see what it accepted.
 */
static void exchange(const char *options, struct noise noise, uint64_t seed, int count)
{
    struct test_line line = {.noise = noise, .seed = seed};
    struct buffer written = {0}, typed = {0};
    char text[MAX_TEXT + 1], message[MAX_TEXT + 8];
    int writes = 0, entries = 0;

    test_line_open(&line, options);
    while (writes < count || entries < count || line.driver->busy || is_lit(&line, "XMT")) {
        cr_assert_lt(line.now, 100 * SECOND * count, "stuck after %d and %d", writes, entries);
        if (writes < count && !line.driver->busy) {
            make_text(&line, writes++, text);
            buffer_printf(&written, "%s\r\n", text);
            driver_write(line.driver, message,
                         snprintf(message, sizeof message, "\f%s\033;", text));
        }
        if (entries < count && random_below(&line.seed, 8) == 0 && !is_lit(&line, "XMT")) {
            make_text(&line, entries++, text);
            buffer_printf(&typed, "%s|", text);
            press(&line, "CLEAR");
            type(&line, text);
            press(&line, "XMT");
        }
        step(&line);
    }
    run_for(&line, 10 * SECOND);
    cr_assert(strcmp(buffer_string(&line.printed), buffer_string(&written)) == 0,
              "the terminal took other messages than the host wrote, with seed %d", (int)seed);
    cr_assert(strcmp(buffer_string(&line.delivered), buffer_string(&typed)) == 0,
              "the host got other messages than the operator sent, with seed %d", (int)seed);
    cr_assert_geq(line.injected.flipped, count * noise.flipped / 100);
    cr_assert_geq(line.injected.lost, count * noise.lost / 100);
    cr_assert_geq(line.injected.repeated, count * noise.repeated / 100);
    buffer_free(&written);
    buffer_free(&typed);
    test_line_close(&line);
}

Test(td850_driver, a_thousand_messages_each_way_arrive_once_on_a_noisy_polled_line)
{
    exchange("link=polled numbers=on", (struct noise){10, 10, 10, .parity = true}, 1, MESSAGES);
}

Test(td850_driver, the_bcc_alone_is_enough_against_flipped_bits_and_lost_frames)
{
    exchange("link=polled numbers=on", (struct noise){.flipped = 10, .lost = 10}, 2, MESSAGES);
}

/* On this link a bid and a block get the same ACK, so no host could survive repeated frames. */
Test(td850_driver, point_to_point_survives_lost_frames)
{
    exchange("link=point-to-point numbers=on", (struct noise){.lost = 10}, 3, 300);
}

/* Runs until a reply is on its `way`, and garbles it. */
static void garble_reply(struct test_line *line, struct buffer *way, uint8_t reply)
{
    while (way->length != 1 || way->bytes[0] != reply) {
        cr_assert_lt(line->now, SECOND);
        step(line);
    }
    way->bytes[0] |= 0x80;
}

Test(td850_driver, point_to_point_needs_no_numbers_against_garbled_replies)
{
    struct test_line line = {0};

    test_line_open(&line, "link=point-to-point");
    type(&line, "A");
    press(&line, "XMT");
    while (line.delivered.length == 0)
        step(&line);
    garble_reply(&line, &line.down, ASCII_ACK);
    run_for(&line, SECOND);
    cr_assert_not(is_lit(&line, "XMT"));
    cr_assert_str_eq(buffer_string(&line.delivered), "A|");
    test_line_close(&line);

    line = (struct test_line){0};
    test_line_open(&line, "link=point-to-point");
    driver_write(line.driver, "\fB\033;", 4);
    while (line.printed.length == 0)
        step(&line);
    garble_reply(&line, &line.up, ASCII_ACK);
    run_for(&line, 20 * SECOND);
    cr_assert_not(line.driver->busy);
    cr_assert_str_eq(buffer_string(&line.printed), "B\r\n");
    test_line_close(&line);
}

Test(td850_driver, a_query_has_a_nak_repeated)
{
    struct test_line line = {0};

    test_line_open(&line, "link=point-to-point");
    type(&line, "A");
    press(&line, "XMT");
    while (line.up.length < 2)
        step(&line);
    line.up.bytes[line.up.length - 1] ^= 1; /* the BCC */
    garble_reply(&line, &line.down, ASCII_NAK);
    run_for(&line, SECOND);
    cr_assert_str_eq(buffer_string(&line.delivered), "A|");
    test_line_close(&line);
}

Test(td850_driver, a_clean_line_needs_no_numbers)
{
    exchange("link=polled address=7x", (struct noise){0}, 4, 100);
    exchange("link=point-to-point", (struct noise){0}, 5, 100);
}

Test(td850_driver, a_message_waits_while_the_operator_edits)
{
    const char *const links[] = {"link=polled", "link=point-to-point"};

    for (size_t i = 0; i < COUNT(links); i++) {
        struct test_line line = {0};

        test_line_open(&line, links[i]);
        type(&line, "A");
        driver_write(line.driver, "B\033;", 3);
        run_for(&line, 5 * SECOND);
        cr_assert(line.driver->busy && is_lit(&line, "ENQ"));
        cr_assert_eq(line.terminal->bells, 1);
        press(&line, "RCV");
        run_for(&line, SECOND);
        cr_assert_not(line.driver->busy);
        cr_assert_str_eq(buffer_string(&line.printed), "AB\r\n");
        test_line_close(&line);
    }
}

Test(td850_driver, a_long_block_gets_through_at_300_baud)
{
    struct test_line line = {.byte_time = SECOND / 30};
    char text[1000 + sizeof "A\033;"];

    memset(text, ASCII_DC4, 1000);
    memcpy(text + 1000, "A\033;", sizeof "A\033;");
    test_line_open(&line, "link=polled numbers=on");
    driver_write(line.driver, text, strlen(text));
    run_for(&line, 600 * SECOND);
    cr_assert_not(line.driver->busy);
    cr_assert_str_eq(buffer_string(&line.printed), "A\r\n");
    test_line_close(&line);
}

Test(td850_driver, text_cannot_end_its_own_message)
{
    const char *const links[] = {"link=polled", "link=point-to-point", "link=bare"};

    for (size_t i = 0; i < COUNT(links); i++) {
        struct test_line line = {0};

        test_line_open(&line, links[i]);
        driver_write(line.driver, "A\003\204\005B\033(", 7);
        run_for(&line, 2 * SECOND);
        cr_assert_str_eq(buffer_string(&line.delivered), "AB|", "%s", links[i]);
        test_line_close(&line);
    }
}

Test(td850_driver, the_character_link_passes_bytes_through)
{
    struct test_line line = {0};

    test_line_open(&line, "link=character");
    driver_write(line.driver, "A\003", 2);
    cr_assert_str_eq(buffer_string(&line.down), "A\003");
    type(&line, "k");
    run_for(&line, SECOND);
    cr_assert_str_eq(buffer_string(&line.delivered), "k|");
    test_line_close(&line);
}
