sources += \
	src/picture/block_glyphs.c src/picture/block_glyphs.h \
	src/picture/blocks.c src/picture/blocks.h \
	src/picture/cell_fit.c src/picture/cell_fit.h \
	src/picture/crosshair.c src/picture/crosshair.h \
	src/picture/dither_detect.c src/picture/dither_detect.h \
	src/picture/font.c src/picture/font.h \
	src/picture/font_data.c src/picture/font_data.h \
	src/picture/image.c src/picture/image.h \
	src/picture/kitty.c src/picture/kitty.h \
	src/picture/line_detect.c src/picture/line_detect.h \
	src/picture/overlay.c src/picture/overlay.h \
	src/picture/palette.c src/picture/palette.h \
	src/picture/raster.c src/picture/raster.h \
	src/picture/rgb.h \
	src/picture/scale.c src/picture/scale.h \
	src/picture/shapes.c src/picture/shapes.h \
	src/picture/sixel.c src/picture/sixel.h \
	src/picture/zoom.c src/picture/zoom.h

unit_tests += tests/unit/picture.c tests/unit/picture.h \
	tests/unit/picture_blocks.c tests/unit/picture_raster.c tests/unit/picture_scale.c \
	tests/unit/picture_zoom.c

e2e_tests += tests/e2e/pixels.c tests/support/pixel_screen.c tests/support/pixel_screen.h

EXTRA_PROGRAMS += tests/bench/pixels
tests_bench_pixels_SOURCES = tests/bench/pixels.c tests/bench/process.c tests/bench/process.h \
	$(sources)
nodist_tests_bench_pixels_SOURCES = termcap/entries.c

dist_man_MANS += man/vintty-graphics.7
