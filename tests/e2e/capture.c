/* Tests render, decode, play --asciicast and --record from a shell. */
#include <criterion/criterion.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "models/registry.h"
#include "tests/support/shell.h"
#include "tests/support/skip.h"
#include "tests/support/terminal.h"

#define DATA "\"$SRCDIR\"/tests/data/"
#define TRACE "vintty-trace 1\nmodel cromemco3101\n"

static void expect_contains(const char *text, const char *part)
{
    cr_expect(strstr(text, part), "no '%s' in:\n%s", part, text);
}

static void expect_clean(struct outcome outcome, const char *out)
{
    cr_expect_eq(outcome.status, 0);
    cr_expect_str_empty(outcome.err);
    cr_expect_str_eq(outcome.out, out);
}

static void expect_message(struct outcome outcome, int status, const char *cause)
{
    cr_expect_eq(outcome.status, status, "%s", cause);
    expect_contains(outcome.err, cause);
    cr_expect_eq(strchr(outcome.err, '\n'), outcome.err + strlen(outcome.err) - 1, "%s", cause);
}

Test(render, files_that_ttyrec_and_script_wrote_are_told_apart_on_a_pipe)
{
    static const char render[] = "cat " DATA "%s | $VINTTY render -m cromemco3101 | grep -n .";

    expect_clean(shell(render, "three-records.ttyrec"),
                 "1:one\n2:two\n11:                    three\n");
    expect_clean(shell(render, "appended.typescript"), "1:one\n11:                    two three\n");
}

Test(render, the_format_can_be_forced)
{
    expect_contains(
        shell("echo 'Script started on x' | $VINTTY render -m ansi --input-format raw").out,
        "Script started on x");
    file_write_text("text", "no records in here");
    expect_message(shell("$VINTTY render -m ansi --input-format ttyrec text"), 2, "not a ttyrec");
    expect_message(shell("$VINTTY render -m ansi --input-format trace text"), 2, "text:1: a trace");
}

/* version1.trace is kept as the first release wrote it. In it, a form is filled in locally. */
Test(render, a_trace_of_version_1_replays_with_its_local_editing)
{
    struct outcome outcome = shell("$VINTTY render --format json " DATA "version1.trace");

    cr_expect_str_empty(outcome.err);
    expect_contains(outcome.out, "\"Name:Ada  Town:Oslo   #\"");
    expect_contains(outcome.out, "\"sent\": \"02416461094f736c6f03021b70036f6b0d\"");
}

Test(render, the_command_line_overrides_the_trace)
{
    file_write_text("t", TRACE "option mode=half\n0 type \"a\"\n1 option mode=local\n1 type \"b\"\n"
                               "2 key AUX-ENABLE\n3 host \"\\x10\\x01\\x02\"\n4 end\n");
    expect_clean(shell("$VINTTY render t | head -n 1"), "ab\n");
    expect_clean(shell("$VINTTY render -o mode=full t | head -n 1"), "\n");

    struct outcome outcome = shell("$VINTTY render -m tdv2115 --format json t");
    expect_contains(outcome.out, "\"cursor\": {\"row\": 1, \"col\": 2");
    expect_message(outcome, 0, "left out what the tdv2115 lacks");
}

Test(render, parity_bits_and_padding_change_nothing)
{
    const char *path = capture_path("cromemco3101-editor.bin");
    struct buffer plain = {0}, marked = {0};

    file_read(path, &plain);
    for (size_t i = 0; i < plain.length; i++) {
        buffer_append_byte(&marked, plain.bytes[i] | (__builtin_parity(plain.bytes[i]) ? 0x80 : 0));
        buffer_append(&marked, "\0\0\0\0\0\0\0", i % 8);
    }
    file_write("marked", marked.bytes, marked.length);
    expect_clean(shell("$VINTTY render -m cromemco3101 %s > plain && grep -q written plain && "
                       "$VINTTY render -m cromemco3101 marked | diff plain -",
                       path),
                 "");
    buffer_free(&plain);
    buffer_free(&marked);
}

Test(render, a_truncated_file_gives_its_screen_and_a_warning)
{
    struct outcome outcome =
        shell("head -c 55 " DATA "three-records.ttyrec | $VINTTY render -m cromemco3101");

    expect_contains(outcome.out, " thr\n");
    expect_message(outcome, 0, "standard input: truncated");
}

