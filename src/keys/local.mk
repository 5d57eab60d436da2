sources += \
	src/keys/decode.c src/keys/decode.h \
	src/keys/keymap.c src/keys/keymap.h \
	src/keys/keystroke.c src/keys/keystroke.h \
	src/keys/known_keys.c src/keys/known_keys.h \
	src/keys/lookalike.c src/keys/lookalike.h \
	src/keys/paste.c src/keys/paste.h \
	src/keys/sequence.c src/keys/sequence.h
