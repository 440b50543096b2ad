# The OVMF that most boot tests use. It gets to the stick in half the time.

TEST_PRODUCTS += $(BUILD)/firmware/vars.fd

$(BUILD)/firmware/vars.fd: $(wildcard tests/firmware/*.py)
	@mkdir -p $(@D)
	$(Q)PYTHONPATH=scripts:tests $(PYTHON) -B -m firmware $(@D)/code.fd $@ >$@.log || \
	    { cat $@.log; false; }
