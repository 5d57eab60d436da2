/* What holds for every model, whatever it is given. */
#include <criterion/criterion.h>
#include <string.h>

#include "models/demo.h"
#include "models/registry.h"
#include "src/keys/keymap.h"
#include "src/terminfo/builtin.h"
#include "tests/support/exercise.h"

enum { ROUNDS = 40, NOISE_SIZE = 3000 };

/* Plain noise seldom forms a code, so pieces of what the demo scenes send are mixed in. */
static void make_noise(const struct buffer *samples, uint64_t seed, struct buffer *noise)
{
    static const char likely[] = "\033\033\033\r\n\020\002\003\004\005;! 0123456789\xfe\xfe\xfe";

    while (noise->length < NOISE_SIZE) {
        size_t start = random_below(&seed, (uint32_t)samples->length);

        if (random_below(&seed, 8) == 0)
            buffer_append(noise, samples->bytes + start,
                          min_size(random_below(&seed, 100), samples->length - start));
        else if (random_below(&seed, 3) == 0)
            buffer_append_byte(noise, (uint8_t)likely[random_below(&seed, sizeof likely - 1)]);
        else
            buffer_append_byte(noise, (uint8_t)random_below(&seed, seed % 4 ? 128 : 256));
    }
}

Test(properties, noise_splits_and_resets)
{
    for (size_t i = 0; registry_at(i); i++) {
        const struct model_type *type = registry_at(i);
        struct buffer samples = {0}, noise = {0};

        buffer_printf(&samples, "\0021text");
        for (size_t scene = 0; scene < type->scene_count; scene++) {
            struct demo *demo = demo_new(type, &type->scenes[scene]);

            buffer_append(&samples, demo->message.bytes, min_size(demo->message.length, 4000));
            demo_free(demo);
        }
        for (uint64_t seed = 0; seed < ROUNDS; seed++) {
            buffer_truncate(&noise, 0);
            make_noise(&samples, seed, &noise);
            const char *fault = exercise(type, noise.bytes, noise.length);
            cr_expect_null(fault, "%s, seed %d: %s", type->name, (int)seed, fault);
        }
        buffer_free(&samples);
        buffer_free(&noise);
    }
}

Test(properties, every_scene_shows_how_to_go_on_and_uses_only_known_codes)
{
    struct buffer text = {0};
    struct frame frame = {0};

    for (size_t i = 0; registry_at(i); i++) {
        const struct model_type *type = registry_at(i);

        cr_expect(type->scene_count > 0, "%s", type->name);
        for (size_t scene = 0; scene < type->scene_count; scene++) {
            struct demo *demo = demo_new(type, &type->scenes[scene]);

            demo_run(demo, 0);
            model_take_frame(demo->terminal, &frame);
            buffer_truncate(&text, 0);
            for (int row = 0; row < min_int(frame.rows, 24); row++)
                frame_row_text(&frame, row, &text);
            cr_expect(strstr(buffer_string(&text), "Ctrl-N next") && frame.unknown == 0, "%s: %s",
                      type->name, type->scenes[scene].title);
            demo_free(demo);
        }
    }
    buffer_free(&text);
    frame_free(&frame);
}

Test(properties, the_tables_are_sound)
{
    for (size_t i = 0; registry_at(i); i++) {
        const struct model_type *type = registry_at(i);
        struct model *model = model_new(type);
        struct keymap keymap;
        struct error error;

        cr_assert(type->option_count <= FRAME_MAX_OPTIONS && type->lamp_count <= 32);
        model_preset(model, type->pty_options);
        cr_expect(type == registry_reference() || builtin_find(model_describe_host(model).term),
                  "%s has no entry", type->name);
        keymap_init(&keymap, type);
        for (int key = 0; key < (int)type->key_count; key++) {
            char names[128];

            cr_expect_eq(model_find_key(type, type->keys[key].name, &error), key);
            keymap_describe(&keymap, key, names, sizeof names);
            cr_expect(!type->keys[key].modern == !names[0], "%s: %s lost its modern key to another",
                      type->name, type->keys[key].name);
        }
        keymap_free(&keymap);
        model_free(model);
    }
}
