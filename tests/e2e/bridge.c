/* The bridge as its users run it: in a pipeline, in a window, and as the host of a line. */
#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "models/registry.h"
#include "src/base/compat.h"
#include "tests/support/shell.h"
#include "tests/support/terminal.h"

#define SHELL "env PS1='ready> ' sh"
#define WORDS "one two three four five six seven eight nine ten eleven twelve thirteen fourteen"

static void run_script(const char *script, const char *format, ...) PRINTF_LIKE(2, 3);

static void run_script(const char *script, const char *format, ...)
{
    struct buffer text = {0}, arguments = {0};
    va_list values;

    va_start(values, format);
    buffer_vprintf(&arguments, format, values);
    va_end(values);
    buffer_printf(&text, "timeout 60\n%s", script);
    file_write_text("test.vts", buffer_string(&text));
    struct outcome outcome = shell("$VINTTY script test.vts %s", buffer_string(&arguments));

    cr_expect_eq(outcome.status, 0, "%s\n%s%s", arguments.bytes, outcome.out, outcome.err);
    buffer_free(&text);
    buffer_free(&arguments);
}

Test(bridge, a_pipeline_shows_the_last_screen)
{
    for (size_t i = 0; registry_at(i); i++) {
        const struct model_type *type = registry_at(i);
        struct buffer expected = {0};
        struct outcome outcome =
            shell("{ $VINTTY bridge -m %s -- sh -c 'seq 100; stty size; printf \"\\033[1mHi!\"; "
                  "exit 3'; echo $? >&2; } | $VINTTY render -m %s",
                  type->name, type->name);

        for (int n = 103 - type->rows; n <= 100; n++)
            buffer_printf(&expected, "%d\n", n);
        buffer_printf(&expected, "%d %d\nHi!\n", type->rows, type->cols);
        cr_expect_str_eq(outcome.out, buffer_string(&expected), "%s:\n%s", type->name, outcome.out);
        cr_expect_str_eq(outcome.err, "3\n", "%s: %s", type->name, outcome.err);
        buffer_free(&expected);
    }
}

Test(bridge, a_shell_works_in_one_window_and_across_a_pty)
{
    static const char script[] = "wait text \"ready>\"\n"
                                 "type \"seq 50; echo $((6*7))! x\"\nkey Backspace %s\n"
                                 "wait text \"42!\"\nwait idle 0.2\n"
                                 "type \"exit 7\"\nkey %s\nwait exit 7\n";
    char text[256];

    for (size_t i = 0; registry_at(i); i++) {
        const char *name = registry_at(i)->name;
        /* Across a pty the terminal has its factory straps, so it sends the page from home. */
        const char *enter = registry_at(i) == &dids400_type ? "END XMIT" : "Enter";

        snprintf(text, sizeof text, script, "Enter", "Enter");
        run_script(text, "-m %s --bridge -- " SHELL, name);
        snprintf(text, sizeof text, script, enter, enter);
        run_script(text, "-m %s -- $VINTTY bridge -m %s -- " SHELL, name, name);
    }
}

Test(bridge, a_terminal_that_is_made_from_an_entry_gets_a_modern_program)
{
    static const char *const names[] = {"adm3a", "vt52", "tvi925", "hz1500", "dm2500", "vt100"};

    for (size_t i = 0; i < COUNT(names); i++)
        run_script("wait text \"ready\"\nexpect row 10 \"         ready\"\nkey UP\n"
                   "wait text \"1b 5b 41\"\n",
                   "-m %s -- $VINTTY bridge -m %s -- sh -c 'stty raw -echo opost; "
                   "printf \"\\033[11;10H\\033[7mready\\033[m\\n\"; od -An -tx1 -N3; cat'",
                   names[i], names[i]);
}

Test(bridge, keys_reach_the_program_as_ansi)
{
    for (size_t i = 0; registry_at(i); i++) {
        if (registry_at(i) == &dids400_type)
            continue;
        /* The second round is in colour, and with the cursor keys in application mode. */
        run_script("wait text \"first\"\nkey UP DOWN RIGHT LEFT Backspace Escape\n"
                   "wait text \"1b 5b 41 1b 5b 42 1b 5b 43 1b 5b 44 7f 1b\"\n"
                   "wait text \"second\"\nkey UP\ntype \"!/\"\nkey Enter\n"
                   "wait text \"1b 4f 41 21 2f 0d\"\n",
                   "-m %s --bridge -- sh -c 'stty raw -echo opost; echo first; od -An -tx1 -N14; "
                   "printf \"\\033[?1h\\033[31msecond\\n\"; od -An -tx1 -N6; cat'",
                   registry_at(i)->name);
    }
}

