/* A bit for each segment register, set if its limit is past 64 KiB ("unreal mode"). */
#pragma once

#define UNREAL_DS 0x01
#define UNREAL_ES 0x02
#define UNREAL_SS 0x04

/* FS and GS are left alone, with whatever base they have, but on the first descent. */
#define RELOAD_FS_GS 0x08
