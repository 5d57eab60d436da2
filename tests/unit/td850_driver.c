/* A TD850 and its driver at the two ends of a line that may be noisy or slow. */
#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

#include "models/driver.h"
#include "models/registry.h"

enum { MESSAGES = 1000, MAX_TEXT = 70 };

struct noise {
    int flipped, lost, repeated; /* frames in a hundred */
    bool parity;                 /* a flipped bit shows as bad parity, as on a real line */
};

struct rig {
    struct model *terminal;
    struct driver *driver;
    struct frame frame;
    struct noise noise;
    struct noise suffered; /* frames so far */
    uint64_t seed;
    int64_t now;
    int64_t byte_time, next_byte; /* toward the terminal */
    struct buffer down, up;       /* bit 8 marks a byte with bad parity */
    struct buffer printed, delivered;
};

static bool chance(struct rig *rig, int percent, int *count)
{
    bool happens = (int)random_below(&rig->seed, 100) < percent;

    *count += happens;
    return happens;
}

static void carry(struct rig *rig, struct buffer *way, const uint8_t *bytes, size_t length)
{
    int copies = 1 + chance(rig, rig->noise.repeated, &rig->suffered.repeated);

    if (length == 0 || chance(rig, rig->noise.lost, &rig->suffered.lost))
        return;
    while (copies-- > 0) {
        buffer_append(way, bytes, length);
        if (chance(rig, rig->noise.flipped, &rig->suffered.flipped))
            way->bytes[way->length - 1 - random_below(&rig->seed, length)] ^=
                1 << random_below(&rig->seed, 7) | (rig->noise.parity ? 0x80 : 0);
    }
}

static void host_sent(void *rig, const uint8_t *bytes, size_t length)
{
    carry(rig, &((struct rig *)rig)->down, bytes, length);
}

static void terminal_sent(void *rig, const uint8_t *bytes, size_t length)
{
    carry(rig, &((struct rig *)rig)->up, bytes, length);
}

static void printed(void *rig, const uint8_t *bytes, size_t length)
{
    buffer_append(&((struct rig *)rig)->printed, bytes, length);
}

static void delivered(void *rig, const uint8_t *text, size_t length)
{
    buffer_printf(&((struct rig *)rig)->delivered, "%.*s|", (int)length, (const char *)text);
}

static void rig_open(struct rig *rig, const char *options)
{
    rig->terminal = model_new(&td850_type);
    model_preset(rig->terminal, options);
    rig->terminal->sink = (struct model_sink){rig, terminal_sent, printed};
    rig->driver = driver_new(rig->terminal, (struct driver_sink){rig, host_sent, delivered});
}

static void rig_close(struct rig *rig)
{
    model_free(rig->terminal);
    driver_free(rig->driver);
    frame_free(&rig->frame);
    buffer_free(&rig->down);
    buffer_free(&rig->up);
    buffer_free(&rig->printed);
    buffer_free(&rig->delivered);
}

