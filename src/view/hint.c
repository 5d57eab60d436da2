/* Shows the frame's hint, which names a flag or option that may suit the host, and applies it. */
#include <stdio.h>
#include <string.h>

#include "src/view/state.h"

/* The least time for which a new hint covers the screen, even if the user is typing. */
#define HINT_LINGER (5 * SECOND)

#define OPTION_FLAG "-o "

void hint_notice(struct view *view)
{
    if (strcmp(view->hint, view->frame.hint) == 0)
        return;
    snprintf(view->hint, sizeof view->hint, "%s", view->frame.hint);
    view->hint_is_new = true;
    view->hint_kept = clock_now() + HINT_LINGER;
}

/* Finds the next "-o NAME=VALUE" from `*text` on, and advances `*text` past it. */
static bool next_option(const struct view *view, const char **text, struct action *action)
{
    for (const char *found; (found = strstr(*text, OPTION_FLAG));) {
        char setting[OPTION_TEXT_SIZE];
        struct error error;

        *text = found + strlen(OPTION_FLAG);
        snprintf(setting, sizeof setting, "%.*s", (int)strcspn(*text, " ,;)"), *text);
        if (model_parse_setting(view->frame.type, setting, action, &error))
            return true;
    }
    return false;
}

bool hint_can_apply(const struct view *view)
{
    const struct view_client *client = &view->client;
    const char *text = view->hint;
    struct action action;

    if (view->frame.type && next_option(view, &text, &action))
        return client->act || client->set_option;
    return strstr(view->hint, "try -") && client->command && !client->restricted;
}

void hint_apply(struct view *view)
{
    const struct view_client *client = &view->client;
    char hint[sizeof view->hint], done[VIEW_TEXT_SIZE] = "", value[OPTION_TEXT_SIZE];
    const char *text = memcpy(hint, view->hint, sizeof hint);
    struct action action;
    struct error error;

    while (next_option(view, &text, &action)) {
        const struct model_option *option = &view->frame.type->options[action.a];

        option_format(option, action.b, value);
        string_append(done, sizeof done, " %s=%s", option->name, value);
        (client->act ? client->act : client->set_option)(client->context, action);
    }
    if (*done)
        view_notify(view, "Set%s", done);
    else if (!client->command(client->context, LINE_APPLY_HINT, NULL, &error))
        view_notify(view, "%s", error.text);
}

void hint_describe(const struct view *view, char text[VIEW_TEXT_SIZE])
{
    snprintf(text, VIEW_TEXT_SIZE, "%s%s", *view->hint ? "Hint: " : "", view->hint);
    if (hint_can_apply(view))
        string_append(text, VIEW_TEXT_SIZE, " (%s a applies it)", view->escape_name);
}
