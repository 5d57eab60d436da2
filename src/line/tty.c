/* The speeds and modes of ttys. */
#include "src/line/tty.h"

#include <string.h>
#include <unistd.h>

/* NetBSD and OpenBSD have their own name for the mode that expands tabs. */
#ifndef TAB3
#define TAB3 OXTABS
#endif

static const struct {
    long baud;
    speed_t code;
} speeds[] = {
    {50, B50},           {75, B75},           {110, B110},         {134, B134},
    {150, B150},         {200, B200},         {300, B300},         {600, B600},
    {1200, B1200},       {1800, B1800},       {2400, B2400},       {4800, B4800},
    {9600, B9600},       {19200, B19200},     {38400, B38400},     {57600, B57600},
    {115200, B115200},   {230400, B230400},
#ifdef B4000000
    {460800, B460800},   {500000, B500000},   {576000, B576000},   {921600, B921600},
    {1000000, B1000000}, {1152000, B1152000}, {1500000, B1500000}, {2000000, B2000000},
    {2500000, B2500000}, {3000000, B3000000}, {3500000, B3500000}, {4000000, B4000000},
#endif
};

void tty_set_speed(struct termios *modes, long baud)
{
    size_t i = COUNT(speeds) - 1;

    while (i > 0 && speeds[i].baud > baud)
        i--;
    cfsetispeed(modes, speeds[i].code);
    cfsetospeed(modes, speeds[i].code);
}

long tty_speed(const struct termios *modes)
{
    for (size_t i = 0; i < COUNT(speeds); i++) {
        if (speeds[i].code == cfgetospeed(modes))
            return speeds[i].baud;
    }
    return 0;
}

void tty_make_raw(struct termios *modes)
{
    modes->c_iflag = modes->c_oflag = modes->c_lflag = 0;
    modes->c_cc[VMIN] = 1;
    modes->c_cc[VTIME] = 0;
}

void tty_take_over_xon(struct termios *modes, struct line_settings *settings)
{
    modes->c_iflag |= IXON | IXOFF;
    modes->c_cc[VSTART] = parity_add(settings->parity, ASCII_DC1);
    modes->c_cc[VSTOP] = parity_add(settings->parity, ASCII_DC3);
    settings->flow = FLOW_NONE;
}

static void set_flag(tcflag_t *flags, tcflag_t flag, bool on)
{
    *flags = on ? *flags | flag : *flags & ~flag;
}

/* Disables each of the tty's special characters that is among `codes`, which keys send. */
static void disable_special_characters(struct termios *modes, const char *codes)
{
    static const int specials[] = {VINTR, VQUIT,  VKILL,   VEOF,     VSUSP,   VSTART,
                                   VSTOP, VLNEXT, VWERASE, VREPRINT, VDISCARD};

    for (size_t i = 0; i < COUNT(specials); i++) {
        cc_t *code = &modes->c_cc[specials[i]];

        if (strchr(codes, *code))
            *code = _POSIX_VDISABLE;
    }
}

void tty_fit_terminal(struct termios *modes, const struct line_settings *settings)
{
    const struct model_host *host = &settings->host;

    set_flag(&modes->c_iflag, BRKINT, true);
    set_flag(&modes->c_iflag, IXON, host->flow_control && settings->flow != FLOW_NONE);
    set_flag(&modes->c_iflag, ISTRIP, settings->parity != PARITY_NONE);
#ifdef IUTF8
    set_flag(&modes->c_iflag, IUTF8, settings->unicode);
#endif
    set_flag(&modes->c_oflag, OPOST | ONLCR, !host->raw_output);
    set_flag(&modes->c_oflag, TAB3, host->expand_tabs && !host->raw_output);
    if (host->raw_output) {
        /* The terminal's blocks have no line feed, must not be echoed, and carry a check byte. */
        set_flag(&modes->c_lflag, ICANON | ECHO | ISIG | IEXTEN, false);
        set_flag(&modes->c_iflag, ICRNL, false);
        modes->c_cc[VMIN] = 1;
        modes->c_cc[VTIME] = 0;
    }
    if (host->reserved)
        disable_special_characters(modes, host->reserved);
    modes->c_cc[VERASE] = host->erase;
}
