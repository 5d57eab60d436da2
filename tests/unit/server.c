/* The viewer protocol, and the files of keys. */
#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

#include "models/demo.h"
#include "models/registry.h"
#include "src/server/log.h"
#include "src/server/screen_sync.h"
#include "src/server/socket_dir.h"
#include "src/ssh/keys.h"

/* An Ed25519 public key of 32 zero bytes. */
#define KEY "ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA"

struct link {
    struct shared_screen near, far;
    struct screen_sync_source source;
    uint64_t generation;
    struct error error;
};

static void look_at(struct link *link, const struct model *model)
{
    model_take_frame(model, &link->near.frame);
    screen_sync_update(&link->source, &link->near);
}

/* Returns the size of the message. */
static size_t carry(struct link *link)
{
    struct buffer bytes = {0};
    struct wire message;

    screen_sync_put(&link->source, link->generation, &bytes);
    link->generation = link->source.generation;
    size_t size = bytes.length;
    cr_assert_eq(wire_take(&bytes, PROTOCOL_STATE_LIMIT, &message), WIRE_MESSAGE);
    cr_assert(screen_sync_read(&link->far, &message, &link->error), "%s", link->error.text);
    buffer_free(&bytes);
    return size;
}

static void expect_mirrored(struct link *link)
{
    struct frame *near = &link->near.frame, *far = &link->far.frame;

    carry(link);
    if (!near->cursor.visible)
        near->cursor.row = far->cursor.row, near->cursor.col = far->cursor.col;
    cr_assert(frame_equal(near, far), "%s", near->type->name);
    cr_assert(far->type == near->type && far->erase == near->erase &&
              far->block_mode == near->block_mode && far->unknown == near->unknown);
    cr_assert_arr_eq(far->options, near->options, sizeof far->options);
}

static void link_free(struct link *link)
{
    frame_free(&link->near.frame);
    frame_free(&link->far.frame);
    screen_sync_source_free(&link->source);
}

Test(share, every_scene_of_every_model_is_mirrored)
{
    struct link link = {0};
    const struct model_type *type;

    for (size_t i = 0; (type = registry_at(i)); i++)
        for (size_t scene = 0; scene < type->scene_count; scene++) {
            struct demo *demo = demo_new(type, &type->scenes[scene]);

            demo_run(demo, 0);
            look_at(&link, demo->terminal);
            expect_mirrored(&link);
            demo_free(demo);
        }
    cr_expect_gt(link.generation, 8);
    link_free(&link);
}

Test(share, a_window_that_skips_frames_of_noise_catches_up)
{
    const struct model_type *type;
    uint64_t seed = 8;

    for (size_t i = 0; (type = registry_at(i)); i++) {
        struct model *model = model_new(type);
        struct link link = {0};

        for (int step = 0; step < 100; step++) {
            for (uint32_t count = random_below(&seed, 60); count > 0; count--)
                model_receive(model, &(uint8_t){random_below(&seed, 128)}, 1);
            model_act(model, (struct action){ACTION_OPTION, (int)random_below(&seed, 100),
                                             (int)random_below(&seed, 30)});
            look_at(&link, model);
            if (random_below(&seed, 4) == 0)
                expect_mirrored(&link);
        }
        link_free(&link);
        model_free(model);
    }
}

Test(share, only_what_changed_is_sent)
{
    struct model *model = model_new(registry_reference());
    struct link link = {0};

    look_at(&link, model);
    size_t whole = carry(&link);
    look_at(&link, model);
    cr_expect_eq(link.source.generation, link.generation);
    model_receive(model, "x", 1);
    look_at(&link, model);
    cr_expect_eq(screen_sync_rows_changed(&link.source, link.generation), 1);
    cr_expect_lt(carry(&link), whole / 8);
    link_free(&link);
    model_free(model);
}

