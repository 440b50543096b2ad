# make          builds the loader, the payload library and the host tools into build/
# make run      boots the tour from a stick image under OVMF
# make smoke    the same boot as a pass or fail check
# make test     linters, unit tests and boot tests
# make check    the same with only a few boots
# make lessons  one stick with the tour, every lesson and the machine check
# make install  installs the downshift command under PREFIX (/usr/local); also uninstall
# make dist     archives of the binaries and of the source, in build/dist/; also deb
#
# Each part has its rules beside its source, in a build.mk.

MAKEFLAGS += --no-builtin-rules --no-print-directory
.DELETE_ON_ERROR:
.SECONDARY:
.DEFAULT_GOAL := all

include scripts/build/rules.mk
include $(wildcard legacy/*/build.mk) efi/build.mk $(wildcard scripts/*/build.mk tests/*/build.mk)

.PHONY: all run smoke test check lint boot-tests clean

all: $(PRODUCTS)

ifeq ($(wildcard $(GNU_EFI_INCLUDE)/efi.h)$(filter-out all install dist deb,$(MAKECMDGOALS)),)
$(error gnu-efi is missing; scripts/install-packages build installs all that the build needs)
endif

# Older ones lack -Oz, and their binutils --no-warn-rwx-segments.
ifeq ($(shell test "$$($(CC) -dumpversion 2>/dev/null | cut -d. -f1)" -lt 12 2>/dev/null && echo old),old)
$(error gcc 12 or later is needed, as in Debian 12 and Ubuntu 24.04)
endif

$(BUILD)/downshift.img: $(PRODUCTS)
	scripts/downshift image -o $@

run smoke:
	@scripts/install-packages run
	@$(MAKE) -j$(JOBS) $(BUILD)/downshift.img
	scripts/downshift run $(if $(filter smoke,$@),--timeout 120) $(RUN_OPTIONS)

test check:
	@scripts/install-packages test
	@$(MAKE) -j$(JOBS) --output-sync all $(TEST_PRODUCTS) lint unit-tests
	@$(MAKE) boot-tests $(if $(filter check,$@),PYTEST_OPTIONS='-m quick')

boot-tests: all $(TEST_PRODUCTS)
	$(PYTHON) -B -m pytest -q -n $(JOBS) --dist loadfile $(PYTEST_OPTIONS)

sources_named = $(shell find efi include legacy scripts tests -name '$1' | sort)
scripts_run_by = $(shell grep -rlE '^\#!.*\b($1)$$' .ci scripts tests | sort)
PYTHON_FILES = $(sort $(call sources_named,*.py) $(call scripts_run_by,python3))

.PHONY: lint-format lint-python lint-shell
lint: lint-format lint-python lint-shell $(TIDY_STAMPS)

lint-format:
	@clang-format --dry-run --Werror $(call sources_named,*.[ch])

lint-python:
	@$(PYTHON) -m flake8 $(PYTHON_FILES)
	@$(PYTHON) -m mypy --strict --scripts-are-modules $(filter-out tests/%,$(PYTHON_FILES))

lint-shell:
	@shellcheck $(call scripts_run_by,bash|sh) $(call sources_named,*.bash)

clean:
	rm -rf $(BUILD)

# New flags must reach the objects that are already there.
$(shell find $(BUILD)/obj -name '*.o' 2>/dev/null): $(MAKEFILE_LIST)

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
