#include "src/cmd/profile.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "src/base/fail.h"
#include "src/base/textfile.h"
#include "src/cmd/view_flags.h"

enum { FORMAT_VERSION = 1, MAX_SETTINGS = 100000, MAX_WARNINGS = 5 };

/* The settings that choose a connection. If the command line has any, the profile's are ignored. */
static const char *const line_kinds[] = {"telnet", "tcp", "listen", "serial", "command"};

/* The user's file. The arguments point into it for the rest of the program's life. */
static struct profiles loaded;

static char *trim(char *text)
{
    text += strspn(text, " \t");
    for (size_t end = strlen(text); end > 0 && strchr(" \t", text[end - 1]); end--)
        text[end - 1] = '\0';
    return text;
}

/*
 * Trims a value and cuts off its comment. A '#' starts a comment only with a blank on each side,
 * because a value may contain one.
 */
static char *clean_value(char *value)
{
    value = trim(value);
    for (char *hash = value; (hash = strchr(hash, '#')); hash++)
        if (hash > value && strchr(" \t", hash[-1]) && strchr(" \t", hash[1])) {
            *hash = '\0';
            return trim(value);
        }
    return value;
}

static char *without_quotes(char *value)
{
    size_t length = strlen(value);

    if (length < 2 || !strchr("\"'", value[0]) || strchr(value + 1, value[0]) != value + length - 1)
        return value;
    value[length - 1] = '\0';
    return value + 1;
}

static const struct flag *find_flag(const struct command *command, const char *name)
{
    const struct flag *flag;

    for (size_t i = 0; (flag = command_flag_at(command, i)); i++)
        if (name_matches(flag->name, name))
            break;
    return flag;
}

static const struct flag *find_any_flag(const char *name)
{
    const struct flag *flag = NULL;

    for (size_t i = 0; !flag && command_at(i); i++)
        if (command_at(i)->takes_profile)
            flag = find_flag(command_at(i), name);
    return flag;
}

static bool unknown_setting(const char *name, struct error *error)
{
    error_set(error, "no flag '%.80s'; a profile takes command", name);
    for (size_t i = 0; i < COMMAND_MAX_TABLES && run_command.flags[i]; i++)
        for (const struct flag *flag = run_command.flags[i]; flag->name; flag++)
            string_append(error->text, sizeof error->text, ", %s", flag->name);
    return false;
}

/* Leaves `setting->value` NULL for a line that sets nothing. */
static bool parse_setting(char *line, struct profile_setting *setting, struct error *error)
{
    static const struct model_option yes_or_no = {.name = "", .kind = OPTION_SWITCH};
    char *end = line + strcspn(line, " \t=");
    char *value = end + strspn(end, " \t");
    long version;
    int32_t on = 1;

    value += *value == '=';
    *end = '\0';
    value = without_quotes(clean_value(value));
    if (name_matches(line, "version"))
        return number_parse(value, 10, FORMAT_VERSION, FORMAT_VERSION, &version) ||
               error_set(error, "this vintty reads version %d, not '%.20s'", FORMAT_VERSION, value);

    const struct flag *flag = find_any_flag(line);
    if (!flag && !name_matches(line, "command"))
        return unknown_setting(line, error);
    setting->name = flag ? flag->name : "command";
    if (flag && !flag->argument) {
        if (*value && !option_parse(&yes_or_no, value, &on, error))
            return error_set(error, "%s takes yes or no, not '%.80s'", flag->name, value);
        setting->value = "";
        setting->off = !on;
        return true;
    }
    setting->value = value;
    return *value || error_set(error, "%s needs a value", setting->name);
}

static bool parse_heading(char *line, struct profile_setting *setting, struct error *error)
{
    char *end = strchr(line, ']');

    if (!end || !strchr("#;", *trim(end + 1)))
        return error_set(error, "a heading is [NAME], alone on its line");
    *end = '\0';
    setting->profile = trim(line + 1);
    setting->value = "";
    return *setting->profile || error_set(error, "the heading has no name");
}

/* Turns no-break spaces, which come with text pasted from a web page, into plain spaces. */
static void replace_no_break_spaces(struct buffer *text)
{
    size_t kept = 0;

    for (size_t i = 0; i < text->length; i++) {
        bool no_break = text->bytes[i] == 0xc2 && text->bytes[i + 1] == 0xa0;

        text->bytes[kept++] = no_break ? ' ' : text->bytes[i];
        i += no_break;
    }
    buffer_truncate(text, kept);
}

bool profiles_parse(struct profiles *profiles, struct error *error)
{
    char *rest = (char *)profiles->text.bytes, *line;
    const char *profile = NULL;
    size_t capacity = 0, wrong_lines = 0;

    replace_no_break_spaces(&profiles->text);
    for (size_t number = 1; (line = textfile_next_line(&rest)); number++) {
        struct profile_setting setting = {.profile = profile, .line = number};

        if (strchr("#;", *line))
            continue;
        if (*line == '[' && profiles->top_only)
            break;
        if (!(*line == '[' ? parse_heading : parse_setting)(line, &setting, error)) {
            error_set(error, "%s:%zu: %s", profiles->path, number, error->text);
            if (!profiles->top_only)
                return false;
            if (wrong_lines++ < MAX_WARNINGS)
                warn_user("ignoring %s", error->text);
            continue;
        }
        if (!profile && setting.profile)
            profiles->first_heading = number;
        profile = setting.profile;
        if (!setting.value)
            continue;
        if (profiles->count == MAX_SETTINGS)
            return error_set(error, "%s has over %d flags", profiles->path, MAX_SETTINGS);
        if (profiles->count == capacity) {
            capacity = 2 * capacity + 16;
            profiles->settings = xreallocarray(profiles->settings, capacity, sizeof setting);
        }
        profiles->settings[profiles->count++] = setting;
    }
    return true;
}

