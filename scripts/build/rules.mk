# What every build.mk shares. A part adds its outputs to PRODUCTS, or to TEST_PRODUCTS.

BUILD := build
JOBS ?= $(shell nproc)
CC := gcc
# The distribution's Python is the one that sees the distribution's pytest, flake8 and mypy.
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
Q := $(if $(V),,@)

C_FLAGS := -std=gnu11 -Wall -Wextra -Werror -Iinclude
FREESTANDING := -ffreestanding -fno-stack-protector -fno-asynchronous-unwind-tables \
    -fcf-protection=none -mgeneral-regs-only -U_FORTIFY_SOURCE
REPRODUCIBLE := '-ffile-prefix-map=$(CURDIR)=.'

# $(call objects,GROUP,SOURCES)
objects = $(patsubst %,$(BUILD)/obj/$1/%.o,$2)

# $(eval $(call compile,GROUP,FLAGS,GCC_ONLY_FLAGS)) says how to make a group's objects.
define compile
$(BUILD)/obj/$1/%.o: %
	@mkdir -p $$(@D)
	$(Q)$(CC) $(C_FLAGS) $(REPRODUCIBLE) $2 $3 $$(FILE_FLAGS) $$(GCC_FILE_FLAGS) \
	    -MMD -MP -c $$< -o $$@

$(BUILD)/tidy/$1/%.ok: % $(BUILD)/obj/$1/%.o .clang-tidy
	@mkdir -p $$(@D)
	$(Q)clang-tidy --quiet $$< -- $(C_FLAGS) $2 $$(FILE_FLAGS) >$$@.log 2>&1 || { cat $$@.log; false; }
	@touch $$@
endef

# TIDY_STAMPS += $(call tidy,GROUP,SOURCES) puts C files under clang-tidy with the group's flags.
tidy = $(patsubst %,$(BUILD)/tidy/$1/%.ok,$(filter %.c,$2))
