/*
 * The help page, which is generated from the model's tables of keys and lamps, and from the menu.
 */
#include <stdio.h>
#include <string.h>

#include "src/base/fail.h"
#include "src/base/wrap.h"
#include "src/view/state.h"

enum { PAGE_WIDTH = 80, NAME_WIDTH = 18, MODERN_WIDTH = 22 };

/*
 * Appends a table row of `name`, the `modern` keys unless that is NULL, and `help`. The `help`
 * column wraps, and starts on the next line if the columns before it overflow.
 */
static void add_entry(struct buffer *text, const char *name, const char *modern, const char *help)
{
    int indent = 2 + NAME_WIDTH + (modern ? MODERN_WIDTH : 0);
    size_t start = text->length, room = (size_t)(PAGE_WIDTH - indent);
    char margin[PAGE_WIDTH];

    buffer_printf(text, " %-*s %-*s", NAME_WIDTH, name, modern ? MODERN_WIDTH : 0,
                  modern ? modern : "");
    if (text->length - start > (size_t)indent || (modern && strlen(modern) == MODERN_WIDTH))
        buffer_printf(text, "\n%*s", indent, "");
    snprintf(margin, sizeof margin, "%*s", indent, "");
    wrap_words(text, help, room, margin);
}

static void add_menu(const struct view *view, struct buffer *text)
{
    struct buffer menu = {0};

    buffer_printf(text, "\nAfter %s\n", view->escape_name);
    menu_describe(view, &menu);
    for (char *rest = (char *)menu.bytes; *rest;) {
        const char *key = strsep(&rest, "\t");

        add_entry(text, key, NULL, strsep(&rest, "\n"));
    }
    buffer_free(&menu);
}

/* Appends the whole page to `text`. A line that does not start with a space is a heading. */
static void write_page(const struct view *view, struct buffer *text)
{
    const struct model_type *type = view->frame.type;

    if (view->client.help) {
        buffer_printf(text, "Here\n ");
        for (const char *at = view->client.help; *at; at++)
            buffer_printf(text, *at == '\n' ? "%c " : "%c", *at);
        buffer_printf(text, "\n");
    }
    if (view->client.act)
        buffer_printf(text, "Keys of the %s\n", type->title);
    if (view->client.act && view->keymap.modern)
        buffer_printf(text,
                      " Your own keys go to the program as they are. %s k presses these by name.\n",
                      view->escape_name);
    for (size_t key = 0; view->client.act && key < type->key_count; key++) {
        char modern[128];

        keymap_describe(&view->keymap, (int)key, modern, sizeof modern);
        add_entry(text, type->keys[key].name, modern, type->keys[key].help);
    }
    if (type->lamp_count > 0)
        buffer_printf(text, "\nLamps\n");
    for (size_t i = 0; i < type->lamp_count; i++)
        add_entry(text, type->lamps[i].name, NULL, type->lamps[i].help);
    add_menu(view, text);
}

static void draw(struct view *view)
{
    struct buffer text = {0};
    int height = view->window.rows - 1, count = 0;
    char footer[PAGE_WIDTH];

    write_page(view, &text);
    for (size_t i = 0; i < text.length; i++)
        count += text.bytes[i] == '\n';
    view->selected = clamp_int(view->selected, 0, count - height);

    frame_reset(&view->window, view->window.rows, view->window.cols);
    char *rest = (char *)text.bytes;
    for (int row = -view->selected; row < height && *rest; row++) {
        const char *line = strsep(&rest, "\n");

        compose_text(view, row, 0, view->window.cols, *line == ' ' ? 0 : ATTR_BRIGHT, line);
    }
    buffer_free(&text);
    snprintf(footer, sizeof footer, "Lines %d-%d of %d; Space and arrows scroll, Esc goes back",
             view->selected + 1, min_int(view->selected + height, count), count);
    compose_fill(view, height, 0, PAGE_WIDTH, ATTR_REVERSE);
    compose_text(view, height, 1, PAGE_WIDTH, ATTR_REVERSE, footer);
    view->window.cursor.visible = false;
}

static void handle_key(struct view *view, struct keystroke stroke)
{
    int page = max_int(view->window.rows - 2, 1);

    if (stroke.code == STROKE_DOWN || stroke.code == STROKE_UP)
        view->selected += stroke.code == STROKE_DOWN ? 1 : -1;
    else if (stroke.code == ' ' || stroke.code == STROKE_PAGE_DOWN)
        view->selected += page;
    else if (stroke.code == STROKE_PAGE_UP)
        view->selected -= page;
    else
        view->panel = keyboard_is_escape(view, stroke) ? &menu_panel : NULL;
}

const struct panel help_panel = {draw, handle_key};
