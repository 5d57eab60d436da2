sources += \
	src/base/child.c src/base/child.h \
	src/base/compat.c src/base/compat.h \
	src/base/fail.c src/base/fail.h \
	src/base/glyph.c src/base/glyph.h \
	src/base/lexer.c src/base/lexer.h \
	src/base/loop.c src/base/loop.h \
	src/base/quote.c src/base/quote.h \
	src/base/sanitizer.c \
	src/base/textfile.c src/base/textfile.h \
	src/base/tmpdir.c src/base/tmpdir.h \
	src/base/wrap.c src/base/wrap.h \
	src/base/writer.c src/base/writer.h
