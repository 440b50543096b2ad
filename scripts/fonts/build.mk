# struct rom_fonts, blank until there is a display to show them on.
$(BUILD)/fonts.bin:
	@mkdir -p $(@D)
	$(Q)head -c $$((256 * (8 + 14 + 16))) /dev/zero >$@
