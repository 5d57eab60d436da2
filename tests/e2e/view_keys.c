/* Tests of what reaches the host from the user's keyboard, and of what the window says about it. */
#include <criterion/criterion.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "models/registry.h"
#include "tests/support/shell.h"
#include "tests/support/skip.h"
#include "tests/support/terminal.h"

#define MENU "\035"
#define PASTE(text) "\033[200~" text "\033[201~"

/* Starts vintty on a host that sends the bytes `host`, and then adds what it reads to a file. */
static struct terminal *start(int rows, const char *environment, const char *flags,
                              const char *host)
{
    file_write_text("host", host);
    file_write_text("typed", "");
    return terminal_start(rows, 80,
                          "%s exec $VINTTY %s -- sh -c 'stty raw -echo; cat host; exec cat >typed'",
                          environment, flags);
}

static bool has_typed(struct terminal *terminal, const void *text)
{
    (void)terminal;
    return strcmp(shell("cat typed").out, text) == 0;
}

static void wait_typed(struct terminal *terminal, const char *text)
{
    terminal_wait(terminal, has_typed, text, text);
}

/* Returns the last place where the program wrote `text`, or NULL. */
static const char *last_output(const struct terminal *terminal, const char *text)
{
    const char *last = NULL;

    for (const char *at = buffer_string(&terminal->output); (at = strstr(at, text)); at++)
        last = at;
    return last;
}

static bool has_output(struct terminal *terminal, const void *text)
{
    return last_output(terminal, text) != NULL;
}

Test(view_keys, modes_are_set_and_restored_however_it_ends)
{
    static const char *const modes[][2] = {{"\033[?1036h", "\033[?1036r"},
                                           {"\033[?1007l", "\033[?1007r"},
                                           {"\033[?2004h", "\033[?2004l"},
                                           {"\033[?1h", "\033[?1l"}};

    for (int number = 0; number <= SIGUSR1; number += SIGUSR1) {
        struct terminal *terminal = start(30, "", "-m td850", "up");

        terminal_wait_row(terminal, 0, "up");
        if (number)
            kill(terminal->pid, number);
        else
            terminal_type(terminal, MENU "q");
        terminal_wait_exit(terminal);
        cr_expect_not(has_output(terminal, "\033="));
        for (size_t i = 0; i < COUNT(modes); i++)
            cr_expect(has_output(terminal, modes[i][0]) && has_output(terminal, modes[i][1]) &&
                          last_output(terminal, modes[i][1]) > last_output(terminal, modes[i][0]),
                      "%s", modes[i][0] + 1);
        terminal_free(terminal);
    }
}

Test(view_keys, the_keypad_has_application_codes_when_the_host_asks)
{
    struct terminal *terminal = start(30, "", "-m ansi", "\033=");

    terminal_wait(terminal, has_output, "\033=", "DECKPAM");
    terminal_type(terminal, "\033Ou\033Om\033OM5");
    wait_typed(terminal, "\033Ou\033Om\033OM5");
    terminal_free(terminal);
}

static bool has_typed_end(struct terminal *terminal, const void *unused)
{
    (void)terminal;
    (void)unused;
    return strstr(shell("cat typed").out, "END") != NULL;
}

