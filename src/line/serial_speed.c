#include "src/line/serial_speed.h"

#include "config.h"

#ifdef HAVE_STRUCT_TERMIOS2_C_OSPEED

#include <asm/termbits.h>
#include <sys/ioctl.h>

void serial_speed_set(int fd, long speed)
{
    struct termios2 modes;

    if (ioctl(fd, TCGETS2, &modes) < 0)
        return;
    modes.c_cflag = (modes.c_cflag & ~(tcflag_t)(CBAUD | CIBAUD)) | BOTHER;
    modes.c_ispeed = modes.c_ospeed = (speed_t)speed;
    ioctl(fd, TCSETS2, &modes);
}

long serial_speed_get(int fd)
{
    struct termios2 modes;

    return ioctl(fd, TCGETS2, &modes) == 0 ? (long)modes.c_ospeed : 0;
}

#else

void serial_speed_set(int fd, long speed)
{
    (void)fd, (void)speed;
}

long serial_speed_get(int fd)
{
    (void)fd;
    return 0;
}

#endif
