/* `vintty check`: loads a terminfo entry, tests it against a model and prints the report. */
#include "src/cmd/dispatch.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/fail.h"
#include "src/base/textfile.h"
#include "src/check/rank.h"
#include "src/terminfo/builtin.h"
#include "src/terminfo/tic.h"

enum { DEFAULT_TOP = 15, MAX_TOP = 100000, WARNINGS_SHOWN = 10 };

static const struct flag flags[] = {
    {"file", 0, "SOURCE", "take the entry from terminfo or termcap source"},
    {"format", 0, "FORMAT", "text, json or tap"},
    {"only", 0, "CAPABILITY", "test just this one"},
    {"rank", 0, NULL, "try every installed entry, and list the best fits"},
    {"save", 0, "SCRIPT", "write a script that reproduces the failures"},
    {"seed", 0, "N", "for the run of ncurses (1)"},
    {"top", 0, "N", "how many entries --rank lists (15)"},
    {NULL},
};

static const char *const format_names[REPORT_FORMATS] = {"text", "json", "tap"};

/* The state of the command, which run frees whether it succeeds or fails. */
struct job {
    const struct args *args;
    const struct model_type *type;
    enum report_format format;
    struct check_settings settings;
    struct tic_output source;
    struct buffer names, output;
    struct entry entry, native;
    struct model *terminal;
    struct report report;
    struct error error;
};

static bool compile(struct job *job, const char *path)
{
    struct buffer warnings = {0};

    bool compiled = tic_compile(&job->source, path, &warnings, &job->error);
    char *rest = (char *)warnings.bytes, *line;
    for (int shown = 0; compiled && warnings.length && shown < WARNINGS_SHOWN &&
                        (line = textfile_next_line(&rest));
         shown++)
        if (*line)
            warn_user("tic: %s", line);
    buffer_free(&warnings);
    return compiled;
}

/*
 * Returns the name of the entry to check in the --file source, or NULL on error. `name` may be NULL
 * if the file has only one entry.
 */
static const char *name_in_file(struct job *job, const char *name)
{
    const char *path = args_value(job->args, "file");

    if (name && tic_has(job->source.folder, name))
        return name;
    if (!tic_list(job->source.folder, &job->names, &job->error))
        return NULL;
    buffer_truncate(&job->names, job->names.length - (job->names.length > 0));
    bool single = job->names.length && !strchr(buffer_string(&job->names), '\n');
    for (size_t i = 0; i < job->names.length; i++)
        job->names.bytes[i] = job->names.bytes[i] == '\n' ? ' ' : job->names.bytes[i];
    if (single && !name)
        return buffer_string(&job->names);
    if (!job->names.length)
        error_set(&job->error, "tic finds no entry in %s", path);
    else if (name)
        error_set(&job->error, "%s has no entry '%s'; it has %.400s", path, name,
                  buffer_string(&job->names));
    else
        error_set(&job->error, "name one of the entries in %s: %.400s", path,
                  buffer_string(&job->names));
    return NULL;
}

static void set_terminal(struct job *job, const char *name)
{
    struct error error;

    job->terminal = check_new_terminal(job->type, name);
    args_apply_options(job->args, job->terminal);
    job->settings.terminal = job->terminal;
    if (entry_load(&job->native, model_describe_host(job->terminal).term, NULL, &error))
        job->settings.native = &job->native;
}

static bool fails(const struct job *job, const char *name)
{
    struct check_settings settings = {job->terminal, job->settings.native, name, .quick = true};
    struct report report;
    struct error error;

    check_run(&job->entry, settings, &report, &error);
    bool failed = check_count(&report, VERDICT_FAIL);
    check_free(&report);
    return failed;
}

/*
 * tic adds default tabs, arrows and more to a termcap entry. Removes, with a warning, the defaults
 * that fail, since the entry's author never claimed them.
 */
static void drop_wrong_defaults(struct job *job)
{
    struct entry *entry = &job->entry, literal;
    struct buffer wrong = {0};
    struct error error;

    if (!entry_load(&literal, entry->name, job->source.literal, &error))
        return;
    for (size_t i = entry->count; i-- > 0;) {
        struct capability added = entry->capabilities[i];

        if (entry_find(&literal, added.name) || !fails(job, added.name))
            continue;
        buffer_append_byte(&wrong, ' ');
        entry_spell(&wrong, &added);
        entry_remove(entry, added.name);
    }
    if (wrong.length) {
        warn_user("left out what tic assumes wrongly of this entry:%s", buffer_string(&wrong));
        free(entry->folder);
        entry->folder = xstrdup(literal.folder);
    }
    buffer_free(&wrong);
    entry_free(&literal);
}

