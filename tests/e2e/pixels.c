/* The 4027's pixels in terminals that can show them, and its silence in those that cannot. */
#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "src/picture/rgb.h"
#include "tests/support/pixel_screen.h"
#include "tests/support/shell.h"
#include "tests/support/skip.h"
#include "tests/support/terminal.h"

#define MENU "\035"
#define ASKED "\033[c"
#define CELL_9_BY_18 "\033[6;18;9t"
#define HAS_SIXEL "\033[?62;4;22c"
#define HAS_KITTY "\033_Gi=4027;OK\033\\" CELL_9_BY_18 "\033[?62;c"
#define PICTURE                                                                                    \
    "!wor 33 h;!gra 1,33;!map c3 0,30,50;!pat p0 c3 c4 1,2,4,8,16,32,64,128;!col p0 c2;"           \
    "!vec 320,230;!pie 200,30,330;!col c1;!vec 0,0,639,461;!jum 2,70;label!mon h;"

/* The picture is 640 by 462 pixels; the monitor's row, with the cursor, is under it. */
enum { WIDTH = 640, HEIGHT = 462, RED = 0xff0000, GREEN = 0x00ff00 };

static struct terminal *terminal;
static struct pixel_screen screen;
static struct image wanted;

static void set_up(void)
{
    skip_without_program("sixel2png");
    screen = (struct pixel_screen){.cell_width = 9, .cell_height = 18};
    file_write_text("picture", PICTURE);
}

static void tidy(void)
{
    if (terminal)
        terminal_free(terminal);
    pixel_screen_free(&screen);
    free(wanted.pixels);
}

TestSuite(pixels, .init = set_up, .fini = tidy, .timeout = 120);

static bool has_output(struct terminal *unused, const void *text)
{
    (void)unused;
    return strstr(buffer_string(&terminal->output), text);
}

static void wait_output(const char *text)
{
    terminal_wait(terminal, has_output, text, "the expected output");
}

/* The host sends the file `picture`, then echoes, and keeps what it is sent in the file `typed`. */
static void start(int rows, const char *term, const char *flags)
{
    terminal = terminal_start(rows, 80,
                              "TERM=%s exec $VINTTY -m tek4027 -o command-char=! "
                              "--bind 'F1=COMMAND-LOCKOUT' %s -- "
                              "sh -c 'stty raw -echo; cat picture; tee typed'",
                              term, flags);
}

/* Sixel colours are percentages, so a level may be out by one or two. */
static bool is_near(int32_t colour, uint32_t rgb)
{
    return colour >= 0 && rgb_contrast((uint32_t)colour, rgb) <= 2;
}

static bool shows_wanted(struct terminal *unused, const void *scale_pointer)
{
    int scale = *(const int *)scale_pointer;

    (void)unused;
    pixel_screen_follow(&screen, &terminal->output);
    for (int y = HEIGHT * scale - 1; y >= 0; y--)
        for (int x = 0; x < WIDTH * scale; x++)
            if (!is_near(pixel_screen_at(&screen, x, y), image_row(&wanted, y / scale)[x / scale]))
                return false;
    return true;
}

static void render_png(const char *more)
{
    cr_assert_eq(
        shell("(cat picture; printf '%s') | $VINTTY render -m tek4027 --output wanted.png", more)
            .status,
        0);
    png_file_read("wanted.png", &wanted);
}

/* Waits until the terminal shows the PNG of the picture, after the host has also sent `more`. */
static void wait_picture(const char *more, int scale)
{
    render_png(more);
    terminal_wait(terminal, shows_wanted, &scale, "the pixels of the PNG");
}

static bool shows_nothing(struct terminal *unused, const void *context)
{
    (void)unused;
    (void)context;
    pixel_screen_follow(&screen, &terminal->output);
    return screen.count == 0;
}

struct probe_point {
    int x, y;
    int32_t colour;
};

static bool shows_point(struct terminal *unused, const void *context)
{
    const struct probe_point *point = context;

    (void)unused;
    pixel_screen_follow(&screen, &terminal->output);
    return pixel_screen_at(&screen, point->x, point->y) == point->colour;
}

