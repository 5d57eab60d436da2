# `make terminfo-census` runs ncurses through the model of each installed entry.
# CENSUS='NAME...' picks some, and shows where each went wrong.
check_PROGRAMS += tests/census/census
tests_census_census_SOURCES = tests/census/census.c tests/census/trial.c tests/census/trial.h \
	$(sources)
nodist_tests_census_census_SOURCES = termcap/entries.c

.PHONY: terminfo-census
terminfo-census: tests/census/census
	tests/census/census $(CENSUS)
