/* `vintty check`: loads terminfo entries, tests them on a model or a terminal, and reports. */
#include "src/cmd/dispatch.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "models/registry.h"
#include "src/base/fail.h"
#include "src/base/textfile.h"
#include "src/check/rank.h"
#include "src/check/remote.h"
#include "src/terminfo/builtin.h"
#include "src/terminfo/catalog.h"
#include "src/terminfo/tic.h"

enum { DEFAULT_TOP = 15, MAX_TOP = 100000, WARNINGS_SHOWN = 10 };

static const struct flag flags[] = {
    {"file", 0, "SOURCE", "take the entry from terminfo or termcap source"},
    {"format", 0, "FORMAT", "text, json or tap"},
    {"ignore", 0, "CAPABILITY", "do not let this one fail; may be repeated"},
    {"inside", 0, "COMMAND", "test the terminal that COMMAND starts, such as 'tmux new'"},
    {"live", 0, NULL, "test the terminal that this runs in"},
    {"only", 0, "CAPABILITY", "test just this one"},
    {"rank", 0, NULL, "try every installed entry, and list the best fits"},
    {"save", 0, "SCRIPT", "write a script that reproduces the failures"},
    {"seed", 0, "N", "for the run of ncurses (1)"},
    {"serial", 0, "DEVICE[,SPEED[,7E1]]", "with --live, test the terminal on this port"},
    {"top", 0, "N", "how many entries --rank lists (15)"},
    {NULL},
};

static const char *const format_names[REPORT_FORMATS] = {"text", "json", "tap"};

/* The state of the command, which run frees whether it succeeds or fails. */
struct job {
    const struct args *args;
    const struct model_type *type;
    struct serial_config port;
    struct tic_output source;
    struct buffer names; /* of the entries to check, one on each line */
    struct buffer ignored, script;
    struct report_writer writer;
    struct check_settings settings;
    struct error error;

