/* The TD850's driver against any terminal. Bytes from F0 up write a message or let time pass. */
#include <stdlib.h>

#include "models/driver.h"
#include "models/registry.h"
#include "tests/fuzz/fuzz.h"

enum { FIRST_EVENT = 0xf0, FIRST_PAUSE = 0xf8 };

static void check_length(void *context, const uint8_t *bytes, size_t length)
{
    enum { ENVELOPE = 16 };

    (void)context;
    (void)bytes;
    if (length > td850_type.driver->message_limit + ENVELOPE)
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const settings[] = {"link=polled", "link=polled numbers=on",
                                           "link=point-to-point numbers=on", "link=bare"};
    struct model *terminal = model_new(&td850_type);
    struct driver *driver;

    model_preset(terminal, settings[size ? data[0] % COUNT(settings) : 0]);
    driver = driver_new(terminal, (struct driver_sink){NULL, check_length, check_length});
    for (size_t at = 1; at < size; at++) {
        if (data[at] < FIRST_EVENT)
            driver_receive(driver, data + at, 1);
        else if (data[at] >= FIRST_PAUSE)
            driver_advance(driver, driver->now + (100 * MILLISECOND << (data[at] - FIRST_PAUSE)));
        else if (!driver->busy)
            driver_write(driver, data + at, size - at);
    }
    driver_free(driver);
    model_free(terminal);
    return 0;
}
