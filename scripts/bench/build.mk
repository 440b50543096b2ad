# make bench: Downshift beside its baselines. BENCH_OPTIONS go to `python3 -m bench`.

BENCH := $(BUILD)/bench
BENCH_PRODUCTS := $(addprefix $(BENCH)/,first.bin text.bin disk.bin ata.bin dma.bin trips.com \
    assist.com keys.com sound.com exit.efi read.efi launcher.efi painting inflating synthesis)
TIDY_STAMPS += $(call tidy,x86_64,scripts/bench/floor.c scripts/bench/launcher.c) \
    $(call tidy,pmode,$(wildcard scripts/bench/guests/*.c))
TEST_PRODUCTS += $(BENCH_PRODUCTS)

$(BENCH)/%.elf: $(call objects,bios,scripts/bench/guests/%.S)
	@mkdir -p $(@D)
	$(Q)ld -m elf_i386 -N -Ttext=0x7c00 -e 0x7c00 -z noexecstack --no-warn-rwx-segments $< -o $@

$(BENCH)/trips.com: $(call payload_objects,$(addprefix scripts/bench/guests/,trips.c bare_trips.S)) \
        $(PMODE_KIT)
	$(link_payload)

$(BENCH)/assist.com $(BENCH)/keys.com $(BENCH)/sound.com: $(BENCH)/%.com: \
        $(call payload_objects,scripts/bench/guests/%.c) $(PMODE_KIT)
	$(link_payload)

$(BENCH)/launcher.so: $(call objects,x86_64,scripts/bench/launcher.c) $(BUILD)/libloader.a
	@mkdir -p $(@D)
	$(Q)$(call link_efi,x86_64,$^)

$(BENCH)/exit.so: $(call objects,x86_64,scripts/bench/floor.c) $(BUILD)/libloader.a
	@mkdir -p $(@D)
	$(Q)$(call link_efi,x86_64,$^ --defsym=before_exit=do_nothing)

$(BENCH)/read.so: $(call objects,x86_64,scripts/bench/floor.c) $(BUILD)/libloader.a
	@mkdir -p $(@D)
	$(Q)$(call link_efi,x86_64,$^ --defsym=before_exit=read_payload)

# With the loader's own objects, so that it is the loader's code that is timed.
$(eval $(call compile,bench-host,-Iefi,-O2))
TIDY_STAMPS += $(call tidy,bench-host,$(addprefix scripts/bench/,painting.c inflating.c synthesis.c))

$(BENCH)/painting: $(call objects,bench-host,scripts/bench/painting.c) \
        $(call objects,x86_64,$(filter efi/resident/paint/%,$(PURE_SOURCES)) efi/text/bytes.c \
        efi/loader/display/pixel_format.c)
	@mkdir -p $(@D)
	$(Q)$(CC) $^ -o $@

$(BENCH)/inflating: $(call objects,bench-host,scripts/bench/inflating.c) \
        $(call objects,x86_64,$(addprefix efi/loader/formats/compressed/, \
        bits.c block_codes.c crc32.c gzip.c huffman.c inflate.c) efi/text/bytes.c)
	@mkdir -p $(@D)
	$(Q)$(CC) $^ -lz -o $@

$(BENCH)/synthesis: $(call objects,bench-host,scripts/bench/synthesis.c) \
        $(call objects,x86_64,$(filter efi/assist/devices/opl3/%,$(PURE_SOURCES)) efi/text/bytes.c)
	@mkdir -p $(@D)
	$(Q)$(CC) $^ -ladplug -o $@

$(BENCH)/%.efi: $(BENCH)/%.so
	$(Q)$(call convert_efi,x86_64)

.PHONY: bench
bench:
	@scripts/install-packages bench
	@$(MAKE) -j$(JOBS) all $(BENCH_PRODUCTS)
	@PYTHONPATH=scripts $(PYTHON) -B -m bench $(BENCH_OPTIONS)