static char *config_path(void)
{
    const char *folder = getenv("XDG_CONFIG_HOME"), *home = getenv("HOME");

    if (folder && *folder)
        return xasprintf("%s/vintty/config", folder);
    return xasprintf("%s/.config/vintty/config", home ? home : "");
}

bool profiles_load(struct profiles *profiles, struct error *error)
{
    profiles->path = config_path();
    if (!textfile_read(profiles->path, &profiles->text, error))
        return false;
    return profiles_parse(profiles, error);
}

void profiles_free(struct profiles *profiles)
{
    free(profiles->path);
    free(profiles->settings);
    buffer_free(&profiles->text);
}

static void require_profile(const struct profiles *profiles, const char *name)
{
    char names[1024] = "";

    for (size_t i = 0; i < profiles->count; i++) {
        const struct profile_setting *setting = &profiles->settings[i];

        if (setting->name)
            continue;
        if (strcasecmp(setting->profile, name) == 0)
            return;
        string_append(names, sizeof names, "%s@%s", *names ? ", " : "", setting->profile);
    }
    die(STATUS_USAGE, "no profile @%s in %s; it has %s", name, profiles->path,
        *names ? names : "none");
}

static bool names_line(const char *name)
{
    for (size_t i = 0; i < COUNT(line_kinds); i++)
        if (strcmp(name, line_kinds[i]) == 0)
            return true;
    return false;
}

/* Whether the profile's flag `name` is to be ignored because `args` chooses another line. */
static bool is_replaced(const char *name, const struct args *args)
{
    bool is_remote = false;

    for (size_t i = 0; i < args->flag_count; i++)
        is_remote |= names_line(args->flags[i].name);
    if (strcmp(name, "raw") == 0 || strcmp(name, "bridge") == 0)
        return is_remote;
    return names_line(name) && (is_remote || args->program);
}

/* Removes every use of the flag `name`, and returns how many flags are left. */
static size_t drop_flag(struct arg *flags, size_t count, const char *name)
{
    size_t kept = 0;

    for (size_t i = 0; i < count; i++)
        if (strcmp(flags[i].name, name) != 0)
            flags[kept++] = flags[i];
    return kept;
}

static bool is_view_flag(const char *name)
{
    const struct flag *flag = view_flags;

    while (flag->name && strcmp(flag->name, name) != 0)
        flag++;
    return flag->name != NULL;
}

/* Adds `setting` to the `count` flags that the file has given so far, and returns the new count. */
static size_t add_flag(struct arg *flags, size_t count, const struct profile_setting *setting)
{
    if (setting->off)
        return drop_flag(flags, count, setting->name);
    flags[count] = (struct arg){setting->name, setting->value, loaded.path, setting->line};
    return count + 1;
}

/* Puts the `count` flags of the file before those of `args`. `flags` has room for both. */
static void prepend_flags(struct args *args, struct arg *flags, size_t count)
{
    memcpy(flags + count, args->flags, args->flag_count * sizeof *flags);
    free(args->flags);
    args->flags = flags;
    args->flag_count += count;
}

void profile_apply(const char *name, const struct command *command, struct args *args)
{
    static char shell[] = "/bin/sh", dash_c[] = "-c";
    static char *program[] = {shell, dash_c, NULL, NULL};
    struct error error;
    size_t count = 0;

    if (!profiles_load(&loaded, &error))
        die(STATUS_USAGE, "%s; see vintty-config(5)", error.text);
    require_profile(&loaded, name);

    struct arg *flags = xcalloc(loaded.count + args->flag_count, sizeof *flags);
    for (size_t i = 0; i < loaded.count; i++) {
        const struct profile_setting *setting = &loaded.settings[i];

        if (!setting->name || (setting->profile && strcasecmp(setting->profile, name) != 0) ||
            is_replaced(setting->name, args))
            continue;
        if (strcmp(setting->name, "command") == 0 && command->takes_program) {
            free(program[2]);
            program[2] = xstrdup(setting->value);
        } else if (find_flag(command, setting->name)) {
            count = add_flag(flags, count, setting);
        }
    }
    args->program = program[2] ? program : args->program;
    prepend_flags(args, flags, count);
}

void profile_apply_top(struct args *args)
{
    char *path = config_path();
    bool is_readable = access(path, R_OK) == 0;
    struct error error;
    size_t count = 0;

    free(path);
    if (!is_readable)
        return;
    loaded.top_only = true;
    if (!profiles_load(&loaded, &error)) {
        warn_user("ignoring the configuration: %s", error.text);
        return;
    }

    struct arg *flags = xcalloc(loaded.count + args->flag_count + 1, sizeof *flags);
    for (size_t i = 0; i < loaded.count; i++)
        if (is_view_flag(loaded.settings[i].name))
            count = add_flag(flags, count, &loaded.settings[i]);
    prepend_flags(args, flags, count);
}

bool profile_is_general(const struct arg *arg)
{
    return arg->origin && (loaded.first_heading == 0 || arg->line < loaded.first_heading);
}
