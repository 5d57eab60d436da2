/* The embedded ssh server, with OpenSSH's client on loopback. */
#include <netinet/in.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "src/base/fail.h"
#include "src/base/loop.h"
#include "src/server/log.h"
#include "src/ssh/listener.h"
#include "tests/e2e/server_fixture.h"
#include "tests/support/shell.h"
#include "tests/support/skip.h"

#define KEYS "--authorized-keys watcher.pub --writer-keys writer.pub "

TestSuite(ssh, .fini = server_clean_up);

static int port;

static void make_keys(void)
{
    skip_without_program("ssh");
    skip_without_program("ssh-keygen");
    cr_assert_eq(shell("for name in watcher writer unlisted; do "
                       "ssh-keygen -q -t ed25519 -N '' -f $name || exit; done")
                     .status,
                 0);
}

/*
 * Starts a session with ssh on loopback. Sets $PORT to its port, and $SSH to an ssh command that
 * can reach only this server.
 */
static void serve_host(const char *flags, const char *host)
{
    char *words = xasprintf("-m tdv2115 --ssh 127.0.0.1:0 %s %s", flags, host);

    server_start(words);
    const char *announced = shell("awk '/ssh -p/ {printf \"%%d\", $5}' served").out;
    setenv("PORT", announced, 1);
    port = (int)strtol(announced, NULL, 10);
    cr_assert_gt(port, 0);

    char *client =
        xasprintf("ssh -F /dev/null -o HostName=127.0.0.1 -p %d -o UserKnownHostsFile=known "
                  "-o GlobalKnownHostsFile=/dev/null -o StrictHostKeyChecking=accept-new "
                  "-o IdentitiesOnly=yes -o IdentityAgent=none -o EscapeChar=none "
                  "-o KexAlgorithms=curve25519-sha256",
                  port);
    setenv("SSH", client, 1);
    free(client);
    free(words);
}

static void serve(const char *flags)
{
    serve_host(flags, ECHO_HOST);
}

/* Runs ssh with `words`. Expects it to fail and print `told`, and the log to contain `logged`. */
static void expect_refused(const char *words, const char *told, const char *logged)
{
    struct outcome outcome = shell("timeout 30 $SSH %s", words);

    cr_expect_neq(outcome.status, 0, "%s", words);
    cr_expect(strstr(outcome.err, told), "%s: %s", words, outcome.err);
    server_wait_log(logged);
}

/* Opens a TCP connection to the ssh port, and waits until the server has sent something. */
static int connect_to_server(void)
{
    struct sockaddr_in address = {AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}};
    int fd = blocking_socket(AF_INET);

    cr_assert(connect(fd, (struct sockaddr *)&address, sizeof address) == 0);
    cr_assert_eq(poll(&(struct pollfd){fd, POLLIN}, 1, 30000), 1);
    return fd;
}

TEST_AS_BOTH(ssh, viewers_watch_type_and_resize)
{
    make_keys();
    serve(KEYS);
    struct terminal *watcher = server_window("$SSH -i watcher anyone@127.0.0.1");
    struct terminal *writer = server_window("$SSH -i writer 127.0.0.1");
    struct terminal *killed = server_window("$SSH -i watcher 127.0.0.1");
    terminal_wait_text(watcher, "3 watching, read-only");
    terminal_wait_text(writer, "3 watching, you may type");

    terminal_type(watcher, "ignored\r");
    terminal_wait_text(watcher, "This window is read-only");
    kill(killed->pid, SIGKILL);
    terminal_wait_text(writer, "2 watching");
    terminal_type(writer, " visitors");
    terminal_wait_row(watcher, 0, "welcome visitors");
    server_expect_typed(" visitors");

    terminal_resize(watcher, 28, 60);
    terminal_wait_text(watcher, "columns 1-60 of 80");
    terminal_type(writer, MENU "s");
    terminal_wait_text(writer, "does nothing here");
    cr_expect_not(strstr(terminal_screen(writer), "cropped"));
    terminal_type(writer, MENU "q");
    cr_expect_eq(terminal_wait_exit(writer), 0);
    server_wait("grep 'user \"anyone\" SHA256:.*joined read-only' vintty/demo.log");
    server_wait_log("left; 1 watching");

    cr_expect_eq(shell("$VINTTY stop demo").status, 0);
    cr_expect_eq(terminal_wait_exit(watcher), 0);
    cr_expect(strstr(terminal_screen(watcher), "session demo: stopped"));
    terminal_free(watcher);
    terminal_free(writer);
    terminal_free(killed);
}

