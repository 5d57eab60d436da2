sources += \
	src/picture/blocks.c src/picture/blocks.h \
	src/picture/crosshair.c src/picture/crosshair.h \
	src/picture/fit.c src/picture/fit.h \
	src/picture/font.c src/picture/font.h \
	src/picture/grain.c src/picture/grain.h \
	src/picture/inks.c src/picture/inks.h \
	src/picture/letters.c src/picture/letters.h \
	src/picture/mosaic.c src/picture/mosaic.h \
	src/picture/raster.c src/picture/raster.h \
	src/picture/rgb.h \
	src/picture/shapes.c src/picture/shapes.h \
	src/picture/strokes.c src/picture/strokes.h \
	src/picture/zoom.c src/picture/zoom.h

unit_tests += tests/unit/picture.c tests/unit/picture.h \
	tests/unit/picture_blocks.c tests/unit/picture_raster.c tests/unit/picture_zoom.c

dist_man_MANS += man/vintty-graphics.7
