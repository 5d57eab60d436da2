/* Telnet, TCP and listening lines, against sockets of the test's own on loopback. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "src/line/address.h"
#include "src/line/network.h"
#include "src/line/open.h"
#include "tests/support/shell.h"
#include "tests/support/skip.h"
#include "tests/unit/line_fixture.h"

#define IAC "\377"
#define DONT IAC "\376"
#define DO IAC "\375"
#define WONT IAC "\374"
#define WILL IAC "\373"
#define SB IAC "\372"
#define BRK IAC "\363"
#define SE IAC "\360"
#define BINARY "\000"
#define ECHO_OPTION "\001"
#define SGA "\003"
#define TERMINAL_TYPE "\030"
#define NAWS "\037"
#define LINEMODE "\042"

static int server = -1;
static unsigned port;

TestSuite(line_network, .fini = fixture_close);

static struct endpoint endpoint_at(const char *host)
{
    struct address address = {.port = (uint16_t)port};

    snprintf(address.host, sizeof address.host, "%s", host);
    return address_look_up(&address, true).at[0];
}

/* A port that is ours, but refuses callers until it is listened on. */
static void reserve_port(const char *host)
{
    struct endpoint endpoint = endpoint_at(host);
    struct sockaddr *name = (struct sockaddr *)&endpoint.storage;

    server = blocking_socket(name->sa_family);
    if (server < 0 || bind(server, name, endpoint.length) < 0)
        skip_because("this machine has no address %s", host);
    cr_assert_eq(getsockname(server, name, &endpoint.length), 0);
    port = address_of(&endpoint).port;
}

static void accept_call(void)
{
    FIXTURE_UNTIL(fixture.reported_state == LINE_UP);
    fixture_hear(accept(server, NULL, NULL));
}

static void call(const char *kind, const char *flags)
{
    reserve_port("127.0.0.1");
    cr_assert_eq(listen(server, 1), 0);
    fixture_prepare("%s=127.0.0.1:%u %s", kind, port, flags);
    fixture_open(NULL);
    accept_call();
}

static void expect_down(int status, const char *format, ...) PRINTF_LIKE(2, 3);
static void expect_down(int status, const char *format, ...)
{
    char note[256];
    va_list values;

    va_start(values, format);
    vsnprintf(note, sizeof note, format, values);
    va_end(values);
    FIXTURE_UNTIL(fixture.reported_state == LINE_DOWN);
    cr_assert_str_eq(fixture.line->note, note);
    cr_assert_eq(fixture.line->status, status);
}

/* Connections. */

Test(line_network, raw_tcp_alters_nothing)
{
    call("tcp", "");
    FIXTURE_WRITE("a\r\377\000\023");
    line_event(fixture.line, LINE_BREAK);
    FIXTURE_WRITE("z");
    FIXTURE_EXPECT_HEARD("a\r\377\000\023z");
    FIXTURE_SAY(DO NAWS "\r\000\023\177\341");
    FIXTURE_EXPECT_RECEIVED(DO NAWS "\r\000\023\177\341");
    cr_assert(fixture_sleeps());
    cr_assert_eq(fixture.heard.length, 0);
}

Test(line_network, ipv6)
{
    reserve_port("::1");
    cr_assert_eq(listen(server, 1), 0);
    fixture_prepare("tcp=[::1]:%u", port);
    fixture_open(NULL);
    accept_call();
    fixture_hear(-1);
    expect_down(0, "[::1]:%u closed the connection", port);
}

Test(line_network, a_name_is_looked_up_and_typing_ahead_is_kept)
{
    reserve_port("127.0.0.1");
    cr_assert_eq(listen(server, 1), 0);
    fixture_prepare("tcp=localhost:%u", port);
    fixture_open(NULL);
    cr_assert_eq(fixture.line->state, LINE_WAITING);
    FIXTURE_WRITE("early");
    accept_call();
    FIXTURE_EXPECT_HEARD("early");
}

