/*
 * Files from the first release, commit bdaec63, must open whole. That release recorded the traces
 * in tests/data/first-release, and accepted the scripts and the configuration there. They are never
 * to be edited.
 */
#include <criterion/criterion.h>
#include <string.h>

#include "tests/support/shell.h"

#define OLD "$SRCDIR/tests/data/first-release"

static const char *run_quietly(const char *words)
{
    struct outcome outcome = shell("$VINTTY %s", words);

    cr_expect(outcome.status == 0 && !*outcome.err, "%s: %s", words, outcome.err);
    return outcome.out;
}

/* Each user types "Adx" and mends it with LEFT. `sent` is the trace's own `sent` lines, in hex. */
Test(first_release, a_trace_of_each_model_replays_without_a_warning)
{
    static const struct {
        const char *model, *text, *sent;
    } traces[] = {
        {"tek4027", "Ada\n", "21414e532030312c3030312c3030342c203b0d"},
        {"td850", "Name▷?da ◁\n", "41646103"},
        {"tdv2115", "ÆnameÅ Ada?\n", "4164780861"},
        {"dids400", "ADA", "023141444103"},
        {"cromemco3100", "\n\nName:Ada\n", "0d"},
        {"cromemco3101", "\n\nName:Ada\n", "0d"},
        {"cromemco3102", "\n\nName:Ada\n", "0d"},
        {"ansi", "\n  café 0123456789abc\ndef\n", "c3a91b4f501b5b313b3541"},
    };
    char words[128], sent[64];

    for (size_t i = 0; i < COUNT(traces); i++) {
        const char *model = traces[i].model, *text = traces[i].text;

        snprintf(words, sizeof words, "render " OLD "/%s.trace", model);
        const char *out = run_quietly(words);
        cr_expect(strncmp(out, text, strlen(text)) == 0, "%s: %s", model, out);

        snprintf(words, sizeof words, "render --format json " OLD "/%s.trace", model);
        snprintf(sent, sizeof sent, "\"sent\": \"%s\"", traces[i].sent);
        cr_expect(strstr(run_quietly(words), sent), "%s", model);

        snprintf(words, sizeof words, "decode " OLD "/%s.trace", model);
        cr_expect(strstr(run_quietly(words), "reset"), "%s", model);
    }
}

Test(first_release, every_script_word_runs)
{
    cr_expect(strncmp(run_quietly("script " OLD "/words.vts"), "done\n", 5) == 0);
}

Test(first_release, every_profile_is_read)
{
    static const char *const remote[][2] = {{"museum", "td850"},
                                            {"simulator", "cromemco3102"},
                                            {"called", "dids400"},
                                            {"bench", "tek4027"}};
    char words[128];

    shell("mkdir vintty; cp " OLD "/config vintty; echo Ada >name");
    run_quietly("script " OLD "/line.vts @shell");

    /* A command replaces the profile's line, so no host is called. */
    file_write_text("s.vts", "timeout 60\nwait exit 0\nsnapshot json -\n");
    for (size_t i = 0; i < COUNT(remote); i++) {
        snprintf(words, sizeof words, "script s.vts @%s -- true", remote[i][0]);
        cr_expect(strstr(run_quietly(words), remote[i][1]), "%s", remote[i][0]);
    }
    cr_expect_eq(shell("test -s simulator.trace && test -e printer").status, 0);
}
