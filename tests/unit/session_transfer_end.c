/* The last exchange of a transfer. */
#include <criterion/criterion.h>
#include <string.h>

#include "src/session/transfer_end.h"

#define ACK "\006"
#define EOT "\004"
#define NAK "\025"
#define ZFIN "**\030B0800000000022d\r\212"

static struct transfer_end end;

static void program_sends(const char *text)
{
    transfer_end_sent(&end, (const uint8_t *)text, strlen(text));
}

static void host_sends(const char *text, size_t for_program, const char *supplied)
{
    const char *lost;

    cr_expect_eq(transfer_end_received(&end, (const uint8_t *)text, strlen(text), &lost),
                 for_program, "%s", text);
    cr_expect_str_eq(lost, supplied);
}

static void send_last_block(void)
{
    host_sends(ACK, 1, "");
    program_sends(EOT);
}

Test(session_transfer_end, a_prompt_after_the_last_word_is_for_the_terminal)
{
    send_last_block();
    host_sends(ACK "$ ", 1, "");
    host_sends("more", 0, "");
    program_sends("next");
    host_sends(ZFIN, strlen(ZFIN), "");
    program_sends(ZFIN);
    host_sends("OO$ ", 2, "");
}

Test(session_transfer_end, a_lost_last_word_is_supplied_once)
{
    send_last_block();
    host_sends("$ ", 0, ACK);
    cr_expect_str_empty(transfer_end_give_up(&end));
    program_sends("next");
    send_last_block();
    cr_expect_str_eq(transfer_end_give_up(&end), ACK);
}

Test(session_transfer_end, a_host_that_goes_on_is_heard)
{
    send_last_block();
    host_sends(NAK, 1, "");
    cr_expect_str_empty(transfer_end_give_up(&end));
    send_last_block();
    host_sends(ACK "C", 2, "");
}

Test(session_transfer_end, nothing_is_supplied_unless_the_data_was_acknowledged)
{
    host_sends(NAK, 1, "");
    program_sends(EOT);
    host_sends("$ ", 2, "");
    host_sends(ACK, 1, "");
    program_sends("a block with " EOT " in it");
    cr_expect_str_empty(transfer_end_give_up(&end));
}
