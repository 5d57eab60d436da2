/* The bridge without a pty: ANSI goes in, and a vintage terminal shows it. */
#ifndef TESTS_SUPPORT_BRIDGE_FIXTURE_H
#define TESTS_SUPPORT_BRIDGE_FIXTURE_H

#include "src/bridge/painter.h"

struct bridge_fixture {
    struct model *suited, *as_shipped;
    struct model *source;
    struct painter *painter;
    struct loopback *remote; /* hears only the painter's bytes */
    struct frame wanted;
    struct buffer bytes; /* of the last painting */
    size_t budget;
};

/*
 * The terminal has the bridge's switches, and then `settings`, which may be NULL. With `as_shipped`
 * it has only `settings`, and the painter must allow for both, as in `vintty bridge`.
 */
struct bridge_fixture *bridge_fixture_new(const struct model_type *type, const char *settings,
                                          bool as_shipped);
void bridge_fixture_free(struct bridge_fixture *fixture);
/* Paints until the picture is complete, and returns it. */
const struct frame *bridge_fixture_show(struct bridge_fixture *fixture, const void *ansi,
                                        size_t length);
/* The first cell whose text is wrong on the far screen, or -1. Only ASCII must be exact. */
int bridge_fixture_first_wrong_cell(const struct bridge_fixture *fixture);
bool bridge_fixture_cursor_is_right(const struct bridge_fixture *fixture);

#endif
