# The few DOS calls that a .COM program needs.

DOS_SOURCES := $(wildcard legacy/dos/*.[cS])
DOS_BORROWED := $(addprefix legacy/bios/frame/,entry.S callout.S callout.c far.S)
TIDY_STAMPS += $(call tidy,bios,$(DOS_SOURCES))

$(BUILD)/dos.elf: $(call objects,bios,$(DOS_SOURCES) $(DOS_BORROWED)) legacy/dos/dos.ld
	$(Q)$(LINK_16) -e dos_start -T legacy/dos/dos.ld $(filter %.o,$^) -o $@
