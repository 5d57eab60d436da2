#include "src/cmd/args.h"

#include <string.h>

#include "src/base/fail.h"
#include "src/terminfo/catalog.h"

const struct flag model_flags[] = {
    {"model", 'm', "MODEL", "the terminal; `vintty models` lists them"},
    {"option", 'o', "NAME=VALUE", "set an option; `vintty models MODEL` lists them"},
    {NULL},
};

const struct arg *args_next(const struct args *args, const char *name, const struct arg *after)
{
    for (size_t i = after ? (size_t)(after - args->flags) + 1 : 0; i < args->flag_count; i++)
        if (strcmp(args->flags[i].name, name) == 0)
            return &args->flags[i];
    return NULL;
}

static const struct arg *last(const struct args *args, const char *name)
{
    for (size_t i = args->flag_count; i-- > 0;)
        if (strcmp(args->flags[i].name, name) == 0)
            return &args->flags[i];
    return NULL;
}

const char *args_value(const struct args *args, const char *name)
{
    const struct arg *arg = last(args, name);

    return arg ? arg->value : NULL;
}

bool args_has(const struct args *args, const char *name)
{
    return last(args, name) != NULL;
}

void arg_fail(const struct arg *arg, const char *text)
{
    if (arg && arg->origin)
        die(STATUS_USAGE, "%s:%zu: %s", arg->origin, arg->line, text);
    die(STATUS_USAGE, "%s", text);
}

void args_fail(const struct args *args, const char *name, const char *format, ...)
{
    const struct arg *arg = last(args, name);
    struct error error;
    va_list values;

    error_set(&error, "%s%s: ", arg && arg->origin ? "" : "--", name);
    size_t length = strlen(error.text);
    va_start(values, format);
    vsnprintf(error.text + length, sizeof error.text - length, format, values);
    va_end(values);
    arg_fail(arg, error.text);
}

void args_exit(const struct args *args, const struct error *error)
{
    if (error->setting)
        args_fail(args, error->setting, "%s", error->text);
    die(error->status ? error->status : STATUS_USAGE, "%s", error->text);
}

long args_number(const struct args *args, const char *name, long min, long max, long fallback)
{
    const char *value = args_value(args, name);
    long number = fallback;

    if (value && !number_parse(value, 10, min, max, &number))
        args_fail(args, name, "'%s' is not a number from %ld to %ld", value, min, max);
    return number;
}

size_t args_choice(const struct args *args, const char *name, const char *const *words,
                   size_t count, size_t fallback)
{
    const char *value = args_value(args, name);
    char valid[512] = "";

    if (!value)
        return fallback;
    for (size_t i = 0; i < count; i++) {
        if (name_matches(words[i], value))
            return i;
        string_append(valid, sizeof valid, "%s%s", i ? ", " : "", words[i]);
    }
    args_fail(args, name, "'%s' is not one of %s", value, valid);
}

const struct model_type *args_model_type(const struct args *args)
{
    const struct arg *arg = last(args, "model");
    struct error error;
    const struct model_type *type = catalog_find(arg ? arg->value : "", &error);

    if (!type)
        arg_fail(arg, error.text);
    return type;
}

void args_apply_options(const struct args *args, struct model *model)
{
    struct error error;

    for (const struct arg *arg = NULL; (arg = args_next(args, "option", arg));)
        if (!model_set_option(model, arg->value, &error))
            arg_fail(arg, error.text);
}