/* Every key of the TDV sends a control code, so any text that its host reads is litter. */
Test(view_keys, no_key_of_a_common_entry_leaves_litter)
{
    static const char *const entries[] = {"xterm", "putty", "rxvt-unicode", "linux",
                                          "tmux",  "kitty", "nsterm"};
    char environment[32], flags[512] = "-m tdv2115";

    /* Some shifted function keys would take the terminal off line. */
    for (int number = 1; number <= 12; number++)
        string_append(flags, sizeof flags, " --bind Shift-F%d=UP", number);
    for (size_t i = 0; i < COUNT(entries); i++) {
        skip_without_entry(entries[i]);
        /* The keypad's digits and operators are left out, since they are text. */
        struct outcome keys = shell("infocmp -1x %s | grep -v 'kmous\\|=.EO[j-y],' | "
                                    "sed -n 's/^.\\(k[^=]*\\)=.*/\\1/p' | tput -T %s -S",
                                    entries[i], entries[i]);

        cr_assert(keys.status == 0 && strlen(keys.out) > 100, "%s: %s", entries[i], keys.err);
        char *pressed = strdup(keys.out);
        snprintf(environment, sizeof environment, "TERM=%s", entries[i]);
        struct terminal *terminal = start(30, environment, flags, "ready");
        terminal_wait_text(terminal, "ready");
        terminal_type(terminal, pressed);
        terminal_type(terminal, "END");
        terminal_wait(terminal, has_typed_end, NULL, "END");
        cr_expect_str_eq(shell("tr -cd ' -~\\033' <typed").out, "END", "%s", entries[i]);
        terminal_free(terminal);
        free(pressed);
    }
}

Test(view_keys, a_key_that_cannot_arrive_is_reported)
{
    struct terminal *terminal = start(24, "", "-m td850 -o link=bare", "");

    terminal_wait_text(terminal, "vintty td850");
    terminal_type(terminal, "\033[?62;4c\033]11;rgb:0/0/0\a\033[99~");
    terminal_wait_text(terminal, "That key is not known");
    terminal_wait(terminal, has_output, "\a", "the bell");
    terminal_type(terminal, "\033bA");
    terminal_wait_text(terminal, "Alt-b is not a key");
    terminal_wait_row(terminal, 0, "A");
    terminal_free(terminal);
}

Test(view_keys, pasted_characters_become_lookalikes)
{
    struct terminal *terminal = start(24, "", "-m tdv2115 --bind 'A=\"no\"'", ">");

    terminal_wait_text(terminal, ">");
    terminal_type(terminal, PASTE("PRINT “A”; 5−3\r\n€" MENU "\n") "…");
    wait_typed(terminal, "PRINT \"A\"; 5-3\r" MENU "\r...");
    terminal_wait_text(terminal, "no character like €");
    terminal_free(terminal);
}

Test(view_keys, brackets_reach_only_a_program_that_asked_for_them)
{
    static const char *const cases[][3] = {
        {"-m ansi", "\033[?2004h>", PASTE("a\r“")},
        {"-m ansi", ">", "a\r“"},
        {"-m tdv2115 --bridge", "\033[?2004h>", PASTE("a\r“")},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        struct terminal *terminal = start(30, "", cases[i][0], cases[i][1]);

        terminal_wait_row(terminal, 0, ">");
        terminal_type(terminal, PASTE("a\r“"));
        wait_typed(terminal, cases[i][2]);
        terminal_free(terminal);
    }
}

/* Each form has three fields of three cells. The first line of the paste fills its field. */
Test(view_keys, a_pasted_line_end_goes_to_the_next_field)
{
    static const char *const cases[][3] = {
        {"-m td850 -o link=bare", "\002\014A\037   \036B\037   \036C\037   \036\033W\003",
         "A▷123◁B▷4  ◁C▷56 ◁"},
        {"-m cromemco3101 -o mode=block",
         "\033]A\033[   \033]B\033[   \033]C\033[   \033].\033[\033W\033H", "A123B4  C56 ."},
        {"-m tek4027",
         "\037WOR 10 H K\r\037ATT P;A\037ATT A;   \037ATT P;B\037ATT A;   \037ATT P;C\037ATT A;   "
         "\037ATT P;.\037FOR Y\r",
         "A123B4  C56 ."},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        struct terminal *terminal = start(40, "", cases[i][0], cases[i][1]);

        terminal_wait_text(terminal, i == 0 ? "C▷" : "C   .");
        terminal_type(terminal, PASTE("123\r\n4\n56\r"));
        terminal_wait_row(terminal, 0, cases[i][2]);
        cr_expect_null(strstr(shell("cat typed").out, "123"));
        terminal_free(terminal);
    }
}

