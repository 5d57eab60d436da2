/* Tests that our termcap text for old hosts keeps to the buffers of 2.9BSD's termlib and vi 3.7. */
#include <criterion/criterion.h>
#include <string.h>

#include "src/terminfo/builtin.h"

enum { TGETENT_BUFFER = 1024, TGOTO_BUFFER = 16, EX_BUFFER = 256 };

static const char *without_comments(const char *text)
{
    while (*text == '#')
        text = strchr(text, '\n') + 1;
    return text;
}

/* Returns the string capability whose code starts `code`, or NULL. It ends at a colon. */
static const char *find_string(const char *entry, const char *code)
{
    const char *found = strstr(entry, (char[]){':', code[0], code[1], '=', '\0'});

    return found ? found + 4 : NULL;
}

/* Returns the size that tgetstr needs for `string`, with the closing NUL. */
static size_t decoded_size(const char *string)
{
    size_t size = 1;

    for (; *string != ':'; size++)
        if (*string == '\\' && string[1] >= '0' && string[1] <= '7')
            string += 4;
        else
            string += *string == '\\' || *string == '^' ? 2 : 1;
    return size;
}

Test(period_termcap, every_entry_fits)
{
    static const char read_by_ex[] =
        "albcbtcdceclcmcrcsdcdldmdoedeik0k1k2k3k4k5k6k7k8k9hoicimipkdkekh"
        "klkrkskullndnlpcrcscsesfsosrtatetiupvbvsveALDLUPDOLERI";
    static const char given_to_tgoto[] = "cmcsALDLUPDOLERI";

    for (const struct builtin_entry *entry = builtin_entries; entry->name; entry++) {
        const char *text = without_comments(entry->period_termcap), *string;
        size_t total = 0;

        cr_expect(strncmp(text, entry->name, strlen(entry->name)) == 0, "%s", text);
        cr_expect(strlen(text) < TGETENT_BUFFER && !strstr(text, ":.."), "%s", text);
        for (const char *code = read_by_ex; *code; code += 2)
            if ((string = find_string(text, code)))
                total += decoded_size(string);
        cr_expect_leq(total, EX_BUFFER, "%s", text);
        /* No % code of ours gives more bytes than it takes. */
        for (const char *code = given_to_tgoto; *code; code += 2)
            if ((string = find_string(text, code)))
                cr_expect_leq(decoded_size(string), TGOTO_BUFFER, "%s", text);
    }
}

Test(period_termcap, addressing_is_kept_or_a_comment_says_why_not)
{
    for (const struct builtin_entry *entry = builtin_entries; entry->name; entry++)
        if (strstr(entry->terminfo, "\tcup=") || strstr(entry->terminfo, " cup="))
            cr_expect(find_string(entry->period_termcap, "cm") ||
                          strstr(entry->period_termcap, "# cm is left out"),
                      "%s", entry->period_termcap);
}

Test(period_termcap, old_programs_are_told_how_to_backspace)
{
    cr_expect(strstr(builtin_find("tdv2115")->period_termcap, ":bs:"));
    cr_expect(strstr(builtin_find("dids400")->period_termcap, ":bc=25^H:"));
}
