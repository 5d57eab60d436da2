/*
 * Measures vintty beside tmux, GNU screen, script(1) and libvterm, and prints ratios. It runs in an
 * empty folder, with $VINTTY set. Arguments, if any, name the parts to run.
 */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <vterm.h>

#include "models/registry.h"
#include "src/base/fail.h"
#include "src/base/loop.h"
#include "src/picture/blocks.h"
#include "src/terminfo/builtin.h"
#include "src/terminfo/catalog.h"
#include "tests/bench/inputs.h"
#include "tests/bench/latency.h"
#include "tests/bench/process.h"

enum { RUNS = 5, TEXT_MIB = 32, TEXT_SIZE = TEXT_MIB << 20, UPDATES = 1000000 };
enum { NOISE_SIZE = 4000000, MAX_PEERS = 2 };

/* Terminals made from terminfo entries: a plain one, one with magic cookies, and a decimal one. */
static const char *const entry_models[] = {"adm3a", "wy50", "hp2621"};

/* The vintage models and `entry_models`, each set up as for a local command. */
static struct model *models[16];
static size_t model_count;

static void save_text(const struct model *model, bool for_pty, size_t size, const char *path)
{
    struct buffer text = {0};

    inputs_text(model, for_pty, size, &text);
    process_save(path, &text);
}

/* Writes the cursor-addressed updates to `path`, and returns their size in bytes. */
static size_t save_updates(const struct model *model, const char *term, const char *path)
{
    struct buffer updates = {0};

    inputs_updates(model, term, UPDATES, &updates);
    size_t size = updates.length;
    process_save(path, &updates);
    return size;
}

static double PRINTF_LIKE(1, 2) median_time(const char *format, ...)
{
    struct buffer command = {0};
    double times[RUNS];
    va_list values;

    va_start(values, format);
    buffer_vprintf(&command, format, values);
    va_end(values);
    for (size_t run = 0; run < RUNS; run++)
        times[run] = process_time(buffer_string(&command));
    buffer_free(&command);
    return median(times, RUNS);
}

/*
 * Times our command and its peers in turn. The machine's speed drifts, so each of our runs is
 * compared only with the peers' runs next to it.
 */
static double compare_with_peers(const char *ours, const char *const *peers, size_t count,
                                 double *ratios)
{
    double times[RUNS], by_peer[MAX_PEERS][RUNS];

    for (size_t run = 0; run < RUNS; run++) {
        times[run] = process_time(ours);
        for (size_t peer = 0; peer < count; peer++)
            by_peer[peer][run] = process_time(peers[peer]) / times[run];
    }
    for (size_t peer = 0; peer < count; peer++)
        ratios[peer] = median(by_peer[peer], RUNS);
    return median(times, RUNS);
}

/* Times a command without a pty, since making and closing one can take longer than a start-up. */
static double time_without_pty(const char *command)
{
    double times[RUNS];

    for (size_t run = 0; run < RUNS; run++) {
        int64_t start = clock_now();

        if (system(command) != 0)
            die(STATUS_BROKEN, "%s failed", command);
        times[run] = seconds_since(start);
    }
    return median(times, RUNS);
}

static void start_up(const struct model *modern)
{
    double idle = time_without_pty("exec true");

    (void)modern;
    puts("\nStart-up           ms  / true");
    for (size_t i = 0; i < model_count; i++) {
        char *command =
            xasprintf("exec $VINTTY render -m %s /dev/null >/dev/null", models[i]->type->name);
        double time = time_without_pty(command);

        printf("%-13s %7.1f %7.1f\n", models[i]->type->name, time * 1e3, time / idle);
        free(command);
    }
}

