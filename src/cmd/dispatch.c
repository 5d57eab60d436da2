/* Finds the command, parses its arguments, and gives its help. */
#include "src/cmd/dispatch.h"

#include <errno.h>
#include <getopt.h>
#include <stdlib.h>
#include <string.h>

#include "config.h"
#include "models/registry.h"
#include "src/base/fail.h"
#include "src/base/wrap.h"
#include "src/cmd/complete.h"
#include "src/cmd/profile.h"
#include "src/cmd/view_flags.h"
#include "src/terminfo/catalog.h"

enum { MAX_FLAGS = 64, FIRST_LONG_CODE = 256, OPERAND_CODE = 1 };

static const struct command *const commands[] = {
    &run_command,   &demo_command,   &models_command,   &render_command, &decode_command,
    &play_command,  &script_command, &terminfo_command, &check_command,  &bridge_command,
    &serve_command, &attach_command, &list_command,     &stop_command,   &viewer_command,
};

static const struct flag common_flags[] = {
    {"help", 'h', NULL, "show this help"},
    {"version", 'V', NULL, "show the version"},
};

const struct command *command_at(size_t index)
{
    return index < COUNT(commands) ? commands[index] : NULL;
}

const struct flag *command_flag_at(const struct command *command, size_t index)
{
    for (size_t i = 0; i < COMMAND_MAX_TABLES && command->flags[i]; i++)
        for (const struct flag *flag = command->flags[i]; flag->name; flag++)
            if (index-- == 0)
                return flag;
    return index < COUNT(common_flags) ? &common_flags[index] : NULL;
}

static void print_help(const struct command *command)
{
    const struct flag *flag;

    printf("usage: vintty %s %s\n%s\n\n", command->name, command->usage, command->summary);
    for (size_t i = 0; (flag = command_flag_at(command, i)); i++) {
        char words[80] = "    ";

        if (flag->letter)
            snprintf(words, sizeof words, "-%c, ", flag->letter);
        string_append(words, sizeof words, "--%s %s", flag->name,
                      flag->argument ? flag->argument : "");
        printf(strlen(words) > 26 ? "  %s\n%28s %s\n" : "  %-26s%s %s\n", words, "", flag->help);
    }
}

static void print_builtin_terminals(FILE *stream)
{
    struct buffer names = {0}, text = {0};

    for (size_t i = 0; catalog_builtin_name(i); i++)
        buffer_printf(&names, "%s ", catalog_builtin_name(i));
    buffer_printf(&names, "or any installed entry (vintty models --all)");
    wrap_words(&text, buffer_string(&names), 76, "  ");
    fprintf(stream, "\n\nFrom terminfo entries:\n  %s", buffer_string(&text));
    buffer_free(&names);
    buffer_free(&text);
}

static void print_overview(FILE *stream)
{
    fputs("usage: vintty [COMMAND] [FLAG]...\n"
          "Lets a modern terminal stand in for terminals that are gone.\n\n"
          "  vintty demo                        a tour that needs no host\n"
          "  vintty -m MODEL                    your shell on that terminal\n"
          "  vintty -m MODEL --telnet HOST:PORT a host on that terminal\n"
          "  vintty @NAME                       a host from your configuration file\n\n"
          "Commands:\n",
          stream);
    for (size_t i = 0; i < COUNT(commands); i++)
        fprintf(stream, "  %-9s %s\n", commands[i]->name, commands[i]->summary);
    fputs("\nModels:\n ", stream);
    for (size_t i = 0; registry_at(i); i++)
        fprintf(stream, " %s", registry_at(i)->name);
    print_builtin_terminals(stream);
    fputs("\n`vintty COMMAND --help` lists a command's flags; the manual is vintty(1).\n", stream);
}

static const struct command *find_command(const char *name)
{
    char names[256] = "";
    struct error error;

    for (size_t i = 0; i < COUNT(commands); i++) {
        if (name_matches(commands[i]->name, name))
            return commands[i];
        string_append(names, sizeof names, "%s%s", i ? ", " : "", commands[i]->name);
    }
    if (catalog_find(name, &error))
        die(STATUS_USAGE, "'%s' is a model, not a command; try vintty -m %s", name, name);
    die(STATUS_USAGE, "no command '%s'; the commands are %s", name, names);
}

static _Noreturn void reject_flag(const struct command *command, const char *word)
{
    char names[1024] = "";
    const struct flag *flag;

    for (size_t i = 0; (flag = command_flag_at(command, i)); i++)
        string_append(names, sizeof names, "%s--%s", i ? ", " : "", flag->name);
    die(STATUS_USAGE, "%s has no flag %s; it has %s", command->name, word, names);
}