TEST_AS_BOTH(ssh, all_but_a_window_is_refused)
{
    make_keys();
    serve(KEYS);
    expect_refused("-i unlisted 127.0.0.1", "Permission denied (publickey)", "not listed");
    expect_refused("-i writer 127.0.0.1 \"$(printf 'touch made\\n\\033[2J')\"",
                   "exec request failed", "the command \"touch made\\n\\e[2J\"");
    expect_refused("-i writer -s 127.0.0.1 sftp", "subsystem request failed", "subsystem \"sftp\"");
    expect_refused("-i writer -W 127.0.0.1:$PORT 127.0.0.1", "prohibited", "forwarding to a port");
    expect_refused("-i writer -NR 0:127.0.0.1:$PORT -o ExitOnForwardFailure=yes 127.0.0.1",
                   "forwarding failed", "forwarding from a port");
    expect_refused("-i writer -T 127.0.0.1", "use ssh -t", "needs a terminal");
    cr_expect_neq(access("made", F_OK), 0);
    server_expect_typed("");
}

Test(ssh, the_host_key_is_private_kept_and_as_announced)
{
    make_keys();
    serve(KEYS);
    terminal_free(server_window("$SSH -i watcher 127.0.0.1"));
    cr_expect_eq(shell("grep -F \"Host key: $(ssh-keygen -lf known | cut -d' ' -f2)\" served && "
                       "grep -q SHA256: served && test -s known")
                     .status,
                 0);
    cr_expect_str_eq(shell("ls -l vintty/ssh_host* | cut -c1-10").out, "-rw-------\n");
    shell("$VINTTY stop demo; grep SHA256 served >first");
    serve(KEYS);
    cr_expect_eq(shell("grep SHA256 served | cmp - first").status, 0);
    cr_expect(
        strstr(shell("chmod 644 vintty/ssh_host*; $VINTTY serve b -m ansi --ssh 0 --public").err,
               "chmod 600"));
}

/* That release wrote an Ed25519 key in OpenSSH's format, with no comment, under this name. */
Test(ssh, the_host_key_of_the_first_release_is_still_used)
{
    make_keys();
    cr_assert_eq(shell("mkdir -m 700 vintty; ssh-keygen -q -t ed25519 -N '' -C '' -f old && "
                       "cp -p old vintty/ssh_host_ed25519_key")
                     .status,
                 0);
    serve(KEYS);
    terminal_free(server_window("$SSH -i watcher 127.0.0.1"));
    cr_expect_eq(shell("grep -F \"$(cut -d' ' -f2 old.pub)\" known").status, 0);
    cr_expect_eq(shell("cmp old vintty/ssh_host_ed25519_key").status, 0);
}

Test(ssh, the_key_file_is_read_for_each_connection_and_never_widened)
{
    make_keys();
    shell(
        "ssh-keygen -q -t ecdsa -N '' -f other; echo 'from=\"10.0.0.1\"' $(cat watcher.pub) >keys");
    serve("--authorized-keys keys 2>warned");
    cr_expect(strstr(shell("cat warned").out, "keys:1: warning: this line is refused"));
    expect_refused("-i watcher 127.0.0.1", "Permission denied", "not listed");
    shell("printf 'restrict,pty %%s\\r\\n' \"$(cat other.pub)\" >>keys");
    terminal_free(server_window("$SSH -i other 127.0.0.1"));
    shell("rm keys");
    expect_refused("-i other 127.0.0.1", "Permission denied", "cannot read keys");
}

