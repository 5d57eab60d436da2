sources += \
	src/cmd/line_flags.c src/cmd/line_flags.h \
	src/cmd/session_flags.c src/cmd/session_flags.h \
	src/session/session.c src/session/session.h