/* Returns the flag that a result of getopt_long stands for, or NULL. */
static const struct flag *flag_for(const struct command *command, int code)
{
    const struct flag *flag;

    for (size_t i = 0; (flag = command_flag_at(command, i)); i++)
        if (code == FIRST_LONG_CODE + (int)i || (flag->letter && code == flag->letter))
            break;
    return flag;
}

static void parse_words(const struct command *command, int argc, char **argv, struct args *args)
{
    struct option options[MAX_FLAGS + 1] = {{0}};
    char letters[2 * MAX_FLAGS + 3] = "-:"; /* keep operands in order; print no errors */
    const struct flag *flag;

    for (size_t i = 0; i < MAX_FLAGS && (flag = command_flag_at(command, i)); i++) {
        options[i] = (struct option){flag->name, flag->argument ? required_argument : no_argument,
                                     NULL, FIRST_LONG_CODE + (int)i};
        if (flag->letter)
            string_append(letters, sizeof letters, "%c%s", flag->letter, flag->argument ? ":" : "");
    }
    for (int code, word = 1; (code = getopt_long(argc, argv, letters, options, NULL)) != -1;
         word = optind) {
        if (code == OPERAND_CODE) {
            args->operands[args->operand_count++] = optarg;
        } else if (code == ':' && (flag = flag_for(command, optopt))) {
            die(STATUS_USAGE, "--%s needs %s: %s", flag->name, flag->argument, flag->help);
        } else if ((flag = flag_for(command, code))) {
            args->flags = xreallocarray(args->flags, args->flag_count + 1, sizeof *args->flags);
            args->flags[args->flag_count++] = (struct arg){flag->name, optarg ? optarg : ""};
        } else {
            reject_flag(command, argv[word]);
        }
    }
    if (command->takes_program && optind < argc)
        args->program = argv + optind;
    else
        while (optind < argc)
            args->operands[args->operand_count++] = argv[optind++];
}

/* Applies the profile that an operand names, and returns whether there is one. */
static bool take_profile(const struct command *command, struct args *args)
{
    for (size_t i = 0; i < args->operand_count; i++) {
        if (args->operands[i][0] != '@')
            continue;
        profile_apply(args->operands[i] + 1, command, args);
        args->operand_count--;
        memmove(args->operands + i, args->operands + i + 1,
                (args->operand_count - i + 1) * sizeof(char *));
        return true;
    }
    return false;
}

/*
 * Whether the command shows a window to the user who owns the configuration file. `vintty viewer`
 * shows its window to a remote user.
 */
static bool has_own_window(const struct command *command)
{
    for (size_t i = 0; i < COMMAND_MAX_TABLES; i++)
        if (command->flags[i] == view_flags)
            return command != &viewer_command;
    return false;
}

static void check_operands(const struct command *command, const struct args *args)
{
    if (args->operand_count < command->min_operands)
        die(STATUS_USAGE, "something is missing; usage: vintty %s %s", command->name,
            command->usage);
    if (args->operand_count > command->max_operands)
        die(STATUS_USAGE, "unexpected argument '%s'%s; usage: vintty %s %s",
            args->operands[command->max_operands],
            command->takes_program ? " (a command goes after --)" : "", command->name,
            command->usage);
}

static int dispatch(int argc, char **argv)
{
    static struct args args; /* static, so that a command that exits does not leak it */
    bool named = argv[1][0] != '-' && argv[1][0] != '@';
    const struct command *command = named ? find_command(argv[1]) : &run_command;

    args.command_name = command->name;
    args.operands = xcalloc((size_t)argc, sizeof(char *));
    args.flags = xcalloc(1, sizeof *args.flags);
    parse_words(command, argc - named, argv + named, &args);
    if (args_has(&args, "version")) {
        puts(PACKAGE_STRING);
    } else if (args_has(&args, "help") && named) {
        print_help(command);
    } else if (args_has(&args, "help")) {
        print_overview(stdout);
    } else {
        if (!(command->takes_profile && take_profile(command, &args)) && has_own_window(command))
            profile_apply_top(&args);
        check_operands(command, &args);
        return command->run(&args);
    }
    return STATUS_OK;
}

int command_main(int argc, char **argv)
{
    int status = STATUS_OK;

    if (argc < 2)
        die(STATUS_USAGE, "try `vintty demo`, `vintty -m MODEL`, or `vintty --help`");
    if (strcmp(argv[1], "--complete") == 0)
        complete_words(argv + 2);
    else if (strcmp(argv[1], "help") == 0 && argc > 2)
        print_help(find_command(argv[2]));
    else if (strcmp(argv[1], "help") == 0)
        print_overview(stdout);
    else
        status = dispatch(argc, argv);
    if (status == STATUS_OK && (fflush(stdout) == EOF || ferror(stdout)))
        die(STATUS_BROKEN, "cannot write the output: %s", strerror(errno));
    return status;
}
