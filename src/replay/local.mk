sources += \
	src/replay/asciicast.c src/replay/asciicast.h \
	src/replay/decode.c src/replay/decode.h \
	src/replay/decode_sent.c src/replay/decode_sent.h \
	src/replay/listing.c src/replay/listing.h \
	src/replay/player.c src/replay/player.h \
	src/replay/source.c src/replay/source.h \
	src/replay/timeline.c src/replay/timeline.h

dist_man_MANS += man/vintty-history.7
unit_tests += tests/unit/history.c
e2e_tests += tests/e2e/history.c
