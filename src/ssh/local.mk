sources += \
	src/ssh/auth.c \
	src/ssh/connection.c src/ssh/connection.h \
	src/ssh/keys.c src/ssh/keys.h \
	src/ssh/libssh.c src/ssh/libssh.h \
	src/ssh/listener.c src/ssh/listener.h \
	src/ssh/requests.c \
	src/ssh/state.h \
	src/ssh/viewer_pty.c src/ssh/viewer_pty.h

unit_tests += tests/unit/ssh_keys.c
e2e_tests += tests/e2e/ssh.c
fuzz_targets += tests/fuzz/ssh_keys.c
