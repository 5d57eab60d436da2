/* Formats the findings of a check as text, JSON or TAP. */
#ifndef CHECK_REPORT_H
#define CHECK_REPORT_H

#include "src/check/check.h"
#include "src/export/json.h"

enum report_format { REPORT_TEXT, REPORT_JSON, REPORT_TAP, REPORT_FORMATS };

/*
 * Writes the reports on one or more entries as one document. The caller sets `format` and
 * `several`, may empty `text` at any time, and frees it.
 */
struct report_writer {
    enum report_format format;
    bool several; /* use the form that has room for more than one entry */
    struct buffer text;
    size_t entries, failed, tests;
    struct buffer failed_names;
    struct json json;
};

void report_begin(struct report_writer *writer);
void report_add(struct report_writer *writer, const struct report *report,
                const struct entry *entry, const struct model *terminal);
void report_end(struct report_writer *writer);
/*
 * Appends a script for `vintty script`. It has a case for each failure that a script can reproduce,
 * and a comment for every failure. If `text` is not empty, it is taken to be such a script already.
 */
void report_script(const struct report *report, const struct model *terminal, struct buffer *text);

#endif