Test(share, what_is_unfit_to_draw_is_replaced)
{
    struct model *model = model_new(registry_reference());
    struct link link = {0};
    struct frame *near = &link.near.frame, *far = &link.far.frame;

    model_take_frame(model, near);
    near->cursor.row = 9999;
    near->crosshair = (struct crosshair){true, -5, 9999};
    near->options[0] = -7;
    near->cells[0] = (struct cell){ASCII_ESC, 0x9b, 0x110000, 1, 0xffffffff, .attrs = 0x8000};
    frame_add_tile(near, 0, 1)->pixel[0][0] = 15;
    screen_sync_update(&link.source, &link.near);
    carry(&link);
    cr_expect(far->cursor.row == 23 && far->crosshair.x == 0 && far->crosshair.y == 24 * 14 - 1);
    cr_expect_eq(far->options[0], model->options[0]);
    cr_expect_arr_eq(far->cells, &(struct cell){' '}, sizeof(struct cell));
    cr_expect_lt(frame_tile(far, 0, 1)->pixel[0][0], FRAME_PALETTE_SIZE);
    link_free(&link);
    model_free(model);
}

Test(share, a_model_with_other_tables_is_a_mismatch)
{
    struct model_type other = *registry_reference();
    struct link link = {0};
    struct buffer bytes = {0};
    struct wire message;

    other.key_count--;
    frame_reset(&link.near.frame, 1, 1);
    link.near.frame.type = &other;
    screen_sync_update(&link.source, &link.near);
    screen_sync_put(&link.source, 0, &bytes);
    wire_take(&bytes, PROTOCOL_STATE_LIMIT, &message);
    cr_expect_not(screen_sync_read(&link.far, &message, &link.error));
    cr_expect(strstr(link.error.text, "another version"));
    buffer_free(&bytes);
    link_free(&link);
}

Test(share, only_writers_act_and_never_for_the_line)
{
    for (enum action_kind kind = 0; kind < ACTION_KINDS; kind++)
        for (enum role role = ROLE_NONE; role <= ROLE_OWNER; role++) {
            const struct request request = {.kind = MESSAGE_ACTION, .action = {kind}};
            bool writes = role == ROLE_WRITER || role == ROLE_OWNER;

            cr_expect_eq(protocol_allows(role, &request),
                         writes && kind != ACTION_DAMAGED && kind != ACTION_MODEM);
        }
}

Test(share, names_are_plain_and_a_clients_text_is_quoted)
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

static char warning[512];

static void keep_warning(const char *format, ...)
{
    va_list values;

    va_start(values, format);
    vsnprintf(warning, sizeof warning, format, values);
    va_end(values);
}

Test(share, a_line_of_keys_is_taken_as_it_stands_or_refused)
{
    static const struct {
        const char *line, *refusal;
    } cases[] = {
        {KEY},
        {"\t " KEY " a comment with \"a quote"},
        {"restrict,pty " KEY},
        {"no-port-forwarding,NO-X11-FORWARDING,no-agent-forwarding,no-user-rc\t" KEY},
        {"restrict " KEY, "restrict,pty"},
        {"pty,restrict " KEY, "restrict,pty"},
        {"no-pty " KEY, "'no-pty'"},
        {"pty,from=\"10.0.0.1,10.0.0.2\" " KEY, "'from'"},
        {"command=\"echo \\\" " KEY " \" " KEY, "'command'"},
        {"expiry-time=\"20200101\" " KEY, "'expiry-time'"},
        {"cert-authority " KEY, "'cert-authority'"},
        {"command=\"open " KEY, "no known type"},
        {"@revoked * " KEY, "no known type"},
        {"ssh-ed25519 AAAA", "damaged"},
        {"ssh-ed25519", "damaged"},
        {"ssh-ed25519-cert-v01@openssh.com AAAA", "certificates"},
    };
    struct error error;

    cr_assert(libssh_load(&error), "%s", error.text);
    for (size_t i = 0; i < COUNT(cases); i++) {
        struct ssh_keys keys = {0};
        char text[512];

        snprintf(text, sizeof text, "# " KEY "\n\n%s\n", cases[i].line);
        warning[0] = '\0';
        ssh_keys_parse(&keys, "file", text, keep_warning);
        cr_expect_eq(keys.count, !cases[i].refusal, "%s", cases[i].line);
        if (cases[i].refusal)
            cr_expect(strstr(warning, "file:3:") && strstr(warning, cases[i].refusal), "%s",
                      warning);
        ssh_keys_free(&keys);
    }
}
