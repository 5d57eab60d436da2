sources += \
	src/share/attach.c \
	src/share/booth.c src/share/booth.h \
	src/share/channel.c src/share/channel.h \
	src/share/gate.c src/share/gate.h \
	src/share/guest.c src/share/guest.h \
	src/share/hub.c src/share/hub.h \
	src/share/journal.c src/share/journal.h \
	src/share/keyring.c src/share/keyring.h \
	src/share/libssh.c src/share/libssh.h \
	src/share/list.c src/share/list.h \
	src/share/mirror.c src/share/mirror.h \
	src/share/place.c src/share/place.h \
	src/share/protocol.c src/share/protocol.h \
	src/share/serve.c \
	src/share/visitor.c src/share/visitor.h \
	src/share/window.c src/share/window.h \
	src/share/wire.c src/share/wire.h

dist_man_MANS += man/vintty-serve.1
unit_tests += tests/unit/share.c
e2e_tests += tests/e2e/share.c tests/e2e/share_rig.c tests/e2e/share_rig.h tests/e2e/share_ssh.c
fuzz_targets += tests/fuzz/share_keys.c tests/fuzz/share_request.c tests/fuzz/share_state.c

EXTRA_PROGRAMS += tests/bench/viewers
tests_bench_viewers_SOURCES = tests/bench/viewers.c tests/bench/inputs.c tests/bench/inputs.h \
	tests/bench/rig.c tests/bench/rig.h $(sources)
nodist_tests_bench_viewers_SOURCES = termcap/entries.c