Test(line_network, a_refusal_names_the_host_and_can_be_tried_again)
{
    reserve_port("127.0.0.1");
    fixture_prepare("telnet=127.0.0.1:%u", port);
    fixture_open(NULL);
    expect_down(125, "cannot connect to 127.0.0.1:%u: Connection refused", port);
    FIXTURE_WRITE("lost");
    line_event(fixture.line, LINE_BREAK);
    cr_assert(fixture_sleeps());

    cr_assert_eq(listen(server, 1), 0);
    line_reconnect(fixture.line);
    accept_call();
    cr_assert_eq(fixture.line->status, 0);
    FIXTURE_WRITE("found");
    FIXTURE_EXPECT_HEARD("found");
}

Test(line_network, a_clean_close_loses_nothing_even_if_we_write_on)
{
    call("tcp", "baud=2400");
    FIXTURE_SAY("goodbye");
    fixture_hear(-1);
    while (fixture.reported_state != LINE_DOWN) {
        FIXTURE_WRITE("x");
        fixture_step("the end of the call");
    }
    FIXTURE_EXPECT_RECEIVED("goodbye");
    expect_down(0, "127.0.0.1:%u closed the connection", port);
}

Test(line_network, a_reset_is_a_failure)
{
    struct linger abruptly = {.l_onoff = 1};

    call("tcp", "");
    setsockopt(fixture.peer->fd, SOL_SOCKET, SO_LINGER, &abruptly, sizeof abruptly);
    fixture_hear(-1);
    FIXTURE_WRITE("x");
    expect_down(125, "lost 127.0.0.1:%u: Connection reset by peer", port);
}

Test(line_network, closing_sends_what_it_can)
{
    call("tcp", "");
    FIXTURE_SAY("unread");
    FIXTURE_WRITE("logout\r");
    fixture_hang_up();
    FIXTURE_EXPECT_HEARD("logout\r");
    FIXTURE_UNTIL(fixture.peer_closed);
}

Test(line_network, the_kernels_share_of_the_backlog_is_counted)
{
    static uint8_t block[1 << 16];

    call("tcp", "");
    fixture.peer->events = 0;
    while (line_backlog(fixture.line) == 0) {
        line_write(fixture.line, block, sizeof block);
        loop_step(fixture.loop, 0);
    }
    cr_assert_gt(line_unsent(fixture.line), line_backlog(fixture.line));
}

/* Listening. */

static int connect_to_line(const char *host)
{
    struct endpoint endpoint = endpoint_at(host);
    int fd = blocking_socket(endpoint.storage.ss_family);

    cr_assert_eq(connect(fd, (struct sockaddr *)&endpoint.storage, endpoint.length), 0);
    return fd;
}

static void open_listening(bool hosting)
{
    struct address address;
    struct error error;

    fixture_prepare("listen=0");
    fixture.settings.hosting = hosting;
    fixture_open(NULL);
    cr_assert(address_parse(fixture.line->name + strlen("listen "), 0, &address, &error));
    port = address.port;
}

Test(line_network, callers_take_turns)
{
    open_listening(false);
    cr_assert_eq(fixture.line->state, LINE_WAITING);
    fixture_hear(connect_to_line("127.0.0.1"));
    FIXTURE_SAY("first");
    FIXTURE_EXPECT_RECEIVED("first");

    int second = connect_to_line("127.0.0.1");
    cr_assert(fixture_sleeps());
    fixture.changes = 0;
    fixture_hear(second);
    FIXTURE_UNTIL(fixture.line->state == LINE_WAITING);
    FIXTURE_WRITE("meant for the first");
    FIXTURE_SAY("second");
    FIXTURE_EXPECT_RECEIVED("second");
    cr_assert_eq(fixture.changes, 2, "the sink heard one leave and the other come");
    line_event(fixture.line, LINE_DTR_OFF);
    FIXTURE_WRITE("welcome");
    FIXTURE_EXPECT_HEARD("welcome");
}

