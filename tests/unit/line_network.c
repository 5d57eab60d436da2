/* Telnet, TCP and listening lines, against sockets of the test's own on loopback. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "src/line/address.h"
#include "src/line/open.h"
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

TestSuite(line_network, .fini = rig_close);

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

    server = socket(name->sa_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (server < 0 || bind(server, name, endpoint.length) < 0)
        cr_skip_test("this machine has no address %s", host);
    cr_assert_eq(getsockname(server, name, &endpoint.length), 0);
    port = address_of(&endpoint).port;
}

static void accept_call(void)
{
    RIG_UNTIL(rig.told == LINE_UP);
    rig_hear(accept(server, NULL, NULL));
}

static void call(const char *kind, const char *flags)
{
    reserve_port("127.0.0.1");
    cr_assert_eq(listen(server, 1), 0);
    rig_prepare("%s=127.0.0.1:%u %s", kind, port, flags);
    rig_open(NULL);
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
    RIG_UNTIL(rig.told == LINE_DOWN);
    cr_assert_str_eq(rig.line->note, note);
    cr_assert_eq(rig.line->status, status);
}

/* Connections. */

Test(line_network, raw_tcp_alters_nothing)
{
    call("tcp", "");
    RIG_WRITE("a\r\377\000\023");
    line_event(rig.line, LINE_BREAK);
    RIG_WRITE("z");
    RIG_EXPECT_HEARD("a\r\377\000\023z");
    RIG_SAY(DO NAWS "\r\000\023\177\341");
    RIG_EXPECT_RECEIVED(DO NAWS "\r\000\023\177\341");
    cr_assert(rig_sleeps());
    cr_assert_eq(rig.heard.length, 0);
}

Test(line_network, ipv6)
{
    reserve_port("::1");
    cr_assert_eq(listen(server, 1), 0);
    rig_prepare("tcp=[::1]:%u", port);
    rig_open(NULL);
    accept_call();
    rig_hear(-1);
    expect_down(0, "[::1]:%u closed the connection", port);
}

Test(line_network, a_name_is_looked_up_and_typing_ahead_is_kept)
{
    reserve_port("127.0.0.1");
    cr_assert_eq(listen(server, 1), 0);
    rig_prepare("tcp=localhost:%u", port);
    rig_open(NULL);
    cr_assert_eq(rig.line->state, LINE_WAITING);
    RIG_WRITE("early");
    accept_call();
    RIG_EXPECT_HEARD("early");
}

Test(line_network, a_refusal_names_the_host_and_can_be_tried_again)
{
    reserve_port("127.0.0.1");
    rig_prepare("telnet=127.0.0.1:%u", port);
    rig_open(NULL);
    expect_down(125, "cannot connect to 127.0.0.1:%u: Connection refused", port);
    RIG_WRITE("lost");
    line_event(rig.line, LINE_BREAK);
    cr_assert(rig_sleeps());

    cr_assert_eq(listen(server, 1), 0);
    line_reconnect(rig.line);
    accept_call();
    cr_assert_eq(rig.line->status, 0);
    RIG_WRITE("found");
    RIG_EXPECT_HEARD("found");
}

Test(line_network, a_clean_close_loses_nothing_even_if_we_write_on)
{
    call("tcp", "baud=2400");
    RIG_SAY("goodbye");
    rig_hear(-1);
    while (rig.told != LINE_DOWN) {
        RIG_WRITE("x");
        rig_step("the end of the call");
    }
    RIG_EXPECT_RECEIVED("goodbye");
    expect_down(0, "127.0.0.1:%u closed the connection", port);
}

Test(line_network, a_reset_is_a_failure)
{
    struct linger abruptly = {.l_onoff = 1};

    call("tcp", "");
    setsockopt(rig.far->fd, SOL_SOCKET, SO_LINGER, &abruptly, sizeof abruptly);
    rig_hear(-1);
    RIG_WRITE("x");
    expect_down(125, "lost 127.0.0.1:%u: Connection reset by peer", port);
}

Test(line_network, closing_sends_what_it_can)
{
    call("tcp", "");
    RIG_SAY("unread");
    RIG_WRITE("logout\r");
    rig_hang_up();
    RIG_EXPECT_HEARD("logout\r");
    RIG_UNTIL(rig.far_closed);
}

Test(line_network, the_kernels_share_of_the_backlog_is_counted)
{
    static uint8_t block[1 << 16];

    call("tcp", "");
    rig.far->events = 0;
    while (line_backlog(rig.line) == 0) {
        line_write(rig.line, block, sizeof block);
        loop_step(rig.loop, 0);
    }
    cr_assert_gt(line_unsent(rig.line), line_backlog(rig.line));
}

/* Listening. */

static int ring(const char *host)
{
    struct endpoint endpoint = endpoint_at(host);
    int fd = socket(endpoint.storage.ss_family, SOCK_STREAM | SOCK_CLOEXEC, 0);

    cr_assert_eq(connect(fd, (struct sockaddr *)&endpoint.storage, endpoint.length), 0);
    return fd;
}

