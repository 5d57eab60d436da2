/*
 * Fuzzes a remote viewer's window with what the outer terminal sends: keys for the terminal, the
 * menu, the prompts and the pager, and clicks, pastes and replies. The first byte picks the screen,
 * and each FF byte lets the decoder time out and the window be painted.
 */
#include <fcntl.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "models/registry.h"
#include "src/view/pager.h"
#include "src/view/probe.h"
#include "src/view/state.h"
#include "tests/fuzz/fuzz.h"

enum { MAX_PAINTS = 4, SCROLLBACK_ROWS = 60 };

static const struct {
    const char *model, *options, *host;
} screens[] = {
    {"tek4027", "command-char=!", "!WOR 4 H K;!GRA 1,2;!VEC 0,0 20,20;"},
    {"td850", "link=bare", "\002\014A\037   \036B\037   \036\033W\003"},
    {"cromemco3101", "mode=block", "\033]A\033[   \033]B\033[\033W\033H"},
    {"tdv2115", "echo=internal", "a\016P\017b"},
    {"dids400", "", ""},
    {"ansi", "", "\033[?2004h\033="},
};

static struct model *model;
static struct view *view;
static struct probe probe;
static struct scrollback scrollback = {.limit = SCROLLBACK_ROWS};

static void take_frame(void *context, struct frame *frame)
{
    (void)context;
    model_take_frame(model, frame);
}

static void quit(void *context)
{
    (void)context;
}

static void act(void *context, struct action action)
{
    (void)context;
    model_act(model, action);
}

static void fetch_scrollback(void *context)
{
    (void)context;
    view_show_scrollback(view, &scrollback);
}

/* Pixels are too slow to draw here, so the replies go to a probe that the view does not use. */
static void take_reply(struct view *unused, const char *reply)
{
    struct buffer questions = {0};

    (void)unused;
    probe_ask(&probe, view->outer, GRAPHICS_AUTO, &questions);
    probe_take_reply(&probe, view->outer, reply);
    probe_result(&probe, view->outer, GRAPHICS_AUTO);
    buffer_free(&questions);
}

/* Standard input becomes a pty, so that the view does not read the tty that the fuzzer runs on. */
static void set_up(void)
{
    static const char row[] = "a row, with wide 漢字 and a combining e\314\201";
    int master = posix_openpt(O_RDWR | O_NOCTTY);

    if (master < 0 || grantpt(master) < 0 || unlockpt(master) < 0 ||
        dup2(open(ptsname(master), O_RDWR | O_NOCTTY), STDIN_FILENO) < 0 ||
        !freopen("/dev/null", "w", stdout))
        abort();
    setlocale(LC_CTYPE, "C.UTF-8");
    setenv("TERM", "xterm-256color", 1);
    setenv("LINES", "12", 1);
    setenv("COLUMNS", "40", 1);
    while (scrollback.end < SCROLLBACK_ROWS)
        scrollback_add(&scrollback, row, scrollback.end % 3 ? sizeof row - 1 : 0);
}

static void take_piece(const uint8_t *piece, size_t length, bool paints)
{
    key_decoder_feed(&view->decoder, piece, length);
    keyboard_read(view, 0);
    if (paints) {
        view->settings.graphics = GRAPHICS_BLOCKS;
        view->paint_timer->deadline = 0;
        loop_step(view->loop, 0);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct view_settings settings = view_default_settings();
    struct view_client client = {.take_frame = take_frame,
                                 .quit = quit,
                                 .act = act,
                                 .fetch_scrollback = fetch_scrollback,
                                 .restricted = true};
    struct error error;

    if (size == 0)
        return 0;
    if (scrollback.end == 0)
        set_up();
    size_t screen = data[0] % COUNT(screens);
    model = model_new(registry_find(screens[screen].model, &error));
    model_preset(model, screens[screen].options);
    model_receive(model, (const uint8_t *)screens[screen].host, strlen(screens[screen].host));

    struct loop *loop = loop_new();
    view = view_open(&settings, loop, client, &error);
    if (!view)
        abort();
    probe = (struct probe){0};
    view->take_reply = take_reply;
    take_piece(data, 0, true);
    for (size_t at = 1, paints = 0, length; at < size; at += length + 1) {
        const uint8_t *end = memchr(data + at, 0xff, size - at);

        length = end ? (size_t)(end - data) - at : size - at;
        take_piece(data + at, length, paints++ < MAX_PAINTS);
    }
    view_close(view, false);
    loop_free(loop);
    model_free(model);
    return 0;
}
