/* The terminal that a script drives, with or without a line. */
#include "src/script/runner.h"

#include <string.h>

static void keep(struct buffer *buffer, const uint8_t *bytes, size_t length)
{
    buffer_append(buffer, bytes, min_size(length, LEXER_MAX_BYTES + 1 - buffer->length));
}

static void terminal_sent(void *context, const uint8_t *bytes, size_t length)
{
    struct runner *runner = context;

    keep(&runner->sent.bytes, bytes, length);
    if (runner->session)
        runner->last_sent = clock_now();
}

static void terminal_printed(void *context, const uint8_t *bytes, size_t length)
{
    keep(&((struct runner *)context)->aux.bytes, bytes, length);
}

static void terminal_signalled(void *context, enum line_event event)
{
    ((struct runner *)context)->breaks += event == LINE_BREAK;
}

static void session_warned(void *context, const char *text)
{
    (void)context;
    warn_user("%s", text);
}

static bool apply_options(struct runner *runner, struct model *model)
{
    for (size_t i = 0; i < runner->settings.option_count; i++) {
        const struct script_option *option = &runner->settings.options[i];
        struct error cause;

        if (model_set_option(model, option->setting, &cause))
            continue;
        runner->setup_failed = true;
        if (!option->file)
            return error_set(runner->setup_error, "%s", cause.text);
        return error_set(runner->setup_error, "%s:%zu: %s", option->file, option->line_number,
                         cause.text);
    }
    return true;
}

bool runner_new_terminal(struct runner *runner)
{
    const struct session_settings *session = runner->settings.session;
    struct model *model =
        session ? session_new_model(session, runner->type) : model_new(runner->type);

    if (!apply_options(runner, model)) {
        model_free(model);
        return false;
    }
    buffer_truncate(&runner->sent.bytes, 0);
    buffer_truncate(&runner->aux.bytes, 0);
    runner->sent.seen = runner->aux.seen = 0;
    runner->breaks = 0;
    if (runner->session) {
        /* The session keeps its model, so copy the options to that model and reset it. */
        for (size_t i = 0; i < runner->type->option_count; i++)
            runner_act(runner, (struct action){ACTION_OPTION, (int32_t)i, model->options[i]});
        runner_act(runner, (struct action){ACTION_RESET});
        runner->earlier_bells = runner_frame(runner)->bells;
        runner->earlier_unknown = runner->frame.unknown;
        model_free(model);
        return true;
    }
    newline_reset(&runner->newlines);
    model_free(runner->model);
    runner->model = model;
    model->sink = (struct model_sink){runner, terminal_sent, terminal_printed, terminal_signalled};
    return true;
}

bool runner_connect(struct runner *runner)
{
    struct session_observer observer = {runner,         NULL,
                                        terminal_sent,  terminal_printed,
                                        session_warned, .signalled = terminal_signalled};

    if (!runner->settings.session || runner->session)
        return true;
    runner->loop = loop_new();
    loop_stop_on_signals(runner->loop);
    runner->session = session_open(runner->settings.session, runner->model, runner->loop, observer,
                                   runner->setup_error);
    if (!runner->session) {
        loop_free(runner->loop);
        runner->setup_failed = true;
        return false;
    }
    return wait_connected(runner);
}

void runner_free(struct runner *runner)
{
    if (runner->session) {
        session_close(runner->session);
        loop_free(runner->loop);
    } else {
        model_free(runner->model);
    }
    newline_reset(&runner->newlines);
    lexer_free(&runner->lexer);
    frame_free(&runner->frame);
    buffer_free(&runner->sent.bytes);
    buffer_free(&runner->aux.bytes);
}

bool runner_dispatch(struct runner *runner, const struct word *words, size_t count,
                     const char *kind)
{
    const char *names[RUNNER_MAX_WORDS];
    size_t choice;

    for (size_t i = 0; i < count; i++)
        names[i] = words[i].name;
    if (!lexer_choice(&runner->lexer, kind, names, count, &choice))
        return false;
    if (!runner->type && !words[choice].needs_no_model)
        return error_set(&runner->lexer.error, "no model yet; add a `model NAME` line, or use -m");
    return words[choice].run(runner);
}

bool runner_end_of_line(struct runner *runner)
{
    return lexer_at_end(&runner->lexer) ||
           error_set(&runner->lexer.error, "'%.40s' is more than this word takes",
                     runner->lexer.at);
}

bool runner_begin(struct runner *runner)
{
    return runner_end_of_line(runner) && !runner->checking && runner_connect(runner);
}

bool runner_parsed_only(struct runner *runner)
{
    return runner->checking && lexer_at_end(&runner->lexer);
}

bool runner_unmet(struct runner *runner, const char *format, ...)
{
    va_list values;

    va_start(values, format);
    vsnprintf(runner->lexer.error.text, sizeof runner->lexer.error.text, format, values);
    va_end(values);
    runner->status = STATUS_UNMET;
    return false;
}

const struct frame *runner_frame(struct runner *runner)
{
    if (runner->session)
        session_take_frame(runner->session, &runner->frame);
    else
        model_take_frame(runner->model, &runner->frame);
    return &runner->frame;
}

const struct frame *runner_text_frame(struct runner *runner)
{
    struct frame shown = {0};

    export_convert(runner_frame(runner), (struct block_style){BLOCKS_DEFAULT, 0}, &shown);
    frame_copy(&runner->frame, &shown);
    frame_free(&shown);
    return &runner->frame;
}

void runner_receive(struct runner *runner, const uint8_t *bytes, size_t length)
{
    if (runner->session) {
        session_receive(runner->session, bytes, length);
        return;
    }
    bytes = newline_filter(&runner->newlines, runner->model, bytes, &length);
    model_receive(runner->model, bytes, length);
}

bool runner_act(struct runner *runner, struct action action)
{
    if (runner->session ? session_act(runner->session, action) : model_act(runner->model, action))
        return true;
    return error_set(&runner->lexer.error, "%s cannot do that", runner->type->name);
}

bool runner_scan_text(struct runner *runner)
{
    struct lexer *lexer = &runner->lexer;

    return lexer_bytes(lexer) &&
           (strlen(buffer_string(&lexer->bytes)) == lexer->bytes.length ||
            error_set(&lexer->error, "text that is shown never has a NUL in it"));
}

bool runner_scan_lamp(struct runner *runner, int *lamp, bool *lit)
{
    static const char *const states[] = {"off", "on"};
    const char *name = lexer_word(&runner->lexer, "a lamp's name");
    size_t state = 0;

    if (!name || (*lamp = model_find_lamp(runner->type, name, &runner->lexer.error)) < 0 ||
        !lexer_choice(&runner->lexer, "a lamp's state", states, COUNT(states), &state))
        return false;
    *lit = state == 1;
    return true;
}
