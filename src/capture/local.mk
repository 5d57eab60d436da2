sources += \
	src/capture/asciicast.c src/capture/asciicast.h \
	src/capture/capture.c src/capture/capture.h \
	src/capture/decode.c \
	src/capture/input.c src/capture/input.h \
	src/capture/listing.c src/capture/listing.h \
	src/capture/play.c \
	src/capture/playback.c src/capture/playback.h \
	src/capture/player.c src/capture/player.h \
	src/capture/reader.h \
	src/capture/recorder.c src/capture/recorder.h \
	src/capture/render.c \
	src/capture/replay.c src/capture/replay.h \
	src/capture/sent.c src/capture/sent.h \
	src/capture/stray.c src/capture/stray.h \
	src/capture/trace.c src/capture/trace.h \
	src/capture/tracefile.c \
	src/capture/ttyrec.c \
	src/capture/typescript.c

dist_man_MANS += man/vintty-play.1 man/vintty-trace.5
unit_tests += tests/unit/capture.c tests/unit/capture_playback.c
e2e_tests += tests/e2e/capture.c tests/e2e/capture_play.c
fuzz_targets += tests/fuzz/capture.c
EXTRA_DIST += tests/data/appended.typescript tests/data/three-records.ttyrec \
	tests/data/version1.trace
