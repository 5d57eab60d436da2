/*
 * Hides what Linux has and macOS or a BSD lacks. .ci/fallbacks includes this before every file, so
 * configure finds none of it, and any use of it outside a check fails to compile.
 */
#include <dlfcn.h>
#include <fcntl.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <termios.h>
#include <unistd.h>

#undef __linux__
#undef B4000000
#undef CMSPAR
#undef IUTF8
#undef MFD_CLOEXEC
#undef MSG_MORE
#undef MSG_NOSIGNAL
#undef O_PATH
#undef O_TMPFILE
#undef POLLRDHUP
#undef SO_PEERCRED
#undef SOCK_CLOEXEC
#undef SOCK_NONBLOCK
#undef SYS_close_range
#undef SYS_poll
#undef SYS_ppoll
#undef TCP_KEEPIDLE
#undef TIOCGEXCL
#undef TIOCMIWAIT
#undef TIOCSERGETLSR

#pragma GCC poison MSG_MORE MSG_NOSIGNAL SOCK_CLOEXEC SOCK_NONBLOCK
#pragma GCC poison accept4 close_range closefrom dup3 execvpe forkpty login_tty memfd_create
#pragma GCC poison mempcpy memrchr openpty pipe2 ppoll prctl reallocarray setresuid strchrnul
#pragma GCC poison strverscmp char32_t
