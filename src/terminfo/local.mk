sources += \
	src/terminfo/builtin.c src/terminfo/builtin.h \
	src/terminfo/entry.c src/terminfo/entry.h \
	src/terminfo/expand.c src/terminfo/expand.h \
	src/terminfo/tic.c src/terminfo/tic.h
