#include "src/capture/archive.h"

#include <stdlib.h>

/* Each signature is as long as its format allows, so that no host's output passes for one. */
static const struct archive_format formats[] = {
    {"compressed by gzip", "gzip -dc", "1f8b08"},
    {"compressed by bzip2", "bzip2 -dc", "425a68..314159265359"},
    {"compressed by bzip2", "bzip2 -dc", "425a68..177245385090"}, /* an empty file */
    {"compressed by xz", "xz -dc", "fd377a585a"},
    {"compressed by lzma", "xz -dc", "5d0000....ffffffffffffffff"},
    {"compressed by zstd", "zstd -dc", "28b52ffd"},
    {"compressed by zstd", "zstd -dc",
     "502a4d1804000000"}, /* pzstd starts with a skippable frame */
    {"compressed by lz4", "lz4 -dc", "04224d18"},
    {"compressed by lz4", "lz4 -dc", "02214c18"}, /* the legacy frame */
    {"compressed by lzip", "lzip -dc", "4c5a495001"},
    {"compressed by lzop", "lzop -dc", "894c5a4f000d0a"},
    {"compressed by compress", "gzip -dc", "1f9d90"},
    {"compressed by compress", "gzip -dc", "1f9d8c"}, /* with 12-bit codes, as on a PDP-11 */
    {"a zip archive", "unzip -p", "504b0304"},
    {"a zip archive", "unzip -p", "504b0506"}, /* an empty archive */
    {"a 7z archive", "7z e -so", "377abcaf271c"},
    {"a rar archive", "unrar p -inul", "526172211a07"},
    {"a cab archive", "cabextract -p", "4d53434600000000"},
    {"an ar archive", "ar p", "213c617263683e0a"},
    {"a cpio archive", "cpio -i --to-stdout <", "303730373031"},
    {"a cpio archive", "cpio -i --to-stdout <", "303730373032"},
    {"a cpio archive", "cpio -i --to-stdout <", "303730373037"},
    {"a cpio archive", "cpio -i --to-stdout <", "c771..........81"}, /* binary, of a plain file */
    {"a tar archive", "tar -xOf", "757374617200", 257},
    {"a tar archive", "tar -xOf", "7573746172202000", 257}, /* GNU */
    /* The Seventh Edition's format has no magic number, but a checksum and an empty link name. */
    {"a tar archive", "tar -xOf", "30..........0020..0000000000000000", 148},
};

static bool matches(struct input *input, const struct archive_format *format)
{
    size_t at = format->offset;

    /* A signature that starts beyond the buffered bytes is not tested, since that could block. */
    if (at > input->length)
        return false;
    for (const char *pair = format->signature; *pair; pair += 2, at++) {
        const char digits[] = {pair[0], pair[1], '\0'};

        if (!input_need(input, at + 1) ||
            (*pair != '.' && input->bytes[at] != strtol(digits, NULL, 16)))
            return false;
    }
    return true;
}

const struct archive_format *archive_recognise(struct input *input)
{
    for (size_t i = 0; i < COUNT(formats); i++)
        if (matches(input, &formats[i]))
            return &formats[i];
    return NULL;
}
