/* `vintty run`: a session in this window. */
#include <stdlib.h>

#include "src/base/fail.h"
#include "src/cmd/dispatch.h"
#include "src/cmd/session_flags.h"
#include "src/cmd/view_flags.h"
#include "src/view/pager.h"

struct run_state {
    struct loop *loop;
    struct session *session;
    struct view *view;
    char warning[512]; /* the last warning, which is printed again after the view closes */
};

static void session_changed(void *context)
{
    struct run_state *run_state = context;
    const struct line *line = session_line(run_state->session);
    char state[sizeof line->note + 32];

    if (line->state == LINE_EXITED)
        loop_stop(run_state->loop, line->status);
    view_set_state(run_state->view, state,
                   session_describe(run_state->session, state, sizeof state));
    view_invalidate(run_state->view);
}

static void session_warned(void *context, const char *text)
{
    struct run_state *run_state = context;

    snprintf(run_state->warning, sizeof run_state->warning, "%s", text);
    view_notify(run_state->view, "%s", text);
}

static void session_notified(void *context, const char *text)
{
    view_notify(((struct run_state *)context)->view, "%s", text);
}

static void take_frame(void *context, struct frame *frame)
{
    session_take_frame(((struct run_state *)context)->session, frame);
}

static void quit(void *context)
{
    struct run_state *run_state = context;
    const struct line *line = session_line(run_state->session);

    loop_stop(run_state->loop, line->state == LINE_DOWN ? line->status : STATUS_OK);
}

static void act(void *context, struct action action)
{
    session_act(((struct run_state *)context)->session, action);
}

static void reconnect(void *context)
{
    struct run_state *run_state = context;

    if (!session_reconnect(run_state->session))
        view_notify(run_state->view, "The line is not down");
}

static bool intercept(void *context, struct keystroke stroke)
{
    return stroke.code == STROKE_ENTER && session_reconnect(((struct run_state *)context)->session);
}

static bool congested(void *context)
{
    return session_congested(((struct run_state *)context)->session);
}

static bool command(void *context, enum line_command which, const char *argument,
                    struct error *error)
{
    return session_command(((struct run_state *)context)->session, which, argument, NULL, error);
}

static void fetch_scrollback(void *context)
{
    struct run_state *run_state = context;

    view_show_scrollback(run_state->view, session_scrollback(run_state->session));
}

static int run(const struct args *args)
{
    const struct model_type *type = args_model_type(args);
    struct session_settings settings = session_flags_read(args);
    struct model *model = session_new_model(&settings, type);
    struct view_settings view_settings = view_flags_read(args);
    struct run_state run_state = {0};
    struct error error;

    session_log_flags_read(args, &settings);
    args_apply_options(args, model);
    if (!view_check(&view_settings, model->type, &error))
        args_exit(args, &error);
    run_state.loop = loop_new();
    run_state.session =
        session_open(&settings, model, run_state.loop,
                     (struct session_observer){&run_state, .changed = session_changed,
                                               .warn = session_warned, .notify = session_notified},
                     &error);
    if (!run_state.session)
        args_exit(args, &error);
    run_state.view = view_open(&view_settings, run_state.loop,
                               (struct view_client){
                                   .context = &run_state,
                                   .take_frame = take_frame,
                                   .quit = quit,
                                   .act = act,
                                   .intercept = intercept,
                                   .congested = congested,
                                   .reconnect = line_is_remote(&settings.line) ? reconnect : NULL,
                                   .command = command,
                                   .fetch_scrollback = fetch_scrollback,
                               },
                               &error);
    if (!run_state.view) {
        session_close(run_state.session);
        args_exit(args, &error);
    }

    int status = loop_run(run_state.loop);
    const struct line *line = session_line(run_state.session);
    view_close(run_state.view, line->state == LINE_EXITED || line->state == LINE_DOWN);
    if (run_state.warning[0])
        warn_user("%s", run_state.warning);
    if (line->state == LINE_DOWN)
        warn_user("%s", line->note);
    if (line->state == LINE_EXITED && *session_hint(run_state.session))
        warn_user("%s", session_hint(run_state.session));
    session_close(run_state.session);
    loop_free(run_state.loop);
    view_flags_free(&view_settings);
    return status;
}

const struct command run_command = {
    .name = "run",
    .usage = "-m MODEL [FLAG]... [@PROFILE] [-- COMMAND...]",
    .summary = "Show the terminal, on a command or a line (the default)",
    .flags = {model_flags, line_flags, session_flags, session_log_flags, view_flags},
    .takes_program = true,
    .takes_profile = true,
    .run = run,
};
