/* The bridge without a pty: ANSI goes in, and a vintage terminal shows it. */
#ifndef TESTS_SUPPORT_BRIDGE_FIXTURE_H
#define TESTS_SUPPORT_BRIDGE_FIXTURE_H

#include "src/bridge/painter.h"

struct bridge_fixture {
    struct model *suited, *as_shipped;
    struct model *source;
    struct painter *painter;
    struct loopback *remote; /* receives only the painter's bytes */
    struct frame wanted;
    struct buffer bytes; /* what the last bridge_fixture_show sent */
    size_t budget;
};

/*
 * The terminal has the bridge's options, and then `settings`, which may be NULL. With `as_shipped`
 * it has only `settings`, and the painter must allow for both, as in `vintty bridge`.
 */
struct bridge_fixture *bridge_fixture_new(const struct model_type *type, const char *settings,
                                          bool as_shipped);
void bridge_fixture_free(struct bridge_fixture *fixture);
/* Feeds `ansi` to the modern terminal, paints all of its frame, and returns the vintage screen. */
const struct frame *bridge_fixture_show(struct bridge_fixture *fixture, const void *ansi,
                                        size_t length);
/*
 * The index of the first cell with wrong text on `remote`, or -1. Only ASCII must be exact, apart
 * from a character that starts a command, and a last cell that cannot be written.
 */
int bridge_fixture_first_wrong_cell(const struct bridge_fixture *fixture);
bool bridge_fixture_cursor_is_right(const struct bridge_fixture *fixture);

#endif
