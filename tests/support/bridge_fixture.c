#include "tests/support/bridge_fixture.h"

#include <stdlib.h>

#include "src/base/fail.h"
#include "src/base/glyph.h"

struct bridge_fixture *bridge_fixture_new(const struct model_type *type, const char *settings,
                                          bool as_shipped)
{
    struct bridge_fixture *fixture = xcalloc(1, sizeof *fixture);
    struct error error;

    fixture->suited = model_new(type);
    model_suit_program(fixture->suited, true);
    model_preset(fixture->suited, settings);
    if (as_shipped) {
        fixture->as_shipped = model_new(type);
        model_preset(fixture->as_shipped, settings);
    }
    fixture->painter =
        painter_new((struct painter_target){fixture->suited, fixture->as_shipped}, &error);
    if (!fixture->painter)
        die(STATUS_BROKEN, "%s", error.text);
    fixture->source = painter_new_source(fixture->suited);
    fixture->remote = loopback_new(as_shipped ? fixture->as_shipped : fixture->suited,
                                   (struct loopback_settings){0});
    fixture->budget = SIZE_MAX;
    bridge_fixture_show(fixture, "", 0);
    return fixture;
}

void bridge_fixture_free(struct bridge_fixture *fixture)
{
    loopback_free(fixture->remote);
    painter_free(fixture->painter);
    model_free(fixture->source);
    model_free(fixture->suited);
    if (fixture->as_shipped)
        model_free(fixture->as_shipped);
    frame_free(&fixture->wanted);
    buffer_free(&fixture->bytes);
    free(fixture);
}

const struct frame *bridge_fixture_show(struct bridge_fixture *fixture, const void *ansi,
                                        size_t length)
{
    model_receive(fixture->source, ansi, length);
    model_update_frame(fixture->source, &fixture->wanted);
    painter_show(fixture->painter, &fixture->wanted);
    buffer_truncate(&fixture->bytes, 0);
    for (bool complete = false; !complete;) {
        size_t before = fixture->bytes.length;

        complete = painter_paint(fixture->painter, fixture->budget, &fixture->bytes);
        if (fixture->bytes.length > before)
            loopback_write(fixture->remote, fixture->bytes.bytes + before,
                           fixture->bytes.length - before);
    }
    return loopback_frame(fixture->remote);
}

int bridge_fixture_first_wrong_cell(const struct bridge_fixture *fixture)
{
    const struct caps *caps = painter_screen(fixture->painter)->caps;
    uint8_t lead_in = model_describe_host(fixture->remote->model).command_char;

    for (int i = 0; i < caps->rows * caps->cols - (caps->corner == CORNER_NEVER); i++) {
        uint32_t wanted = fixture->wanted.cells[i].glyph,
                 shown = fixture->remote->frame.cells[i].glyph;

        if (shown != wanted && wanted != lead_in &&
            (wanted <= ASCII_DEL || (shown <= ASCII_DEL && shown != (uint8_t)glyph_ascii(wanted))))
            return i;
    }
    return -1;
}

bool bridge_fixture_cursor_is_right(const struct bridge_fixture *fixture)
{
    struct cursor wanted = fixture->wanted.cursor, shown = fixture->remote->frame.cursor;

    return !wanted.visible || (shown.visible && shown.row == wanted.row && shown.col == wanted.col);
}
