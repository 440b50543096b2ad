# Each tests/unit/test_NAME.c is a cmocka program, linked with the loader's pure code.

SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all
$(eval $(call compile,unit,-Iefi -Ilegacy,-g -O1 $(SANITIZERS)))

UNIT_SOURCES := $(wildcard tests/unit/*.c)
UNIT_MAINS := $(filter tests/unit/test_%,$(UNIT_SOURCES))
UNIT_PROGRAMS := $(UNIT_MAINS:tests/unit/%.c=$(BUILD)/unit/%)
TIDY_STAMPS += $(call tidy,unit,$(UNIT_SOURCES))

$(BUILD)/unit/libtested.a: $(call objects,unit,$(PURE_SOURCES) \
        $(filter-out $(UNIT_MAINS),$(UNIT_SOURCES)))
	@mkdir -p $(@D)
	$(Q)rm -f $@ && ar rcsD $@ $^

$(BUILD)/unit/test_%: $(call objects,unit,tests/unit/test_%.c) $(BUILD)/unit/libtested.a
	$(Q)$(CC) $(SANITIZERS) $^ -lcmocka $(LIBRARIES) -o $@

$(BUILD)/unit/test_compressed: LIBRARIES := -lz
$(BUILD)/unit/test_opl3: LIBRARIES := -ladplug -lm
$(BUILD)/unit/test_x86_random: LIBRARIES := -lunicorn -lZydis
# The guest's vector registers are live in this code, as they are in the assist.
$(call objects,unit,$(filter efi/assist/x86/%,$(PURE_SOURCES)) tests/unit/fake_processor.c \
    tests/unit/test_x86_vectors.c): FILE_FLAGS := -mgeneral-regs-only

.PHONY: unit-tests
unit-tests: $(UNIT_PROGRAMS:%=%.passed)

$(BUILD)/unit/%.passed: $(BUILD)/unit/% FORCE
	$(Q)$< >$<.log 2>&1 || { cat $<.log; false; }
	@echo "$*: $$(grep PASSED $<.log)"

FORCE:
