/* SPDX-License-Identifier: GPL-2.0 */
/* Values, profiles and gamma tables, as text. Nothing here does I/O or ends the program. */
#ifndef SETTING_H
#define SETTING_H

#include "driver.h"

#define GAMMA_POINTS	9
#define GAMMA_MOST	65535
#define WUXGA_OLEDS	2

/* setting.c */
/* Decimal, or hexadecimal after 0x. */
bool parse_integer(const char *text, long *number);
/* The same, or as 40.0 or 4e+01, the way that spreadsheets and NumPy write it. */
bool parse_whole(const char *text, long *number);
/* 0 or 1, or on, yes and true or their opposites. */
bool parse_switch(const char *text, long *number);
/* Lower case, with / after a directory and _ between words. */
char *setting_tidy_name(const char *name);
/* NULL if the driver has no writable attribute of this name. */
const struct setting *setting_find(const struct driver *driver, const char *name);
char *setting_range(const struct setting *setting);
/* Gives @text as the driver takes it, or returns the problem. */
char *setting_parse(const struct setting *setting, const char *text, char **value);

/* profile.c */
struct profile_entry {
	int line;
	char *name;
	char *value;
};

struct profile {
	/* NULL if the file does not say. */
	const struct driver *driver;
	GArray *entries;
};

/* A problem starts with the line's number. Either way, &profile.entries owns its texts. */
char *profile_parse(const char *text, struct profile *profile);

/* gamma_table.c */
struct gamma_tables {
	/* Whether the file says which OLED each table is for. If not, there is only the first. */
	bool named;
	bool present[WUXGA_OLEDS];
	long points[WUXGA_OLEDS][GAMMA_POINTS];
};

char *gamma_tables_parse(const char *text, struct gamma_tables *tables);
char *gamma_table_format(const long *points);

#endif
