/* File transfers with Debian's lrzsz and gkermit at both ends, and files sent unaltered. */
#include <criterion/criterion.h>
#include <libtelnet.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "src/base/compat.h"
#include "tests/e2e/session_fixture.h"
#include "tests/support/skip.h"
#include "tests/support/terminal.h"

enum { FILE_SIZE = 64 * 128 }; /* XMODEM pads a file to whole blocks */

static void prepare(void)
{
    skip_without_program("sx");
    write_binary_file("file", FILE_SIZE);
}

TestSuite(session_transfer, .init = prepare);

static void expect_copy(struct outcome outcome)
{
    expect_success(outcome);
    expect_success(shell("cmp file copy && rm copy"));
}

static const char upload[] = "wait text \"ready\"\nwait idle\ntransfer \"sx file\"\n"
                             "wait text \"done\"\n";
static const char download[] = "transfer \"rx copy\"\nwait text \"done\"\n";

Test(session_transfer, xmodem_over_a_pty)
{
    expect_copy(run_script(upload, "-m tdv2115 --parity even -- sh -c 'rx copy; echo done'"));
    expect_copy(run_script(download, "-m tdv2115 --flow xon -- sh -c 'sx file; echo done'"));
}

Test(session_transfer, zmodem_over_a_pty)
{
    expect_copy(
        run_script("wait text \"B00\"\ntransfer \"mkdir in; cd in; rz && mv file ../copy\"\n"
                   "wait text \"done\"\n",
                   "-m ansi -- sh -c 'sz file; echo done'"));
}

Test(session_transfer, kermit_over_a_pty)
{
    skip_without_program("gkermit");
    expect_copy(
        run_script("wait text \"READY\"\ntransfer \"gkermit -i -s file -a copy\"\nwait exit\n",
                   "-m ansi -- gkermit -i -r"));
}

struct server {
    int socket, pty;
    bool binary_in, binary_out, after_cr;
};

static void write_or_exit(int fd, const char *bytes, size_t length)
{
    if (write(fd, bytes, length) != (ssize_t)length)
        _exit(1);
}

/* Outside BINARY this takes both CR NUL and CR LF for CR, as the telnetd of BSD does. */
static void handle_telnet(telnet_t *telnet, telnet_event_t *event, void *context)
{
    struct server *server = context;

    (void)telnet;
    if (event->type == TELNET_EV_SEND)
        write_or_exit(server->socket, event->data.buffer, event->data.size);
    else if (event->type == TELNET_EV_WILL || event->type == TELNET_EV_WONT)
        server->binary_in = event->type == TELNET_EV_WILL;
    else if (event->type == TELNET_EV_DO || event->type == TELNET_EV_DONT)
        server->binary_out = event->type == TELNET_EV_DO;
    for (size_t i = 0; event->type == TELNET_EV_DATA && i < event->data.size; i++) {
        const char *byte = &event->data.buffer[i];

        if (server->binary_in || !server->after_cr || (*byte != '\0' && *byte != '\n'))
            write_or_exit(server->pty, byte, 1);
        server->after_cr = *byte == '\r';
    }
}

static void send_telnet(telnet_t *telnet, const struct server *server, const char *bytes,
                        ssize_t length)
{
    struct buffer text = {0};

    for (ssize_t i = 0; i < length; i++) {
        buffer_append(&text, &bytes[i], 1);
        if (bytes[i] == '\r' && !server->binary_out)
            buffer_append_byte(&text, '\0');
    }
    telnet_send(telnet, buffer_string(&text), text.length);
    buffer_free(&text);
}

/* Serves one caller with `command` on a pty, until either ends. */
static _Noreturn void serve_telnet(int listener, const char *command, bool binary)
{
    static const telnet_telopt_t options[] = {{TELNET_TELOPT_BINARY, TELNET_WILL, TELNET_DO},
                                              {-1, 0, 0}};
    struct server server = {.socket = accept(listener, NULL, NULL)};
    telnet_t *telnet = telnet_init(&options[binary ? 0 : 1], handle_telnet, 0, &server);

    if (compat_forkpty(&server.pty, NULL) == 0)
        _exit(execl("/bin/sh", "sh", "-c", command, (char *)NULL));
    for (;;) {
        struct pollfd fds[] = {{server.socket, POLLIN}, {server.pty, POLLIN}};
        char bytes[4096];

        poll(fds, COUNT(fds), -1);
        ssize_t length = read(fds[0].revents ? server.socket : server.pty, bytes, sizeof bytes);
        if (length <= 0)
            _exit(0);
        if (fds[0].revents)
            telnet_recv(telnet, bytes, (size_t)length);
        else
            send_telnet(telnet, &server, bytes, length);
    }
}

static struct outcome over_telnet(const char *script, const char *command, bool binary)
{
    unsigned port;
    int listener = listen_on_loopback(&port);

