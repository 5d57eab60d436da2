sources += \
	models/td850/advice.c \
	models/td850/block.c models/td850/block.h \
	models/td850/commands.c \
	models/td850/demo.c \
	models/td850/draw.c \
	models/td850/driver.c \
	models/td850/form.c \
	models/td850/history.c \
	models/td850/keyboard.c \
	models/td850/modem.c \
	models/td850/receive.c \
	models/td850/screen.c models/td850/screen.h \
	models/td850/send.c \
	models/td850/station.c \
	models/td850/td850.c models/td850/td850.h
terminfo_sources += termcap/td850.ti
dist_man_MANS += man/vintty-td850.7
unit_tests += tests/unit/td850.c tests/unit/td850_driver.c
e2e_tests += tests/e2e/td850.c
fuzz_targets += tests/fuzz/td850_driver.c
EXTRA_DIST += termcap/period.awk
