#include "tests/support/bridge_fixture.h"

#include <stdlib.h>

#include "src/base/fail.h"
#include "src/base/glyph.h"

struct rig *rig_new(const struct model_type *type, const char *settings, bool as_shipped)
{
    struct rig *rig = xcalloc(1, sizeof *rig);
    struct error error;

    rig->suited = model_new(type);
    model_suit_program(rig->suited, true);
    model_preset(rig->suited, settings);
    if (as_shipped) {
        rig->as_shipped = model_new(type);
        model_preset(rig->as_shipped, settings);
    }
    rig->painter = painter_new((struct painter_target){rig->suited, rig->as_shipped}, &error);
    if (!rig->painter)
        die(STATUS_BROKEN, "%s", error.text);
    rig->source = painter_new_source(rig->suited);
    rig->far = shadow_new(as_shipped ? rig->as_shipped : rig->suited);
    rig->budget = SIZE_MAX;
    rig_show(rig, "", 0);
    return rig;
}

void rig_free(struct rig *rig)
{
    shadow_free(rig->far);
    painter_free(rig->painter);
    model_free(rig->source);
    model_free(rig->suited);
    if (rig->as_shipped)
        model_free(rig->as_shipped);
    frame_free(&rig->wanted);
    buffer_free(&rig->bytes);
    free(rig);
}

const struct frame *rig_show(struct rig *rig, const void *ansi, size_t length)
{
    model_receive(rig->source, ansi, length);
    model_take_frame(rig->source, &rig->wanted);
    painter_show(rig->painter, &rig->wanted);
    buffer_truncate(&rig->bytes, 0);
    for (bool complete = false; !complete;) {
        size_t before = rig->bytes.length;

        complete = painter_paint(rig->painter, rig->budget, &rig->bytes);
        if (rig->bytes.length > before)
            shadow_write(rig->far, rig->bytes.bytes + before, rig->bytes.length - before);
    }
    return shadow_frame(rig->far);
}

int rig_first_wrong_cell(const struct rig *rig)
{
    for (int i = 0; i < rig->wanted.rows * rig->wanted.cols; i++) {
        uint32_t wanted = rig->wanted.cells[i].glyph, shown = rig->far->frame.cells[i].glyph;

        if (shown != wanted &&
            (wanted <= ASCII_DEL || (shown <= ASCII_DEL && shown != (uint8_t)glyph_ascii(wanted))))
            return i;
    }
    return -1;
}

bool rig_cursor_is_right(const struct rig *rig)
{
    struct cursor wanted = rig->wanted.cursor, shown = rig->far->frame.cursor;

    return !wanted.visible || (shown.visible && shown.row == wanted.row && shown.col == wanted.col);
}
