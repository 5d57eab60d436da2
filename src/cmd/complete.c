#include "src/cmd/complete.h"

#include <stdlib.h>
#include <string.h>

#include "models/registry.h"
#include "src/base/fail.h"
#include "src/cmd/profile.h"
#include "src/terminfo/catalog.h"

struct request {
    const struct command *command;
    const struct model_type *type; /* or NULL */
    const char *typed;
};

static void offer(const struct request *request, const char *prefix, const char *word)
{
    char *choice = xasprintf("%s%s", prefix, word);

    if (strncmp(choice, request->typed, strlen(request->typed)) == 0) {
        put_safely(choice, stdout);
        putchar('\n');
    }
    free(choice);
}

static void offer_models(const struct request *request)
{
    for (size_t i = 0; registry_at(i); i++)
        offer(request, "", registry_at(i)->name);
    for (size_t i = 0; catalog_builtin_name(i); i++)
        offer(request, "", catalog_builtin_name(i));
}

static void offer_options(const struct request *request)
{
    for (size_t i = 0; request->type && i < request->type->option_count; i++) {
        const struct model_option *option = &request->type->options[i];
        char *prefix = xasprintf("%s=", option->name), text[OPTION_TEXT_SIZE];

        if (!strchr(request->typed, '='))
            offer(request, prefix, "");
        else if (option->kind > OPTION_CHOICE)
            offer(request, prefix, option->initial);
        else
            for (int32_t value = 0; option_is_valid(option, value); value++) {
                option_format(option, value, text);
                offer(request, prefix, text);
            }
        free(prefix);
    }
}

static void offer_entries(const struct request *request)
{
    for (const struct builtin_entry *entry = builtin_entries; entry->name; entry++)
        offer(request, "", entry->name);
}

static void offer_profiles(const struct request *request)
{
    struct profiles profiles = {0};
    struct error error;

    if (profiles_load(&profiles, &error))
        for (size_t i = 0; i < profiles.count; i++)
            if (!profiles.settings[i].name)
                offer(request, "@", profiles.settings[i].profile);
    profiles_free(&profiles);
}

static void offer_values(const struct request *request, const struct flag *flag)
{
    if (strcmp(flag->name, "model") == 0)
        offer_models(request);
    else if (strcmp(flag->name, "option") == 0)
        offer_options(request);
    else if (strcmp(flag->name, "term") == 0)
        offer_entries(request);
    for (size_t i = 0; i < flag->choice_count; i++)
        offer(request, "", flag->choices[i]);
}

static const struct flag *flag_named(const struct command *command, const char *word)
{
    const struct flag *flag;

    for (size_t i = 0; (flag = command_flag_at(command, i)); i++)
        if (word[0] == '-' && (word[1] == '-' ? strcmp(word + 2, flag->name) == 0
                                              : word[1] && word[1] == flag->letter && !word[2]))
            break;
    return flag;
}

static void offer_operands(const struct request *request, bool first)
{
    const char *usage = request->command->usage;

    if (request->typed[0] == '@' && request->command->takes_profile)
        offer_profiles(request);
    else if (first)
        for (size_t i = 0; command_at(i); i++)
            offer(request, "", command_at(i)->name);
    else if (strcmp(usage, "[MODEL]") == 0)
        offer_models(request);
    else if (strstr(usage, "ENTRY"))
        offer_entries(request);
}

void complete_words(char *const *words)
{
    struct request request = {.command = &run_command};
    const struct flag *flag = NULL;
    struct error error;
    size_t last = 0;

    if (!words[0])
        return;
    for (size_t i = 0; words[1] && command_at(i); i++)
        if (strcmp(words[0], command_at(i)->name) == 0)
            request.command = command_at(i);
    for (; words[last + 1]; last++) {
        if (strcmp(words[last], "--") == 0)
            return;
        if (flag && strcmp(flag->name, "model") == 0)
            request.type = catalog_find(words[last], &error);
        flag = flag_named(request.command, words[last]);
    }
    request.typed = words[last];
    if (flag && flag->argument)
        offer_values(&request, flag);
    else if (request.typed[0] != '-')
        offer_operands(&request, last == 0);
    else
        for (size_t i = 0; (flag = command_flag_at(request.command, i)); i++)
            offer(&request, "--", flag->name);
}
