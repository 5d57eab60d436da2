/* Tests when the terminals raise and drop DTR and RTS, which scripts cannot observe. */
#include <criterion/criterion.h>

#include "models/registry.h"

/* Line events and sent bytes, in the order in which they came. */
static struct buffer events;

static void note_event(void *context, enum line_event event)
{
    static const char *const names[] = {[LINE_BREAK] = "[break]",
                                        [LINE_DTR_OFF] = "[-DTR]",
                                        [LINE_DTR_ON] = "[+DTR]",
                                        [LINE_RTS_OFF] = "[-RTS]",
                                        [LINE_RTS_ON] = "[+RTS]"};

    buffer_printf(context, "%s", names[event]);
}

static void note_sent(void *context, const uint8_t *bytes, size_t length)
{
    buffer_append(context, bytes, length);
}

static struct model *connected(const struct model_type *type, const char *options)
{
    struct model *model = model_new(type);

    model->sink = (struct model_sink){&events, .send = note_sent, .line_event = note_event};
    model_preset(model, options);
    return model;
}

static void press(struct model *model, const char *name)
{
    struct error error;
    int key = model_find_key(model->type, name, &error);

    cr_assert(model_act(model, (struct action){ACTION_KEY, key}), "%s", name);
}

static void set_cts(struct model *model, bool on)
{
    model_act(model, (struct action){ACTION_MODEM, on ? MODEM_ALL : MODEM_DSR | MODEM_DCD});
    model_advance(model, model->now + SECOND);
}

static void expect_events(const char *expected)
{
    cr_expect_str_eq(buffer_string(&events), expected);
    buffer_free(&events);
}

Test(modem_control, on_the_tdv_line_works_dtr_and_trans_works_rts)
{
    struct model *model = connected(&tdv2115_type, "line-transmits=off");

    press(model, "TRANS");
    press(model, "TRANS");
    expect_events("[-RTS][+RTS]");
    press(model, "LINE");
    press(model, "TRANS");
    expect_events("[-DTR][-RTS]");
    press(model, "LINE");
    expect_events("[+DTR]");
    press(model, "LINE");
    model_act(model, (struct action){ACTION_RESET});
    model_act(model, (struct action){ACTION_RESET});
    expect_events("[-DTR][+DTR][+RTS]");
    model_free(model);
}

Test(modem_control, the_dids_raises_rts_for_each_transmission_if_it_is_wired)
{
    struct model *model = connected(&dids400_type, "mode=polling");

    model_receive(model, "\002q\003", 3);
    expect_events("\0021\003");
    model_preset(model, "clear-to-send=on");
    set_cts(model, false);
    model_receive(model, "\002q\003", 3);
    expect_events("[-RTS][+RTS]");
    set_cts(model, true);
    expect_events("\0021\003[-RTS]");
    set_cts(model, false);
    model_receive(model, "\002q\003", 3);
    press(model, "BREAK");
    expect_events("[+RTS][-RTS]");
    model_free(model);
}

Test(modem_control, the_cromemco_raises_rts_around_a_block)
{
    struct model *model = connected(&cromemco3101_type, "mode=block");

    set_cts(model, false);
    model_receive(model, "A", 1);
    press(model, "SEND");
    expect_events("[-RTS][+RTS]");
    set_cts(model, true);
    expect_events("\002A\003[-RTS]");
    press(model, "SEND");
    expect_events("[+RTS]\002A\003[-RTS]");
    model_preset(model, "mode=full");
    press(model, "RETURN");
    expect_events("[+RTS]\r");
    model_free(model);
}

Test(modem_control, the_td850_raises_rts_for_each_transmission_if_it_has_a_modem)
{
    static const char poll[] = "\0041Ap\005", other_poll[] = "\0042Bp\005";
    struct model *model = connected(&td850_type, "clear-to-send=on");

    expect_events("");
    model_preset(model, "link=polled");
    model_receive(model, poll, sizeof poll - 1);
    expect_events("[-RTS][+RTS]\004[-RTS]");
    set_cts(model, false);
    model_receive(model, poll, sizeof poll - 1);
    expect_events("[+RTS]");
    set_cts(model, true);
    expect_events("\004[-RTS]");

    /* An answer that is still held when the host goes on would collide with another station's. */
    set_cts(model, false);
    model_receive(model, poll, sizeof poll - 1);
    model_receive(model, other_poll, sizeof other_poll - 1);
    set_cts(model, true);
    expect_events("[+RTS][-RTS]");

    set_cts(model, false);
    model_receive(model, poll, sizeof poll - 1);
    model_preset(model, "clear-to-send=off");
    expect_events("[+RTS]\004");
    model_free(model);
}
