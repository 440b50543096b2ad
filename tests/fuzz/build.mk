# make fuzz runs libFuzzer on each tests/fuzz/fuzz_NAME.c. What it finds stays in build/fuzz/.

FUZZ_SECONDS ?= 60
FUZZ_TARGETS := $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))
FUZZ_FLAGS := $(C_FLAGS) -Iefi -Itests/unit -g -O1 -fsanitize=address,undefined \
    -fno-sanitize-recover=all
FUZZED := $(filter efi/text/% efi/plan/% efi/handoff/kernels/% \
    efi/loader/settings/% efi/loader/formats/%,$(PURE_SOURCES)) \
    tests/unit/fake_machine.c tests/unit/parse_settings.c
FUZZED += $(filter efi/resident/paint/% efi/resident/input/%,$(PURE_SOURCES))
FUZZED += $(filter efi/assist/devices/%,$(PURE_SOURCES)) $(wildcard tests/unit/abuse_*.c) \
    tests/unit/fake_image.c

$(eval $(call compile,fuzz-lint,-Iefi -Itests/unit))
TIDY_STAMPS += $(call tidy,fuzz-lint,$(wildcard tests/fuzz/*.c))

$(BUILD)/obj/fuzz/%.o: %
	@mkdir -p $(@D)
	$(Q)clang $(FUZZ_FLAGS) -fsanitize=fuzzer-no-link -MMD -MP -c $< -o $@

$(BUILD)/fuzz/fuzz_%: $(call objects,fuzz,tests/fuzz/fuzz_%.c $(FUZZED))
	@mkdir -p $(@D)
	$(Q)clang $(FUZZ_FLAGS) -fsanitize=fuzzer $^ $(LIBRARIES) -o $@

$(BUILD)/fuzz/fuzz_inflate: $(call objects,fuzz,tests/unit/beside_zlib.c)
$(BUILD)/fuzz/fuzz_inflate: LIBRARIES := -lz

$(BUILD)/fuzz/fuzz_vga: $(call objects,fuzz,efi/loader/display/pixel_format.c \
    $(addprefix tests/unit/,painters.c vga_rig.c vga_script.c))

$(BUILD)/fuzz/fuzz_processor: $(call objects,fuzz,$(filter efi/assist/x86/%,$(PURE_SOURCES)) \
    tests/unit/fake_processor.c)

$(BUILD)/fuzz/fuzz_input: $(call objects,fuzz,tests/unit/exercise_input.c \
    $(wildcard efi/resident/input/*.c efi/assist/devices/i8042.c efi/assist/devices/ps2_*.c))

$(BUILD)/fuzz/write_seeds: $(call objects,fuzz-lint,tests/fuzz/write_seeds.c tests/unit/samples.c)
	@mkdir -p $(@D)
	$(Q)$(CC) $^ -o $@

.PHONY: fuzz
fuzz:
	@scripts/install-packages fuzz
	@$(MAKE) -j$(JOBS) $(FUZZ_TARGETS:%=$(BUILD)/fuzz/fuzz_%) $(BUILD)/fuzz/write_seeds
	@mkdir -p $(FUZZ_TARGETS:%=$(BUILD)/fuzz/%)
	@cd $(BUILD)/fuzz/payload && ../write_seeds && gzip -fk sample-0 && \
	    $(PYTHON) -m zipfile -c sample.zip sample-0
	@gzip <README.md | tail -c +11 >$(BUILD)/fuzz/inflate/sample
	@sed 's/^;\([^ ]\)/\1/' disk/downshift.ini >$(BUILD)/fuzz/settings/sample
	@cd $(BUILD)/fuzz && for name in $(FUZZ_TARGETS); do \
	    ./fuzz_$$name -max_total_time=$(FUZZ_SECONDS) -timeout=10 -verbosity=0 -print_final_stats=1 \
	        $$name || exit; \
	done
