/* Tests the reading of files that script(1), asciinema(1) and archivers wrote. */
#include <criterion/criterion.h>
#include <string.h>

#include "tests/support/shell.h"
#include "tests/support/skip.h"

/* Records a host that asks for a password, with echo off, and then greets. */
#define SCRIPT(flags)                                                                              \
    "{ until test -e asked; do sleep 0.05; done; echo secret; } | script -q " flags                \
    " -c 'stty -echo; echo Password:\n: >asked; read x; echo hello' >/dev/null; rm asked"

static void expect_transcript(const char *words, const char *transcript)
{
    struct outcome outcome = shell("$VINTTY render --history %s", words);

    cr_expect(outcome.status == 0 && !*outcome.err, "%s: %s", words, outcome.err);
    cr_expect_str_eq(outcome.out, transcript, "%s: %s", words, outcome.out);
}

static void expect_message(const char *words, int status, const char *message)
{
    struct outcome outcome = shell("$VINTTY render -m ansi %s", words);

    cr_expect_eq(outcome.status, status, "%s", words);
    cr_expect(strstr(outcome.err, message), "%s: %s", words, outcome.err);
}

Test(recorders, the_timing_file_of_script_keeps_the_input_off_the_screen)
{
    static const char greeting[] = "Password:\nhello\n";

    skip_without_program("script");
    shell("mkdir old; cd old; " SCRIPT("-B both -T both.tm") "; cd ..; mv old new");
    expect_transcript("-m ansi new/both.tm", greeting);
    expect_transcript("-m ansi new/both", greeting);
    expect_transcript("-m tdv2115 --timing new/both.tm - <new/both", greeting);
    cr_expect(strstr(shell("$VINTTY decode -m ansi new/both.tm | grep sent").out, "\"secret\""));
    expect_message("--output new/both new/both.tm", 2, "the capture itself");
    shell("sed 's/$/\\r/' new/both.tm | iconv -t UTF-16 >new/saved.tm");
    expect_transcript("-m ansi new/saved.tm", greeting);

    shell(SCRIPT("-O out -I in -T apart.tm"));
    expect_transcript("-m ansi apart.tm", greeting);
    shell(SCRIPT("-O classic -T classic.tm"));
    expect_transcript("-m ansi --timing classic.tm classic", greeting);
    expect_message("classic.tm", 2, "--timing");
    shell(
        "cp classic typescript; head -1 classic.tm >short.tm; cat classic.tm classic.tm >long.tm");
    expect_transcript("-m ansi classic.tm", greeting);
    expect_message("short.tm", 0, "the rest has no times");
    expect_message("long.tm", 0, "belong together");
}

Test(recorders, a_log_with_typing_and_no_timing_file_of_its_own_gets_a_warning)
{
    file_write_text("log", "Script started on 2001-02-03 04:05:06+00:00 [TERM=\"vt100\"]\n"
                           "$ llss\r\r\n\nScript done on 2001-02-03 04:05:09+00:00\n");
    file_write_text("older", "H 0.000000 START_TIME 2001-02-02 04:05:06+00:00\n"
                             "H 0.000000 OUTPUT_LOG log\nH 0.000000 INPUT_LOG log\nO 0.1 2\n");
    shell("mkfifo fifo; sed s/llss/less/ log >plain");
    expect_message("log", 0, "name its timing file with --timing");
    expect_transcript("-m ansi plain", "$ less\n");
}

Test(recorders, a_timing_file_can_name_only_a_typescript_beside_it)
{
    shell("mkdir inner; echo private >private; echo text >inner/plain");
    file_write_text("inner/up.tm", "H 0.000000 OUTPUT_LOG ../private\nO 0.100000 8\n");
    file_write_text("inner/plain.tm", "H 0.000000 OUTPUT_LOG plain\nO 0.100000 5\n");
    expect_message("inner/up.tm", 2, "'inner/private' cannot be read");
    expect_message("inner/plain.tm", 2, "lacks the first line");
}

Test(recorders, an_asciicast_has_its_own_size_and_our_own_reads_back)
{
    static const char screen[] = "typed\none é\ntwo\n";

    shell("cp \"$SRCDIR\"/tests/data/version2.cast cast; iconv -f UTF-8 -t UTF-16 cast >wide");
    cr_expect_str_eq(shell("$VINTTY render <cast").out, "typed\none é\ntwo\n\n\n");
    expect_transcript("wide", screen);
    shell("$VINTTY play --asciicast ours cast; head -c -5 cast >cut");
    expect_transcript("ours", screen);
    expect_message("cut", 0, "truncated");
}