static const char *const links[] = {"dids400", "dids400 -o mode=polling", "td850 -o link=polled",
                                    "td850 -o link=point-to-point", "td850 -o link=bare"};

/* Runs `script` on every block link, with a program that numbers each line that it reads. */
static void run_on_block_links(const char *script)
{
    file_write_text("host.sh", "seq 30; n=0\n"
                               "while printf 'ask%d> ' $n; IFS= read -r line; do\n"
                               "    n=$((n + 1)); echo \"$n:${#line}[$line]\"\n"
                               "done\n");
    for (size_t i = 0; i < COUNT(links); i++)
        run_script(script, "-m %s --bridge -- sh host.sh", links[i]);
}

Test(bridge, enter_sends_the_whole_line)
{
    run_on_block_links(
        "wait text \"ask0>\"\n"
        "type \"ecxo one two\"\nkey Left Left Left Left Left Left Left Left Left Left\n"
        "type \"h\"\nkey Enter\nwait text \"1:12[echo one two]\"\n"
        "type \"abXcdY\"\nkey Backspace Left Left Backspace Enter\n"
        "wait text \"2:4[abcd]\"\n"
        "key Backspace Enter\nwait text \"3:0[]\"\n");
}

Test(bridge, a_row_of_output_is_refused)
{
    run_on_block_links("wait text \"ask0>\"\ntype \"kept\"\nkey Up Enter\n"
                       "type \"!\"\nkey Enter\nwait text \"1:5[kept!]\"\n");
}

Test(bridge, lines_typed_ahead_arrive_in_order)
{
    run_on_block_links("type \"one\\rtwo\\r\\rfour\\r\"\nwait text \"4:4[four]\"\n"
                       "wait text \"1:3[one]\"\nwait text \"2:3[two]\"\n");
}

Test(bridge, a_line_may_run_over_its_row)
{
    /* From the last row, typing runs on at the top of the page. */
    run_on_block_links("wait text \"ask0>\"\ntype \"" WORDS " fiXteen\"\n"
                       "key Left Left Left Left Left\ntype \"f\"\nkey Enter\n"
                       "wait text \"1:88[one two\"\nwait text \"fifteen]\"\n");
}

Test(bridge, output_does_not_cost_the_start_of_a_line)
{
    run_script("wait text \"ask>\"\ntype \"first \"\nsnapshot text typed\nwait text \"news\"\n"
               "type \"second\"\nkey Enter\nwait text \"[first second]\"\n",
               "-m dids400 --bridge -- sh -c 'printf \"ask> \"; until [ -e typed ]; do sleep 0.02; "
               "done; echo; echo news; read line; echo \"[$line]\"; cat'");
}

Test(bridge, every_block_link_carries_lines_and_signals)
{
    file_write_text("host.sh", "trap 'echo; echo caught; exit 5' INT\n"
                               "printf 'words> '; echo \"counted $(wc -w)\"\n"
                               "printf 'stop> '; read line\n");
    for (size_t i = 0; i < COUNT(links); i++)
        run_script("wait text \"words>\"\ntype \"a b c^D\"\nkey Enter\nwait idle 0.08\n"
                   "wait text \"words> a b c  \"\nkey Ctrl-D\n"
                   "wait text \"counted 3\"\nwait text \"stop>\"\n"
                   "type \"half\"\nkey Ctrl-C\nwait exit 5\nwait text \"caught\"\n",
                   "-m %s --bridge -- sh host.sh", links[i]);
}

Test(bridge, a_long_line_is_read_back_whole)
{
    run_script("wait text \"ask>\"\ntype \"" WORDS " fifteen\"\nkey END\n"
               "wait text \"15 from one\"\n",
               "-m dids400 -o end-to=row-start -o one-step=on -- $VINTTY bridge -m dids400 -- "
               "sh -c 'seq 20; printf \"ask> \"; read line; set -- $line; "
               "echo $# from $1; cat'");
}

