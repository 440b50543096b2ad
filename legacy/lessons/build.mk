# Users build a lesson with `downshift cc`, and so do the tests. Here they only get linted.

TIDY_STAMPS += $(call tidy,pmode,$(wildcard legacy/lessons/*.c))
