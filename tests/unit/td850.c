/* The TD850 beyond what a script can say: a real host's form, and the demo's live host. */
#include <criterion/criterion.h>
#include <string.h>

#include "models/demo.h"
#include "models/registry.h"
#include "tests/support/shell.h"

Test(td850, a_banking_form_is_filled_in_and_sent)
{
    struct buffer form = {0}, script = {0};

    file_read(capture_path("td850-form.bin"), &form);
    buffer_printf(&script, "model td850\nhost");
    for (size_t i = 0; i < form.length; i++)
        buffer_printf(&script, " %02x", form.bytes[i]);
    buffer_printf(&script, "\n"
                           "expect unknown 0\n"
                           "expect lamp FORMS on\n"
                           "expect text 0 1 \"ACCOUNT\"\n"
                           "expect attr 0 1 bright protected\n"
                           "expect attr 0 12 none\n"
                           "expect cursor 1 17\n"
                           "type \"50\\tF \"\n"
                           "expect cursor 23 46\n"
                           "key TAB\n"
                           "type \"JONES\\t\\t\\t\"\n"
                           "key XMT\n"
                           "expect sent \"JONES     \" \"  4250\" \"F \" 03\n");
    file_write_text("form.vts", buffer_string(&script));

    struct outcome outcome = shell("$VINTTY script form.vts");
    cr_assert_eq(outcome.status, 0, "%s%s", outcome.out, outcome.err);
    buffer_free(&form);
    buffer_free(&script);
}

static bool shows(const struct demo *demo, const char *wanted)
{
    struct frame frame = {0};
    struct buffer text = {0};

    model_take_frame(demo->terminal, &frame);
    for (int row = 0; row < frame.rows; row++)
        frame_row_text(&frame, row, &text);

    bool found = strstr(buffer_string(&text), wanted) != NULL;
    frame_free(&frame);
    buffer_free(&text);
    return found;
}

/* Types the text, presses the key, and gives the host time to poll. */
static void operate(struct demo *demo, const char *text, const char *key)
{
    struct error error;

    demo_run(demo, demo->terminal->now);
    for (; *text; text++)
        model_act(demo->terminal, (struct action){ACTION_CHARACTER, *text});
    model_act(demo->terminal,
              (struct action){ACTION_KEY, model_find_key(&td850_type, key, &error)});
    demo_run(demo, demo->terminal->now + SECOND);
}

Test(td850, the_teller_demo_checks_and_adds_deposits)
{
    struct demo *demo = demo_new(&td850_type, &td850_type.scenes[0]);

    operate(demo, "Ada", "XMT");
    cr_assert(shows(demo, "NOT POSTED") && shows(demo, "Ada"));
    operate(demo, "\t1234120", "XMT");
    cr_assert(shows(demo, "120.00") && !shows(demo, "NOT POSTED") && !shows(demo, "1234"));
    operate(demo, "Grace\t\t35", "XMT");
    cr_assert(shows(demo, "0002  Grace") && shows(demo, "155.00"));
    demo_free(demo);
}

Test(td850, the_line_demo_shows_the_block_that_it_got)
{
    struct demo *demo = demo_new(&td850_type, &td850_type.scenes[2]);

    operate(demo, "A", "XMT");
    cr_assert(shows(demo, "01 31 41 30 02 41 03 00"));
    operate(demo, "A", "XMT");
    cr_assert(shows(demo, "01 31 41 31 02 41 03 01"));
    demo_free(demo);
}

Test(td850, the_notebook_demo_writes_on_the_other_page)
{
    struct demo *demo = demo_new(&td850_type, &td850_type.scenes[3]);

    operate(demo, "quill\rink", "XMT");
    cr_assert(shows(demo, "83 CHARACTERS") && !shows(demo, "quill"));
    operate(demo, "", "NEXT-PAGE");
    cr_assert(shows(demo, "quill") && shows(demo, DEMO_KEYS));
    demo_free(demo);
}
