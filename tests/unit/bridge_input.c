/* From the vintage keyboard to the program: key codes, and the typed part of a block. */
#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

#include "models/registry.h"
#include "src/bridge/block.h"
#include "src/bridge/keys.h"
#include "src/terminfo/catalog.h"
#include "tests/support/bridge_fixture.h"

static struct bridge_fixture *fixture;
static struct buffer typed;

static void finish(void)
{
    bridge_fixture_free(fixture);
    buffer_free(&typed);
}

TestSuite(bridge_input, .fini = finish);

static void program_reads(void *context, const uint8_t *bytes, size_t length)
{
    (void)context;
    buffer_append(&typed, bytes, length);
}

static void expect_typed(const char *expected)
{
    cr_expect_str_eq(buffer_string(&typed), expected);
    buffer_free(&typed);
}

static void start_keys(struct keys *keys, const struct model_type *type, const char *settings)
{
    fixture = bridge_fixture_new(type, settings, false);
    const struct caps *caps = painter_screen(fixture->painter)->caps;

    *keys =
        (struct keys){fixture->source, caps->glyphs, model_describe_host(fixture->suited).erase};
    fixture->source->sink.send = program_reads;
    keys_learn(keys, caps, fixture->suited);
}

static void receive(struct keys *keys, const char *bytes)
{
    keys_receive(keys, (const uint8_t *)bytes, strlen(bytes));
}

Test(bridge_input, lone_control_codes_are_arrows_unless_quoted)
{
    struct keys keys;

    start_keys(&keys, &tdv2115_type, "charset=norwegian");
    receive(&keys, "\034\030\037\030\037\037\003\004\027");
    expect_typed("\033[A\033[C\030\037\003\004\027");
    receive(&keys, "bl}\xe2\r\n");
    expect_typed("blåb\r");
}

Test(bridge_input, a_key_may_come_in_pieces)
{
    struct keys keys;

    start_keys(&keys, &cromemco3101_type, NULL);
    receive(&keys, "\002\033");
    expect_typed("");
    receive(&keys, "p\003\033\033Ax\002y\b\033");
    expect_typed("\033OP\033\033[Ax\002y\177");
    keys_flush(&keys);
    expect_typed("\033");
    cr_expect_not(keys.redraw);
    receive(&keys, "\f");
    cr_expect(keys.redraw && !keys.set_up);
    receive(&keys, "\f");
    cr_expect(keys.set_up);
}

Test(bridge_input, keys_of_terminals_that_are_made_from_entries)
{
    static const struct {
        const char *name, *sent, *typed;
    } cases[] = {
        {"adm3a", "\013\n\f\b\037\f", "\033[A\033[B\033[C\177\f"},
        {"vt52", "\033A\033P", "\033[A\033OP"},
        {"tvi925", "\001@\r\026\001x", "\033OP\033[B\001x"},
        {"hz1500", "~\f~/", "\033[A~/"},
    };
    struct error error;
    struct keys keys;

    for (size_t i = 0; i < COUNT(cases); i++) {
        if (fixture)
            bridge_fixture_free(fixture);
        start_keys(&keys, catalog_find(cases[i].name, &error), NULL);
        receive(&keys, cases[i].sent);
        expect_typed(cases[i].typed);
    }
}

static struct typing expect_block(const char *block, const char *keys)
{
    struct typing typing =
        block_find_typing(painter_screen(fixture->painter), (const uint8_t *)block, strlen(block));

    block_to_keys(typing, &typed);
    expect_typed(keys);
    return typing;
}

Test(bridge_input, the_prompt_is_not_input)
{
    char page[200];

    fixture = bridge_fixture_new(&dids400_type, NULL, false);
    bridge_fixture_show(fixture, "motd\r\n$ ", 8);
    cr_expect(expect_block("$ ls -l", "ls -l\r").in_place);
    cr_expect_not(expect_block("$ ", "\r").may_be_tail);
    expect_block("$ $ l\177s\177", "$ ls\r");
    expect_block("$ a\nb", "a\rb\r");
    cr_expect_not(expect_block("$ls", "ls\r").in_place);
    cr_expect(expect_block("tail", "tail\r").may_be_tail);
    snprintf(page, sizeof page, "%-80s$ date", "motd");
    cr_expect(expect_block(page, "date\r").in_place);
    snprintf(page, sizeof page, "%-80s%-80s", "motd", "$ who");
    expect_block(page, "who\r");
    bridge_fixture_show(fixture, "\rroot# ", 7);
    expect_block("rm core", "rm core\r");
}

static bool is_output(const char *block)
{
    return block_find_typing(painter_screen(fixture->painter), (const uint8_t *)block,
                             strlen(block))
        .is_output;
}

Test(bridge_input, another_row_is_not_input)
{
    static const char shown[] = "$ ls\r\nreboot.txt shutdown.txt halt.txt\r\n$ ";
    char page[200];

    fixture = bridge_fixture_new(&dids400_type, NULL, false);
    bridge_fixture_show(fixture, shown, strlen(shown));
    cr_expect(is_output("reboot"));
    snprintf(page, sizeof page, "%-80sre", "$ ls");
    cr_expect(is_output(page));
    cr_expect_not(is_output("$ ls"));
    cr_expect_not(is_output("$ reboot"));
    cr_expect_not(is_output("$"));
    bridge_fixture_show(fixture, "\r\n", 2);
    snprintf(page, sizeof page, "%-80s", "reboot.txt shutdown.txt halt.txt");
    cr_expect(is_output(page));
    cr_expect_not(is_output("reboot.txt"));
}

Test(bridge_input, control_codes_can_be_spelt)
{
    fixture = bridge_fixture_new(&dids400_type, NULL, false);
    bridge_fixture_show(fixture, "$ ", 2);
    cr_expect(block_interrupts(expect_block("$ rm -r /^C", "\003")));
    expect_block("$ \030", "\003");
    expect_block("$ ^z", "\032");
    expect_block("$ \004", "\004");
    expect_block("$ end^D", "end\004");
    expect_block("$ ihi^[", "ihi\033");
    expect_block("$ q^@", "q");
    expect_block("$ grep ^a", "grep ^a\r");
    cr_expect_not(block_interrupts(expect_block("$ grep ^C^M", "grep ^C\r")));
}
