#include "src/check/report.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "models/registry.h"
#include "src/base/fail.h"
#include "src/base/wrap.h"

enum { WIDTH = 79, LABEL_WIDTH = 10, CODE_WIDTH = 16, FURTHER_SHOWN = 12 };

static const char self_agreement[] =
    "the model is itself driven by a terminfo entry, so a pass proves only that the entry agrees "
    "with itself, or with the model's entry, and nothing about a real terminal";

static const char *const verdict_names[] = {[VERDICT_UNTESTED] = "untested",
                                            [VERDICT_PASS] = "pass",
                                            [VERDICT_FAIL] = "fail",
                                            [VERDICT_ABSENT] = "absent"};

/* Sets `line` and `length` to the next line of `*rest`, and advances. Returns false at the end. */
static bool next_line(const char **rest, const char **line, int *length)
{
    *line = *rest;
    *length = (int)strcspn(*rest, "\n");
    *rest += *length + ((*rest)[*length] == '\n');
    return **line;
}

static void put_carets(const struct failure *failure, int row, const char *indent, int width,
                       struct buffer *text)
{
    const struct cursor cursors[] = {failure->expected.cursor, failure->actual.cursor};
    int column = 0;

    for (int side = 0; side < 2; side++) {
        int col = cursors[side].col - failure->left, at = 6 + side * (width + 4) + col;

        if (!cursors[side].visible || cursors[side].row != row || col < 0 || col >= failure->cols)
            continue;
        buffer_printf(text, "%s%*s", column ? "" : indent, at + 1 - column, "^");
        column = at + 1;
    }
    if (column)
        buffer_append_byte(text, '\n');
}

/* Appends the expected and actual excerpts side by side, with a caret under each cursor. */
static void put_screens(const struct failure *failure, const char *indent, struct buffer *text)
{
    int width = max_int(failure->cols, (int)strlen("expected"));

    buffer_printf(text, "%s row  %-*s    %-*s    from column %d\n", indent, width, "expected",
                  width, "actual", failure->left);
    for (int i = 0; i < failure->rows; i++) {
        buffer_printf(text, "%s%4d |%s|%*s  |%s|\n", indent, failure->top + i,
                      buffer_string(&failure->expected.rows[i]), width - failure->cols, "",
                      buffer_string(&failure->actual.rows[i]));
        put_carets(failure, failure->top + i, indent, width, text);
    }
}

static void put_further(const struct finding *finding, const char *indent, struct buffer *text)
{
    const char *rest = buffer_string(&finding->further), *line;
    size_t shown = 0;

    for (int length; shown < FURTHER_SHOWN && next_line(&rest, &line, &length); shown++)
        buffer_printf(text, "%salso: %.*s\n", indent, length, line);
    if (*rest)
        buffer_printf(text, "%sand %zu more, which --format json lists\n", indent,
                      finding->mismatch_count - 1 - shown);
}

static void put_failure(const struct finding *finding, const char *indent, struct buffer *text)
{
    const struct failure *failure = &finding->failure;

    buffer_printf(text, "%s", indent);
    wrap_words(text, buffer_string(&finding->message), WIDTH - strlen(indent), indent);
    for (size_t i = 0; i < failure->code_count; i++)
        buffer_printf(text, "%s  %-*s %s\n", indent, CODE_WIDTH,
                      buffer_string(&failure->codes[i].bytes),
                      buffer_string(&failure->codes[i].meaning));
    if (failure->rows)
        put_screens(failure, indent, text);
    put_further(finding, indent, text);
    if (finding->suggestion.length)
        buffer_printf(text, "%sthis works: %s\n", indent, buffer_string(&finding->suggestion));
}

/* Appends `label` and then `words`, wrapped, unless `words` is empty. Frees `words`. */
static void put_labelled(const char *label, struct buffer *words, struct buffer *text)
{
    char indent[LABEL_WIDTH + 1];

    snprintf(indent, sizeof indent, "%*s", LABEL_WIDTH, "");
    if (words->length) {
        buffer_printf(text, "%-*s", LABEL_WIDTH, label);
        wrap_words(text, buffer_string(words), WIDTH - LABEL_WIDTH, indent);
    }
    buffer_free(words);
}

