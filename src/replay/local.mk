sources += \
	src/replay/asciicast.c src/replay/asciicast.h \
	src/replay/listing.c src/replay/listing.h \
	src/replay/playback.c src/replay/playback.h \
	src/replay/player.c src/replay/player.h \
	src/replay/replay.c src/replay/replay.h \
	src/replay/sent.c src/replay/sent.h \
	src/replay/stray.c src/replay/stray.h
