sources += \
	src/bridge/block.c src/bridge/block.h \
	src/bridge/bridge.c src/bridge/bridge.h \
	src/bridge/caps.c src/bridge/caps.h \
	src/bridge/keyboard.c src/bridge/keyboard.h \
	src/bridge/keys.c src/bridge/keys.h \
	src/bridge/layout.c src/bridge/layout.h \
	src/bridge/motion.c src/bridge/motion.h \
	src/bridge/painter.c src/bridge/painter.h \
	src/bridge/probe.c src/bridge/probe.h \
	src/bridge/relay.c src/bridge/relay.h \
	src/bridge/relay_input.c \
	src/bridge/relay_state.h \
	src/bridge/remote_screen.c src/bridge/remote_screen.h \
	src/bridge/row.c src/bridge/row.h \
	src/bridge/scroll.c src/bridge/scroll.h \
	src/bridge/typed_line.c src/bridge/typed_line.h
terminfo_sources += termcap/bridge.ti

bridge_fixture = tests/support/bridge_fixture.c tests/support/bridge_fixture.h
unit_tests += tests/unit/bridge_painter.c $(bridge_fixture)
unit_tests += tests/unit/bridge_input.c
e2e_tests += tests/e2e/bridge.c tests/e2e/bridge_keys.c
fuzz_targets += tests/fuzz/bridge.c
dist_man_MANS += man/vintty-bridge.7

EXTRA_PROGRAMS += tests/bench/bridge
tests_bench_bridge_SOURCES = tests/bench/bridge.c $(bridge_fixture) $(sources)
nodist_tests_bench_bridge_SOURCES = termcap/entries.c
