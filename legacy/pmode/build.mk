# The library that payloads link, and the rules for building a payload as `downshift cc` does.

PMODE_LIB := $(BUILD)/lib/pmode
PMODE_KIT := $(addprefix $(PMODE_LIB)/,libpmode.a com.ld cflags ldflags)
PMODE_SOURCES := $(wildcard legacy/pmode/*/*.[cS])
BOTH_MODES := scripts/downshift_cli/both_modes.py

# Not @cflags: with -save-temps, parallel compilers would pass options on through one shared file.
$(eval $(call compile,pmode,-m32 -ffreestanding -Iinclude/pmode/libc, \
    $(strip $(file <legacy/pmode/cflags)) -save-temps=obj))

# $(call payload_objects,SOURCES): C is assembled a second time, with a copy for each mode.
payload_objects = $(patsubst %.c.o,%.c.both.o,$(call objects,pmode,$1))

$(BUILD)/obj/pmode/%.c.both.o: $(BUILD)/obj/pmode/%.c.o $(BOTH_MODES)
	$(Q)$(PYTHON) -I -S $(BOTH_MODES) $(<:.o=.s) $(@:.o=.s)
	$(Q)as --32 $(@:.o=.s) -o $@

# The recipe for a .com file whose prerequisites are $(PMODE_KIT) and payload_objects.
define link_payload
@mkdir -p $(@D)
$(Q)ld @$(PMODE_LIB)/ldflags -T $(PMODE_LIB)/com.ld \
    $(filter %.o,$^) $(PMODE_LIB)/libpmode.a -o $(basename $@).elf
$(Q)objcopy -O binary $(basename $@).elf $@
endef

$(PMODE_LIB)/libpmode.a: $(call payload_objects,$(PMODE_SOURCES))
	@mkdir -p $(@D)
	$(Q)rm -f $@ && ar rcsD $@ $^

$(filter-out %.a,$(PMODE_KIT)): $(PMODE_LIB)/%: legacy/pmode/%
	@mkdir -p $(@D)
	$(Q)cp $< $@

$(call objects,pmode,$(PMODE_SOURCES)): legacy/pmode/cflags

PRODUCTS += $(PMODE_KIT)
TIDY_STAMPS += $(call tidy,pmode,$(PMODE_SOURCES) $(wildcard tests/guests/pmode/*.c))
