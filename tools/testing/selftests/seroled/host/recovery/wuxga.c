// SPDX-License-Identifier: GPL-2.0
/* Takes the place of the WUXGA's interfaces, and sets any register value, gamma and table. */
#include <video/backlight/mra_wuxga/wuxga.h>

#include "line.h"

#define REGISTER	5

int wuxga_backlight_register(struct wuxga *wuxga)
{
	wuxga->trailing_m = !strcmp(line_ask("revision"), "b");
	return 0;
}

void wuxga_backlight_refresh(struct wuxga *wuxga)
{
}

int wuxga_add_attributes(struct seroled_link *link)
{
	return 0;
}

static struct wuxga_value level, gamma_value, table;

/* A fault can fail a write, and a user then tries again. */
static void insist(struct wuxga *wuxga, unsigned int id, const struct wuxga_value *value)
{
	for (int tries = 0; tries < 100 && wuxga_write(wuxga, id, value); tries++)
		line_run(500);
}

static void set(struct seroled_link *link, unsigned int seed)
{
	level.n[0] = rand_r(&seed) % 256;
	gamma_value.n[0] = 100 + rand_r(&seed) % 150;
	for (int i = 0; i < WUXGA_COEFFICIENTS; i++)
		table.n[i] = 1 + 113 * i + rand_r(&seed) % 113;

	insist(link->priv, WUXGA_AUTO_GAMMA, &(struct wuxga_value){ });
	insist(link->priv, wuxga_id(0, REGISTER), &level);
	insist(link->priv, wuxga_id(0, WUXGA_GAMMA), &gamma_value);
	insist(link->priv, wuxga_id(1, WUXGA_TABLE), &table);
}

/* Whether the emulator's answer has these numbers, after @skipped others. */
static bool lists(const char *request, int skipped, const u16 *numbers, int count)
{
	char *next = (char *)line_ask(request);

	for (int i = -skipped; i < count; i++) {
		long number = strtol(next, &next, 10);

		if (i >= 0 && number != numbers[i])
			return false;
	}
	return true;
}

static bool holds(struct seroled_link *link, struct emu *emu)
{
	return !line_get("auto_gamma") && line_get("gamma0") == gamma_value.n[0] &&
	       lists("registers 0", REGISTER, level.n, 1) &&
	       lists("table 1", 0, table.n, WUXGA_COEFFICIENTS);
}

/* The board stores nothing. This sums up settings that were not written, and so stay wrong. */
static long unwritten_settings(const struct emu *emu)
{
	static const char *const requests[] = { "registers 0", "registers 1", "gamma1" };
	unsigned long sum = 0;

	for (size_t i = 0; i < ARRAY_SIZE(requests); i++) {
		char *next = (char *)line_ask(requests[i]);

		for (int at = 0; *next; at++) {
			long number = strtol(next, &next, 10);

			sum = 31 * sum + (!i && at == REGISTER ? 0 : number);
		}
	}
	return sum;
}

extern struct seroled_driver *const loaded_wuxga_driver;

const struct user wuxga_user = { "wuxga", &loaded_wuxga_driver, set, holds };
const struct user wuxga_unlucky_user = {
	"wuxga", &loaded_wuxga_driver, set, NULL, unwritten_settings
};
