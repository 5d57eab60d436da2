/* The menu that the escape key opens: its items, how it is drawn, and its keys. */
#include <stdio.h>
#include <string.h>

#include "src/view/pager.h"
#include "src/view/state.h"

/* An arrow key pans a cropped view by PAN_STEP rows, or twice as many columns. */
enum { COLUMN_WIDTH = 26, PAN_STEP = 8, SUSPEND_KEY = ASCII_SUB };

/* The conditions under which a menu item is offered. is_offered works out which of them hold. */
enum need {
    NEEDS_WRITABLE = 1 << 0,
    NEEDS_UNRESTRICTED = 1 << 1,
    NEEDS_DETACH = 1 << 2,
    NEEDS_RECONNECT = 1 << 3,
    NEEDS_LINE = 1 << 4,
    NEEDS_PIXELS = 1 << 5,
    NEEDS_HINT = 1 << 6,
    NEEDS_SCROLLBACK = 1 << 7,
    NEEDS_OWN_LINE = NEEDS_UNRESTRICTED | NEEDS_WRITABLE | NEEDS_LINE
};

struct item {
    uint32_t key;
    const char *label;
    unsigned needs; /* a set of enum need */
    void (*run)(struct view *view);
    const struct prompt *prompt; /* if not NULL, this is opened and `run` is not used */
};

static void show_help(struct view *view)
{
    view->selected = 0;
    view->panel = &help_panel;
}

static void quit(struct view *view)
{
    view->client.quit(view->client.context);
}

static void detach(struct view *view)
{
    view->client.detach(view->client.context);
}

static void reconnect(struct view *view)
{
    view->client.reconnect(view->client.context);
}

static void reset(struct view *view)
{
    view->client.act(view->client.context, (struct action){ACTION_RESET});
}

static void toggle_reveal(struct view *view)
{
    view->settings.reveal = !view->settings.reveal;
    view_notify(view, "Attribute and control cells are %s",
                view->settings.reveal ? "revealed" : "hidden");
}

static void next_theme(struct view *view)
{
    view->settings.theme = (view->settings.theme + 1) % THEMES;
    view_notify(view, "Theme: %s", theme_names[view->settings.theme]);
}

/*
 * Steps backwards through enum graphics, so that blocks follow auto. Sixel and kitty codes may show
 * as stray text on a terminal that lacks them.
 */
static void next_graphics(struct view *view)
{
    view->settings.graphics = (view->settings.graphics + GRAPHICS_MODES - 1) % GRAPHICS_MODES;
    view_notify(view, "Graphics: %s", graphics_names[view->settings.graphics]);
}

static void next_block_set(struct view *view)
{
    view->settings.block_set = (view->settings.block_set + 1) % BLOCK_SETS;
    view_notify(view, "Blocks: %s%s", block_set_names[view_block_style(view).set],
                view->outer->utf8 ? "" : " (the others need a UTF-8 locale)");
}

static void toggle_zoom(struct view *view)
{
    struct zoom *old = view->zoom;

    view->zoom = old ? NULL : zoom_new();
    if (old)
        zoom_free(old);
}

static const struct item items[] = {
    {'?', "help", 0, show_help},
    {'a', "apply the hint", NEEDS_HINT, hint_apply},
    {'k', "any key by name", NEEDS_WRITABLE, NULL, &key_prompt},
    {'o', "change an option", NEEDS_WRITABLE, NULL, &option_prompt},
    {'v', "reveal codes", 0, toggle_reveal},
    {'t', "next theme", 0, next_theme},
    {'g', "pixels or blocks", NEEDS_PIXELS, next_graphics},
    {'b', "next block set", NEEDS_PIXELS, next_block_set},
    {'z', "zoom", 0, toggle_zoom},
    {STROKE_PAGE_UP, "scroll back", NEEDS_SCROLLBACK, pager_open},
    {'l', "redraw", 0, view_resync},
    {'s', "save a snapshot", NEEDS_UNRESTRICTED, NULL, &snapshot_prompt},
    {'f', "send a text file", NEEDS_OWN_LINE, NULL, &send_prompt},
    {'u', "send a raw file", NEEDS_OWN_LINE, NULL, &send_raw_prompt},
    {'x', "transfer (sx, rz)", NEEDS_OWN_LINE, NULL, &transfer_prompt},
    {'p', "change the speed", NEEDS_OWN_LINE, NULL, &speed_prompt},
    {'r', "reset", NEEDS_WRITABLE, reset},
    {'c', "reconnect", NEEDS_RECONNECT, reconnect},
    {SUSPEND_KEY, "suspend", NEEDS_UNRESTRICTED, view_suspend},
    {'d', "detach", NEEDS_DETACH, detach},
    {'q', "quit", 0, quit},
};

static bool is_offered(const struct view *view, const struct item *item)
{
    const struct view_client *client = &view->client;
    const struct model_type *type = view->frame.type;
    unsigned has = (client->act && type ? NEEDS_WRITABLE : 0U) |
                   (client->restricted || !type ? 0U : NEEDS_UNRESTRICTED) |
                   (client->detach ? NEEDS_DETACH : 0U) |
                   (client->fetch_scrollback && type ? NEEDS_SCROLLBACK : 0U) |
                   (client->reconnect ? NEEDS_RECONNECT : 0U) |
                   (client->command ? NEEDS_LINE : 0U) | (hint_can_apply(view) ? NEEDS_HINT : 0U) |
                   (view->zoom || (type && type->own_colours) ? NEEDS_PIXELS : 0U);

    return (item->needs & ~has) == 0;
}

