/*
 * Fuzzes the DIDS-400's driver with bytes from the terminal. The first byte of the input sets the
 * options, and the byte FF advances the clock.
 */
#include <stdlib.h>

#include "models/driver.h"
#include "models/registry.h"
#include "tests/fuzz/fuzz.h"

static void check_size(void *context, const uint8_t *bytes, size_t length)
{
    (void)context;
    (void)bytes;
    if (length > (size_t)dids400_type.rows * (size_t)dids400_type.cols)
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const settings[] = {"mode=polling", "eot=on", "parity=even", "address=02"};
    struct model *model = model_new(&dids400_type);

    for (size_t i = 0; size > 0 && i < COUNT(settings); i++)
        if (data[0] >> i & 1)
            model_preset(model, settings[i]);
    struct driver *driver = driver_new(model, (struct driver_sink){NULL, check_size, check_size});

    for (size_t i = 1; i < size; i++) {
        driver_receive(driver, &data[i], 1);
        if (data[i] == 0xff)
            driver_advance(driver, driver->now + 100 * MILLISECOND);
        if (data[i] == 0xfe && !driver->busy)
            driver_write(driver, "text", 4);
    }
    driver_free(driver);
    model_free(model);
    return 0;
}
