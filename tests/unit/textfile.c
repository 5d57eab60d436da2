/* Text files in the encodings and line ends that editors save. */
#include <criterion/criterion.h>
#include <string.h>

#include "src/base/textfile.h"

#define DECODE(literal) decode(literal, sizeof(literal) - 1)

static const char *decode(const char *bytes, size_t length)
{
    static struct error result;
    struct buffer text = {0};

    if (textfile_decode("f", (const uint8_t *)bytes, length, &text, &result))
        error_set(&result, "%s", buffer_string(&text));
    buffer_free(&text);
    return result.text;
}

Test(textfile, encodings_and_line_ends_come_out_alike)
{
    cr_expect_str_eq(DECODE("\xef\xbb\xbfx\r\n\xc3\xa9\r\n\x1a"), "x\né\n");
    cr_expect_str_eq(DECODE("x\r\r\xc3\xa9"), "x\n\né");
    cr_expect_str_eq(DECODE("\xff\xfex\0\r\0\n\0\xe9\0"), "x\né");
    cr_expect_str_eq(DECODE("\xfe\xff\0x\xd8\x3d\xde\x00"), "x\xf0\x9f\x98\x80");
    cr_expect_str_eq(DECODE("x\0y\0"), "xy");
}

Test(textfile, what_is_not_text_names_its_line)
{
    cr_expect(strstr(DECODE("x\r\ny\xe9z"), "f:2: byte e9 is not UTF-8"));
    cr_expect(strstr(DECODE("text\n\n\0"), "f:3: a NUL"));
}
