sources += \
	models/terminfo/codes.c models/terminfo/codes.h \
	models/terminfo/draw.c \
	models/terminfo/edit.c \
	models/terminfo/motion.c \
	models/terminfo/receive.c \
	models/terminfo/table.h \
	models/terminfo/terminfo.c models/terminfo/terminfo.h
