/* A shell, less and nano on the Cromemco and Tandberg terminals, worked with modern keys. */
#include <criterion/criterion.h>

#include "tests/support/shell.h"
#include "tests/support/skip.h"
#include "tests/support/terminal.h"

#define UP "\033[A"
#define DOWN "\033[B"
#define RIGHT "\033[C"
#define LEFT "\033[D"
#define BACKSPACE "\177"

static const struct {
    const char *name;
    int last_row;
} models[] = {{"cromemco3100", 23}, {"cromemco3101", 23}, {"cromemco3102", 23}, {"tdv2115", 24}};

static struct terminal *start(const char *model, const char *command)
{
    return terminal_start(27, 80, "exec \"$VINTTY\" -m %s -- %s", model, command);
}

static void finish(struct terminal *terminal, const char *keys, int status)
{
    terminal_type(terminal, keys);
    cr_expect_eq(terminal_wait_exit(terminal), status);
    terminal_free(terminal);
}

Test(cromemco_tdv, the_tty_erases_and_tabs_and_no_arrow_kills, .timeout = 120)
{
    scratch_folder();
    for (size_t i = 0; i < COUNT(models); i++) {
        struct terminal *terminal = start(
            models[i].name, "sh -c 'echo $TERM; read a; printf \"$a\\tz\\n\"; read b; exit 7'");

        terminal_wait_row(terminal, 0, models[i].name);
        terminal_type(terminal, "abx" BACKSPACE "c\r");
        terminal_wait_row(terminal, 2, "abc     z");
        terminal_wait_row(terminal, 1, "abc");
        finish(terminal, UP RIGHT LEFT DOWN "\r", 7);
    }
}

Test(cromemco_tdv, bash_edits_and_recalls_its_lines, .timeout = 120)
{
    skip_without_program("bash");
    for (size_t i = 0; i < COUNT(models); i++) {
        struct terminal *terminal = start(models[i].name, "env PS1=: HISTFILE= bash --norc");

        terminal_wait_row(terminal, 0, ":");
        terminal_type(terminal, "echo abx" BACKSPACE "d" LEFT "c\r");
        terminal_wait_row(terminal, 1, "abcd");
        terminal_wait_row(terminal, 2, ":");
        terminal_type(terminal, UP "e\r");
        terminal_wait_row(terminal, 3, "abcde");
        finish(terminal, "exit 3\r", 3);
    }
}

Test(cromemco_tdv, less_scrolls_both_ways_and_leaves_no_prompt_behind, .timeout = 120)
{
    skip_without_program("less");
    shell("seq 100 > a-long-name");
    for (size_t i = 0; i < COUNT(models); i++) {
        struct terminal *terminal = start(models[i].name, "less a-long-name");
        int last = models[i].last_row;

        terminal_wait_row(terminal, last, "a-long-name");
        terminal_type(terminal, DOWN DOWN DOWN);
        terminal_wait_row(terminal, 0, "4");
        terminal_type(terminal, UP);
        terminal_wait_row(terminal, 0, "3");
        terminal_wait_row(terminal, 22, "25");
        terminal_wait_row(terminal, last, ":");
        terminal_type(terminal, "/50x");
        terminal_wait_row(terminal, last, "/50x");
        terminal_type(terminal, BACKSPACE);
        terminal_wait_row(terminal, last, "/50");
        terminal_type(terminal, "\r");
        terminal_wait_row(terminal, 0, "50");
        finish(terminal, "q", 0);
    }
}

Test(cromemco_tdv, nano_edits_and_is_left_with_ctrl_x, .timeout = 120)
{
    skip_without_program("nano");
    for (size_t i = 0; i < COUNT(models); i++) {
        file_write_text("note", "one\ntwo\n");
        struct terminal *terminal = start(models[i].name, "nano -I note");

        terminal_wait_row(terminal, 2, "two");
        terminal_type(terminal, DOWN RIGHT RIGHT LEFT "ax" BACKSPACE UP "b");
        terminal_wait_row(terminal, 1, "onbe");
        terminal_wait_row(terminal, 2, "tawo");
        terminal_type(terminal, "\030");
        terminal_wait_text(terminal, "Save modified buffer");
        finish(terminal, "y\r", 0);
        cr_expect_str_eq(shell("cat note").out, "onbe\ntawo\n", "%s", models[i].name);
    }
}

Test(cromemco_tdv, a_block_does_not_interrupt_the_local_program, .timeout = 120)
{
    file_write_text("host.sh", "stty -icanon -echo; printf Go\n"
                               "printf ' got %s.' $(head -c 4 | od -An -tx1 | tr -d ' '); cat\n");

    struct terminal *terminal = start("cromemco3101 -o mode=block", "sh host.sh");

    terminal_wait_row(terminal, 0, "Go");
    terminal_type(terminal, "\033s"); /* Alt-s, which is SEND */
    terminal_wait_row(terminal, 0, "Go got 02476f03.");
    terminal_free(terminal);
}
