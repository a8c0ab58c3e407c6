/* SPDX-License-Identifier: GPL-2.0 */
/* What oledctl knows about each driver without asking a device. */
#ifndef DRIVER_H
#define DRIVER_H

#include <linux/seroled_ldisc.h>

#include "oledctl.h"

/**
 * struct property - a devicetree property that attach accepts; the kernel checks its value
 * @name: as in the binding
 * @type: one of SEROLED_PROPERTY_*
 * @range: the value is two cells, FIRST and COUNT, instead of one
 */
struct property {
	const char *name;
	int type;
	bool range;
};

enum setting_kind {
	SETTING_NUMBER,
	SETTING_WORD,
	SETTING_HUNDREDTHS,
	SETTING_TABLE,
	/* off, or FIRST COUNT: a card's sectors or a flash's pages. @words may follow. */
	SETTING_RANGE,
};

/* 'oledctl save' writes the setting to a profile. */
#define SETTING_SAVED		0x01
/* A write triggers an action, so a profile may not contain the setting. */
#define SETTING_ACTION		0x02
/* The attribute exists once in each of &driver.directories. */
#define SETTING_NESTED		0x04
/* The upper limit is the backlight's max_brightness. */
#define SETTING_LIGHT		0x08
/* A raw register: a write may have side effects, so restore skips an unchanged value. */
#define SETTING_REGISTER	0x10
/* The write needs no ping to confirm it: the driver keeps the setting, or waits for the result. */
#define SETTING_NO_PING		0x20
#define SETTING_SAVED_NO_PING	(SETTING_SAVED | SETTING_NO_PING)
#define SETTING_SAVED_NESTED	(SETTING_SAVED | SETTING_NESTED)

/* A backlight's bl_power takes 0 for on, and 1 up to this value for off. */
#define BL_POWER_OFF		4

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
 * struct advice - what 'oledctl doctor' says about a device in one state
 * @state: the value of the state attribute; %NULL ends a table
 * @cause: what is wrong
 * @remedy: what to do, in lines that are separated by newlines
 */
struct advice {
	const char *state;
	const char *cause;
	const char *remedy;
};

/**
 * struct driver - one kind of device
 * @name: of the driver and its module
 * @nickname: a shorter name that users may give
 * @title: the product's name
 * @compatibles: what it binds to; attach uses the first
 * @properties: those besides compatible and label, ended by an empty row
 * @settings: in the order in which a profile must apply them, ended by an empty row
 * @directories: the sysfs subdirectories that hold the %SETTING_NESTED settings
 * @width_px: the usual width of a panel, or 0 for a board without a framebuffer
 * @height_px: the usual height of a panel
 * @mono: a pixel is lit or dark
 * @frame_bytes: the most bytes that the driver sends for one picture
 * @advice: optional; replaces the doctor's general advice for the states that it lists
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
	const struct advice *advice;
};

/* Declares each driver by its name, and then the array of them all, which ends with NULL. */
#define DRIVER(name)	name
extern const struct driver
#include "device/drivers/list.h"
	*const drivers[];
#undef DRIVER

/* By name, nickname or compatible; NULL if there is none. */
const struct driver *driver_find(const char *name);
/* The names of all drivers, or only of the panels, as "a, b or c". */
char *driver_choices(void);
char *driver_panel_choices(void);
bool driver_loaded(const struct driver *driver);

#endif
