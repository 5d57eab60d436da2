/* Finds libssh's functions by name. */
#include "src/ssh/libssh.h"

#include <dlfcn.h>
#include <string.h>

#include "src/base/compat.h"

#define SYMBOL(name) {"ssh_" #name, &libssh.name},

struct libssh libssh;

bool libssh_load(struct error *error)
{
    static const struct {
        const char *name;
        void *member;
    } symbols[] = {LIBSSH_FUNCTIONS(SYMBOL)};
    void *library = compat_load_libssh();

    for (size_t i = 0; i < COUNT(symbols); i++) {
        void *function = library ? dlsym(library, symbols[i].name) : NULL;

        if (!function)
            return error_set(error, "%s; install libssh 0.9 or later", dlerror());
        memcpy(symbols[i].member, &function, sizeof function);
    }
    return true;
}
