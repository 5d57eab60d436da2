#include "src/base/wrap.h"

#include <string.h>

void wrap_words(struct buffer *text, const char *words, size_t width, const char *indent)
{
    for (const char *cut; strlen(words) > width && (cut = strchr(words + 1, ' '));) {
        for (const char *at = cut; at <= words + width; at++)
            if (*at == ' ')
                cut = at;
        buffer_printf(text, "%.*s\n%s", (int)(cut - words), words, indent);
        words = cut + 1;
    }
    buffer_printf(text, "%s\n", words);
}
