/* Types made from terminfo entries: the entry as text, what its codes do, and hostile entries. */
#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

#include "models/registry.h"
#include "src/base/fail.h"
#include "src/terminfo/catalog.h"

#define BASE "t|test terminal, am, cols#20, lines#4, clear=^Z, cup=\\E=%p1%{32}%+%c%p2%{32}%+%c, "

static struct model *model;
static struct frame frame;
static struct buffer text;

static void clean_up(void)
{
    model_free(model);
    model = NULL;
    frame_free(&frame);
    frame = (struct frame){0};
    buffer_free(&text);
    catalog_forget();
}

TestSuite(terminfo, .fini = clean_up);

static void start(const char *entry)
{
    struct error error;

    clean_up();
    const struct model_type *type = catalog_from_text("t", entry, &error);
    cr_assert(type, "%s", error.text);
    model = model_new(type);
}

static void feed(const char *bytes)
{
    model_receive(model, bytes, strlen(bytes));
    model_take_frame(model, &frame);
}

static const char *row(int index)
{
    buffer_truncate(&text, 0);
    frame_row_text(&frame, index, &text);
    return buffer_string(&text);
}

static void expect_refusal(const char *entry, const char *reason)
{
    struct error error;

    cr_assert_null(catalog_from_text("t", entry, &error), "%.200s", entry);
    cr_expect(strstr(error.text, reason), "%s", error.text);
}

Test(terminfo, every_byte_of_a_string_survives_as_text)
{
    char bytes[2 * 255 + 1] = "";
    struct entry entry, again;
    struct error error;

    /* Each byte follows a '%', after which a caret has another meaning. */
    for (int byte = 1; byte <= 255; byte++)
        string_append(bytes, sizeof bytes, "%%%c", byte);
    cr_assert(entry_parse(&entry, "t|alias|a title,\n\tam, bw@, cols#0x50,\n", &error));
    entry_set(&entry, &(struct capability){"is2", CAPABILITY_STRING, .string = bytes});
    entry_format(&entry, &text);
    for (size_t i = 0; i < text.length; i++)
        cr_assert(ascii_printable(text.bytes[i]));
    cr_assert(entry_parse(&again, buffer_string(&text), &error), "%s", error.text);
    cr_expect_str_eq(entry_string(&again, "is2"), bytes);
    cr_expect_str_eq(again.title, "a title");
    cr_expect(again.count == 3 && entry_find(&again, "am") && entry_number(&again, "cols") == 80);
    entry_free(&entry);
    entry_free(&again);
}

Test(terminfo, the_same_text_gives_the_same_type)
{
    struct error error;
    const struct model_type *type = catalog_find("KAYPRO", &error);

    cr_assert(type && type == catalog_find("kaypro", &error));
    cr_expect_eq(catalog_from_text(type->name, type->entry, &error), type);
    cr_expect_str_eq(catalog_find("ADM-3A", &error)->name, "adm3a");
}

Test(terminfo, a_code_that_could_grow_is_shown_but_not_yet_obeyed)
{
    start(BASE "home=\\EH, el=\\EHK,");
    feed("abcd\b\b\033H");
    cr_expect_eq(frame.cursor.col, 0);
    feed("K");
    cr_expect_eq(frame.cursor.col, 2);
    cr_expect_str_eq(row(0), "ab");
    feed("\033HX");
    cr_expect_str_eq(row(0), "Xb");
}

Test(terminfo, a_region_counts_repeats_and_colours)
{
    start(BASE "colors#8, csr=\\Er%i%p1%d;%p2%d;, dch=\\Ed%p1%c, rep=\\E*%p1%c%p2%{48}%+%c, "
               "setf=\\Ef%p1%d, op=\\Eo,");
    feed("top\r\n\033*x5\r\033d\002\r\nb\r\nend\033r2;3;\033=\" \n\033f4r\033on");
    cr_expect_str_eq(row(0), "top");
    cr_expect_str_eq(row(1), "b");
    cr_expect_str_eq(row(3), "end");
    cr_expect_eq(frame_cell(&frame, 2, 0)->fg, COLOUR_INDEXED(1), "setf's 4 is red");
    cr_expect_eq(frame_cell(&frame, 2, 1)->fg, COLOUR_DEFAULT);
    feed("\032\033*x5\r\033d\002");
    cr_expect_str_eq(row(0), "xxx");
}

Test(terminfo, one_string_can_toggle_or_add_up)
{
    start(BASE "smso=\\Es, rmso=\\Es, blink=\\Eb, dim=\\Eb,");
    feed("\033sa\033sb\033bc");
    cr_expect_eq(frame_cell(&frame, 0, 0)->attrs, ATTR_REVERSE);
    cr_expect_eq(frame_cell(&frame, 0, 1)->attrs, 0);
    cr_expect_eq(frame_cell(&frame, 0, 2)->attrs, ATTR_BLINK | ATTR_DIM);
}

