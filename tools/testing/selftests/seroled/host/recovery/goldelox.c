// SPDX-License-Identifier: GPL-2.0
/* Takes the place of the Goldelox's interfaces, and shows patches of any colours. */
#include <gpu/drm/goldelox/cache/reservation.h>
#include <gpu/drm/goldelox/native/native.h>

#include "line.h"

#define PAGES		3
#define CACHE_FIRST	100

const struct seroled_attribute goldelox_attributes[1], goldelox_cache_attributes[1];

int goldelox_native_add_node(struct goldelox *panel)
{
	return -EOPNOTSUPP;
}

int goldelox_card_add_nodes(struct goldelox *panel)
{
	return -EOPNOTSUPP;
}

int devm_seroled_hold_init(struct device *dev, struct seroled_hold *hold, struct mutex *lock)
{
	return 0;
}

int goldelox_kms_probe(struct goldelox *panel)
{
	panel->target.active = true;
	return 0;
}

int goldelox_kms_register(struct goldelox *panel, const struct goldelox_model *model)
{
	return 0;
}

int goldelox_backlight_register(struct goldelox *panel)
{
	return 0;
}

void goldelox_debugfs_register(struct goldelox *panel)
{
}

/* A patch is plain, has two colours as text does, or is noise. */
static void draw_patch(struct goldelox *panel, unsigned int *seed)
{
	int width = panel->model.width_px, height = panel->model.height_px;
	int left = rand_r(seed) % width, top = rand_r(seed) % height;
	int right = min(left + 1 + rand_r(seed) % 64, width);
	int bottom = min(top + 1 + rand_r(seed) % 48, height);
	u16 colours[] = { rand_r(seed) >> 8, rand_r(seed) >> 8 };
	int kind = rand_r(seed) % 3;

	for (int y = top; y < bottom; y++) {
		for (int x = left; x < right; x++) {
			u16 noise = rand_r(seed) >> 8;

			panel->frame.px[y][x] = kind == 2 ? noise : colours[noise & kind];
		}
	}
}

static void submit(struct goldelox *panel)
{
	struct goldelox_target *target = &panel->target;

	target->damage = (struct goldelox_box){ 0, 0, panel->model.width_px,
						panel->model.height_px };
	target->frames_released = ++target->frames;
	seroled_changed(panel->link);
}

static void set(struct seroled_link *link, unsigned int seed)
{
	struct goldelox *panel = link->priv;

	if (rand_r(&seed) % 4 == 0)
		memset(&panel->frame, 0, sizeof(panel->frame));
	draw_patch(panel, &seed);
	draw_patch(panel, &seed);
	panel->target.setting[GOLDELOX_CONTRAST] = rand_r(&seed) % (GOLDELOX_MAX_CONTRAST + 1);
	submit(panel);
}

/* A few pages come back, and mostly stay for long enough to be stored. */
static void turn_page(struct seroled_link *link, unsigned int seed)
{
	struct goldelox *panel = link->priv;
	unsigned int page = rand_r(&seed) % (3 * PAGES);

	if (!panel->reservation->cache) {
		panel->reservation->cache = calloc(1, goldelox_cache_size());
		goldelox_reserve(panel, (struct goldelox_sectors){ CACHE_FIRST, 2400 }, false);
	}
	if (page < PAGES) {
		memset(&panel->frame, 0, sizeof(panel->frame));
		for (int i = 0; i < 3; i++)
			draw_patch(panel, &page);
	}
	submit(panel);
}

/*
 * Screen 0 has rows in the colours that are writes, in either byte order, and others with a few
 * such pixels. Screen 1 has only the pixels whose coordinates are writes.
 */
static void set_unlucky(struct seroled_link *link, unsigned int screen)
{
	static const u16 colours[] = { 0x4077, 0x5740, 0x4043, 0x2457, 0xffb4, 0xb5ff, 0xfff3,
				       0xf4ff };
	struct goldelox *panel = link->priv;

	for (int y = 0; y < panel->model.height_px && !screen; y++)
		for (int x = 0; x < panel->model.width_px; x++)
			panel->frame.px[y][x] = y % 7 && x % 53 > 1 ? x : colours[y % 8];
	for (const char *y = "CWw"; *y && screen; y++)
		panel->frame.px[(int)*y]['@'] = 0xffff;
	submit(panel);
}

void goldelox_send_native(struct seroled_link *link, const void *bytes, size_t len)
{
	struct goldelox *panel = link->priv;
	struct goldelox_native native;
	u8 reply[GOLDELOX_SECTOR_BYTES];

	if (!goldelox_native_parse(bytes, len, &native))
		abort();
	goldelox_check_result(panel, goldelox_native_send(panel, &native, bytes, reply));
}

static bool holds(struct seroled_link *link, struct emu *emu)
{
	static uint32_t rgb[GOLDELOX_WIDTH * GOLDELOX_HEIGHT];
	struct goldelox *panel = link->priv;
	bool spe = panel->model.protocol == &goldelox_spe;
	int width, height;

	if (!line_get("powered_up") || !line_get("display_on") || line_get("scrolling") ||
	    line_get("contrast") != panel->target.setting[GOLDELOX_CONTRAST] + spe)
		return false;

	emu->model->picture(emu, &width, &height, rgb);
	for (int i = 0; i < width * height; i++)
		if (panel->frame.px[i / width][i % width] !=
		    ((rgb[i] >> 8 & 0xf800) | (rgb[i] >> 5 & 0x7e0) | (rgb[i] >> 3 & 0x1f)))
			return false;
	return true;
}

static long writes(const struct emu *emu)
{
	return line_get("card_writes");
}

/* The card, a register, or SPE's memory. */
static long any_writes(const struct emu *emu)
{
	return writes(emu) + line_get("count $W") + line_get("count FFB4") +
	       line_get("count FFB5") + line_get("count FFF3") + line_get("count FFF4");
}

extern struct seroled_driver *const loaded_goldelox_driver;

const struct user goldelox_user = { "goldelox", &loaded_goldelox_driver, set, holds, writes };
const struct user goldelox_cache_user = { "goldelox", &loaded_goldelox_driver, turn_page, holds };
const struct user goldelox_unlucky_user = {
	"goldelox", &loaded_goldelox_driver, set_unlucky, NULL, any_writes
};
