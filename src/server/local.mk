sources += \
	src/server/channel.c src/server/channel.h \
	src/server/client.c src/server/client.h \
	src/server/client_env.c src/server/client_env.h \
	src/server/log.c src/server/log.h \
	src/server/model_digest.c src/server/model_digest.h \
	src/server/protocol.c src/server/protocol.h \
	src/server/screen_sync.c src/server/screen_sync.h \
	src/server/scrollback_sync.c src/server/scrollback_sync.h \
	src/server/server.c src/server/server.h \
	src/server/socket_dir.c src/server/socket_dir.h \
	src/server/wire.c src/server/wire.h

dist_man_MANS += man/vintty-serve.1
unit_tests += tests/unit/server.c
e2e_tests += tests/e2e/server.c tests/e2e/server_version1.c \
	tests/e2e/server_fixture.c tests/e2e/server_fixture.h
fuzz_targets += tests/fuzz/server_request.c tests/fuzz/server_state.c

EXTRA_PROGRAMS += tests/bench/viewers
tests_bench_viewers_SOURCES = tests/bench/viewers.c tests/bench/inputs.c tests/bench/inputs.h \
	tests/bench/process.c tests/bench/process.h $(sources)
nodist_tests_bench_viewers_SOURCES = termcap/entries.c
