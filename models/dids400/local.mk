sources += \
	models/dids400/advice.c \
	models/dids400/demo.c \
	models/dids400/dids400.c models/dids400/dids400.h \
	models/dids400/draw.c \
	models/dids400/driver.c \
	models/dids400/history.c \
	models/dids400/keyboard.c \
	models/dids400/receive.c \
	models/dids400/screen.c \
	models/dids400/send.c
terminfo_sources += termcap/dids400.ti
unit_tests += tests/unit/dids400_driver.c
fuzz_targets += tests/fuzz/dids400_driver.c
dist_man_MANS += man/vintty-dids400.7