static void add_word(struct buffer *words, const char *word)
{
    buffer_printf(words, "%s%s", words->length ? " " : "", word);
}

static const struct buffer *note_of(const struct finding *finding, bool warnings)
{
    static const struct buffer none;

    if (warnings)
        return &finding->warnings;
    return finding->verdict == VERDICT_UNTESTED ? &finding->message : &none;
}

static bool has_line(const struct buffer *lines, const char *wanted, int wanted_length)
{
    const char *rest = buffer_string(lines), *line;

    for (int length; next_line(&rest, &line, &length);)
        if (length == wanted_length && !strncmp(line, wanted, (size_t)length))
            return true;
    return false;
}

/*
 * Appends each distinct warning once, after the names of the capabilities that it applies to. If
 * `warnings` is false, lists the reasons for not testing in that way.
 */
static void put_notes(const struct report *report, bool warnings, struct buffer *text)
{
    struct buffer said = {0}, words = {0};
    const char *line;

    for (size_t i = 0; i < report->count; i++) {
        const char *rest = buffer_string(note_of(report->findings[i], warnings));

        for (int length; next_line(&rest, &line, &length);) {
            if (has_line(&said, line, length))
                continue;
            buffer_printf(&said, "%.*s\n", length, line);
            for (size_t j = i; j < report->count; j++)
                if (has_line(note_of(report->findings[j], warnings), line, length))
                    add_word(&words, report->findings[j]->name);
            buffer_printf(&words, ": %.*s", length, line);
            put_labelled(warnings ? "warning" : "untested", &words, text);
        }
    }
    buffer_free(&said);
}

static bool proves_only_agreement(const struct model *terminal)
{
    return terminal->type->entry && !registry_is_reference(terminal->type);
}

static void put_heading(const struct report *report, const struct entry *entry,
                        const struct model *terminal, struct buffer *text)
{
    struct buffer words = {0};

    buffer_printf(text, "%s (%s) ", entry->name, entry->title);
    if (report->remote_kind) {
        buffer_printf(text, "%s, %d by %d\n", buffer_string(&report->remote_place), terminal->rows,
                      terminal->cols);
        return;
    }
    check_format_options(terminal, &words);
    buffer_printf(text, "on %s%s%s\n", terminal->type->name, words.length ? " with " : "",
                  buffer_string(&words));
    buffer_truncate(&words, 0);
    if (proves_only_agreement(terminal))
        buffer_printf(&words, "%s", self_agreement);
    put_labelled("note", &words, text);
}

static void put_summary(const struct report *report, struct buffer *text)
{
    size_t trials = check_count(report, VERDICT_FAIL);

    for (size_t i = 0; i < report->count; i++)
        trials += report->findings[i]->cases;
    buffer_printf(text, "%zu passed, %zu failed, %zu untested, in %zu trials\n",
                  check_count(report, VERDICT_PASS), check_count(report, VERDICT_FAIL),
                  check_count(report, VERDICT_UNTESTED), trials);
}

static void write_text(const struct report *report, struct buffer *text)
{
    struct buffer passed = {0}, suggested = {0}, words = {0};
    const char *line;
    int length;

    for (size_t i = 0; i < report->count; i++) {
        const struct finding *finding = report->findings[i];

        if (finding->verdict == VERDICT_PASS)
            add_word(&passed, finding->name);
        if (finding->verdict == VERDICT_ABSENT)
            buffer_printf(&suggested, "%s%s,", suggested.length ? " " : "",
                          buffer_string(&finding->suggestion));
        if (finding->verdict == VERDICT_FAIL) {
            buffer_printf(text, "\nFAIL %s\n", buffer_string(&finding->value));
            put_failure(finding, "     ", text);
        }
    }
    buffer_append_byte(text, '\n');
    size_t start = text->length;
    put_labelled("passed", &passed, text);
    put_notes(report, false, text);
    put_notes(report, true, text);
    for (const char *rest = buffer_string(&report->tic_warnings);
         next_line(&rest, &line, &length);) {
        buffer_printf(&words, "tic: %.*s", length, line);
        put_labelled("warning", &words, text);
    }
    put_labelled("suggested", &suggested, text);
    if (text->length > start)
        buffer_append_byte(text, '\n');
    put_summary(report, text);
}

