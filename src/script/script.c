/* The words that act, and the loop over a script's lines. */
#include <stdlib.h>
#include <string.h>

#include "models/utf8.h"
#include "src/base/textfile.h"
#include "src/keys/keymap.h"
#include "src/script/runner.h"
#include "src/terminfo/catalog.h"

enum { LANGUAGE_VERSION = 1, DEFAULT_TIMEOUT = 10, LONGEST_KEY_NAME = 64 };

static bool do_version(struct runner *runner)
{
    long version;

    return lexer_number(&runner->lexer, "a version that this vintty reads", 1, LANGUAGE_VERSION,
                        &version) &&
           runner_end_of_line(runner);
}

static bool do_model(struct runner *runner)
{
    const char *name = lexer_word(&runner->lexer, "the model's name");
    const struct model_type *type = name ? catalog_find(name, &runner->lexer.error) : NULL;

    if (!type || !runner_end_of_line(runner))
        return false;
    if (runner->settings.type)
        type = runner->type;
    if (runner->settings.session && runner->type && type != runner->type)
        return error_set(&runner->lexer.error, "a script with a line keeps to one model");
    runner->type = type;
    return runner->checking || runner_new_terminal(runner);
}

static bool do_case(struct runner *runner)
{
    return !runner->type || runner->checking || runner_new_terminal(runner);
}

static bool do_option(struct runner *runner)
{
    do {
        const char *setting = lexer_word(&runner->lexer, "NAME=VALUE");
        struct action action;

        if (!setting || !model_parse_setting(runner->type, setting, &action, &runner->lexer.error))
            return false;
        if (!runner->checking)
            runner_act(runner, action);
    } while (!lexer_at_end(&runner->lexer));
    return true;
}

static bool do_timeout(struct runner *runner)
{
    return lexer_seconds(&runner->lexer, &runner->timeout) && runner_end_of_line(runner);
}

static bool scan_some_bytes(struct runner *runner)
{
    if (lexer_at_end(&runner->lexer))
        return error_set(&runner->lexer.error, "the bytes are missing");
    return lexer_bytes(&runner->lexer);
}

static bool do_host(struct runner *runner)
{
    const struct buffer *bytes = &runner->lexer.bytes;

    if (!scan_some_bytes(runner))
        return false;
    if (!runner_begin(runner))
        return runner_parsed_only(runner);

    size_t step = runner->settings.bytewise ? 1 : bytes->length;
    for (size_t at = 0; at < bytes->length; at += step)
        runner_receive(runner, bytes->bytes + at, step);
    return true;
}

static uint64_t count_losses(const struct runner *runner)
{
    return runner->session ? session_losses(runner->session) : 0;
}

/*
 * Fails if output was lost since count_losses returned `losses`, as it is on a line that is down.
 */
static bool none_lost_since(struct runner *runner, uint64_t losses)
{
    return count_losses(runner) == losses || wait_fail_for_line(runner, "this could be sent");
}

/* Reads a string, and applies an action for each character (ACTION_CHARACTER) or each byte. */
static bool act_on_bytes(struct runner *runner, enum action_kind kind)
{
    const struct buffer *bytes = &runner->lexer.bytes;

    if (!scan_some_bytes(runner))
        return false;
    if (!runner_begin(runner))
        return runner_parsed_only(runner);
    for (size_t at = 0, used; at < bytes->length; at += used) {
        uint32_t value;

        used = utf8_decode(bytes->bytes + at, bytes->length - at, &value);
        if (kind != ACTION_CHARACTER || used <= 1) {
            value = bytes->bytes[at];
            used = 1;
        }
        runner_act(runner, (struct action){kind, (int32_t)value});
        if (runner->session && session_congested(runner->session) && !wait_drained(runner))
            return false;
    }
    return true;
}

static bool do_type(struct runner *runner)
{
    uint64_t losses = count_losses(runner);

    return act_on_bytes(runner, ACTION_CHARACTER) && none_lost_since(runner, losses);
}