static int64_t earlier(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static void reach_terminal(struct rig *rig)
{
    size_t length = rig->byte_time ? 1 : rig->down.length;

    for (size_t i = 0; i < length; i++) {
        uint8_t byte = rig->down.bytes[i];

        if (byte & 0x80)
            model_act(rig->terminal, (struct action){ACTION_DAMAGED, byte});
        else
            model_receive(rig->terminal, &byte, 1);
    }
    buffer_consume(&rig->down, length);
    rig->next_byte = rig->now + rig->byte_time;
}

/* A serial port hands the host a NUL in place of a byte with bad parity. */
static void reach_host(struct rig *rig)
{
    for (size_t i = 0; i < rig->up.length; i++)
        if (rig->up.bytes[i] & 0x80)
            rig->up.bytes[i] = ASCII_NUL;
    driver_receive(rig->driver, rig->up.bytes, rig->up.length);
    buffer_truncate(&rig->up, 0);
}

/* Moves what is on the line, or else the clock. */
static void turn(struct rig *rig)
{
    if (rig->up.length > 0) {
        reach_host(rig);
    } else if (rig->down.length > 0 && rig->next_byte <= rig->now) {
        reach_terminal(rig);
    } else {
        rig->now = earlier(earlier(rig->terminal->deadline, rig->driver->deadline),
                           rig->down.length > 0 ? rig->next_byte : rig->now + SECOND);
        model_advance(rig->terminal, rig->now);
        driver_advance(rig->driver, rig->now);
    }
}

static void run_for(struct rig *rig, int64_t time)
{
    for (int64_t end = rig->now + time; rig->now < end;)
        turn(rig);
}

static void press(struct rig *rig, const char *name)
{
    struct error error;

    cr_assert(model_act(rig->terminal,
                        (struct action){ACTION_KEY, model_find_key(&td850_type, name, &error)}));
}

static void type(struct rig *rig, const char *text)
{
    for (; *text; text++)
        model_act(rig->terminal, (struct action){ACTION_CHARACTER, *text});
}

static bool is_lit(struct rig *rig, const char *lamp)
{
    struct error error;

    model_take_frame(rig->terminal, &rig->frame);
    return rig->frame.lamps >> model_find_lamp(&td850_type, lamp, &error) & 1;
}

/*
 * One bit turns '#' or 'C' into ETX, and the byte after it is a good BCC once in 128 times. Only
 * parity can catch that, so a line without it carries neither.
 */
static void make_text(struct rig *rig, int number, char text[MAX_TEXT + 1])
{
    int length = 5 + (int)random_below(&rig->seed, MAX_TEXT - 5);

    for (int at = snprintf(text, MAX_TEXT, "%04d", number); at < length; at++)
        do
            text[at] = (char)('!' + random_below(&rig->seed, 94));
        while (!rig->noise.parity && (text[at] == '#' || text[at] == 'C'));
    text[length] = '\0';
}

/* Both ends send at once. The terminal prints each message, which is how we see what it took. */
static void exchange(const char *options, struct noise noise, uint64_t seed, int count)
{
    struct rig rig = {.noise = noise, .seed = seed};
    struct buffer written = {0}, typed = {0};
    char text[MAX_TEXT + 1], message[MAX_TEXT + 8];
    int writes = 0, entries = 0;

    rig_open(&rig, options);
    while (writes < count || entries < count || rig.driver->busy || is_lit(&rig, "XMT")) {
        cr_assert_lt(rig.now, 100 * SECOND * count, "stuck after %d and %d", writes, entries);
        if (writes < count && !rig.driver->busy) {
            make_text(&rig, writes++, text);
            buffer_printf(&written, "%s\r\n", text);
            driver_write(rig.driver, message, snprintf(message, sizeof message, "\f%s\033;", text));
        }
        if (entries < count && random_below(&rig.seed, 8) == 0 && !is_lit(&rig, "XMT")) {
            make_text(&rig, entries++, text);
            buffer_printf(&typed, "%s|", text);
            press(&rig, "CLEAR");
            type(&rig, text);
            press(&rig, "XMT");
        }
        turn(&rig);
    }
    run_for(&rig, 10 * SECOND);
    cr_assert(strcmp(buffer_string(&rig.printed), buffer_string(&written)) == 0,
              "the terminal took other messages than the host wrote, with seed %d", (int)seed);
    cr_assert(strcmp(buffer_string(&rig.delivered), buffer_string(&typed)) == 0,
              "the host got other messages than the operator sent, with seed %d", (int)seed);
    cr_assert_geq(rig.suffered.flipped, count * noise.flipped / 100);
    cr_assert_geq(rig.suffered.lost, count * noise.lost / 100);
    cr_assert_geq(rig.suffered.repeated, count * noise.repeated / 100);
    buffer_free(&written);
    buffer_free(&typed);
    rig_close(&rig);
}

Test(td850_driver, a_thousand_messages_each_way_arrive_once_on_a_noisy_polled_line)
{
    exchange("link=polled numbers=on", (struct noise){10, 10, 10, .parity = true}, 1, MESSAGES);
}

Test(td850_driver, the_bcc_alone_is_enough_against_flipped_bits_and_lost_frames)
{
    exchange("link=polled numbers=on", (struct noise){.flipped = 10, .lost = 10}, 2, MESSAGES);
}

/* Here a bid and a block draw the same ACK, so no host could survive a line that repeats it. */
Test(td850_driver, point_to_point_survives_lost_frames)
{
    exchange("link=point-to-point numbers=on", (struct noise){.lost = 10}, 3, 300);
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
        struct rig rig = {0};

        rig_open(&rig, links[i]);
        type(&rig, "A");
        driver_write(rig.driver, "B\033;", 3);
        run_for(&rig, 5 * SECOND);
        cr_assert(rig.driver->busy && is_lit(&rig, "ENQ"));
        cr_assert_eq(rig.terminal->bells, 1);
        press(&rig, "RCV");
        run_for(&rig, SECOND);
        cr_assert_not(rig.driver->busy);
        cr_assert_str_eq(buffer_string(&rig.printed), "AB\r\n");
        rig_close(&rig);
    }
}

Test(td850_driver, a_long_block_gets_through_at_300_baud)
{
    struct rig rig = {.byte_time = SECOND / 30};
    char text[1000 + sizeof "A\033;"];

    memset(text, ASCII_DC4, 1000);
    memcpy(text + 1000, "A\033;", sizeof "A\033;");
    rig_open(&rig, "link=polled numbers=on");
    driver_write(rig.driver, text, strlen(text));
    run_for(&rig, 600 * SECOND);
    cr_assert_not(rig.driver->busy);
    cr_assert_str_eq(buffer_string(&rig.printed), "A\r\n");
    rig_close(&rig);
}

Test(td850_driver, text_cannot_end_its_own_message)
{
    const char *const links[] = {"link=polled", "link=point-to-point", "link=bare"};

    for (size_t i = 0; i < COUNT(links); i++) {
        struct rig rig = {0};

        rig_open(&rig, links[i]);
        driver_write(rig.driver, "A\003\204\005B\033(", 7);
        run_for(&rig, 2 * SECOND);
        cr_assert_str_eq(buffer_string(&rig.delivered), "AB|", "%s", links[i]);
        rig_close(&rig);
    }
}

Test(td850_driver, the_character_link_passes_bytes_through)
{
    struct rig rig = {0};

    rig_open(&rig, "link=character");
    driver_write(rig.driver, "A\003", 2);
    cr_assert_str_eq(buffer_string(&rig.down), "A\003");
    type(&rig, "k");
    run_for(&rig, SECOND);
    cr_assert_str_eq(buffer_string(&rig.delivered), "k|");
    rig_close(&rig);
}
