/* Fuzzes the checker. Each line of input is "NAME=STRING", which is set in a working entry. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "models/registry.h"
#include "src/check/report.h"
#include "tests/fuzz/fuzz.h"

enum { MOST_LINES = 4 };

/* As in a compiled entry, a standard name keeps its kind. */
static void add_capability(struct entry *entry, const struct entry *sound, char *line)
{
    char *value = strchr(line, '=');

    if (!value)
        return;
    *value++ = '\0';
    const struct capability *known = entry_find(sound, line);
    if (!known)
        return;
    struct capability capability = *known;
    capability.string = capability.string ? value : NULL;
    capability.number = (int)(strtoul(value, NULL, 10) & INT32_MAX);
    entry_set(entry, &capability);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct entry sound;
    struct entry entry;
    struct buffer text = {0}, output = {0};
    struct report report;
    struct error error;
    char *rest, *line;

    if (!sound.name && !entry_load(&sound, "xterm-256color", NULL, &error))
        abort();
    buffer_append(&text, data, size);
    buffer_append_byte(&text, '\n');
    entry_copy(&entry, &sound);
    line = strtok_r((char *)text.bytes, "\n", &rest);
    const char *first = line;
    for (int i = 0; line && i < MOST_LINES; i++, line = strtok_r(NULL, "\n", &rest))
        add_capability(&entry, &sound, line);

    /* The first capability is checked in full, with failure details, on the smallest screen. */
    struct model *terminal = model_new(registry_reference());
    model_preset(terminal, "rows=6 cols=24");
    if (first && entry_find(&entry, first)) {
        check_run(&entry, (struct check_settings){terminal, size % 2 ? &sound : NULL, first},
                  &report, &error);
        for (enum report_format format = 0; format < REPORT_FORMATS; format++) {
            struct report_writer writer = {format, size % 3 == 0};

            report_begin(&writer);
            report_add(&writer, &report, &entry, terminal);
            report_end(&writer);
            buffer_free(&writer.text);
        }
        report_script(&report, terminal, &output);
        check_free(&report);
    }
    model_free(terminal);
    entry_free(&entry);
    buffer_free(&text);
    buffer_free(&output);
    return 0;
}