Test(view_keys, a_paste_stops_at_the_last_field)
{
    struct terminal *terminal =
        start(30, "", "-m td850 -o link=bare", "\002\014A\037   \036B\037   \036\033W\003");

    terminal_wait_text(terminal, "B▷");
    terminal_type(terminal, PASTE("12\n34\n56\n"));
    terminal_wait_text(terminal, "past the form's last field");
    terminal_wait_row(terminal, 0, "A▷12 ◁B▷34 ◁");
    terminal_free(terminal);
}

Test(view_keys, a_paste_is_no_menu_command_but_fills_a_prompt)
{
    struct terminal *terminal = start(30, "", "-m tdv2115", "[");

    terminal_wait_row(terminal, 0, "[");
    terminal_type(terminal, MENU PASTE("quit"));
    terminal_wait_text(terminal, "The paste was dropped");
    terminal_type(terminal, MENU "o" PASTE("charset=german\r") "\r");
    terminal_wait_row(terminal, 0, "Ä");
    terminal_free(terminal);
}

Test(view_keys, a_paste_is_no_command_of_the_pager)
{
    struct terminal *terminal = start(30, "", "-m tdv2115", ">");

    terminal_wait_row(terminal, 0, ">");
    terminal_type(terminal, MENU "\033[5~" PASTE("quit"));
    terminal_wait_text(terminal, "The paste was dropped");
    terminal_type(terminal, "qx");
    wait_typed(terminal, "x");
    terminal_free(terminal);
}

Test(view_keys, an_escape_key_opens_the_menu_or_is_refused)
{
    static const char *const works[][2] = {
        {"Ctrl-5", "\035"}, {"Ctrl-/", "\037"}, {"Ctrl-Alt-x", "\033\030"}, {"F13", "\033[1;2P"}};
    static const char *const refused[] = {"Ctrl-1", "Ctrl-Enter", "Shift-Space", "KP-5", "q"};

    for (size_t i = 0; i < COUNT(works); i++) {
        struct terminal *terminal =
            terminal_start(30, 80, "exec $VINTTY -m td850 -e %s -- cat", works[i][0]);

        terminal_wait_text(terminal, "? help");
        terminal_type(terminal, works[i][1]);
        terminal_type(terminal, "q");
        cr_expect_eq(terminal_wait_exit(terminal), 0);
        terminal_free(terminal);
    }
    for (size_t i = 0; i < COUNT(refused); i++) {
        struct outcome outcome = shell("$VINTTY -m td850 -e %s", refused[i]);

        cr_expect(outcome.status == 2 && strstr(outcome.err, "Ctrl-A"), "%s", outcome.err);
    }
}

Test(view_keys, an_unknown_outer_terminal_is_taken_for_xterm)
{
    struct terminal *terminal = start(30, "TERM=xterm-unheard-of", "-m tdv2115", ">");

    terminal_wait_row(terminal, 0, ">");
    terminal_type(terminal, "\033OA");
    wait_typed(terminal, "\034");
    terminal_free(terminal);
}

Test(view_keys, the_top_of_the_configuration_needs_no_profile)
{
    shell("mkdir -p vintty");
    file_write_text("vintty/config",
                    "escape = ^a\nbind = F5=\"hi\"\nbind = F6=XMT\nbaud = nonsense\n"
                    "[broken]\nmodle = x\n");
    struct terminal *terminal = start(30, "", "-m tdv2115", "");

    terminal_wait_text(terminal, "Ctrl-A ? help");
    terminal_type(terminal, "\033[15~");
    wait_typed(terminal, "hi");
    terminal_free(terminal);

    file_write_text("vintty/config", "bind = F6=XMTT\n");
    struct outcome outcome = shell("$VINTTY -m td850");
    cr_expect(outcome.status == 2 && strstr(outcome.err, "config:1:"), "%s", outcome.err);
}