static bool do_damaged(struct runner *runner)
{
    return act_on_bytes(runner, ACTION_DAMAGED);
}

static void press_modern_key(struct runner *runner, struct keystroke stroke)
{
    struct action actions[KEYMAP_MAX_ACTIONS];
    struct keymap keymap;

    keymap_init(&keymap, runner->type);
    /* A key that is not bound with its modifiers, such as Shift-Tab, stands for the plain key. */
    if (!keymap_has(&keymap, stroke, false))
        stroke.modifiers &= STROKE_ALT;
    size_t count = keymap_translate(&keymap, stroke, runner_frame(runner)->erase, actions);
    for (size_t i = 0; i < count; i++)
        runner_act(runner, actions[i]);
    keymap_free(&keymap);
}

/*
 * Whether `name` is a modern key that types a control code, which a model need not list as a key.
 */
static bool types_control_code(const char *name, struct keystroke *stroke)
{
    struct error ignored;

    return keystroke_parse(name, stroke, &ignored) && stroke->code <= ASCII_DEL &&
           !ascii_printable(stroke->code);
}

/* Reads a key's name. One with spaces, such as ER PAGE, needs no quotes if it is the only key. */
static const char *scan_first_key(struct runner *runner)
{
    struct lexer *lexer = &runner->lexer;
    const char *start = lexer->at;
    struct buffer name = {0};
    struct error ignored;

    while (name.length < LONGEST_KEY_NAME && !lexer_at_end(lexer) && lexer_word(lexer, ""))
        buffer_printf(&name, "%s ", buffer_string(&lexer->word));
    int key =
        lexer_at_end(lexer) ? model_find_key(runner->type, buffer_string(&name), &ignored) : -1;
    buffer_free(&name);
    if (key >= 0)
        return runner->type->keys[key].name;
    lexer->at = start;
    return lexer_word(lexer, "the key's name");
}

static bool do_key(struct runner *runner)
{
    uint64_t losses = count_losses(runner);

    if (!runner->checking && !runner_connect(runner))
        return false;
    bool first = true;
    do {
        const char *name = first ? scan_first_key(runner) : lexer_word(&runner->lexer, "a key");
        int key = name ? model_find_key(runner->type, name, &runner->lexer.error) : -1;
        struct keystroke stroke = {0};

        first = false;
        if (key < 0 && !(name && types_control_code(name, &stroke)))
            return false;
        if (runner->checking)
            continue;
        if (key >= 0)
            runner_act(runner, (struct action){ACTION_KEY, key});
        else
            press_modern_key(runner, stroke);
    } while (!lexer_at_end(&runner->lexer));
    return none_lost_since(runner, losses);
}

static bool act_once(struct runner *runner, struct action action)
{
    return runner_begin(runner) ? runner_act(runner, action) : runner_parsed_only(runner);
}

static bool do_reset(struct runner *runner)
{
    return act_once(runner, (struct action){ACTION_RESET});
}

static bool do_point(struct runner *runner)
{
    long x, y;

    return lexer_number(&runner->lexer, "x", 0, INT16_MAX, &x) &&
           lexer_number(&runner->lexer, "y", 0, INT16_MAX, &y) &&
           act_once(runner, (struct action){ACTION_POINT, (int32_t)x, (int32_t)y});
}

static bool do_modem(struct runner *runner)
{
    const char *names[MODEM_SIGNAL_COUNT + 1] = {[MODEM_SIGNAL_COUNT] = "none"};
    int32_t signals = 0;

    memcpy(names, modem_signal_names, sizeof modem_signal_names);
    for (size_t bit; !lexer_at_end(&runner->lexer); signals |= (1 << bit) & MODEM_ALL)
        if (!lexer_choice(&runner->lexer, "a modem signal", names, COUNT(names), &bit))
            return false;
    return act_once(runner, (struct action){ACTION_MODEM, signals});
}