static void wait_point(int x, int y, int32_t colour)
{
    terminal_wait(terminal, shows_point, &(struct probe_point){x, y, colour}, "a pixel");
}

Test(pixels, render_prints_the_sixels_of_its_png)
{
    struct image decoded = {0};

    cr_assert_eq(
        shell("$VINTTY render -m tek4027 --format sixel picture | sixel2png -o six.png").status, 0);
    png_file_read("six.png", &decoded);
    render_png("");
    cr_assert(decoded.width == wanted.width && decoded.height == wanted.height);
    for (int i = 0; i < wanted.width * wanted.height; i++)
        if (!is_near((int32_t)decoded.pixels[i], wanted.pixels[i]))
            cr_assert_fail("pixel %d,%d differs", i % WIDTH, i / WIDTH);
    free(decoded.pixels);
}

/* The host echoes the commands that are typed, once the command character has been locked out. */
static void follow_changes(void)
{
    static const char change[] = "!map c1 240,50,100;!col c5;!vec 0,461,639,0;";

    wait_picture("", 1);

    size_t before = terminal->output.length;
    terminal_type(terminal, "_");
    wait_point(8 + 3, HEIGHT + 13, 0xffffff);
    cr_expect_lt(terminal->output.length - before, 4096);

    terminal_type(terminal, "\033OP");
    terminal_type(terminal, change);
    wait_picture(change, 1);
    terminal_type(terminal, "!wor 0;");
    terminal_wait(terminal, shows_nothing, NULL, "a screen without pixels");
}

Test(pixels, sixels_follow_the_screen_after_a_reply_in_pieces)
{
    start(40, "xterm-256color", "");
    terminal_wait_text(terminal, "label");
    wait_output(ASKED);
    for (const char *byte = "\033P>|foot(1)\033\\" CELL_9_BY_18 HAS_SIXEL; *byte; byte++)
        terminal_write(terminal, byte, 1);
    follow_changes();
    cr_expect_eq(shell("head -c1 typed").out[0], '_');
    cr_expect_not(has_output(terminal, "\033_"));
    terminal_type(terminal, "text again");
    terminal_wait_text(terminal, "text again");
}

Test(pixels, kitty_images_follow_the_screen)
{
    start(40, "xterm-256color", "");
    wait_output(ASKED);
    cr_expect_not(has_output(terminal, "\033_"));
    terminal_type(terminal, "\033P>|kitty(0.26)\033\\\033[?62;c");
    wait_output("a=q");
    terminal_type(terminal, HAS_KITTY);
    follow_changes();
    cr_expect_eq(shell("head -c1 typed").out[0], '_');
}

static bool shows_few_images(struct terminal *unused, const void *context)
{
    return shows_wanted(unused, context) && screen.count < 16;
}

Test(pixels, xterm_gets_the_picture_again_with_the_focus_and_its_settings_back_at_the_end)
{
    start(40, "xterm-256color", "");
    wait_output(ASKED);
    terminal_type(terminal, "\033P>|XTerm(379)\033\\" CELL_9_BY_18 HAS_SIXEL);
    wait_output("\033[?1;3;256S");
    terminal_type(terminal, "\033[?1;0;256S" HAS_SIXEL);
    for (int col = 1; col <= 16; col++) {
        terminal_type(terminal, " ");
        wait_point(8 * col + 3, HEIGHT + 13, 0xffffff);
    }
    cr_expect_gt(screen.count, 16);
    render_png("");
    terminal_type(terminal, "\033[I");
    terminal_wait(terminal, shows_few_images, &(int){1}, "the picture in a few images");
    terminal_type(terminal, MENU "q");
    wait_output("\033[?1004l\033[?1;2;0S" ASKED);
    terminal_type(terminal, "\033[?1;0;16S" HAS_SIXEL);
    terminal_wait_exit(terminal);
    cr_expect_str_eq(shell("tr -d ' ' <typed").out, "");
}