Test(bridge, the_log_has_every_line_of_the_program)
{
    static const char *const terminals[] = {"dids400", "tdv2115 --baud 19200", "ansi"};

    for (size_t i = 0; i < COUNT(terminals); i++) {
        run_script("wait exit 0\n", "-m %s --log log --bridge -- seq -f \u00e9%%g 5000",
                   terminals[i]);
        cr_expect_eq(shell("seq -f \u00e9%%g 5000 | cmp - log && rm log").status, 0, "%s",
                     terminals[i]);
    }
}

Test(bridge, ctrl_l_repairs_the_screen)
{
    run_script("wait text \"whole\"\nhost \"\\rspoilt\"\nkey Ctrl-L\nwait text \"whole\"\n"
               "reset\nkey Ctrl-L\nwait text \"whole\"\nexpect colour 0 0 red\n",
               "-m tek4027 --bridge -- sh -c 'stty -echo; printf \"\\033[31mwhole\"; cat'");
}

Test(bridge, a_slow_line_skips_frames)
{
    struct outcome outcome = shell("$VINTTY bridge -m td850 --baud 19200 -- seq 100000 > sent; "
                                   "$VINTTY render -m td850 sent | tail -2; wc -c < sent >&2");

    cr_expect_str_eq(outcome.out, "100000\n\n");
    cr_expect_lt(strtol(outcome.err, NULL, 10), 588895 / 5);
}

Test(bridge, callers_are_served_one_after_another)
{
    struct terminal *host = terminal_start(
        24, 80,
        "exec $VINTTY bridge -m tdv2115 --listen 0 -- sh -c 'echo who?; read a; echo $a$a'");
    static const char waiting[] = "waiting for a caller on localhost:";

    terminal_wait_text(host, waiting);
    long port = strtol(strstr(terminal_screen(host), waiting) + strlen(waiting), NULL, 10);

    run_script("wait text \"who?\"\n", "-m tdv2115 --tcp 127.0.0.1:%ld", port);
    for (int call = 0; call < 2; call++)
        run_script("wait text \"who?\"\ntype \"ab\\r\"\nwait exit\nexpect row 2 \"abab\"\n",
                   "-m tdv2115 --tcp 127.0.0.1:%ld", port);
    terminal_free(host);
}

Test(bridge, a_serial_port_gets_padding_for_its_speed)
{
    static const char padded_clear[] = "\033E\0\0hi";
    struct buffer sent = {0};
    char bytes[256];
    int master, slave;

    cr_assert_eq(compat_openpty(&master, &slave, NULL), 0);
    cr_assert_eq(
        shell("$VINTTY bridge -m cromemco3101 --serial %s,9600 -- printf hi", ttyname(slave))
            .status,
        0);
    while (!memchr(buffer_string(&sent), 'i', sent.length)) {
        ssize_t length = read(master, bytes, sizeof bytes);

        cr_assert_gt(length, 0);
        buffer_append(&sent, bytes, length);
    }
    cr_expect(memmem(buffer_string(&sent), sent.length, padded_clear, sizeof padded_clear - 1));
    buffer_free(&sent);
}

Test(bridge, what_cannot_work_is_refused)
{
    static const struct {
        const char *arguments, *message;
        int status;
    } cases[] = {
        {"-m cromemco3101 -o mode=block -- true", "full duplex", 2},
        {"-m cromemco3101 -o mode=local -- true", "leave out some -o", 2},
        {"-m td850 --entry no-such -- true", "cannot find the terminfo entry no-such", 2},
        {"-m td850 --entry cromemco3101 --listen 0 -- true", "or --entry", 2},
        {"-m td850 -- no-such-program", "command not found", 127},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        struct outcome outcome = shell("$VINTTY bridge %s", cases[i].arguments);

        cr_expect_eq(outcome.status, cases[i].status, "%s", cases[i].arguments);
        cr_expect(strstr(outcome.err, cases[i].message), "%s: %s", cases[i].arguments, outcome.err);
        cr_expect_eq(outcome.out_length, 0);
    }
}
