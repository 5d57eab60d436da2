/* The painter: what a modern program draws must appear on every terminal, cheaply. */
#include <criterion/criterion.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "models/registry.h"
#include "src/base/fail.h"
#include "src/base/tmpdir.h"
#include "src/terminfo/catalog.h"
#include "src/terminfo/tic.h"
#include "tests/support/bridge_fixture.h"
#include "tests/support/skip.h"

enum { BURSTS = 150 };

static struct bridge_fixture *fixture;

static void finish(void)
{
    if (fixture)
        bridge_fixture_free(fixture);
    fixture = NULL;
}

TestSuite(bridge, .fini = finish);

static void start(const struct model_type *type, const char *settings, bool as_shipped)
{
    finish();
    fixture = bridge_fixture_new(type, settings, as_shipped);
}

static const struct frame *show(const char *ansi)
{
    return bridge_fixture_show(fixture, ansi, strlen(ansi));
}

static void expect_row(int row, const char *expected)
{
    struct buffer text = {0};

    frame_row_text(&fixture->remote->frame, row, &text);
    cr_expect_str_eq(buffer_string(&text), expected, "%s, row %d: \"%s\", not \"%s\"",
                     fixture->suited->type->name, row, buffer_string(&text), expected);
    buffer_free(&text);
}

static void add_words(struct buffer *out, uint64_t *seed)
{
    for (uint32_t words = 1 + random_below(seed, 14); words > 0; words--) {
        for (uint32_t letters = random_below(seed, 9); letters > 0; letters--)
            buffer_append_byte(out, '!' + random_below(seed, 94));
        buffer_append_byte(out, ' ');
    }
    buffer_truncate(out, out->length - random_below(seed, 2));
}

static void add_random_output(struct buffer *out, uint64_t *seed, bool styles)
{
    static const char *const fixed[] = {
        "\r\n",    "\r\n",   "\r\n",   "\n",          "\033M",           "\033[K",
        "\033[1K", "\033[J", "\t",     "\b\b\b",      "\033[4h",         "\033[4l",
        "\033[r",  "\a",     "é┌─┐漢", "\033[999;1H", "\033[999;78Hend",
    };
    static const char *const renditions[] = {
        "0", "0", "0", "1", "2", "4", "5", "7", "0;1;34", "0;31", "0;7", "32", "30;46", "38;5;208"};
    const uint32_t rows = fixture->suited->rows, cols = fixture->suited->cols;
    uint32_t a = random_below(seed, rows), b = random_below(seed, cols);

    switch (random_below(seed, 12)) {
    case 0:
    case 1:
        buffer_printf(out, "\033[%u;%uH", 1 + a, 1 + b);
        break;
    case 2:
        buffer_printf(out, "\033[%u%c", 1 + a % 4, "LM@PXST"[b % 7]);
        break;
    case 3:
    case 4:
    case 5:
        buffer_printf(out, "%s", fixed[random_below(seed, COUNT(fixed))]);
        break;
    case 6:
    case 7:
        if (styles)
            buffer_printf(out, "\033[%sm", renditions[b % COUNT(renditions)]);
        break;
    case 8:
        if (b < 3)
            buffer_printf(out, "\033[%u;%ur", 1 + a / 2, rows - b);
        if (b == 3)
            buffer_printf(out, "\033[?1049%c", "hl"[a % 2]);
        break;
    default:
        add_words(out, seed);
    }
}

static bool has_style(const struct cell *cell, const struct cell *plain)
{
    return (cell->attrs & ~ATTR_PROTECTED) || cell->fg != plain->fg || cell->bg != plain->bg;
}

/* Plain text must stay plain, and where styles cost no cell, reversed text must stand out. */
static void check_styles(const struct cell *plain, const char *name, int burst)
{
    const struct caps *caps = painter_screen(fixture->painter)->caps;

    for (int i = 0; i < caps->scroll_rows * caps->cols - 2; i++) {
        const struct cell *wanted = &fixture->wanted.cells[i],
                          *shown = &fixture->remote->frame.cells[i];

        if (wanted->glyph == ' ' || wanted->fg || wanted->bg)
            continue;
        if (wanted->attrs == 0 ? has_style(shown, plain)
                               : wanted->attrs == ATTR_REVERSE && !has_style(shown, plain) &&
                                     caps->styles && caps->rendition != RENDITION_COOKIE)
            cr_assert_fail("%s, burst %d: wrong style at %d,%d", name, burst, i / caps->cols,
                           i % caps->cols);
    }
}

