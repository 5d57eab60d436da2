sources += \
	src/session/advice.c \
	src/session/command.c \
	src/session/files.c \
	src/session/keys.c \
	src/session/receive.c \
	src/session/session.c src/session/session.h \
	src/session/state.h \
	src/session/transfer.c \
	src/session/transfer_program.c src/session/transfer_program.h \
	src/session/upload.c
