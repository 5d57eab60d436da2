/* Tests of the protocol between the server and its clients. */
#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

#include "models/demo.h"
#include "models/registry.h"
#include "src/server/log.h"
#include "src/server/screen_sync.h"
#include "src/server/socket_dir.h"

/* The server's screen, a client's copy of it, and the generation that the client has. */
struct sync_pair {
    struct shared_screen sent, received;
    struct screen_sync_source source;
    struct screen_sync_peer peer;
    uint64_t generation;
    struct error error;
};

static void take_frame(struct sync_pair *pair, const struct model *model)
{
    model_take_frame(model, &pair->sent.frame);
    screen_sync_update(&pair->source, &pair->sent);
}

/* Encodes a STATE and applies it to the client's copy. Returns the size of the message. */
static size_t transfer(struct sync_pair *pair)
{
    struct buffer bytes = {0};
    struct wire message;

    screen_sync_put(&pair->source, pair->generation, &bytes);
    pair->generation = pair->source.generation;
    size_t size = bytes.length;
    cr_assert_eq(wire_take(&bytes, PROTOCOL_STATE_LIMIT, &message), WIRE_MESSAGE);
    cr_assert(screen_sync_read(&pair->received, &pair->peer, &message, &pair->error), "%s",
              pair->error.text);
    buffer_free(&bytes);
    return size;
}

static void expect_in_sync(struct sync_pair *pair)
{
    struct frame *sent = &pair->sent.frame, *received = &pair->received.frame;

    transfer(pair);
    if (!sent->cursor.visible)
        sent->cursor.row = received->cursor.row, sent->cursor.col = received->cursor.col;
    cr_assert(frame_equal(sent, received), "%s", sent->type->name);
    cr_assert(received->type == sent->type && received->erase == sent->erase &&
              received->block_mode == sent->block_mode && received->unknown == sent->unknown);
    cr_assert_arr_eq(received->options, sent->options, sizeof received->options);
}

static void pair_free(struct sync_pair *pair)
{
    frame_free(&pair->sent.frame);
    frame_free(&pair->received.frame);
    screen_sync_source_free(&pair->source);
}

Test(server, every_scene_of_every_model_reaches_the_client)
{
    struct sync_pair pair = {.peer.version = PROTOCOL_VERSION};
    const struct model_type *type;

    for (size_t i = 0; (type = registry_at(i)); i++)
        for (size_t scene = 0; scene < type->scene_count; scene++) {
            struct demo *demo = demo_new(type, &type->scenes[scene]);

            demo_run(demo, 0);
            take_frame(&pair, demo->terminal);
            expect_in_sync(&pair);
            demo_free(demo);
        }
    cr_expect_gt(pair.generation, 8);
    pair_free(&pair);
}

Test(server, a_window_that_skips_frames_of_noise_catches_up)
{
    const struct model_type *type;
    uint64_t seed = 8;

    for (size_t i = 0; (type = registry_at(i)); i++) {
        struct model *model = model_new(type);
        struct sync_pair pair = {.peer.version = PROTOCOL_VERSION};

        for (int step = 0; step < 100; step++) {
            for (uint32_t count = random_below(&seed, 60); count > 0; count--)
                model_receive(model, &(uint8_t){random_below(&seed, 128)}, 1);
            model_act(model, (struct action){ACTION_OPTION, (int)random_below(&seed, 100),
                                             (int)random_below(&seed, 30)});
            take_frame(&pair, model);
            if (random_below(&seed, 4) == 0)
                expect_in_sync(&pair);
        }
        pair_free(&pair);
        model_free(model);
    }
}

Test(server, the_input_modes_and_the_hint_reach_the_client)
{
    struct model *model = model_new(registry_reference());
    struct sync_pair pair = {.peer.version = PROTOCOL_VERSION};
    const struct frame *received = &pair.received.frame;

    model_receive(model, "\033=\033[?2004h", 10);
    model_take_frame(model, &pair.sent.frame);
    snprintf(pair.sent.frame.hint, sizeof pair.sent.frame.hint, "try this");
    screen_sync_update(&pair.source, &pair.sent);
    transfer(&pair);
    cr_expect(received->modern_keys && received->application_keypad && received->bracketed_paste);
    cr_expect_str_eq(received->hint, "try this");
    pair_free(&pair);
    model_free(model);
}