Test(ssh, the_public_watches_and_writers_still_type)
{
    static const char *const commands[] = {"$SSH -o PubkeyAuthentication=no 127.0.0.1",
                                           "$SSH -o BatchMode=yes -i unlisted 127.0.0.1"};

    make_keys();
    serve("--public");
    terminal_free(server_window("$SSH -o BatchMode=yes -o PubkeyAuthentication=no 127.0.0.1"));
    shell("$VINTTY stop demo");
    serve("--public --writer-keys writer.pub");
    for (size_t i = 0; i < COUNT(commands); i++) {
        struct terminal *watcher = server_window(commands[i]);

        terminal_type(watcher, "x");
        terminal_wait_text(watcher, "This window is read-only");
        terminal_free(watcher);
    }
    struct terminal *writer = server_window("$SSH -i writer 127.0.0.1");
    terminal_type(writer, "w");
    server_expect_typed("w");
    terminal_free(writer);
}

Test(ssh, the_clients_terminal_and_locale_are_only_hints)
{
    make_keys();
    serve_host(KEYS "-m ansi", "-- sh -c \"printf 'welcome \\342\\224\\200'; exec cat\"");
    struct terminal *odd = server_window("env TERM=../x/xterm $SSH -i watcher 127.0.0.1");
    struct terminal *plain =
        server_window("env TERM=vt100 $SSH -o SetEnv=LANG=C -i watcher 127.0.0.1");

    terminal_wait_row(odd, 0, "welcome ─");
    terminal_wait_row(plain, 0, "welcome -");
    terminal_free(odd);
    terminal_free(plain);
}

Test(ssh, a_long_paste_arrives_whole)
{
    make_keys();
    serve_host(KEYS, "-- sh -c 'stty raw -echo; printf welcome; exec cat >typed'");
    struct terminal *writer = server_window("$SSH -i writer 127.0.0.1");
    struct buffer paste = {0};

    for (int i = 0; i < 40000; i++)
        buffer_printf(&paste, "%d ", i);
    terminal_type(writer, buffer_string(&paste));
    server_expect_typed(buffer_string(&paste));
    buffer_free(&paste);
    terminal_free(writer);
}

Test(ssh, a_full_session_tells_watchers_so_and_admits_a_writer)
{
    make_keys();
    serve("--public --writer-keys writer.pub --max-connections 1");
    struct terminal *watcher = server_window("$SSH -i unlisted 127.0.0.1");
    expect_refused("-i unlisted -tt 127.0.0.1", "Too many are watching", "Too many are watching");
    struct terminal *writer = server_window("$SSH -i writer 127.0.0.1");
    terminal_type(writer, "w");
    server_expect_typed("w");
    terminal_free(writer);
    terminal_free(watcher);
}

Test(ssh, a_watcher_that_stops_answering_frees_its_room)
{
    make_keys();
    serve(KEYS "--max-connections 2 --keepalive 1");
    struct terminal *idle = server_window("$SSH -i writer 127.0.0.1");
    struct terminal *stopped = server_window("$SSH -i watcher 127.0.0.1");

    kill(stopped->pid, SIGSTOP);
    server_wait_log("stopped answering");
    server_wait_log("left; 1 watching");
    terminal_free(server_window("$SSH -i watcher 127.0.0.1"));
    /* This client has been silent for longer, but has answered the keepalive messages. */
    terminal_type(idle, "w");
    server_expect_typed("w");
    terminal_free(stopped);
    terminal_free(idle);
}

Test(ssh, a_writer_that_offers_a_certificate_first_may_type)
{
    make_keys();
    cr_assert_eq(
        shell("ssh-keygen -q -s unlisted -I staff writer.pub && mv writer-cert.pub signed").status,
        0);
    serve("--public --writer-keys writer.pub");
    struct terminal *writer = server_window("$SSH -o CertificateFile=signed -i writer 127.0.0.1");
    terminal_type(writer, "w");
    server_expect_typed("w");
    server_wait_log("refused: a certificate");
    terminal_free(writer);
}

