# `make fuzz` builds every target with clang, in a tree of its own, and runs each for FUZZ_SECONDS.
FUZZ_SECONDS = 300
FUZZ_CFLAGS = -O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all

fuzz_targets += tests/fuzz/config.c tests/fuzz/keyboard.c tests/fuzz/model.c tests/fuzz/script.c \
	tests/fuzz/window.c
fuzz_objects = tests/support/exercise.o tests/support/bridge_fixture.o \
	$(filter-out src/cmd/main.o,$(vintty_OBJECTS))

tests/fuzz/%.fuzzer: tests/fuzz/%.c $(fuzz_objects)
	@$(MKDIR_P) tests/fuzz
	$(AM_V_CCLD)$(COMPILE) -fsanitize=fuzzer -o $@ $< $(fuzz_objects) $(LDADD) $(LIBS)

.PHONY: fuzz fuzzers
fuzzers: vintty $(fuzz_targets:.c=.fuzzer)

# A source tree that is configured in place cannot be built elsewhere too, so it is copied.
in_place = $(filter .,$(srcdir))
fuzz_source = $(if $(in_place),$(abs_builddir)/$(distdir),$(abs_srcdir))

fuzz: $(if $(in_place),distdir)
	$(MKDIR_P) fuzz
	cd fuzz && { test -f Makefile || $(fuzz_source)/configure -q --disable-hardening CC=clang \
		CFLAGS='$(FUZZ_CFLAGS)'; } && $(MAKE) config.h && $(MAKE) fuzzers
	cd fuzz && $(abs_srcdir)/tests/fuzz/run $(FUZZ_SECONDS) $(FUZZ_ONLY)
