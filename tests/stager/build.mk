# A UEFI application that makes OVMF look like other firmware, and then starts the loader.

STAGER_SOURCES := $(wildcard tests/stager/*.[cS])
TIDY_STAMPS += $(call tidy,x86_64,$(STAGER_SOURCES))
TEST_PRODUCTS += $(BUILD)/stager.efi

$(BUILD)/stager.so: $(call objects,x86_64,$(STAGER_SOURCES)) $(BUILD)/libloader.a
	$(Q)$(call link_efi,x86_64,$^)

$(BUILD)/stager.efi: $(BUILD)/stager.so
	$(Q)$(call convert_efi,x86_64)