void menu_describe(const struct view *view, struct buffer *text)
{
    char name[KEYSTROKE_NAME_SIZE];

    for (size_t i = 0; i < COUNT(items); i++)
        if (is_offered(view, &items[i])) {
            keystroke_format(keystroke_make(items[i].key, 0), name);
            buffer_printf(text, "%s\t%s\n", name, items[i].label);
        }
    if (view->client.act)
        buffer_printf(text, "%s\tsend %s\n", view->escape_name, view->escape_name);
    if (view->cropped[0])
        buffer_printf(text, "arrows\tmove the view\n");
}

/*
 * Appends a line for each terminal key that a modern key of another name presses: the modern key, a
 * tab, and the name.
 */
static void describe_keys(const struct view *view, struct buffer *text)
{
    const struct model_type *type = view->frame.type;

    for (size_t key = 0; view->client.act && key < type->key_count; key++) {
        char modern[KEYSTROKE_NAME_SIZE];

        keymap_describe(&view->keymap, (int)key, modern, sizeof modern);
        modern[strcspn(modern, " ")] = '\0';
        if (*modern && !name_matches(modern, type->keys[key].name))
            buffer_printf(text, "%s\t%s\n", modern, type->keys[key].name);
    }
}

/*
 * Draws `heading` at `row`, and under it the "KEY<tab>LABEL" lines of `text` in up to three
 * columns. Empties `text`, and returns the row after the table.
 */
static int draw_table(struct view *view, int row, const char *heading, struct buffer *text)
{
    int width = min_int(view->window.cols, 3 * COLUMN_WIDTH + 2);
    int columns = max_int(width / COLUMN_WIDTH, 1), count = 0, key_width = 0;

    for (const char *at = buffer_string(text); *at; at = strchr(at, '\n') + 1, count++)
        key_width = max_int(key_width, (int)strcspn(at, "\t"));
    if (count == 0)
        return row;

    int rows = 1;
    while (rows * columns < count)
        rows++;
    for (int i = 0; i <= rows; i++)
        compose_fill(view, row + i, 0, width, i == 0 ? ATTR_REVERSE : 0);
    compose_text(view, row++, 1, width, ATTR_REVERSE, heading);
    char *rest = (char *)text->bytes;
    for (int i = 0; i < count; i++) {
        int item_row = row + i % rows, col = 1 + i / rows * COLUMN_WIDTH,
            end = col + COLUMN_WIDTH - 1;

        int key_end = compose_text(view, item_row, col, end, ATTR_BRIGHT, strsep(&rest, "\t"));
        const char *label = strsep(&rest, "\n");
        /* A long label starts further left, so that it is not cut. */
        int start = clamp_int(end - (int)strlen(label), key_end + 1, col + key_width + 1);
        compose_text(view, item_row, start, end, 0, label);
    }
    buffer_truncate(text, 0);
    return row + rows;
}

static void draw(struct view *view)
{
    struct buffer text = {0};
    int width = min_int(view->window.cols, 3 * COLUMN_WIDTH + 2);
    char hint[VIEW_TEXT_SIZE];

    menu_describe(view, &text);
    int row = draw_table(view, 0, "vintty", &text);
    hint_describe(view, hint);
    row += compose_paragraph(view, row, 0, width, ATTR_BRIGHT, hint);
    describe_keys(view, &text);
    row = draw_table(view, row, view->frame.type->title, &text);
    buffer_free(&text);

    bool is_cut = row >= view->window.rows;
    row = min_int(row, view->window.rows - 1);
    compose_fill(view, row, 0, width, ATTR_REVERSE);
    int col = compose_text(view, row, 1, width, ATTR_REVERSE,
                           "Press a key of the first table, or Esc to go back");
    compose_text(view, row, col, width, ATTR_REVERSE, is_cut ? "; ? shows the rest" : "");
    view->window.cursor.visible = false;
}

/* Moves a cropped view if `code` is an arrow key, and returns whether it is one. */
static bool pan(struct view *view, uint32_t code)
{
    int down = (code == STROKE_DOWN) - (code == STROKE_UP);
    int right = (code == STROKE_RIGHT) - (code == STROKE_LEFT);

    view->top += down * min_int(PAN_STEP, view->window.rows);
    view->left += right * min_int(2 * PAN_STEP, view->window.cols);
    return down || right;
}

static void handle_key(struct view *view, struct keystroke stroke)
{
    char name[KEYSTROKE_NAME_SIZE];

    view->panel = NULL;
    if (keyboard_is_escape(view, stroke)) {
        typing_key(view, stroke);
        return;
    }
    if (stroke.code == STROKE_ESCAPE || pan(view, stroke.code))
        return;
    for (size_t i = 0; i < COUNT(items); i++) {
        if (items[i].key != stroke.code || !is_offered(view, &items[i]))
            continue;
        if (items[i].prompt)
            prompt_open(view, items[i].prompt);
        else
            items[i].run(view);
        return;
    }
    keystroke_format(stroke, name);
    view_notify(view, "%s %s does nothing here; %s ? is help", view->escape_name, name,
                view->escape_name);
}

const struct panel menu_panel = {draw, handle_key};
