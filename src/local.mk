sources += \
	src/base/entries.c src/base/entries.h \
	src/base/fail.c src/base/fail.h \
	src/base/glyph.c src/base/glyph.h \
	src/base/loop.c src/base/loop.h \
	src/base/quote.c src/base/quote.h \
	src/base/sanitizer.c \
	src/base/textfile.c src/base/textfile.h \
	src/cli/args.c src/cli/args.h \
	src/cli/command.c src/cli/command.h \
	src/cli/complete.c src/cli/complete.h \
	src/cli/demo.c \
	src/cli/models.c \
	src/cli/profile.c src/cli/profile.h \
	src/cli/run.c \
	src/cli/terminfo.c \
	src/export/ansi.c \
	src/export/export.c src/export/export.h \
	src/export/json.c src/export/json.h \
	src/script/command.c \
	src/script/expect.c \
	src/script/runner.c src/script/runner.h \
	src/script/scan.c src/script/scan.h \
	src/script/script.c src/script/script.h \
	src/script/wait.c \
	src/session/session.c src/session/session.h \
	src/view/bar.c \
	src/view/compose.c \
	src/view/direct.c src/view/direct.h \
	src/view/help.c \
	src/view/input.c src/view/input.h \
	src/view/keymap.c src/view/keymap.h \
	src/view/keystroke.c src/view/keystroke.h \
	src/view/menu.c \
	src/view/pairs.c src/view/pairs.h \
	src/view/prompt.c \
	src/view/screen.c src/view/screen.h \
	src/view/state.h \
	src/view/view.c src/view/view.h

dist_man_MANS += man/vintty-config.5 man/vintty-internals.7 man/vintty-performance.7 man/vintty-script.5 man/vintty.1
