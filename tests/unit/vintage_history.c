/* Tests which rows the Cromemco, TDV 2115, TD850 and DIDS-400 pass to the history. */
#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

#include "models/registry.h"

/* The rows that were passed, each followed by '|'. */
static struct buffer rows;

static void collect(void *context, const char *text, size_t length)
{
    buffer_printf(context, "%.*s|", (int)length, text);
}

static struct model *connected(const struct model_type *type, const char *options)
{
    struct model *model = model_new(type);

    model_preset(model, options);
    model->sink = (struct model_sink){&rows, .history = collect};
    return model;
}

static void feed(struct model *model, const char *text, int times)
{
    while (times-- > 0)
        model_receive(model, text, strlen(text));
}

static void finish(struct model *model)
{
    model->type->flush_history(model);
    model_free(model);
}

static void expect_rows(const char *expected)
{
    cr_expect_str_eq(buffer_string(&rows), expected);
    buffer_free(&rows);
}

static const struct {
    const struct model_type *type;
    const char *options, *start, *line_end, *clear;
} terminals[] = {
    {&cromemco3101_type, "", "", "\r\n", "\033E"},
    {&cromemco3102_type, "", "", "\r\n", "\033H\033J"},
    {&tdv2115_type, "", "", "\r\n", "\031"},
    {&tdv2115_type, "charset=german", "", "\r\n", "\031"},
    {&td850_type, "", "", "\r", "\f"},
    {&td850_type, "link=character cr=same-row", "", "\r\n", "\024\033J"},
    {&dids400_type, "", "\0021", "\r", "\f\030"},
};

Test(vintage_history, every_line_is_passed_once_and_in_order)
{
    for (size_t i = 0; i < COUNT(terminals); i++) {
        for (int count = 1; count < 80; count++) {
            struct model *model = connected(terminals[i].type, terminals[i].options);
            struct buffer expected = {0};

            feed(model, terminals[i].start, 1);
            for (int number = 1; number <= count; number++) {
                char line[16];

                snprintf(line, sizeof line, "%d", number);
                feed(model, line, 1);
                feed(model, terminals[i].line_end, 1);
                buffer_printf(&expected, "%s|", line);
            }
            feed(model, terminals[i].clear, count % 3);
            finish(model);
            expect_rows(buffer_string(&expected));
            buffer_free(&expected);
        }
    }
}

Test(vintage_history, text_that_fills_its_rows_loses_nothing)
{
    char text[100 * 80 + 1] = "";

    memset(text, 'x', sizeof text - 1);
    for (size_t i = 0; i < COUNT(terminals); i++) {
        struct model *model = connected(terminals[i].type, terminals[i].options);

        feed(model, terminals[i].start, 1);
        feed(model, text, 1);
        finish(model);
        cr_expect_eq(rows.length, 100 * 81, "%s", terminals[i].type->name);
        buffer_free(&rows);
    }
}

Test(vintage_history, a_reset_passes_the_page)
{
    for (size_t i = 0; i < COUNT(terminals); i++) {
        struct model *model = connected(terminals[i].type, terminals[i].options);

        feed(model, terminals[i].start, 1);
        feed(model, "page", 1);
        model_act(model, (struct action){ACTION_RESET});
        expect_rows("page|");
        model_free(model);
    }
}

Test(vintage_history, invisible_text_stays_hidden_after_its_attribute_has_left)
{
    static const struct {
        const struct model_type *type;
        const char *text, *expected;
    } cases[] = {
        {&tdv2115_type, "a\016a\017pw\r\npw\r\npw\016q\017b\r\nc", "a||   b|c|"},
        {&cromemco3102_type, "a\033d$pw\r\npw\r\npw\033d@b\r\nc", "a||  b|c|"},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        for (int scrolled = 0; scrolled <= 4; scrolled++) {
            struct model *model = connected(cases[i].type, "");

            feed(model, cases[i].text, 1);
            feed(model, "\n", model->rows - 4 + scrolled);
            finish(model);
            expect_rows(cases[i].expected);
        }
    }
}

Test(vintage_history, an_invisible_attribute_that_never_ends_hides_only_its_own_page)
{
    struct model *model = connected(&tdv2115_type, "");

    feed(model, "\016a\017", 1);
    feed(model, "pw\r\n", 25);
    feed(model, "seen\r\n", 30);
    finish(model);
    cr_expect_null(strstr(buffer_string(&rows), "pw"));
    cr_expect_eq(rows.length, 25 + 30 * strlen("seen|"));
    buffer_free(&rows);
}

Test(vintage_history, a_locked_row_stays_and_can_hide_the_rows_below)
{
    struct model *model = connected(&cromemco3102_type, "");

    feed(model, "head\033d$\r\n\033gpw\033d@one", 1);
    feed(model, "\n", 23);
    expect_rows("  one|");
    finish(model);
    expect_rows("head|");
}

Test(vintage_history, the_td850_passes_rolled_rows_without_secure_text)
{
    struct model *model = connected(&td850_type, "show-rs=off");

    feed(model, "a\031pw\036b\rc\033S\033S", 1);
    expect_rows("a    b|c|");
    feed(model, "\033$!other page\f", 1);
    expect_rows("");
    model_free(model);
}

Test(vintage_history, national_letters_and_line_graphics_are_passed_as_they_look)
{
    struct model *model = connected(&tdv2115_type, "charset=norwegian");

    feed(model, "bl}\f", 1);
    expect_rows("blå|");
    model_free(model);
    model = connected(&cromemco3102_type, "");
    feed(model, "\033R@`D\033S", 1);
    feed(model, "\n", 24);
    expect_rows("┌─┐|");
    model_free(model);
}
