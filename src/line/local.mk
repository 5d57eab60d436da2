sources += \
	src/line/address.c src/line/address.h \
	src/line/command.h \
	src/line/dialler.c src/line/dialler.h \
	src/line/environment.c src/line/environment.h \
	src/line/inputrc.c src/line/inputrc.h \
	src/line/line.c src/line/line.h \
	src/line/listener.c src/line/listener.h \
	src/line/network.c src/line/network.h \
	src/line/newline.c src/line/newline.h \
	src/line/open.c src/line/open.h \
	src/line/pace.c src/line/pace.h \
	src/line/parity.h \
	src/line/pty.c src/line/pty.h \
	src/line/serial.c src/line/serial.h \
	src/line/serial_config.c src/line/serial_config.h \
	src/line/serial_port.h \
	src/line/serial_signals.c \
	src/line/serial_speed.c src/line/serial_speed.h \
	src/line/settings.c src/line/settings.h \
	src/line/stdio.c src/line/stdio.h \
	src/line/stream.c src/line/stream.h \
	src/line/stream_receive.c \
	src/line/stream_send.c \
	src/line/telnet.c src/line/telnet.h \
	src/line/tty.c src/line/tty.h

unit_tests += \
	tests/unit/line_network.c \
	tests/unit/line_newline.c \
	tests/unit/line_parts.c \
	tests/unit/line_pty.c \
	tests/unit/line_fixture.c tests/unit/line_fixture.h \
	tests/unit/line_serial.c \
	tests/unit/line_stdio.c \
	tests/unit/writer.c
e2e_tests += tests/e2e/line.c
fuzz_targets += tests/fuzz/line_names.c tests/fuzz/line_telnet.c
dist_man_MANS += man/vintty-lines.7
