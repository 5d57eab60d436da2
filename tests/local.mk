test_support = tests/support/shell.c tests/support/shell.h \
	tests/support/skip.c tests/support/skip.h \
	tests/support/terminal.c tests/support/terminal.h
test_paths = -DSOURCE_DIR='"$(abs_srcdir)"' -DBUILD_DIR='"$(abs_builddir)"'

unit_tests += tests/unit/compat.c tests/unit/grid.c tests/unit/keyboard.c tests/unit/properties.c \
	tests/unit/scripts.c tests/unit/textfile.c tests/support/exercise.c tests/support/exercise.h
unit_tests += tests/unit/modem_control.c tests/unit/period_termcap.c tests/unit/real_hosts.c \
	tests/unit/vintage_history.c

e2e_tests += tests/e2e/cli.c tests/e2e/first_release.c tests/e2e/menu.c \
	tests/e2e/profile.c tests/e2e/script.c tests/e2e/view.c

EXTRA_DIST += tests/data/first-release tests/fuzz tests/port

if HAVE_CRITERION
TESTS = tests/unit/run tests/e2e/run
check_PROGRAMS += tests/unit/run tests/e2e/run

tests_unit_run_SOURCES = $(unit_tests) $(test_support) $(sources)
nodist_tests_unit_run_SOURCES = termcap/entries.c
tests_unit_run_LDADD = $(LDADD) $(CRITERION_LIBS)

tests_e2e_run_SOURCES = $(e2e_tests) $(test_support) $(sources)
nodist_tests_e2e_run_SOURCES = termcap/entries.c
tests_e2e_run_LDADD = $(LDADD) $(CRITERION_LIBS)

# Criterion's macros do not pass the strict type warnings.
tests/unit/%.o tests/e2e/%.o tests/support/%.o: WARNING_CFLAGS += -Wno-conversion \
	-Wno-sign-conversion -Wno-cast-qual -Wno-pedantic
tests/support/shell.o: AM_CPPFLAGS += $(test_paths)
else
check-local:
	@echo "The tests need Criterion: install it and configure again, or run ./quickstart test"
	@false
endif

.PHONY: test-programs
test-programs: $(check_PROGRAMS)
