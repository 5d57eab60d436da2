sources += \
	models/tdv2115/charset.c \
	models/tdv2115/decoder.c \
	models/tdv2115/demo.c \
	models/tdv2115/draw.c \
	models/tdv2115/keyboard.c \
	models/tdv2115/tdv.h \
	models/tdv2115/type.c
terminfo_sources += termcap/tdv2100.ti
unit_tests += tests/unit/tdv2100.c
dist_man_MANS += man/vintty-tdv2115.7
