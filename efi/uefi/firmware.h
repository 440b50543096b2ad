/* The firmware's tables, and the ways that everyone uses them. */
#pragma once

#include <efi.h>
#include <stdbool.h>

extern EFI_HANDLE image_handle;
extern EFI_SYSTEM_TABLE *system_table;
extern EFI_BOOT_SERVICES *boot_services;
extern EFI_LOADED_IMAGE *loaded_image;

void firmware_attach(EFI_HANDLE image, EFI_SYSTEM_TABLE *table);

/* A protocol on one handle, or on any handle; NULL if there is none. */
void *protocol_on(EFI_HANDLE handle, EFI_GUID guid);
void *protocol_anywhere(EFI_GUID guid);

/* Every handle with a protocol. Returns their count; give the list to FreePool if that is not 0. */
UINTN handles_with(EFI_GUID guid, EFI_HANDLE **handles);

struct handle_list {
    EFI_HANDLE *handles;
    UINTN count, next;
};

struct handle_list handle_list_of(EFI_GUID guid);
void handle_list_free(struct handle_list *list);

/* A loop over every handle with a protocol. Leave it only by its end or by `return`. */
#define FOR_EACH_HANDLE(handle, guid)                                       \
    for (struct handle_list list                                            \
         __attribute__((cleanup(handle_list_free))) = handle_list_of(guid); \
         list.next < list.count; list.next++)                               \
        for (EFI_HANDLE handle = list.handles[list.next]; (handle); (handle) = NULL)

void *configuration_table(EFI_GUID guid);

const char *status_name(EFI_STATUS status);
