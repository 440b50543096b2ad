"""The emulators, and how a run watches and drives them."""