Test(line_network, a_host_hangs_up_by_dropping_dtr)
{
    open_listening(true);
    fixture_hear(connect_to_line("127.0.0.1"));
    FIXTURE_UNTIL(fixture.reported_state == LINE_UP);
    FIXTURE_WRITE("goodbye");
    line_event(fixture.line, LINE_DTR_OFF);
    FIXTURE_EXPECT_HEARD("goodbye");
    FIXTURE_UNTIL(fixture.peer_closed && fixture.reported_state == LINE_WAITING);
}

Test(line_network, listening_takes_ipv6_too)
{
    reserve_port("::1");
    open_listening(false);
    fixture_hear(connect_to_line("::1"));
    FIXTURE_SAY("six");
    FIXTURE_EXPECT_RECEIVED("six");
}

/* Telnet. */

Test(line_network, telnet_answers_a_simulators_greeting)
{
    call("telnet", "");
    FIXTURE_SAY(WILL LINEMODE WILL SGA WILL ECHO_OPTION WILL BINARY DO BINARY "hello");
    FIXTURE_EXPECT_RECEIVED("hello");
    FIXTURE_EXPECT_HEARD(DONT LINEMODE DO SGA DO ECHO_OPTION DO BINARY WILL BINARY);
}

Test(line_network, telnet_waits_for_no_reply)
{
    call("telnet", "parity=space");
    FIXTURE_WRITE("typed");
    FIXTURE_EXPECT_HEARD(WILL BINARY DO BINARY "typed");
    FIXTURE_SAY("shown");
    FIXTURE_EXPECT_RECEIVED("shown");

    FIXTURE_SAY(DO BINARY WILL BINARY "\r\000.");
    FIXTURE_EXPECT_RECEIVED("\r\000.");
    FIXTURE_WRITE("\r.");
    FIXTURE_EXPECT_HEARD("\r.");
}

Test(line_network, telnet_refuses_and_agrees_without_looping)
{
    call("telnet", "");
    FIXTURE_SAY(DO "\143" DONT "\143" WONT "\143" DO ECHO_OPTION WILL SGA WILL SGA ".");
    FIXTURE_EXPECT_RECEIVED(".");
    FIXTURE_WRITE("end");
    FIXTURE_EXPECT_HEARD(WONT "\143" WONT ECHO_OPTION DO SGA "end");
}

Test(line_network, telnet_gives_the_type_and_size)
{
    call("telnet", "term=TD830");
    FIXTURE_SAY(DO TERMINAL_TYPE SB TERMINAL_TYPE "\001" SE DO NAWS);
    FIXTURE_EXPECT_HEARD(WILL TERMINAL_TYPE SB TERMINAL_TYPE "\000TD830" SE);
    /* The fixture's model has 255 columns, and that byte must be doubled. */
    FIXTURE_EXPECT_HEARD(WILL NAWS SB NAWS "\000\377\377\000\015" SE);
}

Test(line_network, nul_follows_cr_only_outside_binary_in_each_direction)
{
    call("telnet", "");
    FIXTURE_WRITE("a\rb\r\nc\r");
    FIXTURE_EXPECT_HEARD("a\r\000b\r\nc\r\000");
    FIXTURE_SAY("d\r");
    FIXTURE_EXPECT_RECEIVED("d\r");
    FIXTURE_SAY("\000\000e");
    FIXTURE_EXPECT_RECEIVED("\000e");

    FIXTURE_SAY(DO BINARY "\r\000f");
    FIXTURE_EXPECT_RECEIVED("\rf");
    FIXTURE_WRITE("\rg");
    FIXTURE_EXPECT_HEARD(WILL BINARY "\rg");

    FIXTURE_SAY(DONT BINARY WILL BINARY "\r\000h");
    FIXTURE_EXPECT_RECEIVED("\r\000h");
    FIXTURE_WRITE("\ri");
    FIXTURE_EXPECT_HEARD(WONT BINARY DO BINARY "\r\000i");
}

