/*
 * Suggests a flag or an option that may suit the host better, and applies a flag that it has
 * suggested. An option needs nothing here, because the view sets it as it would any other.
 */
#include <stdio.h>
#include <string.h>

#include "models/registry.h"
#include "src/line/network.h"
#include "src/session/state.h"
#include "src/terminfo/catalog.h"

/* A model may take a while to advise, so during a flood it is asked only this often. */
#define REFRESH_INTERVAL (200 * MILLISECOND)

static const char telnet_cure[] = "try --telnet", bridge_cure[] = "try --bridge",
                  model_cure[] = "try -m ";

static bool can_bridge(const struct session *session)
{
    const struct line_settings *line = &session->settings.line;
    struct error ignored;

    return !session->bridged && !line_is_remote(line) && !line->raw &&
           session_check_bridge(&session->settings, &ignored);
}

static void describe_ansi(const struct session *session, char *text, size_t size)
{
    const char *ansi = registry_reference()->name;

    if (can_bridge(session))
        snprintf(text, size, "the program sends ANSI codes: %s (restarts it), or -m %s",
                 bridge_cure, ansi);
    else
        snprintf(text, size, "the host sends ANSI codes: %s%s", model_cure, ansi);
}

const char *session_hint(struct session *session)
{
    const struct model *model = session->model;
    char *text = session->hint;
    size_t size = sizeof session->hint;

    session->hint_timer->deadline = NEVER;
    if (session->line->telnet_seen)
        snprintf(text, size, "the host negotiates as a telnet server: %s", telnet_cure);
    else if (!session->bridged && model->type->advise && model->type->advise(model, text, size))
        return text;
    else if (session->ansi_hint_left > 0)
        describe_ansi(session, text, size);
    else
        text[0] = '\0';
    return text;
}

static void refresh(void *context, short revents)
{
    struct session *session = context;
    char before[sizeof session->hint];

    (void)revents;
    memcpy(before, session->hint, sizeof before);
    if (strcmp(session_hint(session), before) != 0)
        session_update(session);
}

void advice_init(struct session *session)
{
    session->hint_timer = loop_watch(session->loop, refresh, session);
}

void advice_free(struct session *session)
{
    loop_unwatch(session->hint_timer);
    advice_forget(session);
}

/*
 * Looks for ANSI codes in `bytes`. The hint about them lasts until a screenful of other output has
 * followed, by which time the stray text that they caused, as from a coloured banner, has left the
 * screen.
 */
static void scan_for_ansi(struct session *session, const uint8_t *bytes, size_t length)
{
    const struct model *model = session->model;
    size_t cols = (size_t)model->cols, start = 0;

    ansi_detect_scan(&session->ansi, bytes, length);
    if (ansi_detect_advise(&session->ansi, model, NULL, 0)) {
        session->ansi = (struct ansi_detect){.reference = session->ansi.reference};
        session->ansi_hint_left = (size_t)model->rows * cols;
        start = length;
        while (start > 0 && bytes[start - 1] != ASCII_ESC)
            start--;
    }
    for (size_t i = start; i < length && session->ansi_hint_left > 0; i++)
        session->ansi_hint_left -=
            min_size(bytes[i] == ASCII_LF ? cols : 1, session->ansi_hint_left);
}

void advice_scan(struct session *session, const uint8_t *bytes, size_t length)
{
    if (session->bridged)
        return;
    if (!registry_is_reference(session->model->type))
        scan_for_ansi(session, bytes, length);
    if (session->hint_timer->deadline == NEVER)
        session->hint_timer->deadline = session->last_heard + REFRESH_INTERVAL;
}

void advice_forget(struct session *session)
{
    ansi_detect_free(&session->ansi);
    session->ansi = (struct ansi_detect){0};
    session->ansi_hint_left = 0;
}

/* Gives the model the options that the bridge needs, as actions, so that a trace has them. */
static void set_bridge_options(struct session *session)
{
    struct model *pattern = model_clone(session->model);

    model_preset(pattern, pattern->type->bridge_options);
    for (size_t i = 0; i < pattern->type->option_count; i++)
        if (pattern->options[i] != session->model->options[i])
            keys_apply(session, (struct action){ACTION_OPTION, (int32_t)i, pattern->options[i]});
    model_free(pattern);
}

/* The command's TERM was set when it started, so it has to be restarted behind the bridge. */
static bool restart_bridged(struct session *session, struct error *error)
{
    set_bridge_options(session);
    buffer_free(&session->pending);
    keys_apply(session, (struct action){ACTION_RESET}); /* which passes the screen to history */
    if (!session_open_line(session, true, error))
        return false;
    command_report(session, false, "The command has started again; next time, give --bridge");
    return true;
}

/* Copies each option of `from` that `to` also has. */
static void copy_options(struct model *to, const struct model *from)
{
    for (size_t i = 0; i < from->type->option_count; i++) {
        char value[OPTION_TEXT_SIZE], setting[2 * OPTION_TEXT_SIZE];
        struct error ignored;

        option_format(&from->type->options[i], from->options[i], value);
        snprintf(setting, sizeof setting, "%s=%s", from->type->options[i].name, value);
        model_set_option(to, setting, &ignored);
    }
}

/* Puts another terminal on the line. `text` begins with its name. */
static bool change_model(struct session *session, const char *text, struct error *error)
{
    struct model *old = session->model;
    char name[CATALOG_NAME_SIZE];

    snprintf(name, sizeof name, "%.*s", (int)strcspn(text, " ,;"), text);
    const struct model_type *type = catalog_find(name, error);
    if (!type)
        return false;
    if (session->recorder)
        return error_set(error, "a trace keeps to one model; start again with -m %s", name);
    if (session->aux.writer && !type->has_aux)
        return error_set(error, "%s has no port for --aux; start again with -m %s", name, name);
    struct model *model = session_new_model(&session->settings, type);

    if (!registry_is_reference(type))
        copy_options(model, old);
    model->modem = old->modem;
    files_add_screen(session);
    session_connect_model(session, model);
    newline_reset(&session->newlines);
    advice_forget(session);
    model_free(old);
    command_report(session, false, "The terminal is now %s%s", name,
                   session->scrollback.limit > 0 ? "; the last screen is in the scrollback" : "");
    return true;
}

static bool apply(struct session *session, const char *hint, struct error *error)
{
    if (strstr(hint, telnet_cure) && session->line->telnet_seen) {
        network_start_telnet(session->line);
        command_report(session, false, "The line now speaks telnet; next time, give --telnet");
        return true;
    }
    if (strstr(hint, bridge_cure) && can_bridge(session))
        return restart_bridged(session, error);
    if (strstr(hint, model_cure))
        return change_model(session, strstr(hint, model_cure) + strlen(model_cure), error);
    return error_set(error, *hint ? "this hint needs a new start, with the flag that it names"
                                  : "there is no hint to apply");
}

/* The hint is not refreshed first, because the user has agreed to the one that is shown. */
bool advice_apply(struct session *session, struct error *error)
{
    bool applied = apply(session, session->hint, error);

    session_hint(session);
    return applied;
}
