"""Images that are packed, or in the format of a virtual machine."""
