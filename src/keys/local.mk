sources += \
	src/keys/input.c src/keys/input.h \
	src/keys/keymap.c src/keys/keymap.h \
	src/keys/keystroke.c src/keys/keystroke.h