Test(render, the_model_says_which_option_would_suit_the_capture)
{
    expect_message(shell("echo 'no frame around this' | $VINTTY render -m td850 -o link=polled"), 0,
                   "-o link=bare");
}

Test(render, what_cannot_be_read_or_written_gets_one_line)
{
    file_write_text("raw", "text");
    file_write_text("new", "vintty-trace 1\nmodel vt05\n");
    file_write_text("bad", TRACE "1 host \"a\"\n2 hsot\n");
    expect_message(shell("$VINTTY render raw"), 2, "tdv2115");
    expect_message(shell("$VINTTY render new"), 2, "vt05");
    expect_message(shell("$VINTTY render bad"), 2, "bad:4: 'hsot'");
    expect_message(shell("$VINTTY render -m ansi absent"), 2, "cannot open absent");
    expect_message(shell("$VINTTY decode -m ansi ."), 2, "Is a directory");
    expect_message(shell("$VINTTY render -m ansi --output ./raw raw"), 2, "the capture itself");
    expect_message(shell("$VINTTY play -m ansi --asciicast raw < raw"), 2, "the capture itself");
    expect_message(shell("$VINTTY play -m ansi --speed fast raw"), 2, "--speed: 'fast'");
    expect_message(shell("$VINTTY render -m ansi raw > /dev/full"), 125, "No space");
    expect_message(shell("$VINTTY decode -m ansi raw > /dev/full"), 125, "No space");
    expect_message(shell("$VINTTY play -m ansi --asciicast /dev/full raw"), 125, "No space");
}

Test(render, a_png_goes_to_a_file_and_not_to_a_tty)
{
    struct terminal *terminal =
        terminal_start(24, 80, "$VINTTY render -m ansi --format png /dev/null");

    terminal_wait_text(terminal, "use --output");
    cr_expect_eq(terminal_wait_exit(terminal), 2);
    terminal_free(terminal);
    expect_clean(shell("$VINTTY render -m ansi --output a.png && head -c 4 a.png"), "\x89PNG");
}

Test(render, what_the_terminal_sent_is_bounded)
{
    struct outcome outcome =
        shell("{ printf '%%01900d'; yes '\033I' | head -n 3000 | tr -d '\\n'; } | "
              "$VINTTY render -m cromemco3101 --format json | wc -c");

    expect_message(outcome, 0, "more than 4 MiB");
    cr_expect_eq(strtol(outcome.out, NULL, 10) >> 20, 8);
}

Test(decode, rows_give_offset_bytes_and_meaning)
{
    file_write("raw", "\033F!\"Hello\0\0\0\033(\350\351\033F", 18);
    struct outcome outcome = shell("$VINTTY decode -m cromemco3101 raw | tr -s ' '");

    expect_contains(outcome.out, "\n 0 1b 46 21 22 ESC F ! \" cursor to row 1, column 2\n");
    expect_contains(outcome.out, "\n 4 \"Hello\" text\n 9 00*3 fill\n 12 1b 28 ESC ( UNKNOWN: ");
    expect_contains(outcome.out, "\n 14 e8 e9 text \"hi\"\n 16 1b 46 ESC F unfinished");
}

Test(decode, ansi_is_pointed_out_only_for_other_terminals)
{
    file_write_text("colour", "\033[1;31mred\033[m\033]0;title\007");
    file_write_text("form", "\033]Name\033[Home\033]Street\033[12 Main Street");
    expect_contains(shell("$VINTTY decode -m tdv2115 colour").err, "3 ANSI sequences");
    expect_contains(shell("$VINTTY decode -m cromemco3101 colour | tr -s ' '").out,
                    "\n ^ \"\\e[1;31m\" ANSI sequence");
    expect_clean(shell("$VINTTY decode -m ansi colour | grep ANSI; true"), "");
    expect_clean(shell("$VINTTY decode -m cromemco3101 form | grep ANSI; true"), "");
}

Test(decode, a_trace_is_explained_in_both_directions)
{
    struct outcome outcome = shell("$VINTTY decode " DATA "version1.trace | tr -s ' '");

    expect_contains(outcome.out, " host 4 1b 45 ESC E clear");
    expect_contains(outcome.out, " user key SEND: ");
    expect_contains(outcome.out, " sent 0 \"\\x02Ada\\tOslo\\x03\" a block");
    expect_contains(outcome.out, " sent 10 02 1b 70 03 STX ESC p ETX key F1\n");
    expect_contains(outcome.out, " sent 14 \"ok\" text\n");
    expect_contains(outcome.out, " sent 16 0d CR key RETURN\n");
}