static void round_trip(const struct model_type *type, const char *settings, bool as_shipped)
{
    struct buffer burst = {0};
    uint64_t seed = 1968 + as_shipped;

    start(type, settings, as_shipped);
    struct cell plain = show("x")->cells[0];
    /* An entry's set-up strings may hold codes that its model has no use for. */
    uint64_t unknown = type->entry ? fixture->remote->frame.unknown : 0;

    for (int i = 0; i < BURSTS; i++) {
        buffer_truncate(&burst, 0);
        for (uint32_t n = 1 + random_below(&seed, i % 5 ? 8 : 90); n > 0; n--)
            add_random_output(&burst, &seed, i >= BURSTS / 2);
        fixture->budget = i % 3 ? SIZE_MAX : 100;
        bridge_fixture_show(fixture, burst.bytes, burst.length);
        int wrong = bridge_fixture_first_wrong_cell(fixture);

        cr_assert_eq(wrong, -1, "%s, burst %d: wrong text at %d,%d", type->name, i,
                     wrong / type->cols, wrong % type->cols);
        cr_assert(bridge_fixture_cursor_is_right(fixture), "%s, burst %d: wrong cursor", type->name,
                  i);
        cr_assert_eq(fixture->remote->frame.unknown, unknown, "%s, burst %d: unknown code",
                     type->name, i);
        check_styles(&plain, type->name, i);
    }
    buffer_free(&burst);
}

Test(bridge, round_trip_on_every_model)
{
    for (size_t i = 0; registry_at(i); i++)
        round_trip(registry_at(i), NULL, false);
}

Test(bridge, round_trip_on_every_model_as_shipped)
{
    for (size_t i = 0; registry_at(i); i++)
        round_trip(registry_at(i), NULL, true);
}

Test(bridge, round_trip_with_other_options)
{
    round_trip(&td850_type, "link=polled show-rs=off", false);
    round_trip(&td850_type, "link=point-to-point", true);
    round_trip(&dids400_type, "mode=polling address=05 parity=even", false);
    round_trip(&tdv2115_type, "attributes=underline", true);
    round_trip(&tdv2115_type, "auto-wrap=off", true);
    round_trip(&tek4027_type, "command-char=`", true);
}

static const struct model_type *find_type(const char *name)
{
    struct error error;
    const struct model_type *type = catalog_find(name, &error);

    cr_assert_not_null(type, "%s", error.text);
    return type;
}

Test(bridge, round_trip_on_every_built_in_terminal)
{
    for (size_t i = 0; catalog_builtin_name(i); i++)
        round_trip(find_type(catalog_builtin_name(i)), NULL, false);
}

Test(bridge, round_trip_on_installed_entries)
{
    static const char *const names[] = {
        "vt100",           /* ANSI */
        "sun",             /* a clear that the model lacks */
        "hp2622",          /* xhp */
        "hp2640a",         /* no cup */
        "soroc140",        /* one code both starts and ends a style */
        "terminfo:dm2500", /* a delete mode, and a pad character */
        "terminfo:wy50",   /* protected text for standout */
        "wy50-mc",         /* cookies */
        "tvi920c",         /* cookies, and no sgr0 */
        "c100",            /* smcup, and in */
        "d410-7b",         /* a set-up string that the model misreads */
        "vt220-8bit",      /* an address that the ansi model cannot read */
    };

    skip_without_entry("soroc140");
    for (size_t i = 0; i < COUNT(names); i++)
        round_trip(find_type(names[i]), NULL, false);
}

Test(bridge, a_lead_in_is_never_sent_as_text)
{
    start(find_type("hz1500"), NULL, false);
    show("ls ~/x");
    expect_row(0, "ls -/x");
}

Test(bridge, a_command_character_stays_text)
{
    start(&tek4027_type, NULL, true);
    show("Hello!era;\r\n!wor 5\r\n");
    expect_row(0, "Hello!era;");
    expect_row(1, "!wor 5");
}

Test(bridge, the_last_cell_is_filled_without_scrolling)
{
    for (size_t i = 0; registry_at(i); i++) {
        start(registry_at(i), NULL, false);
        const struct frame *frame = show("top\033[999;999HZ");

        expect_row(0, "top");
        cr_expect_eq(frame_cell(frame, frame->rows - 1, frame->cols - 1)->glyph, 'Z');
    }
}

Test(bridge, scrolling_costs_about_a_line)
{
    for (size_t i = 0; registry_at(i); i++) {
        char line[80];

        if (registry_at(i) == &dids400_type)
            continue;
        start(registry_at(i), NULL, true);
        for (int n = 0; n < 60; n++) {
            snprintf(line, sizeof line, "%060d\r\n", n * 7919);
            show(line);
        }
        cr_expect_leq(fixture->bytes.length, 60 + 15, "%s", registry_at(i)->name);
        show("");
        cr_expect_eq(fixture->bytes.length, 0, "%s", registry_at(i)->name);
    }
}

Test(bridge, an_attribute_that_takes_a_cell_needs_a_blank_one)
{
    static const char *const names[] = {"tdv2115", "td850", "tvi912", "tvi925", "wy50"};

    for (size_t i = 0; i < COUNT(names); i++) {
        start(find_type(names[i]), NULL, false);
        const struct frame *frame = show("one \033[7mtwo\033[m three\033[7mfour\033[m five");

        expect_row(0, "one two threefour five");
        cr_expect_eq(frame->cells[4].attrs, ATTR_REVERSE);
        cr_expect_eq(frame->cells[8].attrs, 0);
        cr_expect_eq(frame->cells[13].attrs, 0);
    }
}

