/* The installed entries that fit a terminal best. */
#ifndef CHECK_RANK_H
#define CHECK_RANK_H

#include "src/check/report.h"

/* Tries those in `folder`, or if it is NULL all that are installed, and lists the first `top`. */
bool rank_entries(const char *folder, struct check_settings settings, size_t top,
                  enum report_format format, struct buffer *text, struct error *error);

#endif