Test(decode, what_each_terminal_sends_is_explained)
{
    static const char *const cases[][4] = {
        {"tek4027", "", "\"!ANS 01,001,004, ;\"", "report: the cursor's row"},
        {"td850", "option link=bare\n", "\"Ada\" 03", "a message of 3 characters"},
        {"tdv2115", "", "1c 19", "key UP\n0.000 sent 1 19 EM key ER-PAGE"},
        {"dids400", "", "02 \"1ADA\" 03", "3 characters from address 31"},
        {"cromemco3102", "option arrows=native\n", "0b", "key UP"},
        {"cromemco3102", "option arrows=emacs\n", "10", "key UP"},
        {"adm3a", "", "0c", "key RIGHT"},
        {"ansi", "", "\"\\e[1;5A\"", "key CTRL-UP"},
        {"ansi", "", "\"\\eO\"\n0 sent \"P\"", "ESC O P key F1"},
    };
    char trace[256];

    for (size_t i = 0; i < COUNT(cases); i++) {
        snprintf(trace, sizeof trace, "vintty-trace 1\nmodel %s\n%s0 sent %s\n0 end\n", cases[i][0],
                 cases[i][1], cases[i][2]);
        file_write_text("trace", trace);
        expect_contains(shell("$VINTTY decode trace | tr -s ' ' | sed 's/^ //'").out, cases[i][3]);
    }
}

Test(decode, noise_comes_out_whole_and_only_as_text)
{
    uint8_t noise[20000];
    uint64_t seed = 5;

    for (size_t i = 0; i < sizeof noise; i++)
        noise[i] = (uint8_t)random_below(&seed, 256);
    file_write("noise", noise, sizeof noise);
    for (size_t i = 0; registry_at(i); i++) {
        const char *name = registry_at(i)->name;
        struct outcome outcome = shell("$VINTTY decode -m %s noise", name);
        const uint8_t *out = (const uint8_t *)outcome.out;
        cr_expect_eq(outcome.status, 0, "%s", name);
        for (size_t at = 0; at < outcome.out_length; at++) {
            bool c1 = out[at] == 0xc2 && out[at + 1] < 0xa0;
            cr_assert(!c1 && (out[at] == '\n' || !ascii_name(out[at])), "%s at %zu", name, at);
        }
        outcome =
            shell("$VINTTY decode -m %s noise | awk '$1 + 0 > n { n = $1 } END { print n }'", name);
        cr_expect_gt(strtol(outcome.out, NULL, 10), (long)sizeof noise - 100, "%s", name);
    }
}

/* Feeds the output events of an asciicast to `vterm`. Only JSON escapes of ASCII are decoded. */
static void play_cast_into(VTerm *vterm, const char *cast)
{
    for (const char *at = cast; (at = strstr(at, ", \"o\", \""));) {
        for (at += strlen(", \"o\", \""); *at != '"'; at++) {
            char byte = *at;
            if (byte == '\\' && (byte = *++at) == 'u') {
                byte = (char)strtol((char[]){at[3], at[4], 0}, NULL, 16);
                at += 4;
            }
            vterm_input_write(vterm, &byte, 1);
        }
    }
}

Test(asciicast, an_ansi_terminal_ends_up_with_the_rendered_screen)
{
    VTerm *vterm = vterm_new(24, 80);
    VTermScreen *screen = vterm_obtain_screen(vterm);
    struct buffer shown = {0};
    VTermPos cursor;

    vterm_screen_reset(screen, 1);
    shell("{ seq 40 | sed 's/$/\\r/'; printf '\033F! %%080d\033F#%%%%' 7; } > raw");
    struct outcome outcome = shell("$VINTTY play -m cromemco3101 --baud 1200 --asciicast - < raw");
    cr_assert(!strncmp(outcome.out, "{\"version\": 2, \"width\": 80, \"height\": 24,", 41));
    play_cast_into(vterm, outcome.out);
    for (int row = 0; row < 24; row++) {
        char text[81];
        size_t length = vterm_screen_get_text(screen, text, 80, (VTermRect){row, row + 1, 0, 80});
        buffer_printf(&shown, "%.*s\n", (int)length, text);
    }
    expect_clean(shell("$VINTTY render -m cromemco3101 raw"), buffer_string(&shown));
    vterm_state_get_cursorpos(vterm_obtain_state(vterm), &cursor);
    cr_expect(cursor.row == 3 && cursor.col == 5);
    vterm_free(vterm);
    buffer_free(&shown);
}