static void text_flood(const struct model *modern)
{
    save_text(modern, true, TEXT_SIZE, "modern");
    double screen = median_time("screen -c /dev/null cat modern");
    puts("\nA flood of text, with 10,000 lines of scrollback\n               MiB/s  x tmux  x "
         "screen  x script");
    for (size_t i = 0; i < model_count; i++) {
        char *ours =
            xasprintf("$VINTTY -m %s --scrollback 10000 -- cat text", models[i]->type->name);
        /* The kernel's work on output sets the limit, so script gets the same bytes and modes. */
        const char *const peers[] = {TMUX "cat modern",
                                     model_describe_host(models[i]).raw_output
                                         ? "script -qc 'stty -opost; cat text' /dev/null"
                                         : "script -qc 'cat text' /dev/null"};
        double ratios[MAX_PEERS];

        save_text(models[i], true, TEXT_SIZE, "text");
        double time = compare_with_peers(ours, peers, COUNT(peers), ratios);
        printf("%-13s %6.0f %7.1f %9.1f %9.2f\n", models[i]->type->name, TEXT_MIB / time, ratios[0],
               screen / time, ratios[1]);
        free(ours);
    }
}

static void race_updates(const struct model *model, const char *term, const char *label)
{
    char *ours = xasprintf("$VINTTY -m %s -- cat updates", model->type->name);
    size_t size = save_updates(model, term, "updates");
    double ratio, time = compare_with_peers(ours, (const char *[]){TMUX "cat modern"}, 1, &ratio);

    printf("%-13s %6.2f %7.1f %11.0f\n", label, UPDATES / time / 1e6, ratio,
           (double)size / UPDATES);
    free(ours);
}

static void update_flood(const struct model *modern)
{
    save_updates(modern, model_describe_host(modern).term, "modern");
    puts("\nCursor-addressed updates\n           million/s  x tmux  bytes each");
    for (size_t i = 0; i < model_count; i++) {
        race_updates(models[i], model_describe_host(models[i]).term, models[i]->type->name);
        if (models[i]->type == &tek4027_type)
            race_updates(models[i], "vintty-tek4027-ws", "  with JUMP");
    }
}

static double time_libvterm(const struct model *modern)
{
    struct buffer text = {0};
    VTerm *vterm = vterm_new(modern->rows, modern->cols);

    inputs_text(modern, false, TEXT_SIZE, &text);
    vterm_screen_reset(vterm_obtain_screen(vterm), 1);
    int64_t start = clock_now();
    for (size_t at = 0; at < text.length; at += BUFSIZ)
        vterm_input_write(vterm, buffer_string(&text) + at, min_size(BUFSIZ, text.length - at));
    double time = seconds_since(start);
    vterm_free(vterm);
    buffer_free(&text);
    return time;
}

static void render(const struct model *modern)
{
    double libvterm = time_libvterm(modern);

    printf("\nrender, start-up included: libvterm %.0f MiB/s\n", TEXT_MIB / libvterm);
    puts("               MiB/s  x libvterm");
    for (size_t i = 0; i < model_count; i++) {
        struct model *model = model_new(models[i]->type);

        save_text(model, false, TEXT_SIZE, "text");
        double time = median_time("$VINTTY render -m %s text", model->type->name);
        printf("%-13s %6.0f %7.1f\n", model->type->name, TEXT_MIB / time, libvterm / time);
        model_free(model);
    }
}

static void latency(const struct model *modern)
{
    latency_measure(modern, models, model_count);
}

/* Starts vintty, and returns when it has shown the file `times` times and is idle. */
static struct process after_input(const char *flags, const char *path, int times)
{
    struct process process =
        process_start("$VINTTY %s -- sh -c 'for i in $(seq %d); do cat \"$0\"; done; "
                      "touch shown; exec sleep 100' \"%s\"",
                      flags, times, path);

    while (unlink("shown") == -1)
        process_read(process, NO_BYTE, 20 * MILLISECOND);
    process_read(process, NO_BYTE, 300 * MILLISECOND);
    return process;
}

static void print_memory(const char *label, const char *flags, const char *path)
{
    struct process once = after_input(flags, path, 1), often = after_input(flags, path, 10);
    long before = process_status(once, "voluntary_ctxt_switches");

    process_read(once, NO_BYTE, 2 * SECOND);
    printf("%-13s %7.1f %9.1f %9ld\n", label, (double)process_status(once, "VmHWM") * 1024 / 1e6,
           (double)process_status(often, "VmHWM") * 1024 / 1e6,
           process_status(once, "voluntary_ctxt_switches") - before);
    process_stop(once);
    process_stop(often);
}

