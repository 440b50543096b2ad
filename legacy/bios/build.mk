# The BIOS image: the trampoline, the resident services and the overlays.

REAL_MODE := -m16 -march=i686 -mregparm=3 -fno-pic $(FREESTANDING)
REAL_MODE_GCC := -Oz -g -fomit-frame-pointer -mpreferred-stack-boundary=2 -malign-data=abi \
    -ffunction-sections -fdata-sections -fno-merge-constants -fno-jump-tables \
    -fno-thread-jumps -fno-tree-sra -freg-struct-return -mstringop-strategy=libcall \
    -mtune=i386 -fno-if-conversion -fno-expensive-optimizations -fno-tree-vrp
BIOS_INCLUDES := -iquote legacy/bios -iquote legacy
LINK_16 := ld -m elf_i386 --gc-sections -z noexecstack --no-warn-rwx-segments --build-id=none

$(eval $(call compile,bios,$(REAL_MODE) $(BIOS_INCLUDES),$(REAL_MODE_GCC)))
$(eval $(call compile,bios32,$(REAL_MODE:-m16=-m32) $(BIOS_INCLUDES),$(REAL_MODE_GCC)))

$(BUILD)/obj/bios/%.c.o: %.c legacy/bios/frame/real_mode.sed
	@mkdir -p $(@D)
	$(Q)$(CC) $(C_FLAGS) $(REPRODUCIBLE) $(REAL_MODE) $(BIOS_INCLUDES) $(REAL_MODE_GCC) \
	    -MMD -MP -MT $@ -S $< -o $(@:.o=.s)
	$(Q)sed -E -f legacy/bios/frame/real_mode.sed $(@:.o=.s) | as --32 -o $@

BIOS32_SOURCES := $(wildcard legacy/bios/rom/bios32/*.[cS])
BIOS_SOURCES := $(filter-out $(BIOS32_SOURCES), \
    $(sort $(shell find legacy/trampoline legacy/bios -name '*.[cS]')))
OVERLAY_SOURCES := $(foreach file,$(BIOS_SOURCES),$(if $(findstring /overlays/,$(file)),$(file)))
OVERLAYS := $(BUILD)/overlays
TIDY_STAMPS += $(call tidy,bios,$(BIOS_SOURCES)) $(call tidy,bios32,$(BIOS32_SOURCES))

$(OVERLAYS)/thunks.o: $(call objects,bios,$(OVERLAY_SOURCES)) $(wildcard scripts/build/overlay*.py)
	$(Q)rm -rf $(@D) && mkdir -p $(@D)
	$(Q)$(PYTHON) -B scripts/build/overlays.py $(@D) $(filter %.o,$^)
	$(Q)as --32 $(@D)/thunks.s -o $@

$(BUILD)/bios.elf: $(call objects,bios,$(filter-out $(OVERLAY_SOURCES),$(BIOS_SOURCES))) \
        $(call objects,bios32,$(BIOS32_SOURCES)) $(OVERLAYS)/thunks.o legacy/bios/bios.ld
	$(Q)$(LINK_16) -e bios_start -L $(OVERLAYS) -T legacy/bios/bios.ld -Map $(@:.elf=.map) \
	    $(filter %.o,$^) -o $@
	@nm --radix=d $@ | awk '{ at[$$3] = $$1 } END { \
	    printf "BIOS: %d KiB resident (%d bytes to spare), %d KiB free in the low layout\n", \
	        at["resident_size"] / 1024, at["resident_limit"] - at["resident_end"], \
	        640 - at["resident_size"] / 1024 }'

$(BUILD)/%.bin: $(BUILD)/%.elf
	$(Q)objcopy -O binary $< $@
