sources += \
	models/buffer.c models/buffer.h \
	models/colour.c models/colour.h \
	models/demo.c models/demo.h \
	models/driver.c models/driver.h \
	models/explain.c models/explain.h \
	models/frame.c models/frame.h \
	models/grid.c models/grid.h \
	models/history.c models/history.h \
	models/key_codes.c models/key_codes.h \
	models/loopback.c models/loopback.h \
	models/model.c models/model.h \
	models/names.c \
	models/option.c models/option.h \
	models/registry.c models/registry.h \
	models/ring_history.c models/ring_history.h \
	models/scrollback.c models/scrollback.h \
	models/stroke.h \
	models/utf8.c models/utf8.h \
	models/util.c models/util.h
