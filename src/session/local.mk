sources += \
	src/session/advice.c \
	src/session/command.c \
	src/session/files.c \
	src/session/keys.c \
	src/session/receive.c \
	src/session/session.c src/session/session.h \
	src/session/state.h \
	src/session/transfer.c \
	src/session/transfer_cancel.c \
	src/session/transfer_end.c src/session/transfer_end.h \
	src/session/transfer_program.c src/session/transfer_program.h \
	src/session/upload.c

unit_tests += tests/unit/session_transfer_end.c
e2e_tests += \
	tests/e2e/session.c \
	tests/e2e/session_fixture.c tests/e2e/session_fixture.h \
	tests/e2e/session_hints.c \
	tests/e2e/session_transfer.c
