sources += \
	src/cmd/args.c src/cmd/args.h \
	src/cmd/attach.c \
	src/cmd/bridge.c \
	src/cmd/check.c \
	src/cmd/complete.c src/cmd/complete.h \
	src/cmd/decode.c \
	src/cmd/demo.c \
	src/cmd/dispatch.c src/cmd/dispatch.h \
	src/cmd/line_flags.c src/cmd/line_flags.h \
	src/cmd/list.c src/cmd/list.h \
	src/cmd/models.c \
	src/cmd/play.c \
	src/cmd/profile.c src/cmd/profile.h \
	src/cmd/render.c \
	src/cmd/run.c \
	src/cmd/script.c \
	src/cmd/serve.c \
	src/cmd/session_flags.c src/cmd/session_flags.h \
	src/cmd/source_flags.c src/cmd/source_flags.h \
	src/cmd/ssh_flags.c src/cmd/ssh_flags.h \
	src/cmd/terminfo.c \
	src/cmd/view_flags.c src/cmd/view_flags.h

dist_man_MANS += man/vintty.1 man/vintty-config.5 man/vintty-internals.7 \
	man/vintty-performance.7 man/vintty-tutorial.7
