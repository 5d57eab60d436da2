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

/* The hint about ANSI codes is withdrawn after this many bytes without them, as after a banner. */
enum { ANSI_HINT_BYTES = 2000 };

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
    if (ansi_detect_advise(&session->ansi, model, text, size)) {
        advice_forget(session);
        session->ansi_hint_left = ANSI_HINT_BYTES;
    }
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

void advice_scan(struct session *session, const uint8_t *bytes, size_t length)
{
    if (session->bridged)
        return;
    if (!registry_is_reference(session->model->type))
        ansi_detect_scan(&session->ansi, bytes, length);
    session->ansi_hint_left -= min_size(length, session->ansi_hint_left);
    if (session->hint_timer->deadline == NEVER)
        session->hint_timer->deadline = session->last_heard + REFRESH_INTERVAL;
}

void advice_forget(struct session *session)
{
    ansi_detect_free(&session->ansi);
    session->ansi = (struct ansi_detect){0};
    session->ansi_hint_left = 0;
}

/* Gives the model the switches that the bridge needs, as actions, so that a trace has them. */
static void set_bridge_options(struct session *session)
{
    struct model *pattern = model_clone(session->model);

    model_preset(pattern, pattern->type->bridge_options);
    for (size_t i = 0; i < pattern->type->option_count; i++)
        if (pattern->options[i] != session->model->options[i])
            keys_apply(session, (struct action){ACTION_OPTION, (int32_t)i, pattern->options[i]});
    model_free(pattern);
}

/* The command was told of another terminal when it started, so it has to start again. */
static bool restart_bridged(struct session *session, struct error *error)
{
    set_bridge_options(session);
    buffer_free(&session->pending);
    files_add_screen(session);
    keys_apply(session, (struct action){ACTION_RESET});
    return session_open_line(session, true, error);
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
    struct model *model = session_new_model(&session->settings, type);

    if (!registry_is_reference(type))
        copy_options(model, old);
    model->modem = old->modem;
    files_add_screen(session);
    session_connect_model(session, model);
    newline_reset(&session->newlines);
    advice_forget(session);
    model_free(old);
    return true;
}

static bool apply(struct session *session, const char *hint, struct error *error)
{
    if (session->line->telnet_seen) {
        network_start_telnet(session->line);
        return true;
    }
    if (strstr(hint, bridge_cure) && can_bridge(session))
        return restart_bridged(session, error);
    if (strstr(hint, model_cure))
        return change_model(session, strstr(hint, model_cure) + strlen(model_cure), error);
    return error_set(error, *hint ? "this hint needs a new start, with the flag that it names"
                                  : "there is no hint to apply");
}

bool advice_apply(struct session *session, struct error *error)
{
    bool applied = apply(session, session_hint(session), error);

    session_hint(session);
    return applied;
}
