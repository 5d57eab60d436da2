/* The prompts that menu items open, to ask for a key, a switch or a file name. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "models/utf8.h"
#include "src/base/fail.h"
#include "src/export/export.h"
#include "src/view/state.h"

enum { PANEL_WIDTH = 80, LIST_ROWS = 14, DETAIL_COL = 20, HELP_COL = 38, NO_CHOICE = -1 };

/* An item in a prompt's list. `detail` is the modern keys of a key, or the value of a switch. */
struct choice {
    const char *name, *help;
    char detail[OPTION_TEXT_SIZE];
};

struct prompt {
    const char *label, *hint;
    /* Fills in the item at `index`, or returns false past the last. NULL if there is no list. */
    bool (*choice)(const struct view *view, size_t index, struct choice *choice);
    /*
     * Acts on Enter. `index` is the selected item, or NO_CHOICE. Returns true to close the prompt.
     */
    bool (*accept)(struct view *view, int index);
};

static bool key_choice(const struct view *view, size_t index, struct choice *choice)
{
    const struct model_type *type = view->frame.type;

    if (index >= type->key_count)
        return false;
    *choice = (struct choice){type->keys[index].name, type->keys[index].help};
    keymap_describe(&view->keymap, (int)index, choice->detail, sizeof choice->detail);
    return true;
}

static bool accept_key(struct view *view, int index)
{
    if (index == NO_CHOICE)
        view_notify(view, "No key has that name");
    else
        view->client.act(view->client.context, (struct action){ACTION_KEY, index});
    return index != NO_CHOICE;
}

static bool option_choice(const struct view *view, size_t index, struct choice *choice)
{
    const struct model_type *type = view->frame.type;

    if (index >= type->option_count)
        return false;
    *choice = (struct choice){type->options[index].name, type->options[index].help};
    option_format(&type->options[index], view->frame.options[index], choice->detail);
    return true;
}

/*
 * Sets a switch. Input of the form NAME=VALUE is applied as typed. Given only a name, a switch with
 * a fixed set of values steps to the next one, and any other asks for its value.
 */
static bool accept_option(struct view *view, int index)
{
    const struct model_type *type = view->frame.type;
    struct action action = {ACTION_OPTION, index};
    char text[OPTION_TEXT_SIZE];
    struct error error;

    if (index == NO_CHOICE || strchr(view->input, '=')) {
        if (!model_parse_setting(type, view->input, &action, &error)) {
            view_notify(view, "%s", error.text);
            return false;
        }
    } else if (type->options[index].kind > OPTION_CHOICE) {
        snprintf(view->input, sizeof view->input, "%s=", type->options[index].name);
        option_describe(&type->options[index], text);
        view_notify(view, "It takes %s", text);
        return false;
    } else if (option_is_valid(&type->options[index], view->frame.options[index] + 1)) {
        action.b = view->frame.options[index] + 1;
    }
    view->client.act(view->client.context, action);
    option_format(&type->options[action.a], action.b, text);
    view_notify(view, "%s=%s", type->options[action.a].name, text);
    return true;
}

/* Returns the input as an allocated path. "~/" is expanded, and "-" means a file of that name. */
static char *input_path(const struct view *view)
{
    const char *home = getenv("HOME");

    if (home && strncmp(view->input, "~/", 2) == 0)
        return xasprintf("%s%s", home, view->input + 1);
    return xasprintf("%s%s", strcmp(view->input, "-") == 0 ? "./" : "", view->input);
}

static bool accept_snapshot(struct view *view, int index)
{
    char *path = input_path(view);
    struct export_settings settings = {export_format_of(path), view->settings.block_set};
    struct error error;
    bool saved = false;

    (void)index;
    view_refresh_frame(view);
    if (!view->confirmed && access(path, F_OK) == 0)
        error_set(&error, "That file exists; Enter again replaces it");
    else
        saved = export_to_file(&view->frame, settings, path, &error);
    view_notify(view, "%s%s", saved ? "Saved " : "", saved ? path : error.text);
    view->confirmed = true;
    free(path);
    return saved;
}

static bool accept_send(struct view *view, int index)
{
    char *path = input_path(view);
    struct error error;
    bool started = view->client.send_file(view->client.context, path, &error);

    (void)index;
    if (!started)
        view_notify(view, "%s", error.text);
    free(path);
    return started;
}

const struct prompt key_prompt = {"Key", "Type a name or use the arrows; Enter presses the key",
                                  key_choice, accept_key};
const struct prompt option_prompt = {"Switch", "Enter moves the switch on, or type NAME=VALUE",
                                     option_choice, accept_option};
const struct prompt snapshot_prompt = {
    "Snapshot to", "A name that ends in .png, .json or .ans gets that format, any other text", NULL,
    accept_snapshot};
