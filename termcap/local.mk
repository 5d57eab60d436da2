# The entries are compiled beside the program, which finds them there, and built in as text.
terminfodir = $(datadir)/terminfo

# The built-in terminals bear the names of the system's entries, so they are never installed. They
# are compiled into a folder that is removed again, and their parts, which have '+' in their names,
# are left out.
terminal_sources = $(srcdir)/termcap/terminals/adm.ti $(srcdir)/termcap/terminals/others.ti \
	$(srcdir)/termcap/terminals/televideo.ti $(srcdir)/termcap/terminals/vt52.ti

EXTRA_DIST += termcap/embed $(terminfo_sources) $(terminal_sources)
CLEANFILES += termcap/entries.c

termcap/entries.c: termcap/embed $(srcdir)/termcap/period.awk $(terminfo_sources) $(terminal_sources) Makefile
	$(AM_V_GEN)rm -rf terminfo terminals && $(MKDIR_P) terminfo terminals termcap && \
	for source in $(terminfo_sources); do \
		TERMINFO=terminfo $(TIC) -x -o terminfo $(srcdir)/$$source || exit; \
	done && \
	cat $(terminal_sources) > terminals/.source && \
	TERMINFO=terminals $(TIC) -x -o terminals terminals/.source && rm terminals/*/*+* && \
	$(SHELL) $(srcdir)/termcap/embed $(INFOCMP) terminfo builtin_entries > $@.new && \
	$(SHELL) $(srcdir)/termcap/embed $(INFOCMP) terminals builtin_terminals >> $@.new && \
	rm -rf terminals && mv $@.new $@

install-data-local: termcap/entries.c
	for file in `cd terminfo && echo */*`; do \
		$(MKDIR_P) "$(DESTDIR)$(terminfodir)/$${file%/*}" && \
		$(INSTALL_DATA) terminfo/$$file "$(DESTDIR)$(terminfodir)/$$file" || exit; \
	done

uninstall-local: termcap/entries.c
	for file in `cd terminfo && echo */*`; do rm -f "$(DESTDIR)$(terminfodir)/$$file"; done

clean-local:
	rm -rf terminfo terminals