static void open_listening(bool hosting)
{
    struct address address;
    struct error error;

    rig_prepare("listen=0");
    struct line_settings settings = settings_for(rig.model);
    settings.hosting = hosting;
    rig.line = remote_open(&rig.args, &settings, rig.loop, rig.sink);
    cr_assert(address_parse(rig.line->name + strlen("listen "), 0, &address, &error));
    port = address.port;
}

Test(line_network, callers_take_turns)
{
    open_listening(false);
    cr_assert_eq(rig.line->state, LINE_WAITING);
    rig_hear(ring("127.0.0.1"));
    RIG_SAY("first");
    RIG_EXPECT_RECEIVED("first");

    int second = ring("127.0.0.1");
    cr_assert(rig_sleeps());
    rig_hear(second);
    RIG_UNTIL(rig.line->state == LINE_WAITING);
    RIG_WRITE("meant for the first");
    rig.changes = 0;
    RIG_SAY("second");
    RIG_EXPECT_RECEIVED("second");
    cr_assert_eq(rig.changes, 2, "the sink heard one leave and the other come");
    line_event(rig.line, LINE_DTR_OFF);
    RIG_WRITE("welcome");
    RIG_EXPECT_HEARD("welcome");
}

Test(line_network, a_host_hangs_up_by_dropping_dtr)
{
    open_listening(true);
    rig_hear(ring("127.0.0.1"));
    RIG_UNTIL(rig.told == LINE_UP);
    RIG_WRITE("goodbye");
    line_event(rig.line, LINE_DTR_OFF);
    RIG_EXPECT_HEARD("goodbye");
    RIG_UNTIL(rig.far_closed && rig.told == LINE_WAITING);
}

Test(line_network, listening_takes_ipv6_too)
{
    reserve_port("::1");
    open_listening(false);
    rig_hear(ring("::1"));
    RIG_SAY("six");
    RIG_EXPECT_RECEIVED("six");
}

/* Telnet. */

Test(line_network, telnet_answers_a_simulators_greeting)
{
    call("telnet", "");
    RIG_SAY(WILL LINEMODE WILL SGA WILL ECHO_OPTION WILL BINARY DO BINARY "hello");
    RIG_EXPECT_RECEIVED("hello");
    RIG_EXPECT_HEARD(DONT LINEMODE DO SGA DO ECHO_OPTION DO BINARY WILL BINARY);
}

Test(line_network, telnet_waits_for_no_reply)
{
    call("telnet", "parity=space");
    RIG_WRITE("typed");
    RIG_EXPECT_HEARD(WILL BINARY DO BINARY "typed");
    RIG_SAY("shown");
    RIG_EXPECT_RECEIVED("shown");

    RIG_SAY(DO BINARY WILL BINARY "\r\000.");
    RIG_EXPECT_RECEIVED("\r\000.");
    RIG_WRITE("\r.");
    RIG_EXPECT_HEARD("\r.");
}

Test(line_network, telnet_refuses_and_agrees_without_looping)
{
    call("telnet", "");
    RIG_SAY(DO "\143" DONT "\143" WONT "\143" DO ECHO_OPTION WILL SGA WILL SGA ".");
    RIG_EXPECT_RECEIVED(".");
    RIG_WRITE("end");
    RIG_EXPECT_HEARD(WONT "\143" WONT ECHO_OPTION DO SGA "end");
}

Test(line_network, telnet_gives_the_type_and_size)
{
    call("telnet", "term=TD830");
    RIG_SAY(DO TERMINAL_TYPE SB TERMINAL_TYPE "\001" SE DO NAWS);
    RIG_EXPECT_HEARD(WILL TERMINAL_TYPE SB TERMINAL_TYPE "\000TD830" SE);
    /* The rig has 255 columns, which need doubling. */
    RIG_EXPECT_HEARD(WILL NAWS SB NAWS "\000\377\377\000\015" SE);
}

Test(line_network, nul_follows_cr_only_outside_binary_in_each_direction)
{
    call("telnet", "");
    RIG_WRITE("a\rb\r\nc\r");
    RIG_EXPECT_HEARD("a\r\000b\r\nc\r\000");
    RIG_SAY("d\r");
    RIG_EXPECT_RECEIVED("d\r");
    RIG_SAY("\000\000e");
    RIG_EXPECT_RECEIVED("\000e");

    RIG_SAY(DO BINARY "\r\000f");
    RIG_EXPECT_RECEIVED("\rf");
    RIG_WRITE("\rg");
    RIG_EXPECT_HEARD(WILL BINARY "\rg");

    RIG_SAY(DONT BINARY WILL BINARY "\r\000h");
    RIG_EXPECT_RECEIVED("\r\000h");
    RIG_WRITE("\ri");
    RIG_EXPECT_HEARD(WONT BINARY DO BINARY "\r\000i");
}

