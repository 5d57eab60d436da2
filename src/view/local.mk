sources += \
	src/view/bar.c \
	src/view/compose.c \
	src/view/curses.c src/view/curses.h \
	src/view/help.c \
	src/view/hint.c \
	src/view/keyboard.c \
	src/view/menu.c \
	src/view/modes.c src/view/modes.h \
	src/view/pager.c src/view/pager.h \
	src/view/pairs.c src/view/pairs.h \
	src/view/pixels.c \
	src/view/probe.c src/view/probe.h \
	src/view/prompt.c \
	src/view/state.h \
	src/view/truecolour.c src/view/truecolour.h \
	src/view/typing.c \
	src/view/view.c src/view/view.h

e2e_tests += tests/e2e/view_keys.c
unit_tests += tests/unit/stamps.c
