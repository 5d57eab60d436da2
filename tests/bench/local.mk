# `make bench` runs every benchmark in a scratch folder. BENCH='text render' runs only those parts.
EXTRA_PROGRAMS += tests/bench/peers
tests_bench_peers_SOURCES = tests/bench/peers.c tests/bench/inputs.c tests/bench/inputs.h \
	tests/bench/latency.c tests/bench/latency.h tests/bench/process.c tests/bench/process.h $(sources)
nodist_tests_bench_peers_SOURCES = termcap/entries.c
CLEANFILES += $(EXTRA_PROGRAMS)

.PHONY: bench
bench: vintty $(EXTRA_PROGRAMS)
	@scratch=`mktemp -d` && trap 'rm -rf "$$scratch"' EXIT && cd "$$scratch" && \
	unset TMUX STY COLORTERM && \
	export VINTTY="$(abs_builddir)/vintty" SHELL=/bin/sh TERM=xterm-256color LC_ALL=C.UTF-8 \
		SCREENDIR="$$scratch" RADIANCE="$(abs_srcdir)/../shared/captures/tek4027-radiance.bin" && \
	for program in $(if $(BENCH),tests/bench/peers,$(EXTRA_PROGRAMS)); do \
		"$(abs_builddir)/$$program" $(BENCH) || exit; \
	done
