# The machine check is a payload like the lessons. scripts/package/build.mk puts it on their stick.

MACHINE_CHECK_SOURCES := $(sort $(wildcard legacy/check/*.[cS]))
TIDY_STAMPS += $(call tidy,pmode,$(MACHINE_CHECK_SOURCES))
