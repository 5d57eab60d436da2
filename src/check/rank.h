/* Ranks terminfo entries by how well they fit a terminal. */
#ifndef CHECK_RANK_H
#define CHECK_RANK_H

#include "src/check/report.h"

/*
 * Checks the entries in `folder`, or all installed entries if `folder` is NULL, and appends the
 * best `top` of them to `text`. Progress is shown on standard error.
 */
bool rank_entries(const char *folder, struct check_settings settings, size_t top,
                  enum report_format format, struct buffer *text, struct error *error);

#endif
