sources += \
	src/server/channel.c src/server/channel.h \
	src/server/hub.c src/server/hub.h \
	src/server/journal.c src/server/journal.h \
	src/server/mirror.c src/server/mirror.h \
	src/server/place.c src/server/place.h \
	src/server/protocol.c src/server/protocol.h \
	src/server/visitor.c src/server/visitor.h \
	src/server/window.c src/server/window.h \
	src/server/wire.c src/server/wire.h

dist_man_MANS += man/vintty-serve.1
unit_tests += tests/unit/share.c
e2e_tests += tests/e2e/share.c tests/e2e/share_rig.c tests/e2e/share_rig.h tests/e2e/share_ssh.c
fuzz_targets += tests/fuzz/share_keys.c tests/fuzz/share_request.c tests/fuzz/share_state.c

EXTRA_PROGRAMS += tests/bench/viewers
tests_bench_viewers_SOURCES = tests/bench/viewers.c tests/bench/inputs.c tests/bench/inputs.h \
	tests/bench/rig.c tests/bench/rig.h $(sources)
nodist_tests_bench_viewers_SOURCES = termcap/entries.c
