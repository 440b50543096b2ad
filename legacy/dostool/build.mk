# The programs that a stick made with --dos runs under the user's DOS.

DOSTOOL_PROGRAMS := $(patsubst legacy/%.S,$(BUILD)/lib/%.com,$(wildcard legacy/dostool/*.S))
PRODUCTS += $(DOSTOOL_PROGRAMS)

$(BUILD)/lib/dostool/%.com: $(BUILD)/obj/bios/legacy/dostool/%.S.o
	@mkdir -p $(@D)
	$(Q)ld -m elf_i386 -N -Ttext=0x100 -e 0x100 --oformat binary $< -o $@
