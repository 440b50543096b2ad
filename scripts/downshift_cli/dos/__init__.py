"""--dos: a stick on which the user's DOS runs a program, or gives a prompt among files."""
