/* `vintty run`: a session in this window. */
#include <stdlib.h>

#include "src/base/fail.h"
#include "src/cmd/dispatch.h"
#include "src/cmd/session_flags.h"
#include "src/cmd/view_flags.h"

struct wrapper {
    struct loop *loop;
    struct session *session;
    struct view *view;
    char warning[512]; /* the last, to be said again once the screen is gone */
};

static void session_changed(void *context)
{
    struct wrapper *wrapper = context;
    const struct line *line = session_line(wrapper->session);
    char state[sizeof line->note + 32];

    if (line->state == LINE_EXITED)
        loop_stop(wrapper->loop, line->status);
    view_set_state(wrapper->view, state, session_describe(wrapper->session, state, sizeof state));
    view_invalidate(wrapper->view);
}

static void session_warned(void *context, const char *text)
{
    struct wrapper *wrapper = context;

    snprintf(wrapper->warning, sizeof wrapper->warning, "%s", text);
    view_notify(wrapper->view, "%s", text);
}

static void take_frame(void *context, struct frame *frame)
{
    session_take_frame(((struct wrapper *)context)->session, frame);
}

static void quit(void *context)
{
    struct wrapper *wrapper = context;
    const struct line *line = session_line(wrapper->session);

    loop_stop(wrapper->loop, line->state == LINE_DOWN ? line->status : STATUS_OK);
}

static void act(void *context, struct action action)
{
    session_act(((struct wrapper *)context)->session, action);
}

static void reconnect(void *context)
{
    struct wrapper *wrapper = context;

    if (!session_reconnect(wrapper->session))
        view_notify(wrapper->view, "The line is not down");
}

static bool intercept(void *context, struct keystroke stroke)
{
    return stroke.code == STROKE_ENTER && session_reconnect(((struct wrapper *)context)->session);
}

static bool congested(void *context)
{
    return session_congested(((struct wrapper *)context)->session);
}

static bool send_file(void *context, const char *path, struct error *error)
{
    return session_send_file(((struct wrapper *)context)->session, path, error);
}

static int run(const struct args *args)
{
    const struct model_type *type = args_model_type(args);
    struct session_settings settings = session_flags_read(args);
    struct model *model = session_new_model(&settings, type);
    struct view_settings view_settings = view_flags_read(args);
    struct wrapper wrapper = {0};
    struct error error;

    args_apply_options(args, model);
    if (!view_check(&view_settings, model->type, &error))
        args_exit(args, &error);
    wrapper.loop = loop_new();
    wrapper.session = session_open(
        &settings, model, wrapper.loop,
        (struct session_observer){&wrapper, .changed = session_changed, .warn = session_warned},
        &error);
    if (!wrapper.session)
        args_exit(args, &error);
    wrapper.view = view_open(&view_settings, wrapper.loop,
                             (struct view_client){
                                 .context = &wrapper,
                                 .take_frame = take_frame,
                                 .quit = quit,
                                 .act = act,
                                 .intercept = intercept,
                                 .congested = congested,
                                 .reconnect = line_is_remote(&settings.line) ? reconnect : NULL,
                                 .send_file = send_file,
                             },
                             &error);
    if (!wrapper.view) {
        session_close(wrapper.session);
        args_exit(args, &error);
    }

    int status = loop_run(wrapper.loop);
    const struct line *line = session_line(wrapper.session);
    view_close(wrapper.view, line->state == LINE_EXITED || line->state == LINE_DOWN);
    if (wrapper.warning[0])
        warn_user("%s", wrapper.warning);
    if (line->state == LINE_DOWN)
        warn_user("%s", line->note);
    session_close(wrapper.session);
    loop_free(wrapper.loop);
    view_flags_free(&view_settings);
    return status;
}

const struct command run_command = {
    .name = "run",
    .usage = "-m MODEL [FLAG]... [@PROFILE] [-- COMMAND...]",
    .summary = "Show the terminal, on a command or a line (the default)",
    .flags = {model_flags, line_flags, session_flags, view_flags},
    .takes_program = true,
    .takes_profile = true,
    .run = run,
};
