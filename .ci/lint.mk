# `make lint`: formatting, clang-tidy, the manual, the shell scripts, and the rules of the layers.
ci_scripts = .ci/armhf .ci/fallbacks .ci/layers .ci/run
EXTRA_DIST += $(ci_scripts) .clang-format .clang-tidy

# The folders of src/, lowest first. A folder may include only those before it.
layers = base terminfo keys picture capture line export bridge check view session replay script \
	server ssh cmd

c_files = $(shell cd $(srcdir) && find models src tests -name '*.c')
h_files = $(shell cd $(srcdir) && find models src tests -name '*.h')

.PHONY: lint lint-text
lint: lint-text
	@$(MAKE) $(c_files:%=tidy/%)

lint-text:
	cd $(srcdir) && clang-format --dry-run -Werror $(c_files) $(h_files)
	cd $(srcdir) && mandoc -Tlint -Wwarning $(dist_man_MANS)
	cd $(srcdir) && shellcheck quickstart termcap/embed $(ci_scripts) tests/fuzz/run
	cd $(srcdir) && shellcheck -s bash src/cmd/completion.bash
	cd $(srcdir) && .ci/layers $(layers)

tidy/%.c:
	@clang-tidy --quiet $(srcdir)/$*.c -- -std=c11 -I. $(AM_CPPFLAGS) $(test_paths) \
		-fno-caret-diagnostics
