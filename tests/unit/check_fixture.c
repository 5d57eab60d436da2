#include "tests/unit/check_fixture.h"

#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

#include "models/registry.h"
#include "src/terminfo/builtin.h"

const char *bench_model_for(const char *entry)
{
    const struct model_type *type;

    for (size_t i = 0; (type = registry_at(i)); i++)
        if (strstr(entry, type->name))
            break;
    cr_assert(type, "the name %s holds no model's", entry);
    return type->name;
}

void bench_open(struct bench *bench, const char *model, const char *entry, const char *options)
{
    struct error error;

    entries_export();
    if (!description_load(&bench->entry, entry, NULL, &error)) {
        cr_assert(!entries_find(entry), "%s", error.text);
        fprintf(stderr, "skipped: ncurses-term's %s is not installed\n", entry);
        cr_skip_test();
    }
    bench->terminal = check_new_terminal(registry_find(model, &error), entry);
    model_preset(bench->terminal, options);
    cr_assert(
        description_load(&bench->native, model_describe_host(bench->terminal).term, NULL, &error));
    bench->settings = (struct check_settings){bench->terminal, &bench->native, .seed = 1};
}

void bench_close(struct bench *bench)
{
    description_free(&bench->entry);
    description_free(&bench->native);
    model_free(bench->terminal);
}