Test(server, only_what_changed_is_sent)
{
    struct model *model = model_new(registry_reference());
    struct sync_pair pair = {.peer.version = PROTOCOL_VERSION};

    take_frame(&pair, model);
    size_t whole = transfer(&pair);
    take_frame(&pair, model);
    cr_expect_eq(pair.source.generation, pair.generation);
    model_receive(model, "x", 1);
    take_frame(&pair, model);
    cr_expect_eq(screen_sync_rows_changed(&pair.source, pair.generation), 1);
    cr_expect_lt(transfer(&pair), whole / 8);
    pair_free(&pair);
    model_free(model);
}

Test(server, what_is_unfit_to_draw_is_replaced)
{
    struct model *model = model_new(registry_reference());
    struct sync_pair pair = {.peer.version = PROTOCOL_VERSION};
    struct frame *sent = &pair.sent.frame, *received = &pair.received.frame;

    model_take_frame(model, sent);
    sent->cursor.row = 9999;
    sent->crosshair = (struct crosshair){true, -5, 9999};
    sent->options[0] = -7;
    sent->cells[0] = (struct cell){ASCII_ESC, 0x9b, 0x110000, 1, 0xffffffff, .attrs = 0x8000};
    frame_add_tile(sent, 0, 1)->pixel[0][0] = 15;
    screen_sync_update(&pair.source, &pair.sent);
    transfer(&pair);
    cr_expect(received->cursor.row == 23 && received->crosshair.x == 0 &&
              received->crosshair.y == 24 * 14 - 1);
    cr_expect_eq(received->options[0], model->options[0]);
    cr_expect_arr_eq(received->cells, &(struct cell){' '}, sizeof(struct cell));
    cr_expect_lt(frame_tile(received, 0, 1)->pixel[0][0], FRAME_PALETTE_SIZE);
    pair_free(&pair);
    model_free(model);
}

Test(server, a_model_with_other_tables_is_a_mismatch)
{
    struct model_type other = *registry_reference();
    struct sync_pair pair = {.peer.version = PROTOCOL_VERSION};
    struct buffer bytes = {0};
    struct wire message;

    other.key_count--;
    frame_reset(&pair.sent.frame, 1, 1);
    pair.sent.frame.type = &other;
    screen_sync_update(&pair.source, &pair.sent);
    screen_sync_put(&pair.source, 0, &bytes);
    wire_take(&bytes, PROTOCOL_STATE_LIMIT, &message);
    cr_expect_not(screen_sync_read(&pair.received, &pair.peer, &message, &pair.error));
    cr_expect(strstr(pair.error.text, "another version"));
    buffer_free(&bytes);
    pair_free(&pair);
}

Test(server, only_writers_act_and_never_for_the_line)
{
    for (enum action_kind kind = 0; kind < ACTION_KINDS; kind++)
        for (enum role role = ROLE_NONE; role <= ROLE_OWNER; role++) {
            const struct request request = {.kind = MESSAGE_ACTION, .action = {kind}};
            bool writes = role == ROLE_WRITER || role == ROLE_OWNER;

            cr_expect_eq(protocol_allows(role, &request),
                         writes && kind != ACTION_DAMAGED && kind != ACTION_MODEM);
        }
}

Test(server, names_are_plain_and_a_clients_text_is_quoted)
{
    static const char *const bad[] = {"", ".", "..", "-w", "a/b", "a b", "a\n", "$x", "é"};
    char quoted[LOG_QUOTE_SIZE], text[100] = "";

    cr_expect(socket_dir_is_plain_name("pdp-11.v7_a+"));
    for (size_t i = 0; i < COUNT(bad); i++)
        cr_expect_not(socket_dir_is_plain_name(bad[i]), "%s", bad[i]);
    cr_expect(socket_dir_is_plain_name(memset(text, 'a', 64)));
    cr_expect_not(socket_dir_is_plain_name(memset(text, 'a', 65)));
    cr_expect_str_eq(log_quote("a\"\n\033\x9b", quoted), "\"a\\\"\\n\\e\\x9b\"");
    cr_expect_str_eq(log_quote(memset(text, 1, 99), quoted) + 1 + 64 * 4, "\"...");
}
