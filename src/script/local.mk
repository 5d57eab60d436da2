sources += \
	src/script/expect.c \
	src/script/runner.c src/script/runner.h \
	src/script/script.c src/script/script.h \
	src/script/wait.c

dist_man_MANS += man/vintty-script.5
