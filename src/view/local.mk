sources += \
	src/view/bar.c \
	src/view/compose.c \
	src/view/direct.c src/view/direct.h \
	src/view/help.c \
	src/view/menu.c \
	src/view/pairs.c src/view/pairs.h \
	src/view/prompt.c \
	src/view/screen.c src/view/screen.h \
	src/view/state.h \
	src/view/view.c src/view/view.h
