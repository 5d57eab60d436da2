sources += \
	src/check/check.c src/check/check.h \
	src/check/colours.c \
	src/check/drawing.c \
	src/check/edits.c \
	src/check/evidence.c \
	src/check/flags.c \
	src/check/jig.c src/check/jig.h \
	src/check/keys.c \
	src/check/modes.c \
	src/check/opening.c \
	src/check/rank.c src/check/rank.h \
	src/check/rehearsal.c \
	src/check/renditions.c \
	src/check/report.c src/check/report.h \
	src/check/scribble.c src/check/scribble.h \
	src/check/signals.c \
	src/check/sketch.c src/check/sketch.h \
	src/check/stage.c \
	src/check/switches.c \
	src/check/tabs.c \
	src/check/trial.c src/check/trial.h

check_PROGRAMS += tests/e2e/scribble
tests_e2e_scribble_SOURCES = tests/e2e/scribble.c src/check/scribble.c models/util.c
unit_tests += tests/unit/check.c \
	tests/unit/check_bench.c tests/unit/check_bench.h tests/unit/check_mutants.c
e2e_tests += tests/e2e/check.c tests/e2e/curses.c
fuzz_targets += tests/fuzz/check_entry.c
dist_man_MANS += man/vintty-check.1
