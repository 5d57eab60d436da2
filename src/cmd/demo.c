/* `vintty demo`: shows the demonstration scenes of one model, or of every model, in turn. */
#include "models/demo.h"
#include "models/registry.h"
#include "src/base/fail.h"
#include "src/cmd/dispatch.h"
#include "src/cmd/view_flags.h"
#include "src/terminfo/catalog.h"

enum { NEXT_KEY = ASCII_SO, BACK_KEY = ASCII_DLE }; /* Ctrl-N and Ctrl-P */

struct tour {
    const struct model_type *only; /* the one model to show, or NULL for all */
    size_t index, count;           /* the current scene, and the number of scenes in the tour */
    struct demo *demo;
    int64_t started; /* when the current scene began */
    struct loop *loop;
    struct watch *timer;
    struct view *view;
};

/*
 * Finds scene number `*index` of the tour. Returns its model, and changes `*index` to the scene's
 * index within that model. Returns NULL past the last scene.
 */
static const struct model_type *find_scene(const struct tour *tour, size_t *index)
{
    const struct model_type *type;

    for (size_t i = 0; (type = registry_at(i)); i++) {
        size_t count = !tour->only || type == tour->only ? type->scene_count : 0;

        /* The full tour skips a model whose first scene is that of the next model too. */
        if (!tour->only && registry_at(i + 1) &&
            registry_at(i + 1)->scenes->paint == type->scenes->paint)
            count = 0;
        if (*index < count)
            break;
        *index -= count;
    }
    return type;
}

static void run_demo(void *context, short revents)
{
    struct tour *tour = context;
    int64_t next = demo_run(tour->demo, clock_now() - tour->started);

    (void)revents;
    tour->timer->deadline = next == NEVER ? NEVER : tour->started + next;
    view_invalidate(tour->view);
}

/* Starts scene number `index` of the tour. Past the last scene, the tour ends. */
static void show_scene(struct tour *tour, size_t index)
{
    size_t type_index = index;
    const struct model_type *type = find_scene(tour, &type_index);
    char state[128];

    if (!type) {
        loop_stop(tour->loop, STATUS_OK);
        return;
    }
    demo_free(tour->demo);
    tour->demo = demo_new(type, &type->scenes[type_index]);
    tour->index = index;
    tour->started = clock_now();
    snprintf(state, sizeof state, "%zu/%zu %s", index + 1, tour->count,
             type->scenes[type_index].title);
    view_set_state(tour->view, state, false);
    view_rewind(tour->view);
    run_demo(tour, 0);
}

/* Handles the keys that change the scene. Space and Enter do so only if it takes no input. */
static bool intercept(void *context, struct keystroke stroke)
{
    struct tour *tour = context;
    bool ignores_input = !tour->demo->scene->answer;

    if (stroke.code == BACK_KEY)
        show_scene(tour, tour->index - (tour->index > 0));
    else if (stroke.code == NEXT_KEY ||
             (ignores_input && (stroke.code == ' ' || stroke.code == STROKE_ENTER)))
        show_scene(tour, tour->index + 1);
    else
        return false;
    return true;
}

static void take_frame(void *context, struct frame *frame)
{
    model_take_frame(((struct tour *)context)->demo->terminal, frame);
}

static void act(void *context, struct action action)
{
    struct tour *tour = context;

    run_demo(tour, 0);
    model_act(tour->demo->terminal, action);
    run_demo(tour, 0);
}

static void quit(void *context)
{
    loop_stop(((struct tour *)context)->loop, STATUS_OK);
}

static int run(const struct args *args)
{
    struct tour tour = {0};
    struct error error;

    if (args->operand_count > 0 && !(tour.only = catalog_find(args->operands[0], &error)))
        die(STATUS_USAGE, "%s", error.text);
    if (tour.only && tour.only->entry)
        die(STATUS_USAGE, "%s has no tour; try vintty -m %s", tour.only->name, tour.only->name);
    for (size_t index = 0; find_scene(&tour, &index); index = tour.count)
        tour.count++;
    struct view_settings settings = view_flags_read(args);
    if (!view_check(&settings, tour.only, &error))
        args_exit(args, &error);

    tour.loop = loop_new();
    tour.timer = loop_watch(tour.loop, run_demo, &tour);
    tour.view = view_open(&settings, tour.loop,
                          (struct view_client){&tour, take_frame, quit, act, intercept,
                                               .help = "Ctrl-N goes to the next scene, and Ctrl-P "
                                                       "to the one before.\n"},
                          &error);
    if (!tour.view)
        args_exit(args, &error);
    show_scene(&tour, 0);
    int status = loop_run(tour.loop);
    view_close(tour.view, false);
    if (status == STATUS_OK && tour.demo)
        printf("For a shell on a terminal, try: vintty -m %s\n",
               (tour.only ? tour.only : tour.demo->terminal->type)->name);
    demo_free(tour.demo);
    loop_free(tour.loop);
    view_flags_free(&settings);
    return status;
}

const struct command demo_command = {
    .name = "demo",
    .usage = "[MODEL]",
    .summary = "Take a tour that needs no host",
    .flags = {view_flags},
    .max_operands = 1,
    .run = run,
};
