sources += \
	models/tek4027/advice.c \
	models/tek4027/commands.c \
	models/tek4027/crosshair.c \
	models/tek4027/demo.c \
	models/tek4027/draw.c \
	models/tek4027/edit.c \
	models/tek4027/form.c \
	models/tek4027/graphics.c \
	models/tek4027/history.c \
	models/tek4027/keyboard.c \
	models/tek4027/palette.c \
	models/tek4027/parser.c models/tek4027/parser.h \
	models/tek4027/plot.c \
	models/tek4027/raster.c \
	models/tek4027/receive.c \
	models/tek4027/report.c \
	models/tek4027/row.c models/tek4027/row.h \
	models/tek4027/screen.c \
	models/tek4027/scroll.c models/tek4027/scroll.h \
	models/tek4027/send.c \
	models/tek4027/setup.c \
	models/tek4027/tek4027.c models/tek4027/tek4027.h \
	models/tek4027/work.h
terminfo_sources += termcap/tek4027.ti
unit_tests += tests/unit/tek4027.c
e2e_tests += tests/e2e/tek4027.c
dist_man_MANS += man/vintty-tek4027.7
