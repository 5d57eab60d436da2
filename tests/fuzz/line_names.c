/* Addresses and serial ports as users write them: what is accepted reads back the same. */
#include <stdlib.h>
#include <string.h>

#include "models/buffer.h"
#include "src/line/address.h"
#include "src/line/serial_config.h"
#include "tests/fuzz/fuzz.h"

static void check_address(const struct address *address)
{
    char text[ADDRESS_TEXT_SIZE];
    struct address again;
    struct error error;

    address_format(address, text);
    if (!address_parse_local(text, &again, &error) || again.port != address->port ||
        (*address->host && strcmp(again.host, address->host) != 0))
        abort();
}

static void check_port(const struct serial_config *port)
{
    struct termios modes = {0};

    serial_config_set_modes(port, &modes);
    if (!serial_config_has_frame(port, &modes))
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct buffer text = {0};
    struct address address;
    struct serial_config port;
    struct error error;

    buffer_append(&text, data, size);
    if (address_parse(buffer_string(&text), 23, &address, &error))
        check_address(&address);
    if (address_parse_local(buffer_string(&text), &address, &error))
        check_address(&address);
    if (serial_config_parse(buffer_string(&text), &port, &error))
        check_port(&port);
    buffer_free(&text);
    return 0;
}
