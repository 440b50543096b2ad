"""The downshift command: a module per subcommand, on top of stick/ and machine/."""

VERSION = "0.1.0"
