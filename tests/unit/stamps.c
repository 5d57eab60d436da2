/* A screen that is kept up to date by its rows' stamps must equal one that is drawn whole. */
#include <criterion/criterion.h>
#include <fcntl.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "models/demo.h"
#include "models/registry.h"
#include "src/server/model_digest.h"
#include "src/server/screen_sync.h"
#include "src/terminfo/catalog.h"
#include "src/view/state.h"

enum { STEPS = 500, WINDOW_STEPS = 150, STEPS_PER_REPAINT = 6 };

/* A terminal, with the pieces of input that change its screen at random. */
struct subject {
    struct model *model;
    struct buffer samples;
    uint64_t seed;
    bool whole; /* the view is given frames without stamps */
};

/* Codes that change the look of rows which they do not write to, each for its own terminal. */
static const char *const codes[] = {"\033[?5h",
                                    "\033[?5l",
                                    "\033[31mred\033[m",
                                    "\033]4;1;rgb:00/80/ff\a",
                                    "\033]104\a",
                                    "\033[44m\033[K\033[m",
                                    "\r\u6f22\u5b57e\u0301\b\b",
                                    "\033G4",
                                    "\033G0",
                                    "\033b",
                                    "\033d",
                                    "\033`8",
                                    "\033`9",
                                    "\033dP",
                                    "\033W",
                                    "\033X",
                                    "\002",
                                    "\003",
                                    "\016A\017",
                                    "!map c0 0,50,100;",
                                    "!map c7 120,20,100;",
                                    "!wor 20 h k;!att c2;ab!att 3;ab",
                                    "!sym 97 3 c1 255;",
                                    "!dfo 3;",
                                    "!mon 34 h k;",
                                    "\r\n"};

static struct subject subject_new(const struct model_type *type)
{
    struct subject subject = {model_new(type), .seed = 1};

    buffer_printf(&subject.samples, "\0021some text\003");
    for (size_t scene = 0; scene < type->scene_count; scene++) {
        struct demo *demo = demo_new(type, &type->scenes[scene]);

        buffer_append(&subject.samples, demo->message.bytes, min_size(demo->message.length, 2000));
        demo_free(demo);
    }
    return subject;
}

static void subject_free(struct subject *subject)
{
    model_free(subject->model);
    buffer_free(&subject->samples);
}

static int pick(struct subject *subject, size_t count)
{
    return (int)random_below(&subject->seed, (uint32_t)count);
}

static void change_screen(struct subject *subject)
{
    struct model *model = subject->model;
    const struct model_type *type = model->type;
    const char *code = codes[pick(subject, COUNT(codes))];
    size_t start = pick(subject, subject->samples.length);
    int kind = pick(subject, 100);

    if (kind < 25)
        model_receive(model, subject->samples.bytes + start,
                      min_size(pick(subject, 200), subject->samples.length - start));
    else if (kind < 55)
        model_receive(model, code, strlen(code));
    else if (kind < 65)
        model_receive(model, &(uint8_t){pick(subject, 128)}, 1);
    else if (kind < 75)
        model_act(model, (struct action){ACTION_CHARACTER, pick(subject, 128)});
    else if (kind < 93)
        model_act(model, (struct action){ACTION_KEY, pick(subject, type->key_count + 1)});
    else if (kind < 99)
        model_act(model, (struct action){ACTION_OPTION, pick(subject, type->option_count + 1),
                                         pick(subject, 3)});
    else
        model_act(model, (struct action){ACTION_RESET});
}

static void for_each_type(void (*check)(const struct model_type *type))
{
    static const char *const entries[] = {"adm3a", "wy50", "tvi950"};
    struct error error;

    for (size_t i = 0; registry_at(i); i++)
        check(registry_at(i));
    for (size_t i = 0; i < COUNT(entries); i++) {
        const struct model_type *type = catalog_find(entries[i], &error);

        cr_assert(type, "%s", error.text);
        check(type);
    }
    catalog_forget();
}

/* Sends the rows that have changed from `served` to `viewed`, as a named session does. */
static void synchronise(struct screen_sync_source *source, const struct shared_screen *served,
                        struct shared_screen *viewed)
{
    struct screen_sync_peer peer = {PROTOCOL_VERSION, served->frame.type};
    uint64_t since = source->generation;
    struct buffer bytes = {0};
    struct wire message;
    struct error error;

    peer.digest = model_digest(peer.type);
    screen_sync_update(source, served);
    screen_sync_put(source, since, &bytes);
    cr_assert_eq(wire_take(&bytes, PROTOCOL_STATE_LIMIT, &message), WIRE_MESSAGE);
    cr_assert(screen_sync_read(viewed, &peer, &message, &error), "%s", error.text);
    buffer_free(&bytes);
}

static void check_frames(const struct model_type *type)
{
    struct subject subject = subject_new(type);
    struct screen_sync_source source = {0};
    struct shared_screen served = {0}, viewed = {0};
    struct frame whole = {0}, copy = {0};

    for (int step = 0; step < STEPS; step++) {
        change_screen(&subject);
        model_update_frame(subject.model, &served.frame);
        frame_free(&whole);
        model_take_frame(subject.model, &whole);
        cr_assert(frame_equal(&served.frame, &whole), "%s, step %d", type->name, step);
        synchronise(&source, &served, &viewed);
        frame_update(&copy, &viewed.frame);
        copy.cursor = whole.cursor; /* a viewer moves a hidden cursor onto the screen */
        cr_assert(frame_equal(&copy, &whole), "%s in a viewer, step %d", type->name, step);
    }
    frame_free(&served.frame);
    frame_free(&viewed.frame);
    frame_free(&whole);
    frame_free(&copy);
    screen_sync_source_free(&source);
    subject_free(&subject);
}