/* `prefix` goes before each capability's name. `number` is that of the last test so far. */
static void write_tap(const struct report *report, const char *prefix, size_t *number,
                      struct buffer *text)
{
    const char *warning;
    int size;

    for (const char *rest = buffer_string(&report->tic_warnings);
         next_line(&rest, &warning, &size);)
        buffer_printf(text, "# warning: %stic: %.*s\n", prefix, size, warning);
    for (size_t i = 0; i < report->count; i++) {
        const struct finding *finding = report->findings[i];
        const char *rest = buffer_string(&finding->warnings), *line;

        if (finding->verdict == VERDICT_ABSENT) {
            buffer_printf(text, "# suggestion: %s\n", buffer_string(&finding->suggestion));
            continue;
        }
        buffer_printf(text, "%sok %zu - %s%s", finding->verdict == VERDICT_FAIL ? "not " : "",
                      ++*number, prefix, finding->name);
        if (finding->verdict == VERDICT_UNTESTED)
            buffer_printf(text, " # SKIP untested: %s", buffer_string(&finding->message));
        buffer_append_byte(text, '\n');
        if (finding->verdict == VERDICT_FAIL) {
            buffer_printf(text, "# %s\n", buffer_string(&finding->value));
            put_failure(finding, "# ", text);
        }
        for (int length; next_line(&rest, &line, &length);)
            buffer_printf(text, "# warning: %s: %.*s\n", finding->name, length, line);
    }
}

static void put_json_optional(struct json *json, const char *name, const struct buffer *value)
{
    if (value->length)
        json_put_string(json, name, buffer_string(value));
}

static void put_json_excerpt(struct json *json, const char *name, const struct failure *failure,
                             const struct excerpt *excerpt)
{
    json_begin_object(json, name);
    json_put_integer(json, "row", failure->top);
    json_put_integer(json, "col", failure->left);
    json_begin_array(json, "lines");
    for (int i = 0; i < failure->rows; i++)
        json_put_string(json, NULL, buffer_string(&excerpt->rows[i]));
    json_end_array(json);
    if (excerpt->cursor.visible) {
        json_begin_object(json, "cursor");
        json_put_integer(json, "row", excerpt->cursor.row);
        json_put_integer(json, "col", excerpt->cursor.col);
        json_end_object(json);
    }
    json_end_object(json);
}

static void put_json_failure(struct json *json, const struct failure *failure)
{
    json_begin_array(json, "codes");
    for (size_t i = 0; i < failure->code_count; i++) {
        json_begin_object(json, NULL);
        json_put_string(json, "bytes", buffer_string(&failure->codes[i].bytes));
        json_put_string(json, "meaning", buffer_string(&failure->codes[i].meaning));
        json_end_object(json);
    }
    json_end_array(json);
    if (failure->rows) {
        put_json_excerpt(json, "expected", failure, &failure->expected);
        put_json_excerpt(json, "actual", failure, &failure->actual);
    }
}

static void put_json_lines(struct json *json, const struct buffer *lines)
{
    const char *rest = buffer_string(lines), *line;
    struct buffer one = {0};

    for (int length; next_line(&rest, &line, &length);) {
        buffer_truncate(&one, 0);
        buffer_append(&one, line, (size_t)length);
        json_put_string(json, NULL, buffer_string(&one));
    }
    buffer_free(&one);
}

static void put_json_finding(struct json *json, const struct finding *finding)
{
    json_begin_object(json, NULL);
    json_put_string(json, "name", finding->name);
    json_put_string(json, "result", verdict_names[finding->verdict]);
    if (finding->verdict != VERDICT_ABSENT) {
        put_json_optional(json, "value", &finding->value);
        json_put_integer(json, "trials", finding->cases);
        put_json_optional(json, "message", &finding->message);
    }
    put_json_optional(json, "suggestion", &finding->suggestion);
    json_begin_array(json, "warnings");
    put_json_lines(json, &finding->warnings);
    json_end_array(json);
    if (finding->verdict == VERDICT_FAIL) {
        put_json_failure(json, &finding->failure);
        json_begin_array(json, "mismatches");
        json_put_string(json, NULL, buffer_string(&finding->message));
        put_json_lines(json, &finding->further);
        json_end_array(json);
    }
    json_end_object(json);
}

