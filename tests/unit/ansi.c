/* The ansi model: input that libvterm alone does not survive, the history, and pastes. */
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

Test(ansi, hostile_codes_while_the_size_changes)
{
    struct model *model = open_model(NULL);
    struct buffer input = {0};
    struct frame frame = {0};
    uint64_t seed = 2;

    for (int round = 0; round < 2000; round++) {
        buffer_truncate(&input, 0);
        for (int i = 0; i < 10; i++)
            append_hostile_code(&input, &seed);
        model_receive(model, input.bytes, input.length);
        model_act(model,
                  (struct action){ACTION_OPTION, round % 2, 2 + (int32_t)random_below(&seed, 90)});
        model_take_frame(model, &frame);
        cr_assert(frame.rows == model->options[0] && frame.cols == model->options[1]);
    }
    frame_free(&frame);
    buffer_free(&input);
    model_free(model);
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

static void keep_row(void *context, const char *text, size_t length)
{
    buffer_append(context, text, length);
    buffer_append_byte(context, '|');
}

Test(ansi, history_has_what_leaves_the_main_screen)
{
    static const struct {
        const char *input, *history;
    } cases[] = {
        {"a  \r\n\r\nc\r\nd\r\ne", "a||"},
        {"a\r\nb\033[9S", "a|b||"},
        {"\u7aefe\u0301\033[8msecret\033[m!\033[S", "\u7aefe\u0301      !|"},
        {"x\033[8msecret\r\nsecret\033[2J", "x|"},
        {"\r\nb\033[H\033[2J\033[3J\033[2J", "|b|"},
        {"a\033[H\033[Jb\033c", "a|b|"},
        {"a\r\nb\033[J\033[1J", ""},
        {"a\033[1;2r\n\n", "a|"},
        {"a\r\nb\033[2;3r\033[3H\n", ""},
        {"a\033[H\033[Mb\033[H\033M\033[L", ""},
        {"a\033[?1049hb\n\n\n\nc\033[2J\033[?1049l\033[S", "a|"},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        struct model *model = open_model("rows=3 cols=20");
        struct buffer history = {0};

        model->sink = (struct model_sink){.context = &history, .history = keep_row};
        model_receive(model, cases[i].input, strlen(cases[i].input));
        model_free(model);
        cr_expect_str_eq(buffer_string(&history), cases[i].history, "case %zu: %s", i,
                         buffer_string(&history));
        buffer_free(&history);
    }
}

static void keep_sent(void *context, const uint8_t *bytes, size_t length)
{
    buffer_append(context, bytes, length);
}

static void paste(struct model *model, const char *host_meanwhile)
{
    model_act(model, (struct action){ACTION_PASTE, 1});
    model_act(model, (struct action){ACTION_STROKE, 'x'});
    model_receive(model, host_meanwhile, strlen(host_meanwhile));
    model_act(model, (struct action){ACTION_PASTE, 0});
}

Test(ansi, brackets_come_in_pairs_and_only_on_request)
{
    struct model *model = open_model(NULL);
    struct buffer sent = {0};

    model->sink = (struct model_sink){.context = &sent, .send = keep_sent};
    paste(model, "\033[?2004h");
    paste(model, "\033[?2004l");
    paste(model, "");
    cr_expect_str_eq(buffer_string(&sent), "x\033[200~x\033[201~x");
    buffer_free(&sent);
    model_free(model);
}
