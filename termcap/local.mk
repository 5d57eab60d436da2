# The entries are compiled beside the program, which finds them there, and built in as text.
terminfodir = $(datadir)/terminfo

EXTRA_DIST += termcap/embed $(terminfo_sources)
CLEANFILES += termcap/entries.c

termcap/entries.c: termcap/embed $(terminfo_sources) Makefile
	$(AM_V_GEN)rm -rf terminfo && $(MKDIR_P) terminfo termcap && \
	for source in $(terminfo_sources); do \
		TERMINFO=terminfo $(TIC) -x -o terminfo $(srcdir)/$$source || exit; \
	done && \
	$(SHELL) $(srcdir)/termcap/embed $(INFOCMP) terminfo > $@.new && mv $@.new $@

install-data-local: termcap/entries.c
	for file in `cd terminfo && echo */*`; do \
		$(MKDIR_P) "$(DESTDIR)$(terminfodir)/$${file%/*}" && \
		$(INSTALL_DATA) terminfo/$$file "$(DESTDIR)$(terminfodir)/$$file" || exit; \
	done

uninstall-local: termcap/entries.c
	for file in `cd terminfo && echo */*`; do rm -f "$(DESTDIR)$(terminfodir)/$$file"; done

clean-local:
	rm -rf terminfo
