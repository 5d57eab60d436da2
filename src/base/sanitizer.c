/* Tells LeakSanitizer, in a build that has it, to ignore a known leak in ncurses. */
#include <stddef.h>

#ifdef __has_feature
#if __has_feature(address_sanitizer)
#define SANITIZED
#endif
#endif

#if defined(SANITIZED) || defined(__SANITIZE_ADDRESS__)
#include <sanitizer/lsan_interface.h>

/* ncurses 6.4 loses a few bytes whenever it looks for its database again. */
const char *__lsan_default_suppressions(void)
{
    return "leak:_nc_first_db\n";
}

const char *__lsan_default_options(void)
{
    return "print_suppressions=0";
}
#endif
