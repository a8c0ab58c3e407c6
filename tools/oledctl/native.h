/* SPDX-License-Identifier: GPL-2.0 */
/* A Goldelox's own commands and its memory card. What goes wrong ends the program. */
#ifndef NATIVE_H
#define NATIVE_H

#include "device.h"
#include "picture.h"
#include "script.h"

struct native {
	struct device *device;
	struct canvas canvas;
	int fd;		/* the command node, once something has been sent */
};

/* native.c */
/* Chooses a panel that speaks SGC. */
void native_open(struct native *native);
/* @what starts a message. */
void native_send(struct native *native, const char *what, const uint8_t *bytes, size_t len);
/* The same for one command, as FIELDS(). */
void native_command(struct native *native, const char *what, const int64_t *fields);
void native_stop_program(struct native *native);
/* RGB565, big-endian, as the panel takes and stores it. */
GBytes *native_load_image(const char *path, const struct canvas *canvas);
/* Images are found from the script's directory. */
void native_compile(const char *path, struct script_target *target, struct script *script);

/* card.c */
#define SECTOR_FLAG	{ "sector", "N", &card_sector_option, "start at this sector, not at 0" }
#define FORCE_FLAG	{ "force", NULL, &card_force_option, "overwrite the sectors" }

extern const char *card_sector_option, *card_force_option;

long card_sector(long last);
/* Says which sectors are about to be overwritten, and ends the program without --force. */
void card_announce(const struct device *device, long sector, size_t len);
/* Fails unless there is a card that reaches so far. */
void card_check_room(struct device *device, int fd, long sector, int64_t len);
void card_fetch(struct device *device, int fd, int64_t offset, uint8_t *bytes, size_t len);
/* Writes, and reads back. */
void card_store(struct device *device, long sector, const uint8_t *bytes, size_t len);

#endif
