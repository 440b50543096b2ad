# downshift-check: the loader's own settings parser and formats, built for the host.

$(eval $(call compile,check,-Iefi -D_DEFAULT_SOURCE -D_FILE_OFFSET_BITS=64,-O1))

CHECK_SOURCES := $(wildcard scripts/check/*.c)
PRODUCTS += $(BUILD)/downshift-check
TIDY_STAMPS += $(call tidy,check,$(CHECK_SOURCES))

$(BUILD)/downshift-check: $(call objects,check,$(CHECK_SOURCES) \
        $(filter efi/text/% efi/memory/% efi/plan/% efi/handoff/kernels/% \
        efi/loader/settings/% efi/loader/formats/%,$(PURE_SOURCES)))
	$(Q)$(CC) $^ -o $@
