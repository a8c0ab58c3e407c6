/* SPDX-License-Identifier: GPL-2.0 */
/* A Goldelox's native commands and its memory card. Any error ends the program. */
#ifndef NATIVE_H
#define NATIVE_H

#include "device/device.h"
#include "image/picture.h"
#include "script/script.h"

struct native {
	struct device *device;
	struct script_target target;	/* its size and protocol */
	int fd;		/* the command node, once something has been sent */
	bool card_started;
};

/* native.c */
void native_open(struct native *native);
/* The same for a @command that SPE lacks. */
void native_open_sgc(struct native *native, const char *command);
/* @what is the prefix of an error message. */
void native_send(struct native *native, const char *what, const uint8_t *bytes, size_t len);
/* The same for one command, as FIELDS(). */
void native_command(struct native *native, const char *what, const int64_t *fields);
/* The replies to the last write, which must have @len bytes. */
void native_replies(const struct native *native, uint8_t *bytes, size_t len);
void native_stop_program(struct native *native);
/* Waits for any other script to end. The pen, the font and the colours are the panel's. */
void native_take_turn(struct native *native);
/* Like stored_find(). The user need not be allowed to read the card. */
void native_find_stored(struct native *native, const char *what, struct stored *image);
/* RGB565, big-endian, as the panel takes and stores it. */
GBytes *native_pixels(const struct picture *picture);
/* Paths of images are relative to the script's directory. */
void native_compile(const char *path, struct script_target *target, struct script *script);

/* card.c */
#define SECTOR_FLAG	{ "sector", "N", &card_sector_option, "start at this sector, not at 0" }

extern const char *card_sector_option;
extern const struct flag card_write_flags[];

long card_sector(long last);
/* Without --force, says which sectors would be overwritten, and ends the program. */
void card_require_force(const struct device *device, long sector, size_t len);
void card_fetch(struct device *device, int fd, int64_t offset, uint8_t *bytes, size_t len);
/* Fails unless there is a card with room for @len bytes from @sector. */
void card_check_room(struct device *device, int fd, long sector, int64_t len);
/* The same, and unless allowed, if the card is formatted. Returns the card's node. */
int card_open_to_write(struct device *device, long sector, int64_t len);
/* Fails if the card has a partition table or a file system. @remedy is for the message. */
void card_refuse_formatted(struct device *device, int fd, const char *remedy);
/* Writes, and reads back. Until the rest is whole, the first sector is marked as unfinished. */
void card_store(struct device *device, long sector, const uint8_t *bytes, size_t len);

#endif
