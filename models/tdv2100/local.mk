sources += \
	models/tdv2100/charset.c \
	models/tdv2100/decoder.c \
	models/tdv2100/demo.c \
	models/tdv2100/draw.c \
	models/tdv2100/keyboard.c \
	models/tdv2100/tdv.h \
	models/tdv2100/type.c
terminfo_sources += termcap/tdv2100.ti
unit_tests += tests/unit/tdv2100.c
dist_man_MANS += man/vintty-tdv2115.7
