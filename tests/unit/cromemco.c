/* Tests the Cromemco terminals against Cromemco's own editor, and where scripts cannot. */
#include <criterion/criterion.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "models/registry.h"
#include "tests/support/shell.h"

enum { ROWS = 24, EDITOR_STEPS = 21 };

struct step {
    struct buffer host;
    int row, col;
    char lines[ROWS][81];
};

static const char *past(const char *text, const char *word)
{
    const char *found = strstr(text, word);

    cr_assert(found, "%s is missing from the editor's steps", word);
    return found + strlen(word);
}

/*
 * Reads one step and returns the rest of `json`, or NULL if there are no more steps. The file's
 * members are in a fixed order, and its strings have no escapes.
 */
static const char *read_step(const char *json, struct step *step)
{
    char *end;

    if (!strstr(json, "\"host\""))
        return NULL;
    buffer_truncate(&step->host, 0);
    for (json = past(past(json, "\"host\""), "\""); *json != '"'; json += 2)
        buffer_append_byte(&step->host, (uint8_t)strtol((char[]){json[0], json[1], 0}, NULL, 16));
    step->row = (int)strtol(past(past(json, "\"cursor\""), "["), &end, 10);
    step->col = (int)strtol(past(end, ","), &end, 10);
    json = past(end, "\"lines\"");
    for (int row = 0; row < ROWS; row++) {
        const char *line = past(json, "\"");

        json = past(line, "\"");
        snprintf(step->lines[row], sizeof step->lines[row], "%.*s", (int)(json - line - 1), line);
    }
    return json;
}

static void expect_screen(const struct model *model, const struct step *step, int number)
{
    struct frame frame = {0};
    struct buffer text = {0};

    model_take_frame(model, &frame);
    for (int row = 0; row < ROWS; row++) {
        buffer_truncate(&text, 0);
        frame_row_text(&frame, row, &text);
        cr_expect_str_eq(buffer_string(&text), step->lines[row], "step %d, row %d", number, row);
    }
    cr_expect(frame.cursor.row == step->row && frame.cursor.col == step->col,
              "step %d: the cursor is at %d, %d", number, frame.cursor.row, frame.cursor.col);
    buffer_free(&text);
    frame_free(&frame);
}

static void collect(void *context, const uint8_t *bytes, size_t length)
{
    buffer_append(context, bytes, length);
}

static struct model *connected(const struct model_type *type, struct buffer *sent)
{
    struct model *model = model_new(type);

    model->sink = (struct model_sink){.context = sent, .send = collect};
    return model;
}

Test(cromemco, the_editor_matches_at_every_step_and_on_the_3102)
{
    struct buffer json = {0}, capture = {0}, sent = {0};
    struct step step = {0};
    int steps = 0;

    file_read(capture_path("cromemco3101-editor-steps.json"), &json);
    file_read(capture_path("cromemco3102-editor.bin"), &capture);

    struct model *model = connected(&cromemco3101_type, &sent);
    for (const char *next = buffer_string(&json); (next = read_step(next, &step));) {
        model_receive(model, step.host.bytes, step.host.length);
        expect_screen(model, &step, steps++);
    }
    cr_expect_eq(steps, EDITOR_STEPS);
    cr_expect_eq(sent.length, 0);
    model_free(model);

    model = connected(&cromemco3102_type, &sent);
    model_receive(model, capture.bytes, capture.length);
    expect_screen(model, &step, steps);
    cr_expect_eq(sent.length, 7, "the editor takes seven bytes for a 3102");
    cr_expect_eq(model->unknown, 0);
    model_free(model);
    buffer_free(&json);
    buffer_free(&capture);
    buffer_free(&sent);
    buffer_free(&step.host);
}

static void press(struct model *model, const char *name)
{
    struct error error;

    cr_assert(
        model_act(model, (struct action){ACTION_KEY, model_find_key(model->type, name, &error)}));
}

Test(cromemco, an_echoed_function_key_falls_silent)
{
    struct buffer sent = {0};
    struct model *model = connected(&cromemco3101_type, &sent);
    size_t echoed = 0;

    press(model, "F1");
    for (; echoed < sent.length && echoed < 10000; echoed++) {
        uint8_t byte = sent.bytes[echoed];

        model_advance(model, model->now + 91 * MILLISECOND); /* 110 baud */
        model_receive(model, &byte, 1);
    }
    cr_expect_eq(echoed, 4 * (1 + 64));
    model_free(model);
    buffer_free(&sent);
}

Test(cromemco, a_flood_of_requests_gets_only_so_many_blocks)
{
    struct buffer sent = {0};
    struct model *model = connected(&cromemco3101_type, &sent);

    for (int i = 0; i < 5000; i++)
        model_receive(model, "\033I", 2);
    cr_expect_eq(sent.length, 2 * 4096);
    press(model, "SEND");
    cr_expect_eq(sent.length, 2 * 4097);
    model_free(model);
    buffer_free(&sent);
}

Test(cromemco, the_3100_lacks_the_optional_keys)
{
    static const char *const names[] = {"F1",       "SEND",   "LINE-SEND",
                                        "AUX-SEND", "INSERT", "DELETE-CHAR"};
    struct error error;

    for (size_t i = 0; i < COUNT(names); i++) {
        cr_expect_lt(model_find_key(&cromemco3100_type, names[i], &error), 0, "%s", names[i]);
        cr_expect_geq(model_find_key(&cromemco3101_type, names[i], &error), 0, "%s", names[i]);
    }
    cr_expect_lt(model_find_key(&cromemco3101_type, "F17", &error), 0);
}

Test(cromemco, what_was_sent_is_explained)
{
    static const struct {
        const struct model_type *type;
        const char *sent;
        size_t length;
        const char *meaning;
    } cases[] = {
        {&cromemco3101_type, "\002\033q\003x", 4, "key F2"},
        {&cromemco3101_type, "\002\002\177\rx", 4, "key F16"},
        {&cromemco3101_type, "\002p\tq\003x", 5, "a block of 3 bytes"},
        {&cromemco3101_type, "\002p", 0, ""},
        {&cromemco3102_type, "\002o\002p", 2, "key F17"},
        {&cromemco3102_type, "\002\0023102\r", 7, "this is a 3102"},
        {&cromemco3102_type, "\002\002note                       07:08:09x", 37,
         "the status line, with the clock at 07:08:09"},
        {&cromemco3102_type, "\033F$A", 4, "the cursor is at row 4, column 33"},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        struct model *model = model_new(cases[i].type);
        char meaning[64] = "";

        cr_expect_eq(model->type->explain_sent(model, (const uint8_t *)cases[i].sent,
                                               strlen(cases[i].sent), meaning, sizeof meaning),
                     cases[i].length, "case %zu", i);
        cr_expect_str_eq(meaning, cases[i].meaning);
        model_free(model);
    }
}

Test(cromemco, the_3102_is_advised_for_its_codes)
{
    struct model *model = model_new(&cromemco3101_type);
    char advice[128];

    model_receive(model, "\033Z", 2);
    cr_expect_not(model->type->advise(model, advice, sizeof advice));
    model_receive(model, "\033dP", 3);
    cr_assert(model->type->advise(model, advice, sizeof advice));
    cr_expect(strstr(advice, "-m cromemco3102"));
    model_free(model);
}

Test(cromemco, the_entry_follows_the_framing)
{
    struct model *model = model_new(&cromemco3101_type);

    cr_expect_str_eq(model_describe_host(model).term, "cromemco3101");
    model_preset(model, "framing=cromemco");
    cr_expect_str_eq(model_describe_host(model).term, "cromemco3101-cdos");
    model_free(model);
}
