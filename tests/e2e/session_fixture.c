#include "tests/e2e/session_fixture.h"

#include <arpa/inet.h>
#include <criterion/criterion.h>
#include <sys/socket.h>

#include "tests/support/shell.h"

struct outcome run_script(const char *script, const char *format, ...)
{
    struct buffer text = {0}, arguments = {0};
    va_list values;

    buffer_printf(&text, "timeout 60\n%s", script);
    file_write_text("test.vts", buffer_string(&text));
    va_start(values, format);
    buffer_vprintf(&arguments, format, values);
    va_end(values);
    struct outcome outcome = shell("$VINTTY script test.vts %s", buffer_string(&arguments));
    buffer_free(&text);
    buffer_free(&arguments);
    return outcome;
}

void expect_success(struct outcome outcome)
{
    cr_expect_eq(outcome.status, 0, "%s%s", outcome.out, outcome.err);
}

void write_binary_file(const char *path, size_t size)
{
    struct buffer bytes = {0};
    uint64_t seed = 1;

    buffer_append(&bytes, "\r\0\r\n\r\377\377", 7);
    while (bytes.length < size)
        buffer_append_byte(&bytes,
                           (uint8_t)(bytes.length < 512 ? bytes.length : random_below(&seed, 256)));
    file_write(path, bytes.bytes, size);
    buffer_free(&bytes);
}

int listen_on_loopback(unsigned *port)
{
    struct sockaddr_in name = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t length = sizeof name;
    int server = blocking_socket(AF_INET);

    cr_assert(bind(server, (struct sockaddr *)&name, length) == 0 && listen(server, 1) == 0 &&
              getsockname(server, (struct sockaddr *)&name, &length) == 0);
    *port = ntohs(name.sin_port);
    return server;
}