/*
 * Prints `text` with control characters made harmless. It may quote an entry's description or a
 * terminal's status line, which are untrusted.
 */
static bool print_lines(const struct buffer *text, FILE *stream)
{
    struct buffer line = {0};

    for (const char *rest = buffer_string(text); *rest; rest += line.length + 1) {
        buffer_truncate(&line, 0);
        buffer_append(&line, rest, strcspn(rest, "\n"));
        put_safely(buffer_string(&line), stream);
        fputc('\n', stream);
    }
    buffer_free(&line);
    return fflush(stream) == 0;
}

static bool save_script(struct job *job, const char *path)
{
    struct buffer script = {0};
    FILE *stream = fopen(path, "w");

    report_script(&job->report, job->terminal, &script);
    bool saved = stream && print_lines(&script, stream);
    if (!saved)
        error_set(&job->error, "cannot write %s: %s", path, strerror(errno));
    if (stream)
        fclose(stream);
    buffer_free(&script);
    return saved;
}

static bool check_one(struct job *job, const char *name)
{
    const char *script = args_value(job->args, "save");

    if (job->source.folder)
        name = name_in_file(job, name);
    if (!name || !entry_load(&job->entry, name, job->source.folder, &job->error))
        return false;
    set_terminal(job, name);
    if (job->source.folder)
        drop_wrong_defaults(job);
    if (!check_run(&job->entry, job->settings, &job->report, &job->error))
        return false;
    report_write(&job->report, &job->entry, job->terminal, job->format, &job->output);
    return !script || save_script(job, script);
}

static bool rank(struct job *job, size_t top)
{
    set_terminal(job, NULL);
    return rank_entries(job->source.folder, job->settings, top, job->format, &job->output,
                        &job->error);
}

/*
 * Validates the arguments. A usage error exits, so this runs before tic makes a temporary folder.
 */
static void read_arguments(const struct args *args, struct job *job)
{
    bool ranking = args_has(args, "rank");

    *job = (struct job){.args = args, .type = args_model_type(args)};
    job->format = (enum report_format)args_choice(
        args, "format", format_names, ranking ? REPORT_TAP : REPORT_FORMATS, REPORT_TEXT);
    job->settings.only = args_value(args, "only");
    job->settings.seed = (uint64_t)args_number(args, "seed", 0, INT_MAX, 1);
    if (ranking && (args->operand_count || args_has(args, "only") || args_has(args, "save")))
        args_fail(args, "rank", "it tries every entry, so it takes no entry, --only or --save");
    if (!ranking && args_has(args, "top"))
        args_fail(args, "top", "it goes with --rank");
    if (!ranking && !args->operand_count && !args_has(args, "file"))
        die(STATUS_USAGE, "name an entry to check, or use --file or --rank");
    struct model *model = model_new(job->type);
    args_apply_options(args, model);
    model_free(model);
}

static int run(const struct args *args)
{
    const char *path = args_value(args, "file");
    size_t top = (size_t)args_number(args, "top", 1, MAX_TOP, DEFAULT_TOP);
    struct job job;

    read_arguments(args, &job);
    builtin_export();
    bool done =
        (!path || compile(&job, path)) &&
        (args_has(args, "rank") ? rank(&job, top)
                                : check_one(&job, args->operand_count ? args->operands[0] : NULL));
    int status = check_count(&job.report, VERDICT_FAIL) ? STATUS_UNMET : STATUS_OK;

    tic_discard(&job.source);
    print_lines(&job.output, stdout);
    check_free(&job.report);
    model_free(job.terminal);
    entry_free(&job.entry);
    entry_free(&job.native);
    buffer_free(&job.names);
    buffer_free(&job.output);
    if (!done)
        args_exit(args, &job.error);
    return status;
}

const struct command check_command = {
    .name = "check",
    .usage = "-m MODEL [--file SOURCE] [--format text|json|tap] ENTRY | -m MODEL --rank",
    .summary = "Test a terminfo entry against a model",
    .flags = {model_flags, flags},
    .max_operands = 1,
    .run = run,
};