Test(recorders, an_asciicast_is_shown_on_the_model_that_its_codes_are_for)
{
    file_write_text("inside", "{\"version\": 2, \"width\": 80, \"height\": 24, "
                              "\"env\": {\"TERM\": \"cromemco3102\"}}\n"
                              "[0.5, \"o\", \"\\u001bF \\\"one\"]\n");
    expect_transcript("inside", "  one\n");
    shell("$VINTTY play --asciicast ours inside");
    struct outcome outcome = shell("$VINTTY render --history -m cromemco3102 ours");
    cr_expect_str_eq(outcome.out, "  one\n");
    cr_expect(strstr(outcome.err, "so -m ansi is used"), "%s", outcome.err);
}

Test(recorders, version_3_counts_each_time_from_the_event_before)
{
    file_write_text("cast", "{\"version\": 3, \"term\": {\"cols\": 4, \"rows\": 2}}\n"
                            "# a comment\n"
                            "[1.5, \"o\", \"abcde\"]\n[0.25, \"m\", \"\"]\n[0, \"r\", \"9x3\"]\n"
                            "[5e-1, \"o\", \"\\r\\n\\ud83d\\ude00 12345\"]\n[1, \"x\", \"0\"]\n");
    expect_transcript("cast", "abcd\ne\n😀 12345\n");
    cr_expect_str_eq(shell("$VINTTY decode cast | awk '$2 == \"host\" {print $1}' | uniq").out,
                     "1.500\n2.250\n");
}

Test(recorders, a_wrong_asciicast_is_explained_and_other_json_is_raw)
{
    file_write_text("one", "{\n \"version\": 1,\n \"width\": 80,\n \"stdout\": [[1, \"a\"]]\n}\n");
    expect_message("one", 2, "asciinema convert");
    file_write_text("bad", "{\"version\": 2, \"width\": 80, \"height\": 24}\n[1, \"o\", [[]]]\n");
    expect_message("bad", 2, "bad:2: expected an event");
    file_write_text("latin",
                    "{\"version\": 2, \"width\": 80, \"height\": 24}\n[1, \"o\", \"\351\"]\n");
    expect_message("latin", 2, "latin:2: this line is not UTF-8");
    file_write_text("other", "{\"version\": 2}");
    expect_transcript("-m ansi other", "{\"version\": 2}\n");
}

Test(recorders, what_an_archiver_wrote_is_named_and_refused)
{
    static const struct {
        const char *command, *name;
    } archivers[] = {
        {"gzip -c f", "gzip"},
        {"bzip2 -1c f", "bzip2"},
        {"bzip2 -c </dev/null", "bzip2"},
        {"xz -c f", "xz"},
        {"lzma -c f", "lzma"},
        {"zstd -qc f", "zstd"},
        {"pzstd -qc f", "zstd"},
        {"lz4 -c f", "lz4"},
        {"lz4 -lc f", "lz4"},
        {"lzip -c f", "lzip"},
        {"lzop -c f", "lzop"},
        {"compress -c f", "compress"},
        {"zip -q - f", "zip"},
        {"tar -cf - f", "tar"},
        {"tar -H posix -cf - f", "tar"},
        {"tar -H v7 -cf - f", "tar"},
        {"cpio -o <list", "cpio"},
        {"cpio -oH odc <list", "cpio"},
        {"cpio -oH newc <list", "cpio"},
        {"ar rc f.a f && cat f.a", "an ar"},
        {"7zr a f.7z f >&2 && cat f.7z", "7z"},
    };
    char program[16];

    for (size_t i = 0; i < COUNT(archivers); i++) {
        sscanf(archivers[i].command, "%15s", program);
        skip_without_program(program);
    }
    shell("seq 500 >f; echo f >list");
    for (size_t i = 0; i < COUNT(archivers); i++) {
        const char *command = archivers[i].command;

        cr_expect_eq(shell("(%s) >packed", command).status, 0, "%s", command);
        expect_message("packed", 2, archivers[i].name);
    }
}