Test(line_network, ff_is_doubled_outside_the_parity)
{
    call("telnet", "parity=even");
    RIG_WRITE("\177A");
    RIG_EXPECT_HEARD(WILL BINARY DO BINARY IAC IAC "A");
    RIG_SAY(IAC IAC "B");
    RIG_EXPECT_RECEIVED("\177B");
}

Test(line_network, break_comes_in_its_place)
{
    call("telnet", "");
    RIG_WRITE("a");
    line_event(rig.line, LINE_BREAK);
    RIG_WRITE("b");
    RIG_EXPECT_HEARD("a" BRK "b");
}

Test(line_network, an_urgent_data_mark_takes_no_text_with_it)
{
    call("telnet", "");
    cr_assert_eq(send(rig.far->fd, "a" IAC "\362", 3, MSG_OOB), 3);
    RIG_SAY("bc");
    RIG_EXPECT_RECEIVED("abc");
}

Test(line_network, a_new_call_negotiates_afresh)
{
    call("telnet", "");
    RIG_SAY(DO BINARY IAC);
    RIG_EXPECT_HEARD(WILL BINARY);
    rig_hear(-1);
    RIG_UNTIL(rig.told == LINE_DOWN);
    line_reconnect(rig.line);
    accept_call();
    RIG_SAY("a");
    RIG_EXPECT_RECEIVED("a");
    RIG_WRITE("\rb");
    RIG_EXPECT_HEARD("\r\000b");
}

/* Parity, flow control and pacing, which every kind of line shares. */

Test(line_network, parity_is_generated_and_checked)
{
    call("tcp", "parity=even");
    RIG_WRITE("AC");
    RIG_EXPECT_HEARD("A\303");
    RIG_SAY("A\303C\301B");
    RIG_EXPECT_RECEIVED("AC<C><A>B");
}

Test(line_network, a_host_that_sets_bit_7_on_everything)
{
    call("tcp", "parity=mark");
    RIG_WRITE("AC");
    RIG_EXPECT_HEARD("\301\303");
    RIG_SAY("\301\303B");
    RIG_EXPECT_RECEIVED("ACB");
}

Test(line_network, xoff_is_obeyed_on_request)
{
    call("tcp", "flow=xon");
    RIG_SAY("a\023b");
    RIG_EXPECT_RECEIVED("ab");
    RIG_WRITE("held");
    cr_assert(rig_sleeps());
    cr_assert_eq(line_backlog(rig.line), 4);
    RIG_SAY("\021c");
    RIG_EXPECT_HEARD("held");
    RIG_EXPECT_RECEIVED("c");
}

Test(line_network, sending_pauses_after_each_character)
{
    call("tcp", "char-delay=60000");
    RIG_WRITE("abc");
    RIG_EXPECT_HEARD("a");
    cr_assert(rig_sleeps());
    cr_assert_eq(line_backlog(rig.line), 2);
}

Test(line_network, sending_pauses_after_each_line)
{
    call("tcp", "line-delay=60000");
    RIG_WRITE("one\r\ntwo\r");
    RIG_EXPECT_HEARD("one\r\n");
    cr_assert(rig_sleeps());
    cr_assert_eq(line_backlog(rig.line), 4);
}

Test(line_network, paced_sending_ends_and_says_so)
{
    call("tcp", "char-delay=1 line-delay=5");
    RIG_WRITE("one\rtwo\003\r");
    RIG_EXPECT_HEARD("one\rtwo\003\r");
    cr_assert_eq(rig.drains, 1);
}

Test(line_network, a_typed_ctrl_c_cancels_a_slow_paste)
{
    call("tcp", "line-delay=60000");
    RIG_WRITE("one\rtwo\rthree\r");
    RIG_EXPECT_HEARD("one\r");
    cr_assert(rig_sleeps());
    RIG_WRITE("\003");
    RIG_EXPECT_HEARD("\003");
    cr_assert_eq(line_backlog(rig.line), 0);
}

static void flood_at_300_baud(void)
{
    static uint8_t flood[8000];

    call("tcp", "baud=300");
    rig_say(flood, sizeof flood);
    RIG_UNTIL(rig.received.length > 0);
    RIG_WRITE("\003");
    RIG_EXPECT_HEARD("\003");
    RIG_SAY("prompt");
}

Test(line_network, ctrl_c_cuts_through_what_the_socket_holds)
{
    flood_at_300_baud();
    RIG_UNTIL(rig_received("prompt"));
    cr_assert_eq(rig.received.length, 8006);
}

Test(line_network, but_the_end_of_a_block_does_not)
{
    rig_host.block_mode = true;
    flood_at_300_baud();
    size_t before = rig.received.length;
    RIG_UNTIL(rig.received.length > before);
    cr_assert_lt(rig.received.length, 8000);
}