static bool print_snapshot(struct runner *runner, struct export_settings settings)
{
    char *bytes = NULL;
    size_t length = 0;
    FILE *stream = xcheck(open_memstream(&bytes, &length));
    bool ok = export_frame(runner_frame(runner), settings, stream, &runner->lexer.error);

    fclose(stream);
    ok = ok && wait_printed(runner, bytes, length);
    free(bytes);
    return ok;
}

static bool do_snapshot(struct runner *runner)
{
    size_t format;
    const char *path;

    if (!lexer_choice(&runner->lexer, "a format", export_format_names, EXPORT_FORMATS, &format) ||
        !(path = lexer_word(&runner->lexer, "the file's name")))
        return false;
    if (!runner_begin(runner))
        return runner_parsed_only(runner);

    struct export_settings settings = {(enum export_format)format, BLOCKS_DEFAULT,
                                       &runner->sent.bytes};
    runner->status = STATUS_BROKEN;
    if (runner->settings.no_files)
        return true;
    if (runner->session && strcmp(path, "-") == 0)
        return print_snapshot(runner, settings);
    return export_to_file(runner_frame(runner), settings, path, &runner->lexer.error);
}

/* Reads the argument of a command to the line, gives the command, and waits for it to finish. */
static bool command_line(struct runner *runner, enum line_command command, const char *what)
{
    const char *argument = lexer_word(&runner->lexer, what);
    uint64_t losses = count_losses(runner);

    if (!argument)
        return false;
    if (!runner->settings.session)
        return error_set(&runner->lexer.error, "this word needs a line; name a host, or a command");
    if (!runner_begin(runner))
        return runner_parsed_only(runner);
    if (!wait_drained(runner) ||
        !session_command(runner->session, command, argument, NULL, &runner->lexer.error) ||
        !wait_drained(runner))
        return false;

    const char *failure = session_command_failure(runner->session);
    return failure ? runner_unmet(runner, "%s", failure) : none_lost_since(runner, losses);
}

static bool do_send_file(struct runner *runner)
{
    return command_line(runner, LINE_SEND_TEXT, "the file's name");
}

static bool do_send_raw(struct runner *runner)
{
    return command_line(runner, LINE_SEND_RAW, "the file's name");
}

static bool do_transfer(struct runner *runner)
{
    return command_line(runner, LINE_TRANSFER, "the command, in quotes,");
}

static bool do_speed(struct runner *runner)
{
    const char *start = runner->lexer.at;
    long speed;

    if (!lexer_number(&runner->lexer, "the speed", 0, INT32_MAX, &speed))
        return false;
    runner->lexer.at = start;
    return command_line(runner, LINE_SET_SPEED, "the speed");
}

static const struct word words[] = {
    {"version", do_version, true},
    {"model", do_model, true},
    {"case", do_case, true},
    {"timeout", do_timeout, true},
    {"option", do_option},
    {"host", do_host},
    {"type", do_type},
    {"key", do_key},
    {"expect", expect_run},
    {"wait", wait_run},
    {"sleep", wait_sleep},
    {"snapshot", do_snapshot},
    {"send-file", do_send_file},
    {"send-raw", do_send_raw},
    {"transfer", do_transfer},
    {"speed", do_speed},
    {"reset", do_reset},
    {"point", do_point},
    {"damaged", do_damaged},
    {"modem", do_modem},
};

static void show_screen(struct runner *runner)
{
    const struct frame *frame = runner_text_frame(runner);
    FILE *stream = runner->settings.messages;
    struct buffer text = {0};
    size_t end = 0;

    for (int row = 0; row < frame->rows; row++) {
        buffer_printf(&text, "%4d |", row);
        size_t start = text.length;
        frame_row_text(frame, row, &text);
        bool worth_showing = text.length > start || row == frame->cursor.row;
        buffer_append_byte(&text, '\n');
        end = worth_showing ? text.length : end;
    }
    buffer_truncate(&text, end);
    fprintf(stream, "%s     cursor %d %d", buffer_string(&text), frame->cursor.row,
            frame->cursor.col);
    for (size_t i = 0; i < frame->type->lamp_count; i++)
        if (frame->lamps >> i & 1)
            fprintf(stream, "  %s", frame->type->lamps[i].name);
    fprintf(stream, "%s%s\n", *frame->notice ? "  " : "", frame->notice);
    buffer_free(&text);
}

