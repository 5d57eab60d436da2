/* The keys of the menu that the escape key opens. */
#include <criterion/criterion.h>
#include <string.h>

#include "tests/support/shell.h"
#include "tests/support/terminal.h"

#define MENU "\035"

/* The host sends the bytes `host`, and then shows in hex each byte that it reads. */
static struct terminal *start(int rows, const char *flags, const char *host)
{
    file_write_text("host", host);
    return terminal_start(rows, 80,
                          "exec $VINTTY %s -- sh -c 'stty raw -echo; cat host; while :; do "
                          "head -c1 | od -An -tx1 | tr -d \"\\n\"; done'",
                          flags);
}

static void choose(struct terminal *terminal, const char *keys, const char *result)
{
    terminal_type(terminal, MENU);
    terminal_type(terminal, keys);
    terminal_wait_text(terminal, result);
}

Test(menu, keys_and_files_reach_the_host)
{
    struct terminal *terminal = start(30, "-m tdv2115", ">");

    terminal_wait_row(terminal, 0, ">");
    choose(terminal, "ker-page\r", "> 19");
    choose(terminal, "knosuch\r", "No key has that name");
    terminal_type(terminal, "\033");
    terminal_wait_gone(terminal, "nosuch");
    choose(terminal, MENU, "> 19 1d");
    file_write_text("file", "a\n");
    choose(terminal, "ufile\r", "> 19 1d 61 0a");
    choose(terminal, "ffile\r", "> 19 1d 61 0a 61 0d");
    choose(terminal, "xprintf Z\r", "5a");
    terminal_free(terminal);
}

Test(menu, escape_and_a_key_that_is_not_offered_send_nothing)
{
    struct terminal *terminal = start(30, "-m tdv2115", ">");

    terminal_wait_row(terminal, 0, ">");
    choose(terminal, "", "redraw");
    cr_expect_null(strstr(terminal_screen(terminal), "detach"));
    terminal_type(terminal, "\033");
    terminal_wait_gone(terminal, "redraw");
    choose(terminal, "d", "Ctrl-] d does nothing here");
    choose(terminal, "g", "Ctrl-] g does nothing here");
    terminal_type(terminal, "A");
    terminal_wait_row(terminal, 0, "> 41");
    terminal_free(terminal);
}

Test(menu, reveal_shows_an_attribute_cell_and_hides_it_again)
{
    struct terminal *terminal = start(30, "-m tdv2115", "a\016P\017b");

    terminal_wait_row(terminal, 0, "a b");
    choose(terminal, "v", "aPb");
    choose(terminal, "v", "a b");
    terminal_free(terminal);
}

static bool has_own_colours(struct terminal *terminal, const void *wanted)
{
    VTermScreenCell cell = terminal_cell(terminal, 0, 0);

    return VTERM_COLOR_IS_DEFAULT_FG(&cell.fg) == *(const bool *)wanted;
}

Test(menu, the_themes_come_round_to_the_users_own_colours)
{
    struct terminal *terminal = start(30, "-m tdv2115", ">");

    terminal_wait_row(terminal, 0, ">");
    choose(terminal, "t", "Theme: green");
    terminal_wait(terminal, has_own_colours, &(bool){false}, "a phosphor");
    choose(terminal, "t", "Theme: amber");
    choose(terminal, "t", "Theme: white");
    choose(terminal, "t", "Theme: default");
    terminal_wait(terminal, has_own_colours, &(bool){true}, "the default colours");
    terminal_free(terminal);
}

Test(menu, redraw_removes_what_another_program_wrote)
{
    static const char litter[] = "\033[5;5Hlitter";
    struct terminal *terminal = start(30, "-m tdv2115", ">");

    terminal_wait_row(terminal, 0, ">");
    vterm_input_write(terminal->vterm, litter, sizeof litter - 1);
    terminal_wait_text(terminal, "litter");
    terminal_type(terminal, MENU "l");
    terminal_wait_gone(terminal, "litter");
    terminal_wait_row(terminal, 0, ">");
    terminal_free(terminal);
}

Test(menu, the_arrows_move_a_cropped_view)
{
    struct terminal *terminal = start(12, "-m cromemco3101", "\033F0 below\033Habove");

    terminal_wait_text(terminal, "above");
    cr_expect_null(strstr(terminal_screen(terminal), "below"));
    choose(terminal, "\033[B", "below");
    choose(terminal, "\033[A", "above");
    terminal_free(terminal);
}

Test(menu, the_speed_is_checked_and_set)
{
    struct terminal *terminal = start(30, "-m tdv2115", ">");

    terminal_wait_row(terminal, 0, ">");
    choose(terminal, "pfast\r", "is not a speed");
    terminal_type(terminal, "\025"
                            "2400\r");
    terminal_wait_gone(terminal, "Speed:");
    terminal_wait_text(terminal, "2400");
    terminal_free(terminal);
}

Test(menu, graphics_and_blocks_change_on_a_terminal_that_draws)
{
    struct terminal *terminal = start(40, "-m tek4027 -o command-char=! --blocks half",
                                      "!WOR 10 H;!GRA 1,9;!VEC 0,0 99,0;!MON H;ready");

    terminal_wait_text(terminal, "ready");
    terminal_wait_text(terminal, "▄▄▄▄");
    choose(terminal, "g", "Graphics: blocks");
    choose(terminal, "b", "Blocks: braille");
    terminal_wait_text(terminal, "⣀⣀⣀⣀");
    terminal_free(terminal);
}
