#include "tests/unit/check_fixture.h"

#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

#include "models/registry.h"
#include "src/terminfo/builtin.h"
#include "tests/support/skip.h"

const char *check_fixture_model_for(const char *entry)
{
    const struct model_type *type;

    for (size_t i = 0; (type = registry_at(i)); i++)
        if (strstr(entry, type->name))
            break;
    cr_assert(type, "the name %s holds no model's", entry);
    return type->name;
}

void check_fixture_open(struct check_fixture *fixture, const char *model, const char *entry,
                        const char *options)
{
    struct error error;

    builtin_export();
    if (!entry_load(&fixture->entry, entry, NULL, &error)) {
        cr_assert(!builtin_find(entry), "%s", error.text);
        skip_uninstalled("the terminfo entry %s", entry);
    }
    fixture->terminal = check_new_terminal(registry_find(model, &error), entry);
    model_preset(fixture->terminal, options);
    cr_assert(
        entry_load(&fixture->native, model_describe_host(fixture->terminal).term, NULL, &error));
    fixture->settings = (struct check_settings){fixture->terminal, &fixture->native, .seed = 1};
}

void check_fixture_close(struct check_fixture *fixture)
{
    entry_free(&fixture->entry);
    entry_free(&fixture->native);
    model_free(fixture->terminal);
}