static void show_hint(struct runner *runner)
{
    const struct model *model = runner->model;
    char hint[sizeof runner->frame.hint] = "";

    if (runner->session)
        snprintf(hint, sizeof hint, "%s", session_hint(runner->session));
    else if (!model->type->advise || !model->type->advise(model, hint, sizeof hint))
        return;
    if (*hint)
        fprintf(runner->settings.messages, "     hint: %s\n", hint);
}

static void report(struct runner *runner, size_t line, const char *title)
{
    char *message =
        xasprintf("%s:%zu: %s%s%s%s", runner->settings.name, line, runner->lexer.error.text,
                  *title ? " (case " : "", title, *title ? ")" : "");

    fflush(stdout);
    put_safely(message, runner->settings.messages);
    fputc('\n', runner->settings.messages);
    free(message);
    if (runner->status == STATUS_UNMET) {
        show_screen(runner);
        show_hint(runner);
    }
}

/* Ends the script. One that was given a line must not pass without having used it. */
static bool finish(struct runner *runner)
{
    runner->status = STATUS_USAGE;
    if (runner->session)
        return wait_to_hang_up(runner);
    if (runner->checking)
        return true;
    return !runner->settings.session ||
           error_set(&runner->lexer.error,
                     "no word uses the line, so it was never opened; add one, such as `wait exit`");
}

/*
 * Runs each line of `text`. Without a host the cases are independent, so after an unmet expectation
 * the script goes on at the next case.
 */
static int run_lines(struct runner *runner, char *text)
{
    int status = STATUS_OK;
    const char *title = "";
    bool skipping = false;
    size_t number = 0, last_line = 0;

    for (char *line; (line = textfile_next_line(&text));) {
        number++;
        runner->lexer.at = line;
        bool is_case = lexer_keyword(&runner->lexer, "case");
        if (is_case || lexer_keyword(&runner->lexer, "model")) {
            title = is_case && !lexer_at_end(&runner->lexer) && !runner->checking ? runner->lexer.at
                                                                                  : "";
            skipping = false;
        }
        runner->lexer.at = line;
        runner->status = STATUS_USAGE;
        if (skipping || lexer_at_end(&runner->lexer))
            continue;
        last_line = number;
        if (runner_dispatch(runner, words, COUNT(words), "a script word"))
            continue;
        if (runner->setup_failed)
            return SCRIPT_SETUP_FAILED;
        report(runner, number, title);
        status = runner->status;
        if (status != STATUS_UNMET || runner->settings.session)
            return status;
        skipping = true;
    }
    if (!finish(runner)) {
        report(runner, last_line ? last_line : 1, "");
        return runner->status;
    }
    return status == STATUS_OK ? runner->host_status : status;
}

static int run_pass(const char *text, struct script_settings settings, bool checking,
                    struct error *error)
{
    struct runner runner = {
        .settings = settings,
        .checking = checking,
        .type = settings.type,
        .newlines = {settings.implicit_lf, settings.implicit_cr},
        .setup_error = error,
        .timeout = DEFAULT_TIMEOUT * SECOND,
    };
    char *copy = xstrdup(text);
    int status = do_case(&runner) ? run_lines(&runner, copy) : SCRIPT_SETUP_FAILED;

    free(copy);
    runner_free(&runner);
    return status;
}

int script_run(const char *text, struct script_settings settings, struct error *error)
{
    int status = run_pass(text, settings, true, error);

    return status == STATUS_OK ? run_pass(text, settings, false, error) : status;
}
