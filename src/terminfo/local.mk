sources += \
	src/terminfo/database.c src/terminfo/database.h \
	src/terminfo/description.c src/terminfo/description.h \
	src/terminfo/entries.c src/terminfo/entries.h \
	src/terminfo/expand.c src/terminfo/expand.h
