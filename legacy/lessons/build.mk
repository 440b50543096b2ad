# Users build a lesson with `downshift cc`. scripts/package/build.mk puts them all on one stick.

LESSON_SOURCES := $(sort $(wildcard legacy/lessons/*.c))
TIDY_STAMPS += $(call tidy,pmode,$(LESSON_SOURCES))
