sources += \
	models/stroke.h \
	src/keys/decode.c src/keys/decode.h \
	src/keys/keymap.c src/keys/keymap.h \
	src/keys/keystroke.c src/keys/keystroke.h
