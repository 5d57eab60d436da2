#include "src/terminfo/tic.h"

#include <curses.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <term.h>
#include <unistd.h>

#include "src/base/fail.h"
#include "src/base/textfile.h"
#include "src/base/tmpdir.h"

enum { TOOL_SECONDS = 30, LONGEST_OUTPUT = 4 << 20, NOT_FOUND = 127 };

/*
 * Our own files in the output folder. They cannot clash with tic's subfolders, whose names are one
 * or two characters long, and toe skips them.
 */
#define SOURCE_NAME ".source"
#define LITERAL_NAME ".literal"

static _Noreturn void exec_tool(const char *const *words, int output, bool with_errors)
{
    char *arguments[8] = {0};

    for (size_t i = 0; words[i]; i++)
        arguments[i] = xstrdup(words[i]);
    dup2(output, STDOUT_FILENO);
    dup2(with_errors ? output : open("/dev/null", O_WRONLY), STDERR_FILENO);
    alarm(TOOL_SECONDS);
    execvp(words[0], arguments);
    _exit(NOT_FOUND);
}

/*
 * Runs a program and appends what it prints to `output`, with its standard error if `with_errors`
 * is set. Returns whether it succeeded.
 */
static bool run_tool(const char *const *words, bool with_errors, struct buffer *output,
                     struct error *error)
{
    char chunk[4096];
    int ends[2], status = 0;
    pid_t child = pipe(ends) == 0 ? fork() : -1;

    if (child < 0)
        return error_set_status(error, STATUS_BROKEN, "cannot start %s: %s", words[0],
                                strerror(errno));
    if (child == 0)
        exec_tool(words, ends[1], with_errors);
    close(ends[1]);
    for (ssize_t length; (length = read(ends[0], chunk, sizeof chunk)) > 0;)
        if (output->length < LONGEST_OUTPUT)
            buffer_append(output, chunk, (size_t)length);
    close(ends[0]);
    waitpid(child, &status, 0);
    if (WIFEXITED(status) && WEXITSTATUS(status) == NOT_FOUND)
        return error_set(error, "cannot run %s; install ncurses' programs", words[0]);
    return status == 0 || error_set(error, "%s failed", words[0]);
}

void tic_discard(struct tic_output *output)
{
    if (output->folder)
        tmpdir_remove(output->folder);
    free(output->folder);
    free(output->literal);
    buffer_free(&output->remarks);
    *output = (struct tic_output){0};
}

static bool make_folder(struct tic_output *output, struct error *error)
{
    char *folder = xasprintf("%s/vintty-check-XXXXXX", tmpdir_path());

    if (!mkdtemp(folder)) {
        error_set_status(error, STATUS_BROKEN, "cannot make %s: %s; set TMPDIR", folder,
                         strerror(errno));
        free(folder);
        return false;
    }
    output->folder = folder;
    return true;
}

static bool write_copy(const char *copy, const struct buffer *text, struct error *error)
{
    FILE *stream = fopen(copy, "w");
    bool written = stream && fprintf(stream, "%s\n", buffer_string(text)) > 0;

    if ((stream && fclose(stream) != 0) || !written)
        return error_set(error, "cannot write %s: %s; set TMPDIR", copy, strerror(errno));
    return true;
}

/* Appends tic's messages to `text`, with the user's `path` in place of the name of our `copy`. */
static void replace_copy_name(const char *messages, const char *copy, const char *path,
                              struct buffer *text)
{
    for (const char *found; (found = strstr(messages, copy)); messages = found + strlen(copy))
        buffer_printf(text, "%.*s%s", (int)(found - messages), messages, path);
    buffer_printf(text, "%s", messages);
}

static void quote_tic(struct buffer *messages, struct error *error)
{
    char *rest = (char *)messages->bytes;

    error_set(error, "tic:");
    for (const char *line, *joint = " "; (line = textfile_next_line(&rest)); joint = "; ")
        if (*line)
            string_append(error->text, sizeof error->text, "%s%s", joint, line);
}

static bool compile_copy(const struct tic_output *output, const char *copy, struct buffer *messages,
                         struct error *error)
{
    const char *const usual[] = {"tic", "-x", "-o", output->folder, copy, NULL};
    const char *const literal[] = {"tic", "-x", "-U", "-o", output->literal, copy, NULL};

