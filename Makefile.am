# Each folder's local.mk adds its files to these lists.
sources =
terminfo_sources =
unit_tests =
e2e_tests =
fuzz_targets =
dist_man_MANS =
check_PROGRAMS =
EXTRA_PROGRAMS =
EXTRA_DIST = quickstart tests/scripts
CLEANFILES =

AM_CPPFLAGS = $(FEATURE_CPPFLAGS) -I$(srcdir) -DTERMINFO_DIR='"$(terminfodir)"' $(DEPS_CFLAGS) \
	$(CRITERION_CFLAGS)
AM_CFLAGS = -std=c11 $(WARNING_CFLAGS) $(HARDENING_CFLAGS)
AM_LDFLAGS = $(HARDENING_LDFLAGS)
LDADD = $(DEPS_LIBS)

bin_PROGRAMS = vintty
vintty_SOURCES = src/cmd/main.c $(sources)
nodist_vintty_SOURCES = termcap/entries.c

completiondir = $(datadir)/bash-completion/completions
nodist_completion_DATA = completion/vintty
EXTRA_DIST += src/cmd/completion.bash
CLEANFILES += completion/vintty

completion/vintty: src/cmd/completion.bash
	$(AM_V_GEN)$(MKDIR_P) completion && cat $(srcdir)/src/cmd/completion.bash > $@

include models/local.mk
include models/ansi/local.mk
include models/cromemco/local.mk
include models/dids400/local.mk
include models/td850/local.mk
include models/tdv2115/local.mk
include models/tek4027/local.mk
include models/terminfo/local.mk

include src/base/local.mk
include src/terminfo/local.mk
include src/keys/local.mk
include src/picture/local.mk
include src/capture/local.mk
include src/line/local.mk
include src/export/local.mk
include src/bridge/local.mk
include src/check/local.mk
include src/view/local.mk
include src/session/local.mk
include src/replay/local.mk
include src/script/local.mk
include src/server/local.mk
if HAVE_LIBSSH
include src/ssh/local.mk
else
sources += src/ssh/absent.c src/ssh/listener.h
e2e_tests += tests/e2e/ssh_absent.c
endif
include src/cmd/local.mk

include termcap/local.mk
include tests/local.mk
include tests/bench/local.mk
include tests/census/local.mk
include tests/fuzz/local.mk
include .ci/lint.mk
