/* Tests of the parser of authorized_keys files. */
#include <criterion/criterion.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "src/ssh/keys.h"

/* An Ed25519 public key of 32 zero bytes. */
#define KEY "ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA"

static char warning[512];

PRINTF_LIKE(1, 2) static void keep_warning(const char *format, ...)
{
    va_list values;

    va_start(values, format);
    vsnprintf(warning, sizeof warning, format, values);
    va_end(values);
}

Test(ssh_keys, a_line_of_keys_is_taken_as_it_stands_or_refused)
{
    static const struct {
        const char *line, *refusal;
    } cases[] = {
        {KEY},
        {"\t " KEY " a comment with \"a quote"},
        {"restrict,pty " KEY},
        {"no-port-forwarding,NO-X11-FORWARDING,no-agent-forwarding,no-user-rc\t" KEY},
        {"restrict " KEY, "restrict,pty"},
        {"pty,restrict " KEY, "restrict,pty"},
        {"no-pty " KEY, "'no-pty'"},
        {"pty,from=\"10.0.0.1,10.0.0.2\" " KEY, "'from'"},
        {"command=\"echo \\\" " KEY " \" " KEY, "'command'"},
        {"expiry-time=\"20200101\" " KEY, "'expiry-time'"},
        {"cert-authority " KEY, "'cert-authority'"},
        {"command=\"open " KEY, "no known type"},
        {"@revoked * " KEY, "no known type"},
        {"ssh-ed25519 AAAA", "damaged"},
        {"ssh-ed25519", "damaged"},
        {"ssh-ed25519-cert-v01@openssh.com AAAA", "certificates"},
    };
    struct error error;

    cr_assert(libssh_load(&error), "%s", error.text);
    for (size_t i = 0; i < COUNT(cases); i++) {
        struct ssh_keys keys = {0};
        char text[512];

        snprintf(text, sizeof text, "# " KEY "\n\n%s\n", cases[i].line);
        warning[0] = '\0';
        ssh_keys_parse(&keys, "file", text, keep_warning);
        cr_expect_eq(keys.count, !cases[i].refusal, "%s", cases[i].line);
        if (cases[i].refusal)
            cr_expect(strstr(warning, "file:3:") && strstr(warning, cases[i].refusal), "%s",
                      warning);
        ssh_keys_free(&keys);
    }
}