    /* The entry being checked. */
    struct entry entry, native;
    struct model *terminal;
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

/* Fails, with the names that the --file source does have, unless `name` is among them. */
static bool find_in_file(struct job *job, const char *name)
{
    struct buffer names = {0};

    if (tic_has(job->source.folder, name))
        return true;
    if (tic_list(job->source.folder, &names, &job->error)) {
        for (size_t i = 0; i < names.length; i++)
            names.bytes[i] = names.bytes[i] == '\n' ? ' ' : names.bytes[i];
        error_set(&job->error, "%s has no entry '%s'; it has %.400s", args_value(job->args, "file"),
                  name, names.length ? buffer_string(&names) : "none");
    }
    buffer_free(&names);
    return false;
}

/*
 * Lists the entries of the --file source. A name with '+' marks a part for other entries to use,
 * and is left out unless the file has nothing else.
 */
static bool list_file(struct job *job)
{
    struct buffer all = {0}, parts = {0};
    bool listed = tic_list(job->source.folder, &all, &job->error);
    char *rest = (char *)all.bytes;

    for (const char *name; listed && all.length && (name = textfile_next_line(&rest));)
        if (*name)
            buffer_printf(strchr(name, '+') ? &parts : &job->names, "%s\n", name);
    if (!job->names.length)
        buffer_printf(&job->names, "%s", buffer_string(&parts));
    buffer_free(&all);
    buffer_free(&parts);
    return listed && (job->names.length || error_set(&job->error, "tic finds no entry in %s",
                                                     args_value(job->args, "file")));
}

static bool list_names(struct job *job)
{
    const struct args *args = job->args;

    for (size_t i = 0; i < args->operand_count; i++)
        buffer_printf(&job->names, "%s\n", args->operands[i]);
    if (args->operand_count)
        return true;
    const char *term = args_has(args, "live") && !args_has(args, "serial") ? getenv("TERM") : NULL;
    if (job->source.folder && !(term && tic_has(job->source.folder, term)))
        return list_file(job);
    if (!term || !*term)
        return error_set(&job->error, "TERM is not set; name the entry to check");
    buffer_printf(&job->names, "%s\n", term);
    return true;
}

/* `name` is that of job->entry, or NULL if there is none. */
static void set_terminal(struct job *job, const char *name)
{
    const struct remote *remote = job->settings.remote;
    struct error error;

    job->terminal = check_new_terminal(job->type, name);
    if (remote)
        check_set_size(job->terminal, remote->rows, remote->cols);
    else if (name)
        check_fit_size(job->terminal, &job->entry);
    args_apply_options(job->args, job->terminal);
    job->settings.terminal = job->terminal;
    if (job->type->entry
            ? entry_parse(&job->native, job->type->entry, &error)
            : (!remote || remote->ansi) &&
                  entry_load(&job->native, model_describe_host(job->terminal).term, NULL, &error))
        job->settings.native = &job->native;
}

static void release_entry(struct job *job)
{
    remote_close(job->settings.remote);
    model_free(job->terminal);
    entry_free(&job->entry);
    entry_free(&job->native);
    job->settings.remote = NULL;
    job->settings.native = NULL;
    job->settings.terminal = job->terminal = NULL;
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

static void flush_report(struct job *job)
{
    struct buffer *text = &job->writer.text;

    /* JSON has no line end after an entry until the next one begins. */
    if (text->length && text->bytes[text->length - 1] == '\n') {
        print_lines(text, stdout);
        buffer_truncate(text, 0);
    }
}

static bool save_script(struct job *job, const char *path)
{
    FILE *stream = fopen(path, "w");
    bool saved = stream && print_lines(&job->script, stream);

    if (!saved)
        error_set(&job->error, "cannot write %s: %s", path, strerror(errno));
    if (stream)
        fclose(stream);
    return saved;
}

static bool open_remote(struct job *job)
{
    const struct args *args = job->args;

    if (args_has(args, "inside"))
        job->settings.remote = inside_open(args_value(args, "inside"), &job->error);
    else if (args_has(args, "live"))
        job->settings.remote =
            live_open(&job->entry, args_has(args, "serial") ? &job->port : NULL, &job->error);
    else
        return true;
    return job->settings.remote;
}

static bool check_one(struct job *job, const char *name)
{
    const char *own = job->source.folder ? NULL : catalog_locate(job->type, &name);
    struct report report = {0};

    catalog_export(name);
    if ((job->source.folder && !find_in_file(job, name)) ||
        !entry_load(&job->entry, name, own ? own : job->source.folder, &job->error) ||
        !open_remote(job))
        return false;
    set_terminal(job, name);
    if (job->source.folder && !job->settings.remote)
        drop_wrong_defaults(job);
    bool checked = check_run(&job->entry, job->settings, &report, &job->error);
    remote_close(job->settings.remote);
    job->settings.remote = NULL;
    if (checked) {
        if (!own)
            tic_warnings(&job->source, name, &report.tic_warnings);
        report_add(&job->writer, &report, &job->entry, job->terminal);
        report_script(&report, job->terminal, &job->script);
    }
    check_free(&report);
    return checked;
}

/*
 * Checks each entry in job->names, and returns the exit status. An entry that cannot be read does
 * not stop the others. If the whole command fails, this returns -1 and sets job->error.
 */
static int check_all(struct job *job)
{
    const char *script = args_value(job->args, "save");
    char *rest = (char *)job->names.bytes;
    bool unreadable = false, fatal = false;

    job->writer.several = strchr(rest, '\n')[1];
    report_begin(&job->writer);
    for (const char *name; !fatal && (name = textfile_next_line(&rest));) {
        bool checked = check_one(job, name);

        release_entry(job);
        fatal = !checked && (job->error.status || job->error.setting || !job->writer.several);
        if (checked)
            flush_report(job);
        else if (!fatal)
            warn_user("%s", job->error.text);
        unreadable |= !checked;
    }
    report_end(&job->writer);
    if (fatal || (script && !save_script(job, script)))
        return -1;
    flush_report(job);
    return unreadable ? STATUS_USAGE : job->writer.failed ? STATUS_UNMET : STATUS_OK;
}

static int rank(struct job *job, size_t top)
{
    set_terminal(job, NULL);
    bool ranked = rank_entries(job->source.folder, job->settings, top, job->writer.format,
                               &job->writer.text, &job->error);
    release_entry(job);
    flush_report(job);
    return ranked ? STATUS_OK : -1;
}

/* Reads the flags that choose the terminal: -m, or else --live or --inside. */
static void read_terminal(const struct args *args, struct job *job)
{
    const char *remote = args_has(args, "live")     ? "live"
                         : args_has(args, "inside") ? "inside"
                                                    : NULL;

    if (args_has(args, "live") && args_has(args, "inside"))
        args_fail(args, "inside", "it starts a terminal of its own, so it does not go with --live");
    if (args_has(args, "serial") && !args_has(args, "live"))
        args_fail(args, "serial", "it goes with --live");
    if (args_has(args, "serial") &&
        !serial_config_parse(args_value(args, "serial"), &job->port, &job->error))
        args_fail(args, "serial", "%s", job->error.text);
    if (remote && (args_has(args, "model") || args_has(args, "option") || args_has(args, "rank")))
        args_fail(args, remote, "it tests a real terminal, so it takes no -m, -o or --rank");
    job->type = remote ? registry_reference() : args_model_type(args);
    struct model *model = model_new(job->type);
    args_apply_options(args, model);
    model_free(model);
}

/*
 * Validates the arguments. A usage error exits, so this runs before tic makes a temporary folder.
 */
static void read_arguments(const struct args *args, struct job *job)
{
    bool ranking = args_has(args, "rank");

    *job = (struct job){.args = args};
    read_terminal(args, job);
    job->writer.format = (enum report_format)args_choice(
        args, "format", format_names, ranking ? REPORT_TAP : REPORT_FORMATS, REPORT_TEXT);
    job->settings.only = args_value(args, "only");
    job->settings.seed = (uint64_t)args_number(args, "seed", 0, INT_MAX, 1);
    if (ranking && (args->operand_count || args_has(args, "only") || args_has(args, "save")))
        args_fail(args, "rank", "it tries every entry, so it takes no entry, --only or --save");
    if (!ranking && args_has(args, "top"))
        args_fail(args, "top", "it goes with --rank");
    if (!ranking && !args->operand_count && !args_has(args, "file") &&
        (!args_has(args, "live") || args_has(args, "serial")))
        die(STATUS_USAGE, "name an entry to check, or use --file or --rank");
    for (const struct arg *arg = NULL; (arg = args_next(args, "ignore", arg));)
        buffer_printf(&job->ignored, "%s ", arg->value);
    for (size_t i = 0; i < job->ignored.length; i++)
        job->ignored.bytes[i] = job->ignored.bytes[i] == ',' ? ' ' : job->ignored.bytes[i];
    job->settings.ignored = buffer_string(&job->ignored);
}

static int run(const struct args *args)
{
    const char *path = args_value(args, "file");
    size_t top = (size_t)args_number(args, "top", 1, MAX_TOP, DEFAULT_TOP);
    struct job job;
    int status = -1;

    read_arguments(args, &job);
    builtin_export();
    if (!path || compile(&job, path))
        status = args_has(args, "rank") ? rank(&job, top) : list_names(&job) ? check_all(&job) : -1;
    tic_discard(&job.source);
    buffer_free(&job.names);
    buffer_free(&job.ignored);
    buffer_free(&job.script);
    buffer_free(&job.writer.text);
    if (status < 0)
        args_exit(args, &job.error);
    return status;
}

const struct command check_command = {
    .name = "check",
    .usage = "-m MODEL [--file SOURCE] ENTRY... | --live [ENTRY] | --inside COMMAND ENTRY | -m "
             "MODEL --rank",
    .summary = "Test a terminfo entry against a model or a real terminal",
    .flags = {model_flags, flags},
    .max_operands = SIZE_MAX,
    .run = run,
};
