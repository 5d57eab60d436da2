/* The ansi model against the input that libvterm alone does not survive. */
#include <criterion/criterion.h>
#include <string.h>

#include "models/registry.h"

static void append_hostile_code(struct buffer *input, uint64_t *seed)
{
    static const char *const pieces[] = {
        "x",       "\u7aef", "\u0301",   "\n",      "\t",        "\b",         "\0337", "\0338",
        "\033M",   "\033#8", "\033#6",   "\033N",   "\033[?6h",  "\033[?7l",   "\033c", "\033[!p",
        "\033[4h", "\033(0", "\xf0\x9f", "\033]4;", "\033[?69h", "\033[?1049h"};
    static const char *const numbers[] = {"", "0", "1", "2", "3", "38", "5", "80", "4294967295"};
    static const char finals[] = "@ABCDEFGHIJKLMPSTXZ`abdefgmnrsu";

    if (random_below(seed, 2)) {
        buffer_printf(input, "%s", pieces[random_below(seed, COUNT(pieces))]);
        return;
    }
    buffer_printf(input, "\033[");
    for (uint32_t count = random_below(seed, random_below(seed, 20) ? 3 : 40); count; count--)
        buffer_printf(input, "%s%s", numbers[random_below(seed, COUNT(numbers))],
                      count > 1 ? ";" : "");
    buffer_append_byte(input, (uint8_t)finals[random_below(seed, sizeof finals - 1)]);
}

static struct model *open_model(const char *size)
{
    struct model *model = model_new(&ansi_type);

    model_preset(model, size);
    return model;
}

Test(ansi, hostile_codes_at_any_size_and_split, .timeout = 120)
{
    static const char *const sizes[] = {"rows=1 cols=2", "rows=2 cols=3", "rows=24 cols=80"};
    struct frame expected = {0}, actual = {0};
    struct buffer input = {0};
    uint64_t seed = 1;

    for (size_t round = 0; round < 300; round++) {
        struct model *whole = open_model(sizes[round % 3]), *split = open_model(sizes[round % 3]);

        buffer_truncate(&input, 0);
        for (int i = 0; i < 200; i++)
            append_hostile_code(&input, &seed);
        model_receive(whole, input.bytes, input.length);
        for (size_t i = 0; i < input.length; i++)
            model_receive(split, &input.bytes[i], 1);
        model_take_frame(whole, &expected);
        model_take_frame(split, &actual);
        cr_assert(frame_equal(&expected, &actual), "round %zu", round);

        model_receive(whole, "\033cok", 4);
        model_take_frame(whole, &actual);
        cr_assert(actual.cells[0].glyph == 'o' && actual.cells[1].glyph == 'k', "round %zu", round);
        model_free(whole);
        model_free(split);
    }
    frame_free(&expected);
    frame_free(&actual);
    buffer_free(&input);
}

Test(ansi, a_line_longer_than_the_stack)
{
    struct model *model = open_model("rows=500 cols=1000");
    struct buffer input = {0};
    struct frame frame = {0};

    while (input.length < 3000000)
        buffer_append(&input, "0123456789", 10);
    model_receive(model, input.bytes, input.length);
    model_take_frame(model, &frame);
    cr_assert_eq(frame_cell(&frame, 499, 999)->glyph, '9');
    frame_free(&frame);
    buffer_free(&input);
    model_free(model);
}
