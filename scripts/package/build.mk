# make install, make uninstall, make dist and make deb.

PREFIX ?= /usr/local
DIST := $(BUILD)/dist

.PHONY: install uninstall dist deb

# The recipes take these from the environment, so a path may hold any character.
install uninstall: export DESTDIR := $(DESTDIR)
install uninstall: export PREFIX := $(PREFIX)

install: all
	$(Q)scripts/package/install "$$DESTDIR$$PREFIX"

uninstall:
	$(Q)scripts/package/install --remove "$$DESTDIR$$PREFIX"

dist: all
	$(Q)scripts/package/archive tar $(DIST)

deb: all
	$(Q)scripts/package/archive deb $(DIST)