static const char *radiance(void)
{
    const char *path = getenv("RADIANCE");

    if (path && access(path, R_OK) == 0)
        return path;
    puts("(the Radiance capture is absent)");
    return NULL;
}

static void memory(const struct model *modern)
{
    (void)modern;
    puts("\nAt rest       peak MB  10x input  wake-ups in 2 s");
    for (size_t i = 0; i < model_count; i++) {
        char *flags = xasprintf("-m %s", models[i]->type->name);

        save_text(models[i], true, TEXT_SIZE / 8, "text");
        print_memory(models[i]->type->name, flags, "text");
        free(flags);
    }
    const char *picture = radiance();
    if (picture)
        print_memory("with graphics", "-m tek4027", picture);
}

static void graphics(const struct model *modern)
{
    static uint8_t capture[1 << 20];
    const char *path = radiance();
    FILE *stream = path ? fopen(path, "rb") : NULL;
    double times[RUNS];

    (void)modern;
    if (!stream)
        return;
    size_t length = fread(capture, 1, sizeof capture, stream);
    fclose(stream);
    puts("\nThe Radiance picture, drawn and converted");
    for (enum block_set set = 0; set < BLOCK_SETS; set++) {
        for (size_t run = 0; run < RUNS; run++) {
            int64_t start = clock_now();
            struct model *model = model_new(&tek4027_type);
            struct blocks *blocks = blocks_new();
            struct frame frame = {0};

            model_preset(model, "command-char=31");
            model_receive(model, capture, length);
            model_take_frame(model, &frame);
            blocks_convert(blocks, &frame, (struct block_style){set, COLOURS_DIRECT});
            times[run] = seconds_since(start) * 1e3;
            blocks_free(blocks);
            frame_free(&frame);
            model_free(model);
        }
        printf("%-13s %6.1f ms\n", block_set_names[set], median(times, RUNS));
    }
}

static void noise(const struct model *modern)
{
    struct buffer bytes = {0};
    uint64_t seed = 3;

    (void)modern;
    while (bytes.length < NOISE_SIZE)
        buffer_append_byte(&bytes, (uint8_t)random_below(&seed, 256));
    process_save("noise", &bytes);
    puts("\nrender of 4 MB of noise, held to 256 MB of address space, in seconds");
    for (size_t i = 0; registry_at(i); i++)
        printf("%-13s %6.2f\n", registry_at(i)->name,
               median_time("sh -c 'ulimit -v 250000; $VINTTY render -m %s noise'",
                           registry_at(i)->name));
}

static void add_model(const char *name)
{
    struct error error;
    const struct model_type *type = catalog_find(name, &error);

    if (!type || model_count == COUNT(models))
        die(STATUS_BROKEN, "%s", type ? "there are too many models" : error.text);
    models[model_count] = model_new(type);
    model_preset(models[model_count++], type->pty_options);
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        void (*run)(const struct model *modern);
    } parts[] = {{"start", start_up},    {"text", text_flood}, {"updates", update_flood},
                 {"render", render},     {"latency", latency}, {"memory", memory},
                 {"graphics", graphics}, {"noise", noise}};
    struct model *modern = model_new(registry_reference());

    builtin_export();
    for (size_t i = 0; registry_at(i); i++)
        if (registry_at(i) != registry_reference())
            add_model(registry_at(i)->name);
    for (size_t i = 0; i < COUNT(entry_models); i++)
        add_model(entry_models[i]);
    for (size_t i = 0; i < COUNT(parts); i++) {
        bool wanted = argc == 1;

        for (int word = 1; word < argc; word++)
            wanted |= strcmp(argv[word], parts[i].name) == 0;
        if (wanted)
            parts[i].run(modern);
    }
    model_free(modern);
    return 0;
}
