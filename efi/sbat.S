/*
 * Shim starts no file without this section, by which it can revoke old versions (its SBAT.md).
 * A line is: component, generation, vendor, package, version, and where to read more. Raise the
 * generation after a security fix.
 */
    .section .sbat, "a"
    .ascii "sbat,1,SBAT Version,sbat,1,https://github.com/rhboot/shim/blob/main/SBAT.md\n"
    .ascii "downshift,1,The Downshift project,downshift,", VERSION, ",docs/hardware.md\n"
