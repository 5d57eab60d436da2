sources += \
	src/ssh/booth.c src/ssh/booth.h \
	src/ssh/gate.c src/ssh/gate.h \
	src/ssh/guest.c src/ssh/guest.h \
	src/ssh/keyring.c src/ssh/keyring.h \
	src/ssh/libssh.c src/ssh/libssh.h