Test(line_network, ff_is_doubled_outside_the_parity)
{
    call("telnet", "parity=even");
    FIXTURE_WRITE("\177A");
    FIXTURE_EXPECT_HEARD(WILL BINARY DO BINARY IAC IAC "A");
    FIXTURE_SAY(IAC IAC "B");
    FIXTURE_EXPECT_RECEIVED("\177B");
}

Test(line_network, break_is_sent_in_order)
{
    call("telnet", "");
    FIXTURE_WRITE("a");
    line_event(fixture.line, LINE_BREAK);
    FIXTURE_WRITE("b");
    FIXTURE_EXPECT_HEARD("a" BRK "b");
}

Test(line_network, an_urgent_data_mark_takes_no_text_with_it)
{
    call("telnet", "");
    cr_assert_eq(send(fixture.peer->fd, "a" IAC "\362", 3, MSG_OOB), 3);
    FIXTURE_SAY("bc");
    FIXTURE_EXPECT_RECEIVED("abc");
}

Test(line_network, a_new_call_negotiates_afresh)
{
    call("telnet", "");
    FIXTURE_SAY(DO BINARY IAC);
    FIXTURE_EXPECT_HEARD(WILL BINARY);
    fixture_hear(-1);
    FIXTURE_UNTIL(fixture.reported_state == LINE_DOWN);
    line_reconnect(fixture.line);
    accept_call();
    FIXTURE_SAY("a");
    FIXTURE_EXPECT_RECEIVED("a");
    FIXTURE_WRITE("\rb");
    FIXTURE_EXPECT_HEARD("\r\000b");
}

/* Parity, flow control and pacing, which every kind of line shares. */

Test(line_network, parity_is_generated_and_checked)
{
    call("tcp", "parity=even");
    FIXTURE_WRITE("AC");
    FIXTURE_EXPECT_HEARD("A\303");
    FIXTURE_SAY("A\303C\301B");
    FIXTURE_EXPECT_RECEIVED("AC<C><A>B");
}

Test(line_network, a_host_that_sets_bit_7_on_everything)
{
    call("tcp", "parity=mark");
    FIXTURE_WRITE("AC");
    FIXTURE_EXPECT_HEARD("\301\303");
    FIXTURE_SAY("\301\303B");
    FIXTURE_EXPECT_RECEIVED("ACB");
}

Test(line_network, xoff_is_obeyed_on_request)
{
    call("tcp", "flow=xon");
    FIXTURE_SAY("a\023b");
    FIXTURE_EXPECT_RECEIVED("ab");
    FIXTURE_WRITE("held");
    cr_assert(fixture_sleeps());
    cr_assert_eq(line_backlog(fixture.line), 4);
    FIXTURE_SAY("\021c");
    FIXTURE_EXPECT_HEARD("held");
    FIXTURE_EXPECT_RECEIVED("c");
}

Test(line_network, sending_pauses_after_each_character)
{
    call("tcp", "char-delay=60000");
    FIXTURE_WRITE("abc");
    FIXTURE_EXPECT_HEARD("a");
    cr_assert(fixture_sleeps());
    cr_assert_eq(line_backlog(fixture.line), 2);
}

Test(line_network, sending_pauses_after_each_line)
{
    call("tcp", "line-delay=60000");
    FIXTURE_WRITE("one\r\ntwo\r");
    FIXTURE_EXPECT_HEARD("one\r\n");
    cr_assert(fixture_sleeps());
    cr_assert_eq(line_backlog(fixture.line), 4);
}

Test(line_network, paced_sending_ends_and_says_so)
{
    call("tcp", "char-delay=1 line-delay=5");
    FIXTURE_WRITE("one\rtwo\003\r");
    FIXTURE_EXPECT_HEARD("one\rtwo\003\r");
    cr_assert_eq(fixture.drains, 1);
}

