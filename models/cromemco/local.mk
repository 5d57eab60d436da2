sources += \
	models/cromemco/advice.c \
	models/cromemco/cromemco.c models/cromemco/cromemco.h \
	models/cromemco/demo.c \
	models/cromemco/draw.c \
	models/cromemco/history.c \
	models/cromemco/keyboard.c \
	models/cromemco/receive.c \
	models/cromemco/receive3102.c \
	models/cromemco/screen.c \
	models/cromemco/send.c
terminfo_sources += termcap/cromemco.ti
unit_tests += tests/unit/cromemco.c
dist_man_MANS += man/vintty-cromemco.7
e2e_tests += tests/e2e/cromemco_tdv.c
