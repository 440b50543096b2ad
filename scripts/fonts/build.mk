# struct rom_fonts, from the console fonts of Debian's console-setup-linux.

CONSOLE_FONTS ?= /usr/share/consolefonts

$(BUILD)/fonts.bin: scripts/fonts/fonts.py
	@mkdir -p $(@D)
	$(Q)$(PYTHON) $< $(CONSOLE_FONTS) $@
