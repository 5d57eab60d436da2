sources += \
	models/ansi/ansi.c models/ansi/ansi.h \
	models/ansi/commands.c \
	models/ansi/demo.c \
	models/ansi/draw.c \
	models/ansi/keyboard.c \
	models/ansi/receive.c \
	models/ansi/rendition.c \
	models/ansi/screen.c \
	models/ansi/text.c
dist_man_MANS += man/vintty-ansi.7
unit_tests += tests/unit/ansi.c