    if (fork() == 0)
        serve_telnet(listener, command, binary);
    close(listener);
    return run_script(script, "-m cromemco3101 --telnet 127.0.0.1:%u", port);
}

Test(session_transfer, xmodem_over_telnet_with_binary)
{
    expect_copy(over_telnet(upload, "rx copy; echo done; cat", true));
    expect_copy(over_telnet(download, "sx file; echo done; cat", true));
}

Test(session_transfer, xmodem_over_telnet_that_refuses_binary)
{
    expect_copy(over_telnet(upload, "rx copy; echo done; cat", false));
    expect_copy(over_telnet(download, "sx file; echo done; cat", false));
}

Test(session_transfer, a_file_is_sent_unaltered)
{
    static const char script[] = "wait text \"ready\"\nsend-raw file\nwait text \"done\"\n";
    static const char loader[] = "stty raw -echo; echo ready; head -c 8192 >copy; echo done";

    expect_copy(run_script(script, "-m tdv2115 --parity odd -- sh -c '%s'", loader));
    expect_copy(over_telnet(script, loader, true));
    expect_copy(over_telnet(script, loader, false));
}

Test(session_transfer, a_failure_gives_the_programs_reason)
{
    struct outcome outcome = run_script("transfer \"sx absent\"\n", "-m tdv2115 -- cat");

    cr_expect_eq(outcome.status, 1);
    cr_expect(strstr(outcome.err, "cannot open absent"), "%s", outcome.err);
}

Test(session_transfer, the_bar_shows_progress_and_ctrl_c_takes_the_line_back)
{
    struct terminal *terminal = terminal_start(
        30, 100, "exec $VINTTY -m tdv2115 --raw -- sh -c 'printf \"go\\025\"; exec cat >got'");

    terminal_wait_text(terminal, "go");
    terminal_type(terminal, "\035xsx file\r");
    terminal_wait_text(terminal, "sx: 132 bytes sent");
    terminal_type(terminal, "ignored\003");
    terminal_wait_text(terminal, "sx was stopped");
    terminal_type(terminal, "typed");
    expect_success(shell("until grep -q typed got; do sleep 0.05; done; ! grep -q ignored got && "
                         "tail -c +133 got | grep -q \"$(printf '\\030\\030')\""));
    terminal_free(terminal);
}

/* Starts a transfer of a very long file between the host's shell and `ours`. */
static struct terminal *start_long_transfer(const char *flags, const char *theirs,
                                            const char *ready, const char *ours)
{
    expect_success(shell("mkdir in && cp file long && truncate -s 1G long"));
    struct terminal *terminal =
        terminal_start(30, 100, "exec $VINTTY -m tdv2115 %s -- env PS1='host> ' sh", flags);

    terminal_wait_text(terminal, "host>");
    terminal_type(terminal, theirs);
    terminal_wait_text(terminal, ready);
    terminal_type(terminal, "\035x");
    terminal_type(terminal, ours);
    return terminal;
}

static void expect_working_shell(struct terminal *terminal)
{
    terminal_wait_gone(terminal, "Ctrl-C");
    terminal_type(terminal, "echo sum$((1+1))\r");
    terminal_wait_text(terminal, "sum2");
    terminal_free(terminal);
}

static void stop_long_transfer(struct terminal *terminal, const char *file)
{
    expect_success(shell("until test -s %s; do sleep 0.02; done", file));
    terminal_type(terminal, "\003");
    terminal_wait_text(terminal, "was stopped");
    expect_working_shell(terminal);
}

Test(session_transfer, ctrl_c_stops_the_hosts_xmodem)
{
    stop_long_transfer(start_long_transfer("", "rx copy\r", "ready to", "sx -k long\r"), "copy");
}

Test(session_transfer, ctrl_c_stops_the_hosts_zmodem)
{
    stop_long_transfer(start_long_transfer("", "cd in; rz\r", "B01", "sz long\r"), "in/long");
}

Test(session_transfer, ctrl_c_stops_the_hosts_kermit)
{
    skip_without_program("gkermit");
    stop_long_transfer(
        start_long_transfer("", "gkermit -i -r\r", "READY", "gkermit -i -s long -a copy\r"),
        "copy");
}

Test(session_transfer, the_rest_of_a_stopped_download_is_not_shown)
{
    stop_long_transfer(start_long_transfer("--baud 115200", "sz long\r", "B00", "cd in; rz\r"),
                       "in/long");
}

Test(session_transfer, the_rest_of_a_failed_download_is_not_shown)
{
    struct terminal *terminal =
        start_long_transfer("", "sz long; PS1=$((6*7))back\r", "B00", "cd in; ulimit -f 64; rz\r");

    terminal_wait_text(terminal, "failed with status");
    terminal_wait_text(terminal, "42back");
    expect_working_shell(terminal);
}
