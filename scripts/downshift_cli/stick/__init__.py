"""What goes on a stick, and how it gets on and off."""
