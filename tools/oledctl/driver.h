/* SPDX-License-Identifier: GPL-2.0 */
/* What oledctl knows of the four drivers without asking a device. */
#ifndef DRIVER_H
#define DRIVER_H

#include "oledctl.h"

/* A property of the binding; @type is one of SEROLED_PROPERTY_*. The driver checks values. */
struct property {
	const char *name;
	int type;
};

enum setting_kind {
	SETTING_NUMBER,
	SETTING_WORD,
	SETTING_HUNDREDTHS,
	SETTING_TABLE,
};

/* save puts it in a profile. */
#define SETTING_SAVED		0x01
/* Writing it does something once, so it has no place in a profile. */
#define SETTING_ACTION		0x02
/* It is in each of the driver's directories. */
#define SETTING_NESTED		0x04
/* The backlight's max_brightness is its limit. */
#define SETTING_LIGHT		0x08
/* It may have bits that trigger something, so restore writes it only if it differs. */
#define SETTING_REGISTER	0x10

/* A writable attribute. @pattern is a shell pattern for its name. */
struct setting {
	const char *pattern;
	unsigned int flags;
	long most;
	long least;
	enum setting_kind kind;
	const char *const *words;
};

/**
 * struct driver - one kind of device
 * @name: of the driver and its module
 * @nickname: a shorter name that users may give
 * @title: the product
 * @compatibles: what it binds to; attach uses the first
 * @properties: its own, ended by a row without a name
 * @settings: in the order in which a profile must apply them; ended likewise
 * @directories: those that hold its nested settings
 * @width_px: the usual size of a panel, or 0 for a board without a framebuffer
 * @height_px: with @width_px
 * @mono: a pixel is lit or dark
 * @frame_bytes: what a new picture costs on the line, at worst
 */
struct driver {
	const char *name;
	const char *nickname;
	const char *title;
	const char *const *compatibles;
	const struct property *properties;
	const struct setting *settings;
	const char *const *directories;
	int width_px;
	int height_px;
	bool mono;
	int frame_bytes;
};

extern const struct driver goldelox, drpc100, tekgear_o5, mra_wuxga;
/* Ended by NULL. */
extern const struct driver *const drivers[];

/* By name, nickname or compatible; NULL if there is none. */
const struct driver *driver_find(const char *name);
char *driver_choices(void);
bool driver_loaded(const struct driver *driver);

#endif