Test(line_network, a_typed_ctrl_c_cancels_a_slow_paste)
{
    call("tcp", "line-delay=60000");
    FIXTURE_WRITE("one\rtwo\rthree\r");
    FIXTURE_EXPECT_HEARD("one\r");
    cr_assert(fixture_sleeps());
    FIXTURE_WRITE("\003");
    FIXTURE_EXPECT_HEARD("\003");
    cr_assert_eq(line_backlog(fixture.line), 0);
}

static void flood_at_300_baud(void)
{
    static uint8_t flood[8000];

    call("tcp", "baud=300");
    fixture_say(flood, sizeof flood);
    FIXTURE_UNTIL(fixture.received.length > 0);
    FIXTURE_WRITE("\003");
    FIXTURE_EXPECT_HEARD("\003");
    FIXTURE_SAY("prompt");
}

Test(line_network, ctrl_c_cuts_through_what_the_socket_holds)
{
    flood_at_300_baud();
    FIXTURE_UNTIL(fixture_received("prompt"));
    cr_assert_eq(fixture.received.length, 8006);
}

Test(line_network, etx_that_ends_a_block_does_not_lift_the_pacing)
{
    fixture_host.block_mode = true;
    flood_at_300_baud();
    size_t before = fixture.received.length;
    FIXTURE_UNTIL(fixture.received.length > before);
    cr_assert_lt(fixture.received.length, 8000);
}

/* Retrying. */

Test(line_network, a_line_that_retries_finds_a_late_host_and_a_restarted_one)
{
    reserve_port("127.0.0.1");
    fixture_prepare("tcp=127.0.0.1:%u reconnect", port);
    fixture_open(NULL);
    expect_down(125, "cannot connect to 127.0.0.1:%u: Connection refused", port);
    cr_assert(fixture_sleeps());
    cr_assert_eq(listen(server, 1), 0);
    accept_call();
    fixture_hear(-1);
    expect_down(0, "127.0.0.1:%u closed the connection", port);
    accept_call();
    FIXTURE_SAY("again");
    FIXTURE_EXPECT_RECEIVED("again");
}

Test(line_network, a_host_that_hangs_up_at_once_is_dialled_ever_more_slowly)
{
    int64_t start = clock_now();

    call("tcp", "reconnect");
    for (int i = 0; i < 2; i++) {
        fixture_hear(-1);
        FIXTURE_UNTIL(fixture.reported_state == LINE_DOWN);
        accept_call();
    }
    cr_assert_geq(clock_now() - start, (500 + 1000) * MILLISECOND);
}

/* Binary addresses and raw bytes over telnet. */

#define ROW_13 "\020\015\000"

static void call_with_binary_addresses(const char *flags)
{
    fixture_host.binary_addresses = true;
    call("telnet", flags);
    FIXTURE_EXPECT_HEARD(WILL BINARY DO BINARY);
}

Test(line_network, a_server_that_ignores_binary_is_taken_not_to_pad)
{
    call_with_binary_addresses("");
    FIXTURE_SAY(WILL ECHO_OPTION ROW_13 "x");
    FIXTURE_EXPECT_RECEIVED(ROW_13 "x");
}

Test(line_network, a_server_that_ignores_binary_may_show_that_it_pads)
{
    call_with_binary_addresses("");
    FIXTURE_SAY("fill\r\000\000" ROW_13 "x" ROW_13 "y");
    FIXTURE_EXPECT_RECEIVED("fill\r\000\000" ROW_13 "x" ROW_13 "y");
    FIXTURE_SAY("text\r\000z\020\015\000\005x");
    FIXTURE_EXPECT_RECEIVED("text\r\000z\020\015\005x");
    FIXTURE_SAY("\020\015\005" ROW_13 "y");
    FIXTURE_EXPECT_RECEIVED("\020\015\005" ROW_13 "y");
}