Test(terminfo, raw_addresses_need_a_clean_line)
{
    start(BASE "kcuu1=^Z, kcud1=^C,");
    struct model_host host = model_describe_host(model);
    cr_expect(!host.binary_addresses && host.flow_control);
    cr_expect_str_eq(host.reserved, "\032");

    start("t, cols#80, lines#24, clear=^L, cup=^P%p2%c%p1%c,");
    host = model_describe_host(model);
    cr_expect(host.binary_addresses && !host.flow_control);
    model_receive(model, "\020\n\0a\020\200\rb", 8);
    feed("");
    cr_expect_str_eq(row(0), "          a");
    cr_expect_str_eq(row(13), "b");
}

static void keep_row(void *context, const char *kept, size_t length)
{
    buffer_printf(context, "%.*s|", (int)length, kept);
}

Test(terminfo, rows_that_leave_reach_the_history_without_their_secrets)
{
    start(BASE "xmc#1, invis=\\Ei, sgr0=\\E0, dl1=\\ER,");
    model->sink = (struct model_sink){&text, .history = keep_row};
    feed("gone\033Rone\r\n\033iab\r\ncd\0330e\r\n4\r\n5\r\n6\r\n7\032\032");
    cr_expect_str_eq(buffer_string(&text), "one||   e|4|5|6|7|");
    feed("last");
    model_act(model, (struct action){ACTION_RESET});
    cr_expect(strstr(buffer_string(&text), "|7|last|"));
}

Test(terminfo, an_ansi_entry_gives_the_reference_model)
{
    start("t, cols#132, lines#30, kbs=^H, clear=\\E[H\\E[J, cup=\\E[%i%p1%d;%p2%dH,");
    cr_expect(registry_is_reference(model->type) && model->rows == 30 && model->cols == 132);
    cr_expect_str_eq(model_describe_host(model).term, "t");
    cr_expect_eq(model_describe_host(model).erase, ASCII_BS);
}

Test(terminfo, an_address_that_the_reference_model_cannot_read_is_read_by_the_entry)
{
    static const char *const cases[][2] = {
        {"\\233%i%p1%d;%p2%dH", "\2332;3Hx"},
        {"\\E[%i%p1%2d;%p2%2dH", "\033[ 2; 3Hx"},
        {"\\E[%i%p1%d;%p2%dx", "\033[2;3xx"},
        {"\\E[%p1%d;%p2%dH", "\033[1;2Hx"},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        char *entry = xasprintf("t, clear=\\E[2J, cup=%s,", cases[i][0]);

        start(entry);
        feed(cases[i][1]);
        cr_expect_str_eq(row(1), "  x", "%s", entry);
        free(entry);
    }
}

Test(terminfo, useless_and_hostile_entries_are_refused_with_the_reason)
{
    expect_refusal(BASE "hc,", "hardcopy");
    expect_refusal(BASE "gn,", "generic");
    expect_refusal("t, clear=^Z, cud1=\\n,", "cannot move");
    expect_refusal("t, cup=%p1%c%p2%c,", "cannot clear");
    expect_refusal(BASE "cols#256,", "255 columns");
    expect_refusal(BASE "cols#x,", "malformed");
    expect_refusal(BASE "el=\\", "malformed");
    expect_refusal("../t, clear=^Z, cup=%p1%c%p2%c,", "unusual characters");
    expect_refusal(BASE "cols#255, lines#255, cup=\\E%p1%03d%p2%03d%p1%100d,", "4 MiB");

    buffer_printf(&text, "%s", BASE "cols#255, lines#255,");
    for (int i = 0; i < 200; i++)
        buffer_printf(&text, " cup_%d=\\E%%p1%%p2%%+%%c,", i);
    expect_refusal(buffer_string(&text), "too long to build");
    while (text.length < ENTRY_TEXT_LIMIT)
        buffer_printf(&text, " am,");
    expect_refusal(buffer_string(&text), "32 KiB");
}

Test(terminfo, a_hostile_string_or_title_does_no_harm)
{
    start("t|\033]0;title\007, clear=^Z, cup=\\E=%p1%c%p2%c, hpa=\\Ex%p1%s, acs_glyphs=61:1b, "
          "vpa=\\Ey%{2147483647}%{1}%+%{0}%{1}%-%/%c, smacs=^N, el#3, cols=wide,");
    cr_expect_str_eq(model->type->title, "?]0;title?");
    feed("\016a");
    cr_expect_str_eq(row(0), "a");
}

Test(terminfo, a_peer_cannot_send_entries_without_end)
{
    struct error error;
    int made = 0;

    do {
        buffer_truncate(&text, 0);
        buffer_printf(&text, "%sit#%d,", BASE, made);
    } while (catalog_from_text("t", buffer_string(&text), &error) && ++made < 100);
    cr_expect_eq(made, 32);
}
