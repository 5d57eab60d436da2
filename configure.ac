AC_INIT([vintty], [0.1.0])
AC_CONFIG_SRCDIR([src/cmd/main.c])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects serial-tests -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_CANONICAL_HOST
AC_PROG_CC
AS_IF([${MAKE-make} --version 2>&1 | grep GNU >/dev/null], [],
    [AC_MSG_WARN([the Makefile is for GNU make: configure with MAKE=gmake, and run gmake])])
AC_SEARCH_LIBS([sin], [m])
AC_SEARCH_LIBS([dlopen], [dl])

# These are flags and are not in config.h, because every file must agree on them and few include it.
# A 32-bit machine needs the two sizes for files over 2 GiB and dates after 2038.
AC_SUBST([FEATURE_CPPFLAGS],
    ["-D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -D_TIME_BITS=64 -DNCURSES_WIDECHAR=1"])

# What src/base/compat.c and src/line/serial_speed.c have fallbacks for.
saved_CPPFLAGS=$CPPFLAGS
CPPFLAGS="$CPPFLAGS $FEATURE_CPPFLAGS"
AC_CHECK_HEADERS([pty.h libutil.h util.h], [break])
AC_SEARCH_LIBS([openpty], [util], [AC_DEFINE([HAVE_OPENPTY], [1], [Whether openpty links.])])
AC_CHECK_DECLS([accept4, closefrom, getpeereid, memfd_create, memrchr, pipe2, reallocarray,
    strverscmp, MSG_NOSIGNAL, SO_PEERCRED, TIOCGEXCL], [], [], [AC_INCLUDES_DEFAULT
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/socket.h>])
AC_CHECK_DECLS([PR_SET_PDEATHSIG], [], [], [#include <sys/prctl.h>])
AC_CHECK_DECLS([SYS_close_range], [], [], [#include <sys/syscall.h>])
AC_CHECK_MEMBERS([struct ucred.pid], [], [], [#include <sys/socket.h>])
AC_CHECK_MEMBERS([struct termios2.c_ospeed], [], [], [#include <asm/termbits.h>])
AC_CHECK_DECL([__linux__], [AC_DEFINE([HAVE_LINUX_PROC], [1], [Whether /proc is that of Linux.])])
CPPFLAGS=$saved_CPPFLAGS

AS_CASE([$host_os],
    [darwin*], [maxrss_per_kib=1024 libssh_file=libssh.4.dylib],
    [openbsd*], [maxrss_per_kib=1 libssh_file=libssh.so],
    [maxrss_per_kib=1 libssh_file=libssh.so.4])
AC_DEFINE_UNQUOTED([MAXRSS_PER_KIB], [$maxrss_per_kib], [How many units of ru_maxrss make a KiB.])

m4_ifndef([PKG_CHECK_MODULES], [m4_fatal([pkg-config is missing: ./quickstart installs it])])
PKG_CHECK_MODULES([DEPS], [ncursesw >= 6.1 vterm libtelnet libpng jansson])
# libssh is not linked: it costs 2.5 MB of memory, so only the ssh server loads it.
AC_ARG_WITH([libssh], [AS_HELP_STRING([--without-libssh], [leave out the ssh server])])
AS_IF([test "$with_libssh" != no], [
    PKG_CHECK_MODULES([LIBSSH], [libssh >= 0.9], [with_libssh=yes], [
        AS_IF([test "$with_libssh" = yes], [AC_MSG_ERROR([libssh 0.9 or later is not installed])])
        AC_MSG_WARN([libssh 0.9 or later is not installed, so the ssh server is left out])])])
AM_CONDITIONAL([HAVE_LIBSSH], [test "$with_libssh" = yes])
libssh_folder=`$PKG_CONFIG --variable=libdir libssh 2>/dev/null`
AC_DEFINE_UNQUOTED([LIBSSH_FILE], ["$libssh_file"], [The name that libssh is loaded by.])
AC_DEFINE_UNQUOTED([LIBSSH_FOLDER], ["${libssh_folder:-/usr/lib}"], [Where libssh was found.])
PKG_CHECK_MODULES([CRITERION], [criterion], [have_criterion=yes], [have_criterion=no])
AM_CONDITIONAL([HAVE_CRITERION], [test $have_criterion = yes])
# The libraries' headers are not ours to be warned about, and FEATURE_CPPFLAGS covers their
# -D flags.
DEPS_CFLAGS=`echo " $DEPS_CFLAGS $LIBSSH_CFLAGS" |
    sed 's/ -I/ -isystem /g; s/ -D_[[A-Z]]*_SOURCE[[^ ]]*//g'`

AC_PATH_PROG([TIC], [tic])
AC_PATH_PROG([INFOCMP], [infocmp])
AS_IF([test -z "$TIC" || test -z "$INFOCMP"], [AC_MSG_ERROR([ncurses' tic and infocmp are needed])])

# VINTTY_TRY_FLAGS(VARIABLE, FLAGS): adds each flag that the compiler and linker accept.
AC_DEFUN([VINTTY_TRY_FLAGS], [
for flag in $2; do
    saved_CFLAGS=$CFLAGS
    CFLAGS="$CFLAGS -Werror $flag"
    AC_LINK_IFELSE([AC_LANG_PROGRAM([#include <string.h>])], [$1="$$1 $flag"])
    CFLAGS=$saved_CFLAGS
done
AC_SUBST([$1])])

WARNING_CFLAGS="-Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow -Wcast-qual \
-Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings -Wvla -Wformat=2 -Wundef \
-Wno-missing-field-initializers -Wno-overlength-strings"
# Cutting a message to fit its buffer is what snprintf is used for here.
VINTTY_TRY_FLAGS([WARNING_CFLAGS], [-Wno-format-truncation])
# An enum is how an int constant is named here. Newer clangs warn, as for C++, when one meets a
# double or another enum in arithmetic.
VINTTY_TRY_FLAGS([enum_warnings], [-Wenum-enum-conversion -Wenum-float-conversion])
WARNING_CFLAGS="$WARNING_CFLAGS`echo "$enum_warnings" | sed 's/ -W/ -Wno-/g'`"
AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [make warnings errors])])
AS_IF([test "$enable_werror" = yes], [WARNING_CFLAGS="$WARNING_CFLAGS -Werror"])

AC_ARG_ENABLE([hardening], [AS_HELP_STRING([--disable-hardening], [leave out hardening flags])])
AS_IF([test "$enable_hardening" != no], [
    VINTTY_TRY_FLAGS([HARDENING_CFLAGS], [-D_FORTIFY_SOURCE=2 -fstack-protector-strong \
        -fstack-clash-protection -fcf-protection -fPIE])
    VINTTY_TRY_FLAGS([HARDENING_LDFLAGS], [-pie -Wl,-z,relro -Wl,-z,now -Wl,-z,noexecstack])])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