const struct prompt send_prompt = {
    "Send file", "It goes out with CR for each line end; Ctrl-C stops it", NULL, accept_send};

/* How well a name matches the input, from best to worst. */
enum match { MATCH_WHOLE, MATCH_START, MATCH_WITHIN, MATCH_NONE };

static enum match match(const char *name, const char *typed)
{
    const char *found = strcasestr(name, typed);

    if (name_matches(name, typed))
        return MATCH_WHOLE;
    return found == name ? MATCH_START : found ? MATCH_WITHIN : MATCH_NONE;
}

/*
 * Finds the item at position `rank` among those that match the input, with the best matches first.
 * Fills in `choice` and returns the item's index, or returns NO_CHOICE.
 */
static int find_choice(const struct view *view, int rank, struct choice *choice)
{
    char typed[PROMPT_SIZE];

    snprintf(typed, sizeof typed, "%.*s", (int)strcspn(view->input, "="), view->input);
    for (char *space; (space = strchr(typed, ' '));)
        *space = '-';
    for (enum match wanted = 0; wanted < MATCH_NONE && view->prompt->choice; wanted++)
        for (size_t index = 0; view->prompt->choice(view, index, choice); index++)
            if (match(choice->name, typed) == wanted && rank-- == 0)
                return (int)index;
    return NO_CHOICE;
}

static void draw(struct view *view)
{
    int rows = clamp_int(view->window.rows - 2, 0, LIST_ROWS), row = 1;
    int first = max_int(view->selected - rows + 1, 0);
    int width = min_int(view->window.cols, PANEL_WIDTH);
    struct choice choice;

    for (; row <= rows && find_choice(view, first + row - 1, &choice) != NO_CHOICE; row++) {
        unsigned attrs = first + row - 1 == view->selected ? ATTR_BRIGHT : 0;

        compose_fill(view, row, 0, width, 0);
        compose_text(view, row, 0, width, attrs, attrs ? ">" : " ");
        int col = compose_text(view, row, 1, width, attrs, choice.name);
        col = compose_text(view, row, max_int(col + 1, DETAIL_COL), width, attrs, choice.detail);
        compose_text(view, row, max_int(col + 1, HELP_COL), width, attrs, choice.help);
    }
    compose_fill(view, row, 0, width, ATTR_REVERSE);
    compose_text(view, row, 1, width, ATTR_REVERSE,
                 *view->message ? view->message : view->prompt->hint);

    compose_fill(view, 0, 0, width, ATTR_REVERSE);
    int col = compose_text(view, 0, 1, width, ATTR_REVERSE, view->prompt->label);
    col = compose_text(view, 0, col, width, ATTR_REVERSE, ": ");
    int hidden = max_int((int)strlen(view->input) - max_int(width - col - 1, 0), 0);
    col = compose_text(view, 0, col, width, ATTR_REVERSE, view->input + hidden);
    view->window.cursor = (struct cursor){0, min_int(col, width - 1), .visible = true};
}

/* Applies a key to the input. Backspace deletes a UTF-8 character, and Ctrl-U the whole input. */
static void edit(struct view *view, uint32_t code)
{
    size_t length = strlen(view->input);

    if (code == STROKE_BACKSPACE || code == ASCII_BS) {
        while (length > 0 && (view->input[--length] & 0xc0) == 0x80)
            ;
    } else if (code == ASCII_NAK) { /* Ctrl-U */
        length = 0;
    } else if (codepoint_is_text(code) && length + UTF8_MAX < sizeof view->input) {
        length += utf8_encode(code, view->input + length);
    }
    view->input[length] = '\0';
    view->selected = 0;
    view->confirmed = false;
}

static void handle_key(struct view *view, struct keystroke stroke)
{
    struct choice choice;

    if (stroke.code == STROKE_ESCAPE || stroke.code == ASCII_ETX) {
        view->panel = NULL;
    } else if (keystroke_equal(stroke, view->settings.escape)) {
        view->panel = &menu_panel;
    } else if (stroke.code == STROKE_ENTER) {
        if ((!view->prompt->choice && !view->input[0]) ||
            view->prompt->accept(view, find_choice(view, view->selected, &choice)))
            view->panel = NULL;
    } else if (stroke.code == STROKE_DOWN || stroke.code == STROKE_TAB) {
        view->selected += find_choice(view, view->selected + 1, &choice) != NO_CHOICE;
    } else if (stroke.code == STROKE_UP) {
        view->selected -= view->selected > 0;
    } else {
        edit(view, stroke.code);
    }
}

void prompt_open(struct view *view, const struct prompt *prompt)
{
    static const struct panel panel = {draw, handle_key};

    view->panel = &panel;
    view->prompt = prompt;
    edit(view, ASCII_NAK);
}
