AC_INIT([vintty], [0.1.0])
AC_CONFIG_SRCDIR([src/cmd/main.c])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects serial-tests -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_SYS_LARGEFILE
AC_SEARCH_LIBS([sin], [m])
AC_SEARCH_LIBS([openpty], [util])
AC_SEARCH_LIBS([dlopen], [dl])

m4_ifndef([PKG_CHECK_MODULES], [m4_fatal([pkg-config is missing: ./quickstart installs it])])
PKG_CHECK_MODULES([DEPS], [ncursesw >= 6.1 vterm libtelnet libpng jansson])
# libssh is not linked: it costs 2.5 MB of memory, so only the ssh server loads it.
PKG_CHECK_MODULES([LIBSSH], [libssh >= 0.9])
PKG_CHECK_MODULES([CRITERION], [criterion], [have_criterion=yes], [have_criterion=no])
AM_CONDITIONAL([HAVE_CRITERION], [test $have_criterion = yes])
# The libraries' headers are not ours to be warned about, and _GNU_SOURCE covers their -D flags.
DEPS_CFLAGS=`echo " $DEPS_CFLAGS $LIBSSH_CFLAGS" |
    sed 's/ -I/ -isystem /g; s/ -D_[[A-Z]]*_SOURCE[[=0-9]]*//g'`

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
AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [make warnings errors])])
AS_IF([test "$enable_werror" = yes], [WARNING_CFLAGS="$WARNING_CFLAGS -Werror"])

AC_ARG_ENABLE([hardening], [AS_HELP_STRING([--disable-hardening], [leave out hardening flags])])
AS_IF([test "$enable_hardening" != no], [
    VINTTY_TRY_FLAGS([HARDENING_CFLAGS], [-D_FORTIFY_SOURCE=2 -fstack-protector-strong \
        -fstack-clash-protection -fcf-protection -fPIE])
    VINTTY_TRY_FLAGS([HARDENING_LDFLAGS], [-pie -Wl,-z,relro -Wl,-z,now -Wl,-z,noexecstack])])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
