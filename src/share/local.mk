sources += \
	src/share/attach.c \
	src/share/booth.c src/share/booth.h \
	src/share/channel.c src/share/channel.h \
	src/share/gate.c src/share/gate.h \
	src/share/guest.c src/share/guest.h \
	src/share/hub.c src/share/hub.h \
	src/share/journal.c src/share/journal.h \
	src/share/keyring.c src/share/keyring.h \
	src/share/libssh.c src/share/libssh.h \
	src/share/list.c src/share/list.h \
	src/share/mirror.c src/share/mirror.h \
	src/share/place.c src/share/place.h \
	src/share/protocol.c src/share/protocol.h \
	src/share/serve.c \
	src/share/visitor.c src/share/visitor.h \
	src/share/window.c src/share/window.h \
	src/share/wire.c src/share/wire.h
