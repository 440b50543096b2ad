# The UEFI application, for 64-bit and for 32-bit firmware.

# These folders make no firmware call, so the host can build them too.
PURE_FOLDERS := $(addprefix efi/,text memory acpi plan loader/settings loader/formats \
    loader/formats/compressed loader/rom/chips handoff/kernels handoff/tables resident/paint \
    resident/input assist/devices assist/devices/opl3 assist/devices/vga assist/tables assist/x86)
PURE_SOURCES := $(filter-out efi/text/bytes.c,$(wildcard $(PURE_FOLDERS:=/*.c))) \
    $(addprefix efi/,loader/machine/x2apic.c loader/machine/pit_gate.c \
    loader/machine/p2sb.c loader/cards/layout.c \
    loader/display/pixel_format.c handoff/display/amd_window.c handoff/fixed_ranges.c \
    resident/disks/changes.c)

EFI_SOURCES_x86_64 := $(sort $(shell find efi -name '*.[cS]' ! -name absent.c))
EFI_SOURCES_ia32 := $(filter-out efi/assist/% efi/loader/assist/%,$(EFI_SOURCES_x86_64)) \
    efi/loader/assist/absent.c
EMBEDDED := $(patsubst %,$(BUILD)/%.packed,bios.bin dos.bin tour.com fonts.bin)

$(BUILD)/%.packed: $(BUILD)/% scripts/build/pack.py
	$(Q)$(PYTHON) scripts/build/pack.py $< $@

GNU_EFI_INCLUDE ?= /usr/include/efi
GNU_EFI_LIB_x86_64 ?= $(dir $(firstword $(wildcard $(addsuffix /libgnuefi.a, \
    /usr/lib /usr/lib64 /usr/lib/x86_64-linux-gnu))))
GNU_EFI_LIB_ia32 ?= /usr/lib32/

EFI_FLAGS := $(FREESTANDING) -Iefi -isystem $(GNU_EFI_INCLUDE) -fpie -fshort-wchar \
    -DGNU_EFI_USE_MS_ABI -include efi/hidden.h
# Address 0 is the interrupt table.
EFI_GCC := -Os -g -fno-delete-null-pointer-checks --param=min-pagesize=0 -Wa,-I$(BUILD) \
    -Wa,--noexecstack -ffunction-sections -fdata-sections -malign-data=abi
EFI_MACHINE_x86_64 := -m64 -mno-red-zone
# UEFI aligns 64-bit fields to 8 bytes on a 32-bit processor too.
EFI_MACHINE_ia32 := -m32 -march=i686 -malign-double
EFI_FORMAT_x86_64 := elf_x86_64
EFI_FORMAT_ia32 := elf_i386
EFI_SECTIONS := .text .rodata .rela .rel .dynamic .data .bss .sbat .reloc
VERSION_FILE := scripts/downshift_cli/__init__.py
QUOTED_VERSION := $(shell sed -n 's/^VERSION = //p' $(VERSION_FILE))

# $(call link_efi,ARCH,OBJECTS), in the recipe of a .so. gnu-efi's start-up code relocates the image
# and calls efi_main, or in newer releases _entry.
link_efi = ld -m $(EFI_FORMAT_$1) -shared -Bsymbolic --no-undefined -z nocombreloc -z noexecstack \
    -z text --no-warn-rwx-segments --build-id=none --defsym=_entry=efi_main --gc-sections \
    -T efi/application.ld $(GNU_EFI_LIB_$1)crt0-efi-$1.o $2 \
    $(GNU_EFI_LIB_$1)libgnuefi.a $$($(CC) $(EFI_MACHINE_$1) -print-libgcc-file-name) -o $@

# $(call convert_efi,ARCH), in the recipe of an .efi. Symbols would trail the last section, where a
# signature cannot cover them.
convert_efi = SOURCE_DATE_EPOCH=0 objcopy $(EFI_SECTIONS:%=-j %) --strip-all \
    --target=efi-app-$1 $< $@ && $(PYTHON) scripts/build/mark_nx.py $@

FOR_SPEED := -O2 -fno-align-functions -fno-align-jumps -fno-align-loops
TO_BE_JOINED := -flto -ffat-lto-objects

# These run for each byte at the start.
$(call objects,x86_64,efi/text/packed.c efi/loader/settings/encoding.c): GCC_FILE_FLAGS := $(FOR_SPEED)

# And this for each byte of a stand-in disk.
$(call objects,x86_64,efi/assist/board/images.c): GCC_FILE_FLAGS := $(FOR_SPEED)

# And these for each sample of FM sound.
$(call objects,x86_64,$(addprefix efi/assist/devices/opl3/,channels.c envelope.c synthesis.c)): \
    GCC_FILE_FLAGS := $(FOR_SPEED)

# Every exit goes through these. Joined in exit_path.o, the first take in what they call of the rest.
EXIT_LOOP := $(call objects,x86_64,$(addprefix efi/assist/,loop.c guest.c svm/run.c vmx/run.c \
    board/ports.c board/interrupts.c devices/i8259.c devices/local_apic.c))
EXIT_PATH := $(EXIT_LOOP) $(call objects,x86_64,$(addprefix efi/assist/,board/alarms.c board/irqs.c \
    board/apic.c board/memory.c board/video.c report.c) efi/resident/chips/stopwatch.c)
$(EXIT_PATH): GCC_FILE_FLAGS := $(TO_BE_JOINED)
$(EXIT_LOOP): GCC_FILE_FLAGS := $(TO_BE_JOINED) $(FOR_SPEED)

$(BUILD)/obj/x86_64/exit_path.o: $(EXIT_PATH)
	$(Q)$(CC) $(EFI_FLAGS) $(EFI_MACHINE_x86_64) $(EFI_GCC) $(REPRODUCIBLE) -O2 -r -nostdlib -flto \
	    -flto-partition=one -flinker-output=nolto-rel $(EXIT_PATH) -o $@

EFI_OBJECTS_x86_64 := $(filter-out $(EXIT_PATH),$(call objects,x86_64,$(EFI_SOURCES_x86_64))) \
    $(BUILD)/obj/x86_64/exit_path.o
EFI_OBJECTS_ia32 := $(call objects,ia32,$(EFI_SOURCES_ia32))

# Before they are joined, each object tells its folder by its path.
SEPARATE_x86_64 := $(call objects,x86_64,$(EFI_SOURCES_x86_64))
SEPARATE_ia32 := $(EFI_OBJECTS_ia32)

define loader
$(call compile,$1,$(EFI_FLAGS) $(EFI_MACHINE_$1) -isystem $(GNU_EFI_INCLUDE)/$1,$(EFI_GCC))

$(call objects,$1,efi/embedded.S): $(EMBEDDED)

$(call objects,$1,efi/sbat.S): $(VERSION_FILE)
$(call objects,$1,efi/sbat.S): FILE_FLAGS := '-DVERSION=$(QUOTED_VERSION)'

$(BUILD)/downshift-$1.so: $(EFI_OBJECTS_$1) efi/application.ld scripts/build/layers.py
	$(Q)$(PYTHON) scripts/build/layers.py $(SEPARATE_$1)
	$(Q)$$(call link_efi,$1,$$(filter %.o,$$^))

$(BUILD)/$2: $(BUILD)/downshift-$1.so scripts/build/mark_nx.py
	$(Q)$$(call convert_efi,$1)
	@echo "$2: $$$$(($$$$(wc -c <$$@) / 1024)) KiB"

PRODUCTS += $(BUILD)/$2
endef

$(eval $(call loader,x86_64,BOOTX64.EFI))
$(eval $(call loader,ia32,BOOTIA32.EFI))
TIDY_STAMPS += $(call tidy,x86_64,$(sort $(EFI_SOURCES_x86_64) $(EFI_SOURCES_ia32)))

# For the UEFI applications that tests and the benchmark bring.
$(BUILD)/libloader.a: $(call objects,x86_64,$(filter-out efi/main.c,$(EFI_SOURCES_x86_64)))
	$(Q)rm -f $@ && ar rcsD $@ $^
