/* Tests what scripts cannot observe of the TDV 2115: cursor style, TERM and advice. */
#include <criterion/criterion.h>
#include <string.h>

#include "models/registry.h"

Test(tdv2115, the_cursor_follows_its_options)
{
    struct model *model = model_new(&tdv2115_type);
    struct frame frame = {0};

    model_take_frame(model, &frame);
    cr_expect(frame.cursor.shape == CURSOR_UNDERLINE && frame.cursor.blinks);
    model_preset(model, "cursor=block cursor-blink=off");
    model_take_frame(model, &frame);
    cr_expect(frame.cursor.shape == CURSOR_BLOCK && !frame.cursor.blinks);
    frame_free(&frame);
    model_free(model);
}

Test(tdv2115, the_entry_follows_the_options)
{
    static const char *const cases[][2] = {
        {"", "tdv2115"},
        {"auto-wrap=off", "tdv2115-nam"},
        {"attributes=underline", "tdv2115-ul-nam"},
        {"auto-wrap=on", "tdv2115-ul"},
    };
    struct model *model = model_new(&tdv2115_type);

    for (size_t i = 0; i < COUNT(cases); i++) {
        model_preset(model, cases[i][0]);
        cr_expect_str_eq(model_describe_host(model).term, cases[i][1]);
    }
    model_free(model);
}

Test(tdv2115, underline_mode_is_advised_for_words)
{
    struct model *model = model_new(&tdv2115_type);
    char advice[128];

    model_receive(model, "\016A\017", 3);
    cr_expect_not(model->type->advise(model, advice, sizeof advice));
    model_receive(model, "\016Heading\017", 9);
    cr_assert(model->type->advise(model, advice, sizeof advice));
    cr_expect(strstr(advice, "attributes=underline"));
    model_free(model);
}
