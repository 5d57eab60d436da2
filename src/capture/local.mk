sources += \
	src/capture/ansi_detect.c src/capture/ansi_detect.h \
	src/capture/archive.c src/capture/archive.h \
	src/capture/capture.c src/capture/capture.h \
	src/capture/cast.c \
	src/capture/input.c src/capture/input.h \
	src/capture/reader.h \
	src/capture/recorder.c src/capture/recorder.h \
	src/capture/text_reader.c src/capture/text_reader.h \
	src/capture/timing.c \
	src/capture/timing_search.c src/capture/timing_search.h \
	src/capture/trace.c src/capture/trace.h \
	src/capture/tracefile.c \
	src/capture/ttyrec.c \
	src/capture/typescript.c

dist_man_MANS += man/vintty-play.1 man/vintty-trace.5
unit_tests += tests/unit/capture.c tests/unit/replay_timeline.c
e2e_tests += tests/e2e/capture.c tests/e2e/capture_play.c tests/e2e/capture_recorders.c
fuzz_targets += tests/fuzz/capture.c
EXTRA_DIST += tests/data/appended.typescript tests/data/three-records.ttyrec \
	tests/data/version1.trace tests/data/version2.cast
