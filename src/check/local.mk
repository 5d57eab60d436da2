sources += \
	src/check/check.c src/check/check.h \
	src/check/curses_workload.c src/check/curses_workload.h \
	src/check/ecma48.c src/check/ecma48.h \
	src/check/expected.c src/check/expected.h \
	src/check/failure.c src/check/failure.h \
	src/check/family.c src/check/family.h \
	src/check/fixture.c src/check/fixture.h \
	src/check/inside.c \
	src/check/inspect.h \
	src/check/inspect_agreement.c \
	src/check/inspect_forms.c \
	src/check/inspect_keys.c \
	src/check/inspect_syntax.c \
	src/check/live.c \
	src/check/options.c \
	src/check/rank.c src/check/rank.h \
	src/check/remote.c src/check/remote.h \
	src/check/report.c src/check/report.h \
	src/check/state.h \
	src/check/test_acs.c \
	src/check/test_booleans.c \
	src/check/test_colours.c \
	src/check/test_curses.c \
	src/check/test_edits.c \
	src/check/test_init.c \
	src/check/test_keys.c \
	src/check/test_misc.c \
	src/check/test_modes.c \
	src/check/test_others.c \
	src/check/test_renditions.c \
	src/check/test_tabs.c \
	src/check/test_unreadable.c \
	src/check/testcase.c src/check/testcase.h \
	src/check/tests.h

check_PROGRAMS += tests/e2e/curses_workload
tests_e2e_curses_workload_SOURCES = tests/e2e/curses_workload.c src/check/curses_workload.c models/util.c
unit_tests += tests/unit/check.c \
	tests/unit/check_fixture.c tests/unit/check_fixture.h tests/unit/check_mutants.c \
	tests/unit/check_rules.c
e2e_tests += tests/e2e/check.c tests/e2e/check_remote.c tests/e2e/curses.c
fuzz_targets += tests/fuzz/check_entry.c tests/fuzz/check_reply.c
dist_man_MANS += man/vintty-check.1
