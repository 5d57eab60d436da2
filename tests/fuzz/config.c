/* The configuration file, and the options and key bindings in it. */
#include "models/registry.h"
#include "src/base/fail.h"
#include "src/base/textfile.h"
#include "src/cmd/profile.h"
#include "src/keys/keymap.h"
#include "tests/fuzz/fuzz.h"

static void try_values(const struct profiles *profiles, const struct model_type *type)
{
    struct action actions[KEYMAP_MAX_ACTIONS];
    struct keymap keymap;
    struct error error;

    keymap_init(&keymap, type);
    for (size_t i = 0; i < profiles->count; i++) {
        model_parse_setting(type, profiles->settings[i].value, actions, &error);
        keymap_bind(&keymap, profiles->settings[i].value, &error);
    }
    for (size_t i = 0; i < keymap.count; i++)
        keymap_translate(&keymap, keymap.bindings[i].stroke, ASCII_BS, actions);
    keymap_free(&keymap);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct profiles profiles = {.path = xstrdup("fuzz")};
    struct error error;

    if (textfile_decode("fuzz", data, size, &profiles.text, &error) &&
        profiles_parse(&profiles, &error))
        try_values(&profiles, registry_at(size % 4));
    profiles_free(&profiles);
    return 0;
}
