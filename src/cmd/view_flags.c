#include "src/cmd/view_flags.h"

#include <stdlib.h>

#include "src/base/fail.h"
#include "src/cmd/profile.h"

const struct flag view_flags[] = {
    {"theme", 0, "NAME", "default (your own colours), green, amber or white", theme_names, THEMES},
    {"graphics", 0, "HOW", "how to show pixels: auto (default), sixel, kitty or blocks",
     graphics_names, GRAPHICS_MODES},
    {"blocks", 0, "SET", "block set: sextant, quadrant, half, braille or ascii", block_set_names,
     BLOCK_SETS},
    {"escape", 'e', "KEY", "the key that opens the menu, instead of Ctrl-]"},
    {"bind", 0, "MODERN=KEY", "make a modern key press KEY, or type \"TEXT\""},
    {"reveal", 0, NULL, "show attribute and control cells"},
    {NULL},
};

/* Parses the escape key, and refuses one that would leave the user with no way to quit. */
static bool parse_escape(const char *name, struct keystroke *stroke, struct error *error)
{
    if (!keystroke_parse(name, stroke, error))
        return false;
    if (keystroke_equal(*stroke, keystroke_make('q', 0)))
        return error_set(error, "q is the menu's key for quitting; try one such as Ctrl-A or F12");
    return keystroke_is_distinct(*stroke) ||
           error_set(error,
                     "most terminals have no code for %.40s, so it could not open the menu; "
                     "try a key such as Ctrl-A or F12",
                     name);
}

struct view_settings view_flags_read(const struct args *args)
{
    struct view_settings settings = view_default_settings();
    const char *escape = args_value(args, "escape");
    struct error error;

    settings.theme = (enum theme)args_choice(args, "theme", theme_names, THEMES, settings.theme);
    settings.graphics = (enum graphics)args_choice(args, "graphics", graphics_names, GRAPHICS_MODES,
                                                   settings.graphics);
    settings.block_set = (enum block_set)args_choice(args, "blocks", block_set_names, BLOCK_SETS,
                                                     settings.block_set);
    settings.reveal = args_has(args, "reveal");
    if (escape && !parse_escape(escape, &settings.escape, &error))
        args_fail(args, "escape", "%s", error.text);

    settings.bindings = xcalloc(args->flag_count, sizeof *settings.bindings);
    for (const struct arg *arg = NULL; (arg = args_next(args, "bind", arg));)
        settings.bindings[settings.binding_count++] =
            (struct view_binding){arg->value, arg->origin, arg->line, profile_is_general(arg)};
    return settings;
}

void view_flags_free(struct view_settings *settings)
{
    free(settings->bindings);
    settings->bindings = NULL;
    settings->binding_count = 0;
}
