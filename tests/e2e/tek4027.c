/* Real programs on the Tektronix 4027. */
#include <criterion/criterion.h>
#include <math.h>
#include <png.h>
#include <string.h>

#include "tests/support/shell.h"
#include "tests/support/skip.h"

enum { WIDTH = 640, HEIGHT = 476 };

TestSuite(tek4027, .timeout = 120);

static void run_script(const char *script, const char *line)
{
    file_write_text("test.vts", script);

    struct outcome outcome = shell("$VINTTY script test.vts -m tek4027 %s", line);

    cr_expect_eq(outcome.status, 0, "%s%s", outcome.out, outcome.err);
}

/* A circle of radius 300 about (512,390) on a 4010; shrunk by 5/8, and with y from the bottom. */
Test(tek4027, gnuplot_draws_a_circle_where_geometry_puts_it)
{
    static uint8_t grey[HEIGHT][WIDTH];
    png_image image = {.version = PNG_IMAGE_VERSION};
    bool seen[360] = {false};

    skip_without_program("gnuplot");
    file_write_text("circle.gp", "set term tek40xx; unset key; unset tics; unset border\n"
                                 "set margins 0,0,0,0; set parametric; set samples 200\n"
                                 "plot [0:2*pi] [0:1023] [0:779] 512+300*cos(t), 390+300*sin(t)\n");
    cr_assert_eq(
        shell("{ printf '!wor 33 h;!gra 1,35;!shr;'; gnuplot circle.gp; printf '!jum 35;'; }"
              " | $VINTTY render -m tek4027 --format png --output circle.png")
            .status,
        0);
    cr_assert(png_image_begin_read_from_file(&image, "circle.png"));
    image.format = PNG_FORMAT_GRAY;
    cr_assert(image.width == WIDTH && image.height == HEIGHT);
    cr_assert(png_image_finish_read(&image, NULL, grey, 0, NULL));
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        int x = i % WIDTH, y = i / WIDTH;
        double right = x - 320, up = 461 - y - 243.75;

        if (grey[y][x] == 0)
            continue;
        cr_assert_lt(fabs(hypot(right, up) - 187.5), 2.5, "at %d,%d", x, y);
        seen[(int)(atan2(up, right) * 180 / M_PI + 360) % 360] = true;
    }
    cr_expect_null(memchr(seen, false, sizeof(seen)));
}

Test(tek4027, less_pages_both_ways_by_the_arrows)
{
    skip_without_program("less");
    shell("seq -f 'line %%g!' 100 > text");
    run_script("wait text \"line 33!\"\n"
               "type \" \"\nwait text \"line 66!\"\nexpect row 0 \"line 34!\"\n"
               "key UP\nwait text \"line 33!\"\nwait text \"line 65!\"\nexpect row 0 \"line 33!\"\n"
               "key DOWN\nwait text \"line 66!\"\nexpect row 0 \"line 34!\"\n"
               "expect unknown 0\ntype \"q\"\nwait exit 0\n",
               "-- less text");
}

Test(tek4027, nano_edits_a_file)
{
    skip_without_program("nano");
    shell("seq -f 'line %%g' 100 > text");
    run_script("wait text \"line 20\"\nkey DOWN DOWN RIGHT DELETE-CHAR\ntype \"o\"\n"
               "wait text \"lone 3\"\nexpect row 3 \"lone 3\"\nexpect row 4 \"line 4\"\n"
               "type 18\nwait text \"Save\"\ntype \"y\\r\"\nwait exit 0\n",
               "-- nano -I text");
    cr_expect_str_eq(shell("sed -n 3p text").out, "lone 3\n");
}

Test(tek4027, smkx_programs_the_keys_that_the_entry_declares)
{
    run_script(
        "option keys=local\nwait text \"ready\"\n"
        "key UP DOWN RIGHT LEFT ROLL-DOWN ROLL-UP HOME P3 DELETE-CHAR F1 F2 F3 F4\n"
        "type \"\\r\"\nwait exit 0\n",
        "-- sh -c 'tput smkx; echo ready; read -r got; test \"$got\" = \"$(for key in kcuu1 "
        "kcud1 kcuf1 kcub1 kpp knp khome kend kdch1 kf1 kf2 kf3 kf4; do tput $key; done)\"'");
}

Test(tek4027, the_entry_of_ncurses_leaves_a_spare_line_and_programs_the_pad)
{
    skip_without_entry("tek4027");
    run_script(
        "option command-char=! keys=local\nwait text \"ready\"\n"
        "expect row 0 \"\"\nexpect row 1 \"new\"\nexpect row 2 \"old     ready\"\n"
        "key UP LEFT RIGHT DOWN HOME\nexpect sent \"kh jH\"\nexpect unknown 0\n",
        "--term tek4027 -- sh -c 'stty -opost; tput is2; tput smkx; tput clear; printf \"old\\r\"; "
        "tput il1; printf \"new\\r\\n\\tready\"; read -r line'");
}

Test(tek4027, standout_in_the_workspace_of_ncurses_ends_with_its_line)
{
    skip_without_entry("tek4025-17-ws");
    run_script("option command-char=!\nwait exit 0\n"
               "expect row 0 \"ab\"\nexpect colour 0 0 white\nexpect colour 0 1 green\n"
               "expect colour 1 0 white\nexpect row 17 \"monitor\"\nexpect unknown 0\n",
               "--term tek4025-17-ws -- sh -c 'tput is2; tput smcup; printf a; tput smso; "
               "printf \"b\\nc\"; tput rmso; tput rmcup; printf monitor'");
}

Test(tek4027, the_4025a_of_ncurses_inserts_and_clears_lines)
{
    skip_without_entry("tek4025a");
    run_script(
        "option command-char=!\nwait exit 0\n"
        "expect row 0 \"top\"\nexpect row 1 \"new\"\nexpect row 2 \"ol\"\nexpect unknown 0\n",
        "--term tek4025a -- sh -c 'tput rs2; tput clear; printf \"top\\nold\\r\"; tput il1; "
        "printf \"new\\n\"; tput hpa 2; tput el'");
}
