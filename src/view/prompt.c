/* The prompts that menu items open, to ask for a key, an option or a file name. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "models/utf8.h"
#include "src/base/fail.h"
#include "src/export/export.h"
#include "src/view/state.h"

enum { PANEL_WIDTH = 80, LIST_ROWS = 20, DETAIL_COL = 20, HELP_COL = 38, NO_CHOICE = -1 };
/* An explanation starts on a row of its own if it would have fewer columns than this. */
enum { MIN_HELP_WIDTH = 24, HELP_INDENT = 4 };

/* An item in a prompt's list. `detail` is the modern keys of a key, or an option's value. */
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
    enum line_command command; /* what accept_command asks of the line */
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
 * Sets an option. Input of the form NAME=VALUE is applied as typed. Given only a name, an option
 * with a fixed set of values steps to the next one, and any other asks for its value.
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

static bool accept_command(struct view *view, int index)
{
    const struct view_client *client = &view->client;
    enum line_command command = view->prompt->command;
    bool takes_path = command == LINE_SEND_TEXT || command == LINE_SEND_RAW;
    char *argument = takes_path ? input_path(view) : xstrdup(view->input);
    struct error error;
    bool started = client->command(client->context, command, argument, &error);

    (void)index;
    if (!started)
        view_notify(view, "%s", error.text);
    free(argument);
    return started;
}

const struct prompt key_prompt = {"Key", "Type a name or use the arrows; Enter presses the key",
                                  key_choice, accept_key};
const struct prompt option_prompt = {"Option", "Enter takes the next value, or type NAME=VALUE",
                                     option_choice, accept_option};
const struct prompt snapshot_prompt = {
    "Snapshot to", "End the name in .png, .json or .ans for that format; otherwise it is text",
    NULL, accept_snapshot};
const struct prompt send_prompt = {"Send file",
                                   "It goes out with CR for each line end; Ctrl-C stops it", NULL,
                                   accept_command, LINE_SEND_TEXT};
const struct prompt send_raw_prompt = {"Send file unaltered",
                                       "It goes out byte for byte; Ctrl-C stops it", NULL,
                                       accept_command, LINE_SEND_RAW};
const struct prompt transfer_prompt = {
    "Transfer with", "A command such as sx FILE, sz FILE, rz or gkermit -s FILE; Ctrl-C stops it",
    NULL, accept_command, LINE_TRANSFER};
const struct prompt speed_prompt = {
    "Speed", "In bits per second; 0 means no pacing, except on a serial port", NULL, accept_command,
    LINE_SET_SPEED};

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

/*
 * Draws the item at position `rank` from `row` downward, with all of its explanation. Returns the
 * number of rows, which is 0 past the last item.
 */
static int draw_choice(struct view *view, int row, int width, int rank)
{
    unsigned attrs = rank == view->selected ? ATTR_BRIGHT : 0;
    struct choice choice;

    if (find_choice(view, rank, &choice) == NO_CHOICE)
        return 0;
    int detail_col = max_int((int)strlen(choice.name) + 2, DETAIL_COL);
    int help_col = max_int(detail_col + (int)strlen(choice.detail) + 1, HELP_COL);
    int below = width - help_col < MIN_HELP_WIDTH;

    help_col = below ? HELP_INDENT : help_col;
    int rows = max_int(
        below + compose_paragraph(view, COMPOSE_MEASURE, help_col, width, 0, choice.help), 1);
    for (int i = 0; i < rows; i++)
        compose_fill(view, row + i, 0, width, 0);
    compose_text(view, row, 0, width, attrs, attrs ? ">" : " ");
    compose_text(view, row, 1, width, attrs, choice.name);
    compose_text(view, row, detail_col, width, attrs, choice.detail);
    compose_paragraph(view, row + below, help_col, width, attrs, choice.help);
    return rows;
}

/* Draws as many items as fit in `room` rows, the selected one among them. Returns the rows used. */
static int draw_list(struct view *view, int width, int room)
{
    int first = view->selected, used = draw_choice(view, COMPOSE_MEASURE, width, first), rows;

    while (first > 0 && (used += draw_choice(view, COMPOSE_MEASURE, width, first - 1)) <= room)
        first--;
    for (used = 0; (rows = draw_choice(view, COMPOSE_MEASURE, width, first)) > 0; first++) {
        if (used > 0 && used + rows > room)
            break;
        used += draw_choice(view, 1 + used, width, first);
    }
    return used;
}

static void draw(struct view *view)
{
    const char *footer = *view->message ? view->message : view->prompt->hint;
    int width = min_int(view->window.cols, PANEL_WIDTH);
    int footer_rows = compose_paragraph(view, COMPOSE_MEASURE, 1, width, 0, footer);
    int row = 1 + draw_list(view, width, min_int(view->window.rows - 1 - footer_rows, LIST_ROWS));

    for (int i = 0; i < footer_rows; i++)
        compose_fill(view, row + i, 0, 1, ATTR_REVERSE);
    compose_paragraph(view, row, 1, width, ATTR_REVERSE, footer);

    compose_fill(view, 0, 0, width, ATTR_REVERSE);
    int col = compose_text(view, 0, 1, width, ATTR_REVERSE, view->prompt->label);
    col = compose_text(view, 0, col, width, ATTR_REVERSE, ": ");
    int hidden = max_int((int)strlen(view->input) - max_int(width - col - 1, 0), 0);
    col = compose_text(view, 0, col, width, ATTR_REVERSE, view->input + hidden);
    view->window.cursor = (struct cursor){0, min_int(col, width - 1), .visible = true};
}

void prompt_edit_text(char *text, size_t size, uint32_t code)
{
    size_t length = strlen(text);

    if (code == STROKE_BACKSPACE || code == ASCII_BS) {
        while (length > 0 && (text[--length] & 0xc0) == 0x80)
            ;
    } else if (code == ASCII_NAK) { /* Ctrl-U */
        length = 0;
    } else if (codepoint_is_text(code) && length + UTF8_MAX < size) {
        length += utf8_encode(code, text + length);
    }
    text[length] = '\0';
}

static void edit(struct view *view, uint32_t code)
{
    prompt_edit_text(view->input, sizeof view->input, code);
    view->selected = 0;
    view->confirmed = false;
}

static void handle_key(struct view *view, struct keystroke stroke)
{
    struct choice choice;

    if (stroke.code == STROKE_ESCAPE || stroke.code == ASCII_ETX) {
        view->panel = NULL;
    } else if (keyboard_is_escape(view, stroke)) {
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
