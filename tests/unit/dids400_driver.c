/* Tests the DIDS-400's driver, which frames messages and polls, and the hosts of its demo. */
#include <criterion/criterion.h>
#include <string.h>

#include "models/demo.h"
#include "models/registry.h"

static struct buffer line, blocks;
static struct driver *driver;

static void on_send(void *context, const uint8_t *bytes, size_t length)
{
    (void)context;
    buffer_append(&line, bytes, length);
}

static void on_deliver(void *context, const uint8_t *text, size_t length)
{
    (void)context;
    buffer_append(&blocks, text, length);
    buffer_append_byte(&blocks, '|');
}

static void start(const char *settings)
{
    struct model *model = model_new(&dids400_type);

    model_preset(model, settings);
    driver = driver_new(model, (struct driver_sink){.send = on_send, .deliver = on_deliver});
    model_free(model);
}

static void finish(void)
{
    if (driver)
        driver_free(driver);
    buffer_free(&line);
    buffer_free(&blocks);
}

static void receive(const char *bytes)
{
    driver_receive(driver, bytes, strlen(bytes));
}

static void expect_line(const char *bytes)
{
    cr_expect_str_eq(buffer_string(&line), bytes);
    buffer_free(&line);
}

TestSuite(dids400, .fini = finish);

Test(dids400, frames_a_message)
{
    start("address=35");
    driver_write(driver, "Hi", 2);
    expect_line("\0025Hi\003");
    cr_expect(!driver->busy);
    cr_expect_eq(driver->deadline, NEVER);
}

Test(dids400, splits_a_long_message_but_not_a_quoted_code)
{
    char text[1041];

    memset(text, 'x', sizeof text);
    text[1038] = ASCII_ESC;
    text[1039] = ASCII_ETX;
    start("mode=enquiry");
    driver_write(driver, text, sizeof text);
    cr_assert_eq(line.length, sizeof text + 6);
    cr_expect_str_eq(buffer_string(&line) + 2 + 1037, "x\003\0021\033\003x\003");
}

Test(dids400, finds_blocks_among_stray_text)
{
    start("mode=enquiry");
    receive("CONNECT\r\n\0021LS\003junk\0022other\003\0021\003\0021cut\0021a\002b\003");
    cr_expect_str_eq(buffer_string(&blocks), "LS||a\002b|");
}

Test(dids400, drops_a_block_longer_than_the_page)
{
    start("mode=enquiry");
    receive("\0021");
    for (int i = 0; i < 1041; i++)
        receive("x");
    receive("\003\0021ok\003");
    cr_expect_str_eq(buffer_string(&blocks), "ok|");
}

Test(dids400, lets_the_line_turn_round)
{
    start("mode=enquiry");
    receive("\0021A\003");
    driver_write(driver, "B", 1);
    driver_advance(driver, 32 * MILLISECOND);
    expect_line("");
    cr_expect(driver->busy);
    driver_advance(driver, driver->deadline);
    expect_line("\0021B\003");
}

Test(dids400, polls_and_holds_a_write_until_the_answer)
{
    start("mode=polling eot=on");
    driver_advance(driver, driver->deadline);
    expect_line("\002q\003");
    driver_write(driver, "B", 1);
    expect_line("");
    receive("\0021\004");
    driver_advance(driver, driver->deadline);
    expect_line("\0021B\003");
    cr_expect_eq(blocks.length, 0, "no business is not a message");
    driver_advance(driver, driver->deadline);
    expect_line("\002q\003");
    receive("\0021A\004");
    cr_expect_str_eq(buffer_string(&blocks), "A|");
}

Test(dids400, polls_again_after_silence)
{
    start("mode=polling");
    for (int i = 0; i < 3; i++)
        driver_advance(driver, driver->deadline);
    expect_line("\002q\003\002q\003");
}

Test(dids400, carries_parity)
{
    start("parity=even");
    driver_write(driver, "AC", 2);
    expect_line("\x82\xb1\x41\xc3\x03");
    receive("\x82\xb1\xc3\x43\x03");
    cr_expect_str_eq(buffer_string(&blocks), "C\032|");
}

/* Types at a scene, presses keys, and looks for the host's answer. */
static void expect_answer(size_t scene, const char *typed, const char *const *keys, int row,
                          const char *answer)
{
    struct demo *demo = demo_new(&dids400_type, &dids400_type.scenes[scene]);
    struct frame frame = {0};
    struct buffer text = {0};
    struct error error;
    int64_t now = demo_run(demo, 0);

    for (; *typed; typed++)
        model_act(demo->terminal, (struct action){ACTION_CHARACTER, *typed});
    for (; *keys; keys++)
        model_act(demo->terminal,
                  (struct action){ACTION_KEY, model_find_key(&dids400_type, *keys, &error)});
    for (now = now == NEVER ? 0 : now; now < SECOND;)
        now = demo_run(demo, now);
    model_take_frame(demo->terminal, &frame);
    frame_row_text(&frame, row, &text);
    cr_expect_str_eq(buffer_string(&text), answer);
    cr_expect_eq(frame.lamps, 0);
    buffer_free(&text);
    frame_free(&frame);
    demo_free(demo);
}

Test(dids400, the_demo_hosts_answer)
{
    expect_answer(0, "211 adams", (const char *[]){"END", NULL}, 9,
                  "CONFIRMED: FLIGHT 211, SEAT 11A, ADAMS");
    expect_answer(1, "arriving at noon", (const char *[]){"END", "XMIT", NULL}, 9,
                  "TELEGRAM 1 ACCEPTED: 3 WORDS, 15 CENTS.");
    expect_answer(2, "THE PAGE CIRCLES IN A DELAY LINE, ",
                  (const char *[]){"CURSR-RESET", "XMIT", NULL}, 10,
                  "RECEIVED 240 CELLS. 1 OF 3 ROWS CORRECT.");
}
