# The UEFI application.

# These folders make no firmware call, so the host can build them too.
PURE_FOLDERS := efi/text efi/memory efi/settings efi/formats efi/resident/paint
PURE_SOURCES := $(filter-out efi/text/bytes.c,$(wildcard $(PURE_FOLDERS:=/*.c)))
