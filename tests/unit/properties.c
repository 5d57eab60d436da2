/* What holds for every model, whatever it is given. */
#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

#include "models/demo.h"
#include "models/registry.h"
#include "src/base/fail.h"
#include "src/keys/keymap.h"
#include "src/terminfo/catalog.h"
#include "src/terminfo/expand.h"
#include "tests/support/exercise.h"

enum { ROUNDS = 40, NOISE_SIZE = 3000 };
enum { ENTRY_ROUNDS = 10, DAMAGED_ENTRIES = 6, DAMAGED_BYTES = 6 };

/* Plain noise seldom forms a code, so pieces of what a host would send are mixed in. */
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

static void expect_noise_is_harmless(const struct model_type *type, const struct buffer *samples,
                                     uint64_t rounds)
{
    struct buffer noise = {0};

    for (uint64_t seed = 0; seed < rounds; seed++) {
        buffer_truncate(&noise, 0);
        make_noise(samples, seed, &noise);
        const char *fault = exercise(type, noise.bytes, noise.length);
        cr_expect_null(fault, "%s, seed %d: %s", type->name, (int)seed, fault);
    }
    buffer_free(&noise);
}

Test(properties, noise_splits_and_resets)
{
    for (size_t i = 0; registry_at(i); i++) {
        const struct model_type *type = registry_at(i);
        struct buffer samples = {0};

        buffer_printf(&samples, "\0021text");
        for (size_t scene = 0; scene < type->scene_count; scene++) {
            struct demo *demo = demo_new(type, &type->scenes[scene]);

            buffer_append(&samples, demo->message.bytes, min_size(demo->message.length, 4000));
            demo_free(demo);
        }
        expect_noise_is_harmless(type, &samples, ROUNDS);
        buffer_free(&samples);
    }
}

/* The samples for a type that was made from an entry are its strings, with random parameters. */
static void expect_entry_is_harmless(const struct model_type *type, uint64_t seed, uint64_t rounds)
{
    struct buffer samples = {0};
    struct entry entry;
    struct error error;

    cr_assert(entry_parse(&entry, type->entry, &error), "%s", error.text);
    for (size_t i = 0; i < 4 * entry.count; i++) {
        const char *string = entry.capabilities[random_below(&seed, entry.count)].string;
        int values[EXPAND_PARAMETERS] = {(int)random_below(&seed, 30),
                                         (int)random_below(&seed, 90)};

        if (string)
            expand_string(string, strstr(string, "%p") ? values : NULL, &samples);
    }
    buffer_printf(&samples, "text");
    expect_noise_is_harmless(type, &samples, rounds);
    entry_free(&entry);
    buffer_free(&samples);
}

Test(properties, noise_splits_and_resets_of_the_built_in_terminals)
{
    struct error error;

    for (size_t i = 0; catalog_builtin_name(i); i++) {
        const struct model_type *type = catalog_find(catalog_builtin_name(i), &error);

        cr_assert(type, "%s", error.text);
        expect_entry_is_harmless(type, i, ENTRY_ROUNDS);
    }
    catalog_forget();
}

Test(properties, noise_splits_and_resets_of_damaged_entries)
{
    static const char likely[] = "%%%pcd12{}?;,=#^\\E$<";
    struct error error;
    uint64_t seed = 1;
    int made = 0;

    for (const struct builtin_entry *builtin = builtin_terminals; builtin->name; builtin++) {
        for (int round = 0; round < DAMAGED_ENTRIES; round++) {
            char *text = xstrdup(builtin->terminfo);

            for (int i = 0; i < DAMAGED_BYTES; i++)
                text[random_below(&seed, strlen(text))] =
                    likely[random_below(&seed, sizeof likely - 1)];
            struct model_type *type = entry_type_new("damaged", text, &error);
            if (type)
                expect_entry_is_harmless(type, seed, 1);
            made += type != NULL;
            entry_type_free(type);
            free(text);
        }
    }
    cr_expect_gt(made, 20, "too few of the damaged entries were accepted to test anything");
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

static void expect_sound_tables(const struct model_type *type)
{
    struct model *model = model_new(type);
    struct keymap keymap;
    struct error error;

    cr_assert(type->option_count <= FRAME_MAX_OPTIONS && type->lamp_count <= 32);
    model_preset(model, type->pty_options);
    cr_expect(type == registry_reference() || catalog_termcap(model_describe_host(model).term),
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

Test(properties, the_tables_are_sound)
{
    struct error error;

    for (size_t i = 0; registry_at(i); i++)
        expect_sound_tables(registry_at(i));
    for (size_t i = 0; catalog_builtin_name(i); i++)
        expect_sound_tables(catalog_find(catalog_builtin_name(i), &error));
    catalog_forget();
}