Test(pixels, large_cells_get_a_whole_multiple_of_the_picture)
{
    screen.cell_width = 20;
    screen.cell_height = 30;
    start(40, "xterm-256color", "");
    wait_output(ASKED);
    terminal_type(terminal, "\033[6;30;20t" HAS_SIXEL);
    wait_picture("", 2);
}

static void set_tty_size(struct winsize size)
{
    cr_assert_eq(ioctl(terminal->fd, TIOCSWINSZ, &size), 0);
}

/* mlterm counts the part of a row that is left over, so the tty suggests cells of 19 pixels. */
Test(pixels, a_margin_in_the_size_of_the_tty_does_not_make_the_picture_too_tall)
{
    start(40, "xterm-256color", "");
    wait_output(ASKED);
    set_tty_size((struct winsize){40, 80, 80 * 9, 40 * 18});
    terminal_type(terminal, MENU "l" CELL_9_BY_18 HAS_SIXEL);
    wait_picture("", 1);

    set_tty_size((struct winsize){11, 80, 80 * 9, 11 * 18 + 17});
    wait_point(WIDTH - 1, 0, -1);
    wait_point(100, 10 * 18 - 1, 0);
    cr_expect_eq(pixel_screen_at(&screen, 100, 10 * 18), -1);
}

Test(pixels, the_menu_and_leaving_take_kitty_images_away)
{
    start(24, "xterm-256color", "--graphics kitty");
    wait_output(ASKED);
    terminal_type(terminal, CELL_9_BY_18 "\033[?62;c");
    wait_point(0, 22 * 18, 0);
    terminal_type(terminal, MENU "?");
    wait_point(0, 22 * 18, -1);
    terminal_type(terminal, "q");
    wait_point(0, 22 * 18, 0);
    terminal_type(terminal, MENU "q");
    terminal_wait_exit(terminal);
    cr_expect(shows_nothing(terminal, NULL));
}

/* In 23 rows of 18 pixels the scale is 414/476, so 556 pixels across stand for 640. */
Test(pixels, a_small_window_gets_all_of_the_picture_and_the_mouse_finds_its_place)
{
    file_write_text("picture",
                    "!wor 33;!gra 1,33;!era g c1;!col c2;!pol 320,0,639,0,639,230,320,230;"
                    "!vec 0,0;!ena 1;");
    start(24, "xterm-256color", "");
    wait_output(ASKED);
    terminal_type(terminal, CELL_9_BY_18 HAS_SIXEL);
    wait_point(555, 395, GREEN);
    wait_point(275, 205, RED);
    wait_point(282, 205, GREEN);
    wait_point(282, 197, RED);
    cr_expect_eq(screen.bottom, 23 * 18);

    /* The middle of this cell is at 364,189, which is 418,217 from the picture's top left. */
    terminal_type(terminal, "\033[<0;41;11Ma");
    wait_point(364, 10, RED);
    shell("timeout 30 sh -c 'until grep -q \";\" typed; do sleep 0.05; done'");
    cr_expect_str_eq(shell("head -c20 typed").out, "!DAT 03,097,418,244,");
}

static void expect_only_blocks(void)
{
    terminal_type(terminal, "abc");
    terminal_wait_text(terminal, "abc");
    terminal_wait_text(terminal, "label");
    cr_expect_not(has_output(terminal, "\033P") || has_output(terminal, "\033_"));
}

Test(pixels, tmux_gets_blocks_even_if_it_claims_sixels)
{
    start(40, "xterm-256color", "");
    wait_output(ASKED);
    terminal_type(terminal, "\033P>|tmux 3.4\033\\" CELL_9_BY_18 HAS_SIXEL);
    expect_only_blocks();
    terminal_wait_row(terminal, 33, "abc");
}

