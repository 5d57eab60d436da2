sources += \
	src/terminfo/attributes.c src/terminfo/attributes.h \
	src/terminfo/builtin.c src/terminfo/builtin.h \
	src/terminfo/catalog.c src/terminfo/catalog.h \
	src/terminfo/compile.c src/terminfo/compile.h \
	src/terminfo/compiler.c src/terminfo/compiler.h \
	src/terminfo/entry.c src/terminfo/entry.h \
	src/terminfo/entry_type.c src/terminfo/entry_type.h \
	src/terminfo/expand.c src/terminfo/expand.h \
	src/terminfo/keyboard.c src/terminfo/keyboard.h \
	src/terminfo/meaning.c src/terminfo/meaning.h \
	src/terminfo/names.c src/terminfo/names.h \
	src/terminfo/path.c src/terminfo/path.h \
	src/terminfo/source.c \
	src/terminfo/tic.c src/terminfo/tic.h
dist_man_MANS += man/vintty-terminfo.7
unit_tests += tests/unit/terminfo.c
e2e_tests += tests/e2e/terminfo.c
fuzz_targets += tests/fuzz/terminfo_entry.c
