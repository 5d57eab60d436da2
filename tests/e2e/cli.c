/* The command line: help, errors, exit statuses and completion. */
#include <criterion/criterion.h>
#include <string.h>

#include "models/registry.h"
#include "src/cmd/dispatch.h"
#include "tests/support/shell.h"
#include "tests/support/skip.h"

static void expect_usage_error(const char *words, const char *cure)
{
    struct outcome outcome = shell("$VINTTY %s", words);

    cr_expect_eq(outcome.status, 2, "%s", words);
    cr_expect(strstr(outcome.err, cure), "%s: %s", words, outcome.err);
    cr_expect_eq(strchr(outcome.err, '\n'), outcome.err + strlen(outcome.err) - 1, "%s", words);
}

Test(cli, a_wrong_word_gets_one_line_with_the_valid_ones)
{
    expect_usage_error("rendre", "render");
    expect_usage_error("models vt05", "cromemco3101");
    expect_usage_error("models --colour", "--help");
    expect_usage_error("-m tdv2115 -o colour=red", "charset");
    expect_usage_error("-m tdv2115 -o charset=danish", "norwegian");
    expect_usage_error("-m tdv2115 --bind F1=PANIC", "ER-PAGE");
    expect_usage_error("-m tdv2115 less", "after --");
    expect_usage_error("-m tdv2115", "not a terminal");
    expect_usage_error("terminfo vt05", "tdv2115-ul");
}

Test(cli, every_command_has_help_and_a_version)
{
    for (size_t i = 0; command_at(i); i++) {
        const char *name = command_at(i)->name;
        struct outcome outcome = shell("$VINTTY %s --help && $VINTTY %s --version", name, name);

        cr_expect_eq(outcome.status, 0, "%s", name);
        cr_expect(strstr(outcome.out, "usage: vintty") && strstr(outcome.out, "\nvintty 0."));
    }
}

PRINTF_LIKE(2, 3) static void expect_listed(const char *text, const char *format, ...)
{
    char item[128];
    va_list values;

    va_start(values, format);
    vsnprintf(item, sizeof item, format, values);
    va_end(values);
    cr_expect(strstr(text, item), "no '%s' in: %.200s", item, text);
}

Test(cli, help_names_every_command_and_each_of_its_flags)
{
    const struct command *command;
    const struct flag *flag;

    for (size_t i = 0; (command = command_at(i)); i++) {
        expect_listed(shell("$VINTTY --help").out, "\n  %s ", command->name);

        const char *help = shell("$VINTTY %s --help", command->name).out;
        for (size_t n = 0; (flag = command_flag_at(command, n)); n++)
            expect_listed(help, " --%s ", flag->name);
    }
}

Test(cli, models_lists_the_terminals_with_their_sizes)
{
    struct outcome outcome = shell("$VINTTY models | tr -s ' '");

    expect_listed(outcome.out, "tek4027 80x34 Tektronix 4027\n");
    expect_listed(outcome.out, "\ntdv2115 80x25 Tandberg TDV 2115 (also tdv2100)\n");
    expect_listed(outcome.out, "\ndids400 80x13 ");
    expect_listed(outcome.out, "\nadm3a 80x24 ");
}

Test(cli, models_lists_every_option_key_and_lamp_of_a_terminal)
{
    const struct model_type *type;

    for (size_t i = 0; (type = registry_at(i)); i++) {
        struct outcome outcome = shell("$VINTTY models %s", type->name);

        cr_expect_eq(outcome.status, 0, "%s", outcome.err);
        for (size_t n = 0; n < type->option_count; n++)
            expect_listed(outcome.out, "\n  %s=%s ", type->options[n].name,
                          type->options[n].initial);
        for (size_t n = 0; n < type->key_count; n++)
            expect_listed(outcome.out, "\n  %s ", type->keys[n].name);
        for (size_t n = 0; n < type->lamp_count; n++)
            expect_listed(outcome.out, "\n  %s ", type->lamps[n].name);
        expect_listed(outcome.out, "TERM=%s", model_default_host(type).term);
    }
}

Test(cli, terminfo_prints_source_that_tic_takes)
{
    struct outcome outcome = shell("$VINTTY terminfo > all.ti && tic -x -o db all.ti && "
                                   "TERMINFO=db tput -T cromemco3101 cup 4 9");

    cr_expect_str_eq(outcome.out, "\033F$)", "%s", outcome.err);
    outcome = shell("$VINTTY terminfo --termcap cromemco3101 > one.tc && tic -o old one.tc && "
                    "TERMINFO=old tput -T cromemco3101 cup 4 9");
    cr_expect_str_eq(outcome.out, "\033F$)", "%s", outcome.err);
}

Test(cli, termcap_text_claims_no_tab_that_the_terminal_lacks)
{
    struct outcome outcome = shell("$VINTTY terminfo --termcap tdv2115 > one.tc && "
                                   "tic -o old one.tc && infocmp -1 -A old tdv2115");

    cr_expect(strstr(outcome.out, "\tcup=") && !strstr(outcome.out, "\tht="), "%s", outcome.out);
}

static const char *complete(const char *line, const char *word)
{
    return shell("bash -c '. $SRCDIR/src/cmd/completion.bash; COMP_LINE=\"vintty %s\"; "
                 "COMP_POINT=${#COMP_LINE}; _vintty $VINTTY \"%s\"; echo \"${COMPREPLY[*]}\"'",
                 line, word)
        .out;
}

Test(cli, bash_completes_from_the_tables)
{
    skip_without_program("bash");
    cr_expect_str_eq(complete("re", "re"), "render\n");
    cr_expect_str_eq(complete("-m td", "td"), "td850 tdv2115\n");
    cr_expect_str_eq(complete("render -m td850 -o line", "line"), "lines= line-transmit=\n");
    cr_expect_str_eq(complete("-m td850 -o link=p", "p"), "polled point-to-point\n");
    cr_expect_str_eq(complete("demo --theme ", ""), "default green amber white\n");
    cr_expect_str_eq(complete("script --byte", "--byte"), "--bytewise\n");
}

Test(cli, only_the_whole_ending_of_a_name_chooses_the_format)
{
    struct outcome outcome =
        shell("for name in a.jsonl a.JSON; do echo hi | "
              "$VINTTY render -m tdv2115 --output $name; head -c 2 $name; done");

    cr_expect_str_eq(outcome.out, "hi{\"");
}

Test(cli, secure_text_is_spaces_in_text_and_solid_in_ansi)
{
    cr_expect_str_eq(shell("printf 'a\\031PW\\036b' | $VINTTY render -m td850 | head -n 1").out,
                     "a    b\n");
    cr_expect(
        strstr(shell("printf '\\031PW\\036' | $VINTTY render -m td850 --format ansi").out, "████"));
}

Test(cli, a_signal_that_was_ignored_stays_ignored)
{
    file_write_text("s.vts", "timeout 30\nwait exit 5\n");
    cr_expect_eq(shell("trap '' HUP; $VINTTY script s.vts -m tdv2115 -- "
                       "sh -c 'kill -HUP $PPID; exit 5'")
                     .status,
                 0);
}
