# make install, make uninstall, make lessons, make dist and make deb.

PREFIX ?= /usr/local
DIST := $(BUILD)/dist

.PHONY: install uninstall lessons dist deb

# The recipes take these from the environment, so a path may hold any character.
install uninstall: export DESTDIR := $(DESTDIR)
install uninstall: export PREFIX := $(PREFIX)

install: all
	$(Q)scripts/package/install "$$DESTDIR$$PREFIX"

uninstall:
	$(Q)scripts/package/install --remove "$$DESTDIR$$PREFIX"

LESSON_PROGRAMS := $(LESSON_SOURCES:legacy/lessons/%.c=$(BUILD)/lessons/%.com)
TEST_PRODUCTS += $(BUILD)/lessons.img

$(BUILD)/lessons/%.com: $(call payload_objects,legacy/lessons/%.c) $(PMODE_KIT)
	$(link_payload)

$(BUILD)/lessons/check.com: $(call payload_objects,$(MACHINE_CHECK_SOURCES)) $(PMODE_KIT)
	$(link_payload)

$(BUILD)/lessons.img: $(PRODUCTS) $(LESSON_PROGRAMS) $(BUILD)/lessons/check.com \
        scripts/package/lesson_menu.py
	$(Q)$(PYTHON) scripts/package/lesson_menu.py $(BUILD)/lessons $(notdir $(LESSON_PROGRAMS))
	$(Q)scripts/downshift image --config $(BUILD)/lessons/downshift.ini -o $@

lessons: $(BUILD)/lessons.img

dist: all lessons
	$(Q)scripts/package/archive tar $(DIST)

deb: all
	$(Q)scripts/package/archive deb $(DIST)
