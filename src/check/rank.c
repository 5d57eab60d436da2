/* Ranks entries. Every entry gets a quick check, and the best of them then get a thorough one. */
#include "src/check/rank.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "src/base/compat.h"
#include "src/base/fail.h"
#include "src/base/textfile.h"
#include "src/export/json.h"
#include "src/terminfo/builtin.h"
#include "src/terminfo/tic.h"

/*
 * A capability that passes adds its weight to the score. One that fails, unless it is a key,
 * subtracts PENALTY times its weight: a wrong string garbles the screen, whereas a missing one only
 * makes it slow or plain.
 */
enum { PENALTY = 2, DEFAULT_WEIGHT = 4, KEY_WEIGHT = 1, FAILURES_WIDTH = 44, PROGRESS_STEPS = 10 };

static const struct {
    const char *name;
    int weight;
} weights[] = {{"cup", 40}, {"clear", 20}, {"lines", 12}, {"cols", 12},
               {"el", 12},  {"am", 8},     {"xenl", 8},   {"cr", 8},
               {"cub1", 8}, {"cud1", 8},   {"cuf1", 8},   {"cuu1", 8},
               {"ind", 8},  {"ed", 8},     {"smso", 8},   {CHECK_CURSES, 0}};

struct candidate {
    const char *name;
    bool tried, thorough;
    int score;
    size_t passed, failed;
    struct buffer failures;
};

struct ranking {
    const char *folder;
    struct check_settings settings;
    struct candidate *candidates;
    size_t count;
};

static int weight_of(const char *name)
{
    for (size_t i = 0; i < COUNT(weights); i++)
        if (!strcmp(weights[i].name, name))
            return weights[i].weight;
    return name[0] == 'k' ? KEY_WEIGHT : DEFAULT_WEIGHT;
}

static void compute_score(const struct report *report, struct candidate *candidate)
{
    buffer_truncate(&candidate->failures, 0);
    candidate->score = 0;
    candidate->passed = check_count(report, VERDICT_PASS);
    candidate->failed = check_count(report, VERDICT_FAIL);
    for (size_t i = 0; i < report->count; i++) {
        const struct finding *finding = report->findings[i];
        int weight = weight_of(finding->name);

        if (finding->verdict == VERDICT_PASS)
            candidate->score += weight;
        if (finding->verdict == VERDICT_FAIL) {
            candidate->score -= weight == KEY_WEIGHT ? weight : PENALTY * weight;
            buffer_printf(&candidate->failures, "%s%s", candidate->failures.length ? " " : "",
                          finding->name);
        }
    }
}

/*
 * Checks and scores one entry. An entry that cannot be loaded or tested is only marked as not
 * tried. Returns false, and sets `fatal`, if a system call failed.
 */
static bool try_entry(const struct ranking *ranking, struct candidate *candidate, bool thorough,
                      struct error *fatal)
{
    struct check_settings settings = ranking->settings;
    struct entry entry;
    struct report report;
    struct error error;

    settings.quick = !thorough;
    candidate->thorough = thorough;
    candidate->tried = entry_load(&entry, candidate->name, ranking->folder, &error);
    if (!candidate->tried)
        return true;
    candidate->tried = check_run(&entry, settings, &report, &error);
    compute_score(&report, candidate);
    check_free(&report);
    entry_free(&entry);
    if (candidate->tried || !error.status)
        return true;
    *fatal = error;
    return false;
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(((const struct candidate *)a)->name, ((const struct candidate *)b)->name);
}

static int compare_candidates(const void *a, const void *b)
{
    const struct candidate *first = a, *second = b;

    if (first->tried != second->tried)
        return second->tried - first->tried;
    return first->score != second->score ? second->score - first->score : compare_names(a, b);
}

/*
 * Makes a candidate of each distinct line of `names`. When installed entries are ranked, the
 * built-in ones are left out, because a host that has them needs no ranking.
 */
static void add_candidates(struct ranking *ranking, char *names)
{
    size_t kept = 0;

    for (const char *name; names && (name = textfile_next_line(&names));) {
        if (!*name || (!ranking->folder && builtin_find(name)))
            continue;
        ranking->candidates =
            xreallocarray(ranking->candidates, ranking->count + 1, sizeof *ranking->candidates);
        ranking->candidates[ranking->count++] = (struct candidate){.name = name};
    }
    if (ranking->count)
        qsort(ranking->candidates, ranking->count, sizeof *ranking->candidates, compare_names);
    for (size_t i = 0; i < ranking->count; i++)
        if (!kept || compare_names(&ranking->candidates[kept - 1], &ranking->candidates[i]))
            ranking->candidates[kept++] = ranking->candidates[i];
    ranking->count = kept;
}