    return run_tool(usual, true, messages, error) && run_tool(literal, false, messages, error);
}

/* tic's status says nothing about its warnings, and is ignored. */
static void check_copy(const char *copy, struct buffer *remarks)
{
    const char *const words[] = {"tic", "-x", "-c", "-v", copy, NULL};
    struct error ignored;

    run_tool(words, true, remarks, &ignored);
}

bool tic_compile(struct tic_output *output, const char *path, struct buffer *warnings,
                 struct error *error)
{
    struct buffer text = {0}, messages = {0};

    if (!textfile_read(path, &text, error) || !make_folder(output, error)) {
        buffer_free(&text);
        return false;
    }
    output->literal = xasprintf("%s/" LITERAL_NAME, output->folder);
    char *copy = xasprintf("%s/" SOURCE_NAME, output->folder);
    bool compiled = write_copy(copy, &text, error) && compile_copy(output, copy, &messages, error);

    if (compiled)
        check_copy(copy, &output->remarks);
    remove(copy);
    replace_copy_name(buffer_string(&messages), copy, path, warnings);
    if (!compiled && warnings->length)
        quote_tic(warnings, error);
    free(copy);
    buffer_free(&text);
    buffer_free(&messages);
    return compiled;
}

bool tic_has(const char *folder, const char *name)
{
    /* Where file names ignore letter case, ncurses names the subfolders in hex. */
    char *by_letter = xasprintf("%s/%.1s/%s", folder, name, name);
    char *by_code = xasprintf("%s/%02x/%s", folder, (uint8_t)name[0], name);
    bool found =
        *name && !strchr(name, '/') && (!access(by_letter, R_OK) || !access(by_code, R_OK));

    free(by_letter);
    free(by_code);
    return found;
}

bool tic_list(const char *folder, struct buffer *names, struct error *error)
{
    const char *const words[] = {"toe", folder ? folder : "-a", NULL};
    struct buffer output = {0};
    bool listed = run_tool(words, false, &output, error);
    char *rest = (char *)output.bytes;

    for (const char *line; listed && output.length && (line = textfile_next_line(&rest));)
        if (*line)
            buffer_printf(names, "%.*s\n", (int)strcspn(line, " \t"), line);
    buffer_free(&output);
    return listed;
}

/*
 * Appends the remarks that follow "terminal 'NAME': ", each once. Any entry will do if `name` is
 * NULL. A remark that only says that a capability is extended is left out. Returns whether any
 * remark was about the entry.
 */
static bool select_remarks(const char *remarks, const char *name, struct buffer *warnings)
{
    char *label = name ? xasprintf("terminal '%s'", name) : xstrdup("terminal '");
    bool found = false;

    for (const char *at = remarks; (at = strstr(at, label)) && (at = strstr(at, "': "));) {
        at += strlen("': ");
        char *line = xasprintf("%.*s\n", (int)strcspn(at, "\n"), at);

        if (strstr(line, "extended capability '") != line && !strstr(buffer_string(warnings), line))
            buffer_printf(warnings, "%s", line);
        free(line);
        found = true;
    }
    free(label);
    return found;
}

/* An installed entry, or one that is named by an alias, is first turned back into source. */
void tic_warnings(const struct tic_output *source, const char *name, struct buffer *warnings)
{
    const char *const installed[] = {"infocmp", "-x", "-1", "--", name, NULL};
    const char *const compiled[] = {"infocmp", "-x", "-1", "-A", source->folder, "--", name, NULL};
    struct tic_output scratch = {0};
    struct buffer text = {0};
    struct error ignored;

    if (select_remarks(buffer_string(&source->remarks), name, warnings))
        return;
    if (run_tool(source->folder ? compiled : installed, false, &text, &ignored) &&
        make_folder(&scratch, &ignored)) {
        char *copy = xasprintf("%s/" SOURCE_NAME, scratch.folder);

        if (write_copy(copy, &text, &ignored))
            check_copy(copy, &scratch.remarks);
        select_remarks(buffer_string(&scratch.remarks), NULL, warnings);
        free(copy);
    }
    tic_discard(&scratch);
    buffer_free(&text);
}

bool tic_is_standard_string(const char *name)
{
    for (const char *const *standard = strnames; *standard; standard++)
        if (!strcmp(*standard, name))
            return true;
    return false;
}
