/* The program's entry point. */
#include <fcntl.h>
#include <locale.h>
#include <unistd.h>

#include "src/cmd/dispatch.h"

int main(int argc, char **argv)
{
    /* If a standard stream is closed, the next file to be opened would take its descriptor. */
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        if (fcntl(fd, F_GETFD) == -1)
            open("/dev/null", O_RDWR);
    setlocale(LC_CTYPE, "");
    return command_main(argc, argv);
}
