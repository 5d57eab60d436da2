sources += \
	src/export/ansi.c \
	src/export/export.c src/export/export.h \
	src/export/frame_json.c src/export/frame_json.h \
	src/export/json.c src/export/json.h
