/* Formats the findings of a check as text, JSON or TAP. */
#ifndef CHECK_REPORT_H
#define CHECK_REPORT_H

#include "src/check/check.h"

enum report_format { REPORT_TEXT, REPORT_JSON, REPORT_TAP, REPORT_FORMATS };

void report_write(const struct report *report, const struct entry *entry,
                  const struct model *terminal, enum report_format format, struct buffer *text);
/*
 * Appends a script for `vintty script`. It has a case for each failure that a script can reproduce,
 * and a comment for every failure.
 */
void report_script(const struct report *report, const struct model *terminal, struct buffer *text);

#endif
