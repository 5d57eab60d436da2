/* The filter that completes line ends. */
#include <criterion/criterion.h>
#include <string.h>

#include "models/registry.h"
#include "src/line/newline.h"

enum { LF = 1, CR = 2 };

static struct model *new_model(const char *name)
{
    struct error error;

    return model_new(registry_find(name, &error));
}

static void add_filtered(struct newline_filter *filter, const struct model *model, const char *text,
                         size_t length, struct buffer *result)
{
    const uint8_t *bytes = newline_filter(filter, model, (const uint8_t *)text, &length);

    buffer_append(result, bytes, length);
}

/* Filters `input` whole, and then a byte at a time. */
static void expect(const char *name, int implicit, const char *input, const char *wanted)
{
    const size_t steps[] = {strlen(input), 1};

    for (size_t i = 0; i < COUNT(steps); i++) {
        struct newline_filter filter = {implicit & LF, implicit & CR};
        struct model *model = new_model(name);
        struct buffer result = {0};

        for (const char *at = input; *at; at += steps[i])
            add_filtered(&filter, model, at, steps[i], &result);
        cr_expect_str_eq(buffer_string(&result), wanted);
        buffer_free(&result);
        newline_reset(&filter);
        model_free(model);
    }
}

Test(line_newline, each_flag_completes_its_half)
{
    expect("ansi", 0, "a\rb\nc", "a\rb\nc");
    expect("ansi", LF, "a\r\rb\nc", "a\r\n\r\nb\nc");
    expect("ansi", CR, "a\rb\n\nc", "a\rb\r\n\r\nc");
}

Test(line_newline, a_whole_line_end_stays_one)
{
    expect("ansi", LF, "a\r\n\r\nb\r\177\nc", "a\r\n\r\nb\r\n\177c");
    expect("ansi", LF | CR, "a\r\nb\n\rc", "a\r\nb\r\n\rc");
}

Test(line_newline, addresses_and_framed_blocks_are_left_alone)
{
    expect("tdv2115", LF | CR, "\020\r\na\r\020\n\rb\n", "\020\r\na\r\n\020\n\rb\r\n");
    expect("dids400", LF | CR, "\0021a\rb\n\003", "\0021a\rb\n\003");
}

Test(line_newline, an_echoed_cr_ends_the_line_once)
{
    static const char *const answers[][2] = {
        {"ok\r\n", "ok\r\n"}, {"\r\nok\r\n", "\rok\r\n"}, {"\nok", "ok"}};
    struct model *model = new_model("ansi");

    for (size_t i = 0; i < COUNT(answers); i++) {
        struct newline_filter filter = {0};
        struct buffer result = {0};
        size_t length = 3;
        const uint8_t *echo = newline_echo(&filter, (const uint8_t *)"hi\r", &length);

        cr_expect(length == 4 && memcmp(echo, "hi\r\n", 4) == 0);
        add_filtered(&filter, model, answers[i][0], strlen(answers[i][0]), &result);
        cr_expect_str_eq(buffer_string(&result), answers[i][1]);
        buffer_free(&result);
        newline_reset(&filter);
    }
    model_free(model);
}