/* Rewrites one line if standard error is a tty. Otherwise prints up to PROGRESS_STEPS lines. */
static void show_progress(const char *verb, size_t done, size_t count)
{
    if (isatty(STDERR_FILENO))
        fprintf(stderr, done < count ? "\r%s %zu of %zu entries" : "\r%40s\r",
                done < count ? verb : "", done, count);
    else if (done && done * PROGRESS_STEPS / count > (done - 1) * PROGRESS_STEPS / count)
        fprintf(stderr, "%s %zu of %zu entries\n", verb, done, count);
}

static bool try_all(struct ranking *ranking, size_t top, struct error *error)
{
    for (size_t i = 0; i < ranking->count; i++) {
        if (!try_entry(ranking, &ranking->candidates[i], false, error))
            return false;
        show_progress("tried", i + 1, ranking->count);
    }
    qsort(ranking->candidates, ranking->count, sizeof *ranking->candidates, compare_candidates);
    /* A thorough check can lower a score, which brings up an entry that still needs its own. */
    for (size_t i = 0; i < top;) {
        if (ranking->candidates[i].thorough || !ranking->candidates[i].tried) {
            show_progress("confirmed", ++i, top);
            continue;
        }
        if (!try_entry(ranking, &ranking->candidates[i], true, error))
            return false;
        qsort(ranking->candidates + i, ranking->count - i, sizeof *ranking->candidates,
              compare_candidates);
    }
    qsort(ranking->candidates, top, sizeof *ranking->candidates, compare_candidates);
    return true;
}

static void write_table(const struct ranking *ranking, size_t top, struct buffer *text)
{
    const char *own = model_describe_host(ranking->settings.terminal).term;

    buffer_printf(text, "%-18s %5s %6s %6s\n", "entry", "score", "passed", "failed");
    for (const struct candidate *candidate = ranking->candidates;
         candidate < ranking->candidates + top && candidate->tried; candidate++) {
        const char *failures = buffer_string(&candidate->failures);
        const char *cut = candidate->failures.length > FAILURES_WIDTH - 4
                              ? compat_memrchr(failures, ' ', FAILURES_WIDTH - 7)
                              : NULL;

        buffer_printf(text, "%-18s %5d %6zu %6zu%s%.*s%s\n", candidate->name, candidate->score,
                      candidate->passed, candidate->failed, candidate->failed ? "  " : "",
                      (int)(cut ? (size_t)(cut - failures) : candidate->failures.length), failures,
                      cut ? " ..." : "");
    }
    if (builtin_find(own))
        buffer_printf(
            text, "\nvintty's own entries are not ranked; `vintty terminfo %s` prints one.\n", own);
}

static void write_json(const struct ranking *ranking, size_t top, struct buffer *text)
{
    struct json json = {.text = text};

    json_begin_object(&json, NULL);
    json_put_integer(&json, "version", 1);
    json_put_string(&json, "model", ranking->settings.terminal->type->name);
    json_put_integer(&json, "tried", (int64_t)ranking->count);
    json_begin_array(&json, "entries");
    for (size_t i = 0; i < top && ranking->candidates[i].tried; i++) {
        const struct candidate *candidate = &ranking->candidates[i];

        json_newline(&json, 1);
        json_begin_object(&json, NULL);
        json_put_string(&json, "name", candidate->name);
        json_put_integer(&json, "score", candidate->score);
        json_put_integer(&json, "passed", (int64_t)candidate->passed);
        json_put_integer(&json, "failed", (int64_t)candidate->failed);
        json_put_string(&json, "failures", buffer_string(&candidate->failures));
        json_end_object(&json);
    }
    json_end_array(&json);
    json_end_object(&json);
    json_finish(&json);
}

bool rank_entries(const char *folder, struct check_settings settings, size_t top,
                  enum report_format format, struct buffer *text, struct error *error)
{
    struct ranking ranking = {.folder = folder, .settings = settings};
    struct buffer names = {0};
    bool ranked = tic_list(folder, &names, error);

    add_candidates(&ranking, names.length ? (char *)names.bytes : NULL);
    top = min_size(top, ranking.count);
    if (ranked && top)
        ranked = try_all(&ranking, top, error);
    if (ranked && (!top || !ranking.candidates[0].tried))
        ranked = error_set(error, "no entry could be tried; check the model's options, and that "
                                  "ncurses-term is installed");
    if (ranked)
        (format == REPORT_JSON ? write_json : write_table)(&ranking, top, text);
    for (size_t i = 0; i < ranking.count; i++)
        buffer_free(&ranking.candidates[i].failures);
    free(ranking.candidates);
    buffer_free(&names);
    return ranked;
}