static void write_json(struct json *json, const struct report *report, const struct entry *entry,
                       const struct model *terminal)
{
    struct buffer options = {0};

    check_format_options(terminal, &options);
    json_begin_object(json, NULL);
    json_put_integer(json, "version", 1);
    json_put_string(json, "entry", entry->name);
    json_put_string(json, "model",
                    report->remote_kind ? report->remote_kind : terminal->type->name);
    json_put_string(json, "options", buffer_string(&options));
    if (proves_only_agreement(terminal))
        json_put_string(json, "note", self_agreement);
    json_newline(json, 1);
    json_put_integer(json, "passed", (int64_t)check_count(report, VERDICT_PASS));
    json_put_integer(json, "failed", (int64_t)check_count(report, VERDICT_FAIL));
    json_put_integer(json, "untested", (int64_t)check_count(report, VERDICT_UNTESTED));
    json_newline(json, 1);
    json_begin_array(json, "warnings");
    put_json_lines(json, &report->tic_warnings);
    json_end_array(json);
    json_newline(json, 1);
    json_begin_array(json, "capabilities");
    for (size_t i = 0; i < report->count; i++) {
        json_newline(json, 2);
        put_json_finding(json, report->findings[i]);
    }
    json_end_array(json);
    json_end_object(json);
    buffer_free(&options);
}

void report_begin(struct report_writer *writer)
{
    writer->json = (struct json){.text = &writer->text};
    if (writer->format == REPORT_TAP)
        buffer_printf(&writer->text, "TAP version 13\n");
    if (writer->format == REPORT_JSON && writer->several) {
        json_begin_object(&writer->json, NULL);
        json_put_integer(&writer->json, "version", 1);
        json_begin_array(&writer->json, "entries");
    }
}

void report_add(struct report_writer *writer, const struct report *report,
                const struct entry *entry, const struct model *terminal)
{
    struct buffer *text = &writer->text;

    if (writer->format == REPORT_JSON) {
        if (writer->several)
            json_newline(&writer->json, 0);
        write_json(&writer->json, report, entry, terminal);
    } else if (writer->format == REPORT_TAP) {
        char *prefix = writer->several ? xasprintf("%s: ", entry->name) : xstrdup("");

        if (!writer->several)
            buffer_printf(text, "1..%zu\n", report->count - check_count(report, VERDICT_ABSENT));
        if (proves_only_agreement(terminal))
            buffer_printf(text, "# note: %s\n", self_agreement);
        write_tap(report, prefix, &writer->tests, text);
        free(prefix);
    } else {
        if (writer->entries)
            buffer_append_byte(text, '\n');
        put_heading(report, entry, terminal, text);
        write_text(report, text);
    }
    writer->entries++;
    if (check_count(report, VERDICT_FAIL)) {
        writer->failed++;
        add_word(&writer->failed_names, entry->name);
    }
}

void report_end(struct report_writer *writer)
{
    if (writer->format == REPORT_JSON && writer->several) {
        json_end_array(&writer->json);
        json_put_integer(&writer->json, "failed", (int64_t)writer->failed);
        json_end_object(&writer->json);
    }
    if (writer->format == REPORT_JSON) {
        json_finish(&writer->json);
    } else if (writer->several && writer->format == REPORT_TAP) {
        buffer_printf(&writer->text, "1..%zu\n", writer->tests);
    } else if (writer->several) {
        buffer_printf(&writer->text, "\n%zu of %zu entries failed\n", writer->failed,
                      writer->entries);
        put_labelled("failed", &writer->failed_names, &writer->text);
    }
    buffer_free(&writer->failed_names);
}

void report_script(const struct report *report, const struct model *terminal, struct buffer *text)
{
    if (!text->length)
        buffer_printf(text, "# Each case fails as a capability did.\nversion 1\nmodel %s\n",
                      terminal->type->name);
    for (size_t i = 0; i < report->count; i++) {
        const struct finding *finding = report->findings[i];

        if (finding->verdict == VERDICT_FAIL)
            buffer_printf(text, "\n# %s %s\n%s", buffer_string(&finding->value),
                          buffer_string(&finding->message),
                          buffer_string(&finding->failure.script));
    }
}