Test(asciicast, times_follow_the_speed_the_idle_cap_and_the_baud_rate)
{
    static const char times[] = "$VINTTY play --asciicast - %s | sed '1,2d; s/,.*//' | xargs";

    file_write_text("t", TRACE "1 host \"a\"\n61 host \"b\"\n62 end\n");
    file_write_text("raw", "ab");
    expect_clean(shell(times, "t"), "[1.000000 [61.000000 [62.000000\n");
    expect_clean(shell(times, "--speed 2 --idle 4 t"), "[0.500000 [2.500000 [3.000000\n");
    expect_clean(shell(times, "--start 60 t"), "[0.000000 [1.000000 [2.000000\n");
    expect_clean(shell(times, "-m ansi --baud 100 raw"), "[0.100000 [0.200000 [0.200000\n");
}

Test(record, a_killed_session_leaves_a_trace_that_replays)
{
    struct terminal *terminal =
        terminal_start(26, 80, "exec $VINTTY -m tdv2115 --record t -- sh -c 'echo ready; cat'");

    terminal_wait_text(terminal, "ready");
    terminal_type(terminal, "last words");
    terminal_wait_text(terminal, "last words");
    kill(terminal->pid, SIGKILL);
    cr_expect_eq(terminal_wait_exit(terminal), 128 + SIGKILL);
    terminal_free(terminal);

    struct outcome outcome = shell("$VINTTY render t");
    expect_contains(outcome.out, "ready\nlast words\n");
    expect_message(outcome, 0, "no 'end' line");
}

Test(record, the_session_goes_on_when_the_file_can_grow_no_more)
{
    file_write_text("s", "wait text \"5000\"\n");
    expect_message(shell("ulimit -f 8; $VINTTY script s -m tdv2115 --record t -- seq 5000"), 0,
                   "the session goes on");
    expect_message(shell("$VINTTY render t"), 0, "truncated");
}

Test(record, a_full_disk_is_a_warning)
{
    if (shell("test -c /dev/full").status != 0)
        skip_because("there is no /dev/full");
    file_write_text("s", "timeout 60\nwait text \"here\"\n");
    expect_message(shell("$VINTTY script s -m tdv2115 --record /dev/full -- echo here"), 0,
                   "No space left on device; the session goes on");
}

Test(record, a_line_that_never_came_up_leaves_no_trace)
{
    static const struct {
        const char *line;
        int status;
    } failures[] = {{"-- no-such-program", 127}, {"--baud x -- true", 2}, {"--serial ./none", 125},
                    {"--tcp no..host:1", 125},   {"--listen 0", 1},       {"", 2}};

    file_write_text("s", "timeout 60\nwait exit\n");
    file_write_text("hasty", "timeout 0\nwait exit\n");
    for (size_t i = 0; i < COUNT(failures); i++) {
        struct outcome outcome = shell("$VINTTY script %s -m tdv2115 --record t %s",
                                       failures[i].status == 1 ? "hasty" : "s", failures[i].line);
        cr_expect_eq(outcome.status, failures[i].status, "%s", outcome.err);
        cr_assert_eq(shell("test -e t").status, 1, "%s", failures[i].line);
    }
    expect_clean(shell("$VINTTY script s -m tdv2115 --record t -- true; grep -c ' end$' t"), "1\n");
    expect_message(shell("$VINTTY script s -m tdv2115 --record t -- no-such-program"), 2, "exists");
    cr_expect_eq(shell("test -s t").status, 0);
}

Test(render, ansi_codes_for_a_vintage_terminal_get_a_hint)
{
    file_write_text("colours", "\033[1;31mred\033[0m");
    expect_message(shell("$VINTTY render -m tdv2115 colours"), 0, "-m ansi");
    expect_message(shell("$VINTTY render -m cromemco3102 colours"), 0, "--bridge");
    cr_expect_str_empty(shell("$VINTTY render -m ansi colours").err);
}

Test(render, a_file_that_asks_for_too_much_drawing_is_refused)
{
    shell("{ echo '!WOR 33 H;!GRA 1,33;'; "
          "yes '!POL 0,0,639,0,639,460,0,460;' | head -500000; } >costly");
    expect_message(shell("$VINTTY render -m tek4027 costly"), 2, "more drawing than the limit");
}