Test(pixels, a_reply_that_comes_after_quitting_does_not_reach_the_shell)
{
    terminal =
        terminal_start(40, 80,
                       "$VINTTY -m tek4027 -o command-char=! -- sh -c 'cat picture; read x'; "
                       "echo ended; read -r line; echo \"got:$line.\"");
    wait_output(ASKED);
    terminal_type(terminal, MENU "q");
    terminal_type(terminal, "\033P>|WezTerm 5c\033\\" HAS_SIXEL);
    terminal_wait_text(terminal, "ended");
    terminal_type(terminal, "x\n");
    terminal_wait_text(terminal, "got:x.");
}

Test(pixels, a_terminal_that_never_answers_gets_blocks)
{
    start(40, "xterm-256color", "");
    wait_output(ASKED);
    expect_only_blocks();
}

Test(pixels, nothing_is_asked_without_a_picture_or_with_blocks_chosen)
{
    start(40, "xterm-256color", "--graphics blocks");
    terminal_wait_text(terminal, "label");
    expect_only_blocks();
    cr_expect_not(has_output(terminal, ASKED));
    terminal_free(terminal);

    file_write_text("picture", "label");
    start(40, "xterm-256color", "");
    terminal_wait_text(terminal, "label");
    expect_only_blocks();
    cr_expect_not(has_output(terminal, ASKED));
}

static bool has_questions(struct terminal *unused, const void *wanted_count)
{
    int count = 0;

    (void)unused;
    for (const char *at = buffer_string(&terminal->output); (at = strstr(at, ASKED)); at++)
        count++;
    return count >= *(const int *)wanted_count;
}

/* The test takes all the output at once, as ssh does, but answers as a slow terminal would. */
Test(pixels, frames_are_skipped_while_the_terminal_has_not_drawn_the_earlier_ones)
{
    static const char last[] = "!map c3 120,50,100;";

    terminal = terminal_start(
        40, 80,
        "exec $VINTTY -m tek4027 -o command-char=! -- sh -c 'stty raw -echo; cat picture; hue=0; "
        "until test -e stop; do echo \"!map c3 $((hue+=60)),50,100;\"; sleep 0.02; done; "
        "for hue in $(seq 0 60 1800); do echo \"!map c3 $hue,50,100;\"; sleep 0.02; done; "
        "printf \"%s!bel;\"; head -c1 >typed; cat'",
        last);
    for (int asked = 1; asked <= 2; asked++) {
        terminal_wait(terminal, has_questions, &asked, "a question");
        terminal_type(terminal, CELL_9_BY_18 HAS_SIXEL);
    }
    terminal_wait(terminal, has_questions, &(int){4}, "two questions among the pixels");

    size_t before = terminal->output.length;
    file_write_text("stop", "");
    wait_output("\a");
    cr_expect_lt(terminal->output.length - before, 100);

    /* An Escape that was waiting for the rest of a reply is still a key. */
    terminal_type(terminal, "\033" HAS_SIXEL HAS_SIXEL);
    wait_picture(last, 1);
    cr_expect_str_eq(
        shell("timeout 30 sh -c 'until test -s typed; do sleep 0.05; done'; cat typed").out,
        "\033");
}

/* The test reads none of the output while it waits for the host to get the key. */
Test(pixels, keys_reach_the_host_while_the_terminal_takes_no_output)
{
    terminal = terminal_start(
        40, 80,
        "exec $VINTTY -m tek4027 -o command-char=! -- sh -c 'stty raw -echo; cat picture; "
        "read -r go; for hue in $(seq 0 20 4000); do echo \"!map c2 $hue,50,100;\"; sleep 0.01; "
        "test $hue != 2000 || touch flooding; done & head -c1 >typed'");
    wait_output(ASKED);
    terminal_type(terminal, CELL_9_BY_18 HAS_SIXEL);
    wait_picture("", 1);
    terminal_type(terminal, "\n");
    cr_assert_eq(shell("timeout 30 sh -c 'until test -e flooding; do sleep 0.05; done'").status, 0);
    terminal_type(terminal, "\003");
    cr_expect_eq(shell("timeout 30 sh -c 'until test -s typed; do sleep 0.05; done'").status, 0);
}