Test(line_network, a_server_that_refuses_binary_pads_until_it_sends_a_bare_cr)
{
    call_with_binary_addresses("");
    FIXTURE_SAY(DONT BINARY WONT BINARY "\020\015\000\005x\020\015\005" ROW_13 "y");
    FIXTURE_EXPECT_RECEIVED("\020\015\005x\020\015\005" ROW_13 "y");
}

Test(line_network, strip_overrides_the_silence_of_a_server)
{
    call_with_binary_addresses("telnet-nul=strip");
    FIXTURE_SAY("\rx\r\000y" WILL BINARY "\r\000z");
    FIXTURE_EXPECT_RECEIVED("\rx\ry\r\000z");
}

Test(line_network, keep_overrides_the_refusal_of_a_server)
{
    call_with_binary_addresses("telnet-nul=keep");
    FIXTURE_SAY(WONT BINARY ROW_13 "x");
    FIXTURE_EXPECT_RECEIVED(ROW_13 "x");
}

Test(line_network, a_delay_does_not_put_a_nul_between_cr_and_lf)
{
    call("telnet", "char-delay=1");
    FIXTURE_WRITE("a\r\nb\rc\r");
    FIXTURE_EXPECT_HEARD("a\r\nb\r\000c\r\000");
}

Test(line_network, raw_bytes_wait_for_binary_which_ends_with_them)
{
    call("telnet", "flow=xon");
    line_set_coding(fixture.line, CODING_RAW);
    FIXTURE_WRITE("\r\377");
    FIXTURE_EXPECT_HEARD(WILL BINARY DO BINARY);
    FIXTURE_SAY(DO BINARY WILL BINARY "\023\r\000");
    FIXTURE_EXPECT_RECEIVED("\023\r\000");
    FIXTURE_EXPECT_HEARD("\r" IAC IAC);

    line_set_coding(fixture.line, CODING_TEXT);
    FIXTURE_WRITE("\r");
    FIXTURE_EXPECT_HEARD(WONT BINARY DONT BINARY "\r\000");
    /* A second transfer that starts before the answers is negotiated after them. */
    line_set_coding(fixture.line, CODING_RAW);
    FIXTURE_SAY(DONT BINARY WONT BINARY);
    FIXTURE_EXPECT_HEARD(WILL BINARY DO BINARY);
}

Test(line_network, without_binary_every_raw_cr_is_padded)
{
    call("telnet", "");
    line_set_coding(fixture.line, CODING_RAW_OUTPUT);
    FIXTURE_WRITE("\r\n\r\000");
    FIXTURE_SAY(DONT BINARY WONT BINARY);
    FIXTURE_EXPECT_HEARD(WILL BINARY DO BINARY "\r\000\n\r\000\000");
}

Test(line_network, raw_coding_sets_parity_aside)
{
    call("tcp", "parity=even");
    line_set_coding(fixture.line, CODING_RAW);
    FIXTURE_WRITE("C\301");
    FIXTURE_EXPECT_HEARD("C\301");
    FIXTURE_SAY("C\301");
    FIXTURE_EXPECT_RECEIVED("C\301");
    line_set_coding(fixture.line, CODING_TEXT);
    FIXTURE_WRITE("C");
    FIXTURE_EXPECT_HEARD("\303");
}

Test(line_network, a_raw_connection_can_start_telnet_late)
{
    call("tcp", "");
    FIXTURE_SAY("hello" IAC);
    FIXTURE_EXPECT_RECEIVED("hello" IAC);
    cr_assert_not(fixture.line->telnet_seen);
    FIXTURE_SAY("\373" ECHO_OPTION);
    FIXTURE_EXPECT_RECEIVED("\373" ECHO_OPTION);
    cr_assert(fixture.line->telnet_seen);

    network_start_telnet(fixture.line);
    FIXTURE_EXPECT_HEARD(DO ECHO_OPTION);
    FIXTURE_SAY(WILL SGA "login");
    FIXTURE_EXPECT_RECEIVED("login");
}
