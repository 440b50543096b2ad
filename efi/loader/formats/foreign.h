/* Files that people mistake for payloads, each with the way to make one of it. */
#pragma once

#include "loader/formats/load.h"

/* Refuses compressed files, virtual machines' disks and other wrappers. */
bool check_not_wrapped(struct load *load);

/* Refuses the EXE files of DOS, Windows and UEFI. */
bool check_not_exe(struct load *load);
