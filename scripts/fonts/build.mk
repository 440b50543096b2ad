# struct rom_fonts, from the console fonts of Debian's console-setup-linux.

FONT_FOLDER := /usr/share/consolefonts
has_fonts = $(wildcard $1/FullGreek-VGA8.psf.gz)
UNPACKED_FONTS := build/packages$(FONT_FOLDER)
CONSOLE_FONTS ?= $(if $(call has_fonts,$(FONT_FOLDER)),$(FONT_FOLDER),$(UNPACKED_FONTS))

# `make clean` takes the unpacked ones away, and a second checkout never had them.
$(BUILD)/fonts.bin: scripts/fonts/fonts.py
	@mkdir -p $(@D)
	$(if $(filter $(UNPACKED_FONTS),$(CONSOLE_FONTS)),$(Q)scripts/install-packages fonts)
	$(Q)$(PYTHON) $< $(CONSOLE_FONTS) $@