Test(ssh, a_bad_line_in_the_key_file_spoils_no_other)
{
    make_keys();
    shell("printf '# J\\374rgen \\0 -----BEGIN PRIVATE KEY-----\\n\\351\\n%%s Ren\\351\\n' \"$(cat "
          "watcher.pub)\" >keys");
    serve("--authorized-keys keys 2>warned");
    cr_expect_str_eq(shell("grep -o 'keys:[0-9]*:' warned").out, "keys:2:\n");
    terminal_free(server_window("$SSH -i watcher 127.0.0.1"));
}

Test(ssh, a_cr_in_a_comment_does_not_start_another_key)
{
    make_keys();
    shell("printf '%%s\\r%%s\\r\\n' \"$(cat watcher.pub)\" \"$(cat unlisted.pub)\" >keys");
    serve("--authorized-keys keys");
    expect_refused("-tt -i unlisted 127.0.0.1", "Permission denied", "a key that is not listed");
    terminal_free(server_window("$SSH -i watcher 127.0.0.1"));
}

Test(ssh, a_fido_key_is_refused_unless_it_needs_no_touch)
{
    /* An sk-ssh-ed25519 key of 32 zero bytes for the application "ssh:", as PROTOCOL.u2f lays it
     * out. */
    static const char key[] = "sk-ssh-ed25519@openssh.com "
                              "AAAAGnNrLXNzaC1lZDI1NTE5QG9wZW5zc2guY29tAAAAIAAAAA"
                              "AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAABHNzaDo=";

    make_keys();
    shell("printf '%%s\\nno-touch-required %%s\\n' '%s' '%s' >keys", key, key);
    serve("--authorized-keys keys 2>warned");
    cr_expect_str_eq(shell("grep -o 'keys:.*FIDO' warned").out,
                     "keys:1: warning: this line is refused: the touch of a FIDO\n");
    cr_expect_str_eq(shell("grep -c . warned").out, "1\n");
}

Test(ssh, the_time_to_log_in_is_limited)
{
    struct buffer received = {0};

    make_keys();
    serve(KEYS "--login-time 1");
    server_read_all(connect_to_server(), &received);
    server_wait_log("did not log in");
    buffer_free(&received);
}

Test(ssh, refusals_alone_cannot_fill_the_disk)
{
    make_keys();
    serve(KEYS);
    cr_assert(truncate("vintty/demo.log", LOG_LIMIT) == 0);
    expect_refused("-i unlisted 127.0.0.1", "Permission denied", "not listed");
    cr_expect_eq(
        shell("test -s vintty/demo.log.old && test $(wc -c <vintty/demo.log) -lt 999").status, 0);
}

Test(ssh, idle_sockets_give_way_to_a_viewer)
{
    struct buffer received = {0};

    make_keys();
    serve(KEYS "--login-time 600");
    int oldest = connect_to_server();
    for (int i = 1; i < SSH_LISTENER_MAX_PREAUTH; i++)
        connect_to_server();
    terminal_free(server_window("$SSH -i watcher 127.0.0.1"));
    server_read_all(oldest, &received);
    server_wait_log("others were waiting");
    buffer_free(&received);
}

Test(ssh, faults_in_starting_reach_the_caller)
{
    static const struct {
        const char *flags, *words;
        int status;
    } cases[] = {
        {"--ssh 0", "--authorized-keys", 2},
        {"--ssh 0 --writer-keys none", "cannot read none", 2},
        {"--ssh $PORT --public", "choose another port", 125},
    };

    serve("--public");
    for (size_t i = 0; i < COUNT(cases); i++) {
        struct outcome outcome = shell("$VINTTY serve other -m ansi %s", cases[i].flags);

        cr_expect_eq(outcome.status, cases[i].status, "%s", cases[i].flags);
        cr_expect(strstr(outcome.err, cases[i].words), "%s", outcome.err);
        cr_expect_str_eq(shell("ls vintty | grep other").out, "");
    }
}