Test(stamps, an_updated_frame_equals_a_whole_one)
{
    for_each_type(check_frames);
}

static void check_one_row_is_drawn(const struct model_type *type)
{
    struct model *model = model_new(type);
    struct frame frame = {0};
    int drawn = 0;

    model_preset(model, type->pty_options);
    model_update_frame(model, &frame);
    for (int row = 0; row < frame.rows; row++)
        frame_cell(&frame, row, 0)->glyph = '?';
    if (frame.block_mode)
        model_act(model, (struct action){ACTION_CHARACTER, 'A'});
    else
        model_receive(model, "A", 1);
    model_update_frame(model, &frame);
    for (int row = 0; row < frame.rows; row++)
        drawn += frame_cell(&frame, row, 0)->glyph != '?';
    cr_expect_eq(drawn, 1, "%s drew %d rows", type->name, drawn);
    frame_free(&frame);
    model_free(model);
}

Test(stamps, a_typed_character_draws_one_row)
{
    for_each_type(check_one_row_is_drawn);
}

static void take_frame(void *context, struct frame *frame)
{
    const struct subject *subject = context;

    (subject->whole ? model_take_frame : model_update_frame)(subject->model, frame);
}

/* Paints the view, plays its output from `fd` into `outer`, and takes the screen of `outer`. */
static void paint(struct view *view, int fd, struct model *outer, struct frame *frame)
{
    uint8_t bytes[4096];

    view->paint_timer->ready(view, 0);
    for (ssize_t length; (length = read(fd, bytes, sizeof bytes)) > 0;)
        model_receive(outer, bytes, length);
    model_take_frame(outer, frame);
    /* ncurses may erase a blank or write it, so its foreground colour is a matter of chance. */
    for (struct cell *cell = frame->cells; cell < frame_cell(frame, frame->rows, 0); cell++)
        if (cell->glyph == ' ' && !(cell->attrs & (ATTR_REVERSE | ATTR_UNDERLINE)))
            *cell = (struct cell){.glyph = ' ', .bg = cell->bg};
}

static void change_view(struct subject *subject, struct view *view)
{
    int kind = pick(subject, 30);

    if (kind == 0)
        view->settings.reveal ^= true;
    else if (kind == 1)
        view_notify(view, "a message");
    else if (kind == 2)
        view->panel = pick(subject, 2) ? &menu_panel : &help_panel;
    else if (kind == 3)
        view->left = pick(subject, 20), view->top = pick(subject, 20);
    else if (kind < 12)
        view->panel = NULL, view->message[0] = '\0';
}

/* The view writes to a file, which is read back into a modern terminal. */
static void check_window(const struct model_type *type)
{
    char path[] = "/tmp/vintty-stamps-XXXXXX", size[64];
    struct subject subject = subject_new(type);
    struct view_settings settings = view_default_settings();
    struct model *outer = model_new(registry_reference());
    struct frame updated = {0}, whole = {0};
    struct loop *loop = loop_new();
    struct error error;
    int output = mkstemp(path), fd = open(path, O_RDONLY), old_output = dup(STDOUT_FILENO);

    cr_assert(fd != -1 && unlink(path) == 0 && dup2(output, STDOUT_FILENO) != -1);
    snprintf(size, sizeof size, "rows=%s cols=%s", getenv("LINES"), getenv("COLUMNS"));
    model_preset(outer, size);
    settings.graphics = GRAPHICS_BLOCKS;
    struct view *view =
        view_open(&settings, loop, (struct view_client){&subject, take_frame}, &error);

    cr_assert(view, "%s", error.text);
    for (int step = 1; step <= WINDOW_STEPS; step++) {
        change_screen(&subject);
        change_view(&subject, view);
        paint(view, fd, outer, &updated);
        /* A window that changes with the time cannot be compared with a later one. */
        if (step % STEPS_PER_REPAINT != 0 || view->window_expires != NEVER)
            continue;
        subject.whole = true;
        frame_remove_stamps(&view->window);
        view_resync(view);
        paint(view, fd, outer, &whole);
        cr_assert(frame_equal(&updated, &whole), "%s, step %d", type->name, step);
        subject.whole = false;
        paint(view, fd, outer, &updated);
    }
    view_close(view, false);
    dup2(old_output, STDOUT_FILENO);
    close(old_output);
    close(output);
    close(fd);
    loop_free(loop);
    frame_free(&updated);
    frame_free(&whole);
    model_free(outer);
    subject_free(&subject);
}

static void check_windows(const char *rows, const char *cols)
{
    setenv("TERM", "xterm-256color", 1);
    setenv("LINES", rows, 1);
    setenv("COLUMNS", cols, 1);
    setlocale(LC_ALL, "C.UTF-8");
    for_each_type(check_window);
}

Test(stamps, an_updated_window_equals_a_repainted_one)
{
    check_windows("38", "84");
}

Test(stamps, an_updated_window_that_crops_equals_a_repainted_one)
{
    check_windows("16", "60");
}
