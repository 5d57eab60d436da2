sources += \
	models/cromemco/cromemco.h \
	models/cromemco/decoder.c \
	models/cromemco/decoder3102.c \
	models/cromemco/demo.c \
	models/cromemco/draw.c \
	models/cromemco/keyboard.c \
	models/cromemco/screen.c \
	models/cromemco/send.c \
	models/cromemco/type.c
terminfo_sources += termcap/cromemco.ti
unit_tests += tests/unit/cromemco.c
dist_man_MANS += man/vintty-cromemco.7
e2e_tests += tests/e2e/cromemco_tdv.c