Test(bridge, only_the_word_without_room_stays_plain)
{
    start(&td850_type, NULL, true);
    const struct frame *frame = show("\033[1mbin\033[m  \033[1metc\033[m  \033[1mlib\033[m");

    expect_row(0, "bin  etc  lib");
    cr_expect_eq(frame->cells[0].attrs, 0);
    cr_expect_eq(frame->cells[5].attrs, ATTR_BRIGHT);
    cr_expect_eq(frame->cells[10].attrs, ATTR_BRIGHT);
}

Test(bridge, a_bar_without_room_for_cookies_loses_only_its_ends)
{
    start(find_type("tvi912"), NULL, false);
    const struct frame *frame = show("\033[7m25642 root htop\033[mF1");

    expect_row(0, "25642 root htopF1");
    cr_expect_eq(frame->cells[0].attrs, 0);
    cr_expect_eq(frame->cells[6].attrs, ATTR_REVERSE);
    cr_expect_eq(frame->cells[15].attrs, 0);
}

Test(bridge, colours_become_the_nearest)
{
    start(&tek4027_type, NULL, true);
    const struct frame *frame = show("\033[31mr\033[1;34mb\033[0;38;5;46mg\033[0;30;43my\033[mw");

    expect_row(0, "rbgyw");
    cr_expect_eq(colour_to_rgb(frame->cells[0].fg, 0), 0xff0000);
    cr_expect_eq(colour_to_rgb(frame->cells[1].fg, 0), 0x0000ff);
    cr_expect_eq(colour_to_rgb(frame->cells[2].fg, 0), 0x00ff00);
    cr_expect_eq(colour_to_rgb(frame->cells[3].attrs & ATTR_REVERSE ? frame->cells[3].fg
                                                                    : frame->cells[3].bg,
                               0),
                 0xffff00);
    cr_expect_eq(colour_to_rgb(frame->cells[4].fg, 0xffffff), 0xffffff);
}

Test(bridge, unicode_becomes_the_terminals_own_glyphs_or_ascii)
{
    start(&cromemco3102_type, NULL, true);
    show("╭─╮ \033(0lqk\033(B é漢!");
    expect_row(0, "┌─┐ ┌─┐ e? !");
    start(&cromemco3101_type, NULL, true);
    show("┌─┐│");
    expect_row(0, "+-+|");
    start(&tdv2115_type, "charset=norwegian", true);
    show("blåbær [1]");
    expect_row(0, "blåbær (1)");
}

Test(bridge, slow_codes_are_padded)
{
    start(&dids400_type, NULL, true);
    cr_expect_eq(fixture->bytes.length, 8);
    cr_expect_arr_eq(fixture->bytes.bytes, "\f\0\0\0\030\0\0\0", 8);
}

Test(bridge, an_unfinished_frame_gives_way_to_a_newer_one)
{
    struct buffer bytes = {0};

    start(&cromemco3101_type, NULL, false);
    model_receive(fixture->source, "\033#8", 3);
    model_take_frame(fixture->source, &fixture->wanted);
    painter_show(fixture->painter, &fixture->wanted);
    cr_assert_not(painter_paint(fixture->painter, 30, &bytes));
    loopback_write(fixture->remote, bytes.bytes, bytes.length);
    show("\033[H\033[Jnew");
    cr_expect_eq(bridge_fixture_first_wrong_cell(fixture), -1);
    cr_expect_lt(bytes.length + fixture->bytes.length, 100);
    buffer_free(&bytes);
}

/* This cup divides INT_MIN by -1, which raises SIGFPE inside ncurses on some processors. */
Test(bridge, a_capability_that_traps_is_dropped)
{
    static const char source[] = "overflow|with a malformed cup,\n"
                                 "\tclear=\\EE, home=\\EH, cud1=\\EB, cuf1=\\EC,\n"
                                 "\tcup=%{0}%{2147483647}%-%{1}%-%{0}%{1}%-%/%d,\n";
    char *path = xasprintf("%s/vintty-entry-XXXXXX", tmpdir_path());
    int fd = mkstemp(path);
    struct tic_output compiled = {0};
    struct buffer warnings = {0};
    struct error error;

    cr_assert_eq(write(fd, source, strlen(source)), (ssize_t)strlen(source));
    close(fd);
    bool ok = tic_compile(&compiled, path, &warnings, &error);

    unlink(path);
    free(path);
    buffer_free(&warnings);
    cr_assert(ok, "%s", error.text);
    start(&cromemco3101_type, NULL, false);
    painter_free(fixture->painter);
    setenv("TERMINFO", compiled.folder, 1);
    fixture->painter =
        painter_new((struct painter_target){fixture->suited, .entry = "overflow"}, &error);
    tic_discard(&compiled);
    cr_assert_not_null(fixture->painter, "%s", error.text);
    cr_expect_null(painter_screen(fixture->painter)->caps->strings[CAP_CUP]);
    show("\033[3;5Hhere");
    expect_row(2, "    here");
}
