sources += \
	models/tdv2115/advice.c \
	models/tdv2115/charset.c \
	models/tdv2115/demo.c \
	models/tdv2115/draw.c \
	models/tdv2115/history.c \
	models/tdv2115/keyboard.c \
	models/tdv2115/receive.c \
	models/tdv2115/tdv2115.c models/tdv2115/tdv2115.h
terminfo_sources += termcap/tdv2115.ti
unit_tests += tests/unit/tdv2115.c
dist_man_MANS += man/vintty-tdv2115.7
