# The built-in payload. It is a program like any other, and sees only the library's public headers.

TOUR_SOURCES := $(wildcard legacy/tour/*.c)

$(BUILD)/tour.com: $(call payload_objects,$(TOUR_SOURCES)) $(PMODE_KIT)
	$(link_payload)

PRODUCTS += $(BUILD)/tour.com
TIDY_STAMPS += $(call tidy,pmode,$(TOUR_SOURCES))