Test(view_keys, a_mistake_in_the_configuration_does_not_stop_a_window_without_a_profile)
{
    shell("mkdir -p vintty");
    file_write_text("vintty/config", "modle = td850\nbridge = perhaps\nescape = ^a\n");
    struct terminal *terminal = start(30, "", "-m tdv2115", "");

    terminal_wait_text(terminal, "Ctrl-A ? help");
    cr_expect(has_output(terminal, "config:1: no flag 'modle'"));
    terminal_free(terminal);

    file_write_text("vintty/config", "version = 2\nescape = ^a\n");
    terminal = start(30, "", "-m tdv2115", "");
    terminal_wait_text(terminal, "? help");
    cr_expect(has_output(terminal, "config:1: this vintty reads version 1"));
    terminal_free(terminal);
}

/* Each of these commands shows the file "host" on a 4027, in which the command character is US. */
Test(view_keys, a_hint_is_seen_and_applied_in_every_kind_of_window)
{
    static const char *const commands[] = {
        "exec $VINTTY -m tek4027 -o command-char=33 -- cat host -",
        "exec $VINTTY play -m tek4027 host",
        ("$VINTTY serve one -m tek4027 -o command-char=33 -- cat host - && $VINTTY attach one; "
         "$VINTTY stop one"),
    };

    file_write_text("host", "\037WOR 10 H\r\037ERA W\r\037GRA 1,9\r\037VEC 0,0 9,9\r\037MON H\r");
    for (size_t i = 0; i < COUNT(commands); i++) {
        struct terminal *terminal = terminal_start(24, 80, "%s", commands[i]);

        terminal_wait_text(terminal, "-o command-char=31");
        terminal_type(terminal, MENU "a");
        terminal_wait_text(terminal, "Set command-char=31");
        terminal_type(terminal, MENU);
        terminal_wait_text(terminal, "redraw");
        terminal_wait_gone(terminal, "apply the hint");
        terminal_type(terminal, "q");
        terminal_wait_exit(terminal);
        terminal_free(terminal);
    }
}

/* Whether the screen has the words of `text` in order, whatever blanks and line ends part them. */
static bool shows_words(struct terminal *terminal, const void *text)
{
    const char *screen = terminal_screen(terminal), *wanted = text;

    for (const char *start = screen; *start; start++) {
        for (screen = start, wanted = text; *wanted && *screen == *wanted;) {
            screen += 1 + strspn(screen + 1, " \n");
            wanted += 1 + strspn(wanted + 1, " ");
        }
        if (!*wanted)
            break;
    }
    return !*wanted;
}

Test(view_keys, the_list_of_options_has_whole_explanations)
{
    for (size_t i = 0; registry_at(i); i++) {
        const struct model_type *type = registry_at(i);
        struct terminal *terminal = terminal_start(24, 80, "exec $VINTTY -m %s -- cat", type->name);

        terminal_wait_text(terminal, "Ctrl-]");
        terminal_type(terminal, MENU "o");
        for (size_t option = 0; option < type->option_count; option++) {
            terminal_wait(terminal, shows_words, type->options[option].help,
                          type->options[option].help);
            terminal_type(terminal, "\033[B");
        }
        terminal_free(terminal);
    }
}

Test(view_keys, the_greeting_lasts_until_the_first_key)
{
    struct terminal *terminal = start(24, "", "-m cromemco3101", "");

    terminal_wait_text(terminal, "vintty cromemco3101: Ctrl-] for the menu");
    terminal_type(terminal, "a");
    terminal_wait_gone(terminal, "vintty");
    terminal_free(terminal);
}

Test(view_keys, the_cropped_label_gives_way_to_text)
{
    char page[25 * 80] = "";

    memset(page, 'x', sizeof page - 2);
    struct terminal *terminal = start(24, "", "-m tdv2115", page);
    terminal_wait_text(terminal, "xxxx");
    terminal_type(terminal, "a");
    page[80] = '\0';
    for (int row = 0; row < 23; row++)
        terminal_wait_row(terminal, row, page);
    terminal_free(terminal);
}

Test(view_keys, the_bar_of_a_narrow_window_names_the_help_key)
{
    struct terminal *terminal = terminal_start(30, 50, "exec $VINTTY -m td850 -- cat");

    terminal_wait_text(terminal, "Ctrl-] ? help");
    terminal_free(terminal);
}
