/* The parts of lines that do no I/O. */
#include <criterion/criterion.h>
#include <string.h>

#include "src/line/address.h"
#include "src/line/pace.h"
#include "src/line/serial_config.h"
#include "src/line/telnet.h"

/* How many characters pass in ten seconds, for a caller who is always this late. */
static size_t passed_in_ten_seconds(long baud, int64_t lateness)
{
    struct pace pace = pace_at(baud);
    size_t total = 0;

    for (int64_t now = SECOND; now < 11 * SECOND; now = pace_wait(&pace, now) + lateness) {
        size_t count = pace_allowance(&pace, now);

        pace_spend(&pace, count);
        total += count;
    }
    return total;
}

Test(line_parts, the_pace_is_the_lines_however_late_the_loop)
{
    static const struct {
        long baud;
        double per_second;
    } rates[] = {{110, 10}, {300, 30}, {9600, 960}, {115200, 11520}};

    for (size_t i = 0; i < COUNT(rates); i++) {
        for (int64_t lateness = 0; lateness <= 50 * MILLISECOND; lateness += 25 * MILLISECOND)
            cr_assert_float_eq((double)passed_in_ten_seconds(rates[i].baud, lateness) / 10,
                               rates[i].per_second, rates[i].per_second / 90);
    }
}

Test(line_parts, idleness_and_suspension_earn_no_burst)
{
    struct pace pace = pace_at(9600);

    cr_assert_eq(pace_allowance(&pace, SECOND), 1);
    pace_spend(&pace, 1);
    cr_assert_eq(pace_allowance(&pace, SECOND), 0);
    cr_assert_eq(pace_allowance(&pace, 100 * SECOND), 1);
    pace_wait(&pace, 100 * SECOND);
    cr_assert_leq(pace_allowance(&pace, 200 * SECOND), 960 / 4 + 1);
}

Test(line_parts, parity)
{
    /* A has two bits set and C has three. */
    static const uint8_t a[PARITIES] = {0x41, 0x41, 0xc1, 0xc1, 0x41};
    static const uint8_t c[PARITIES] = {0xc3, 0xc3, 0x43, 0xc3, 0x43};

    for (enum parity parity = PARITY_NONE; parity < PARITIES; parity++) {
        cr_assert_eq(parity_add(parity, 0x41), a[parity]);
        cr_assert_eq(parity_add(parity, 0xc3), c[parity]);
        cr_assert(parity_holds(parity, c[parity]));
        cr_assert_eq(parity_holds(parity, c[parity] ^ 0x80),
                     parity != PARITY_EVEN && parity != PARITY_ODD);
    }
}

Test(line_parts, addresses)
{
    static const struct {
        const char *text, *remote, *local; /* as formatted; NULL if it is refused */
    } cases[] = {
        {"pdp.example:2323", "pdp.example:2323", "pdp.example:2323"},
        {"[fe80::1%eth0]:1", "[fe80::1%eth0]:1", "[fe80::1%eth0]:1"},
        {"pdp", "pdp:23", NULL},
        {"[::1]", "[::1]:23", NULL},
        {"pdp:0", NULL, "pdp:0"},
        {"pdp:65536"},
        {"pdp:-1"},
        {"pdp:"},
        {":23"},
        {""},
        {"::1"},
        {"::1:23"},
        {"[::1"},
        {"[::1]23"},
        {"pdp 23"},
        {"telnet://pdp"},
        {"p\033p:23"},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        struct address address;
        struct error error;
        char remote[ADDRESS_TEXT_SIZE] = "", local[ADDRESS_TEXT_SIZE] = "";

        if (address_parse(cases[i].text, 23, &address, &error))
            address_format(&address, remote);
        if (address_parse_local(cases[i].text, &address, &error))
            address_format(&address, local);
        cr_expect_str_eq(remote, cases[i].remote ? cases[i].remote : "");
        cr_expect_str_eq(local, cases[i].local ? cases[i].local : "");
    }
}

Test(line_parts, a_bare_port_is_on_loopback)
{
    struct address address;
    struct error error;

    cr_assert(address_parse_local("2323", &address, &error));
    struct endpoints found = address_look_up(&address, true);
    cr_assert_eq(found.count, 2);
    struct address first = address_of(&found.at[0]), second = address_of(&found.at[1]);
    cr_assert_str_eq(first.host, "127.0.0.1");
    cr_assert_str_eq(second.host, "::1");
    cr_assert_eq(second.port, 2323);
}

Test(line_parts, frames)
{
    static const struct {
        const char *text;
        tcflag_t flags;
    } cases[] = {
        {"d,300", CS8},
        {"d,300,7E1", CS7 | PARENB},
        {"d,300,7o2", CS7 | PARENB | PARODD | CSTOPB},
#ifdef CMSPAR
        {"d,300,7M1", CS7 | PARENB | PARODD | CMSPAR},
        {"d,300,6S1", CS6 | PARENB | CMSPAR},
#endif
        {"d,300,5N2", CS5 | CSTOPB},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        struct termios modes = {0};
        struct serial_config port;
        struct error error;

        cr_assert(serial_config_parse(cases[i].text, &port, &error));
        serial_config_set_modes(&port, &modes);
        cr_expect_eq(cfgetispeed(&modes), B300);
        cfsetspeed(&modes, B0); /* Linux keeps the speed in c_cflag */
        cr_expect_eq(modes.c_cflag, cases[i].flags | CREAD | CLOCAL | HUPCL);
        cr_expect(serial_config_has_frame(&port, &modes));
    }
}

Test(line_parts, bad_ports)
{
    static const char *const cases[] = {"",          ",300",      "d,",        "d,0",
                                        "d,7E1",     "d,300,",    "d,300,9N1", "d,300,8X1",
                                        "d,300,8N3", "d,300,8N1,"};
    struct serial_config port;
    struct error error;

    for (size_t i = 0; i < COUNT(cases); i++)
        cr_expect_not(serial_config_parse(cases[i], &port, &error), "%s", cases[i]);
}

static const struct line_settings settings = {.host.term = "test", .rows = 24, .cols = 80};

Test(line_parts, telnet_starts_no_decompression_that_it_did_not_agree_to)
{
    uint8_t bytes[] = "\377\372\126\377\360plain";
    struct buffer wire = {0};
    struct telnet_client *client = telnet_client_new(&settings, &wire);

    cr_assert_eq(telnet_client_receive(client, bytes, sizeof bytes), sizeof "plain");
    cr_assert_str_eq((char *)bytes, "plain");
    telnet_client_free(client);
}

Test(line_parts, telnet_answers_are_bounded_when_the_host_does_not_read)
{
    struct buffer wire = {0};
    struct telnet_client *client = telnet_client_new(&settings, &wire);

    for (int i = 0; i < TELNET_CLIENT_ANSWER_LIMIT; i++)
        telnet_client_receive(client, (uint8_t[]){0xff, 0xfd, 99}, 3);
    cr_assert(wire.length > TELNET_CLIENT_ANSWER_LIMIT &&
              wire.length <= TELNET_CLIENT_ANSWER_LIMIT + 3);
    telnet_client_free(client);
    buffer_free(&wire);
}
