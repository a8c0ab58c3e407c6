// SPDX-License-Identifier: GPL-2.0
/* Something to ask of each kind of device, and the check that it is there. */
#include "rig.h"

#define PATCH_PX	30
#define POLL_MS		300

static uint32_t colour(unsigned int *seed)
{
	return rgb_from_565(rand_r(seed) >> 8);
}

void draw_target(struct picture *picture, int width, int height, unsigned int number)
{
	unsigned int seed = number;

	picture_init(picture, width, height, colour(&seed));
	picture_fill(picture, 5 + number % 7, 40, 50, 10, colour(&seed));
	for (int i = 0; i < PATCH_PX * PATCH_PX; i++)
		picture_fill(picture, 20 + i % PATCH_PX, 3 + i / PATCH_PX, 1, 1, colour(&seed));
}

static const struct picture *target_picture(const struct rig *rig)
{
	static struct picture picture;
	int width, height;

	if (sscanf(device_read(&rig->device, "size") ?: "", "%dx%d", &width, &height) != 2)
		errx(EXIT_FAILURE, "%s has no size", rig->device.label);
	draw_target(&picture, width, height, rig->target);
	return &picture;
}

/* Two lines that visit every row. Between their moves, single characters change. */
static const char *target_text(const struct rig *rig, const char *newline)
{
	char letter = 'a' + rig->target % 26, above[16] = "";

	for (int row = rig->top_row + rig->target / 3 % (6 - rig->top_row); row; row--)
		strcat(above, newline);
	return format("%s%c first%s%sthird %c", above, letter, newline, newline, letter);
}

static int target_level(const struct rig *rig)
{
	return 1 + rig->target % 15;
}

static const char *target_table(const struct rig *rig)
{
	return format("%d 100 200 300 400 500 600 700 %d", rig->target % 32,
		      800 + rig->target % 200);
}

/* A fault can fail a write that the driver then keeps. Trying again covers those that it drops. */
static void insist(const struct rig *rig, const char *attribute, const char *value)
{
	char name[32], text[64];

	snprintf(name, sizeof(name), "%s", attribute);
	snprintf(text, sizeof(text), "%s", value);
	if (!WAIT_FOR(!device_write(&rig->device, name, text)))
		errx(EXIT_FAILURE, "%s: cannot write %s", rig->device.label, name);
}

void rig_set_target(struct rig *rig, unsigned int number)
{
	const struct device *device = &rig->device;
	char level[8];

	rig->target = number;
	snprintf(level, sizeof(level), "%d", target_level(rig));

	switch (rig->kind) {
	case GOLDELOX:
		insist(rig, "backlight/*/brightness", level);
		fbdev_show(device, target_picture(rig));
		break;
	case DRPC100:
		if (write_file(device_node(device, "misc/*-text"),
			       format("\f%s", target_text(rig, "\n"))))
			errx(EXIT_FAILURE, "%s: cannot write text", device->label);
		break;
	case O5:
		insist(rig, "left/luminance", level);
		insist(rig, "both/gain", level);
		insist(rig, "right/gain_red", "200");
		break;
	default:
		insist(rig, "auto_gamma", "0");
		insist(rig, "oled0/reg_05", level);
		insist(rig, "oled0/gamma", format("1.%02d", target_level(rig)));
		insist(rig, "oled1/gamma_table", target_table(rig));
	}
}

static int wuxga_register_5(const struct device *device)
{
	int value = -1;

	return sscanf(emu_ask(device, "registers 0"), "%*d %*d %*d %*d %*d %d", &value) == 1 ?
	       value : -1;
}

/* Each of the emulator's own pages has a frame, which text cannot cover on the right. */
static bool shows_stored_page(const struct device *device)
{
	static struct picture screen;

	screen_read(device, &screen);
	return screen.rgb[screen.width - 1];
}

bool rig_holds(const struct rig *rig)
{
	const struct device *device = &rig->device;
	int level = target_level(rig);

	if (!device_reads(device, "state", "ready"))
		return false;

	switch (rig->kind) {
	case GOLDELOX:
		return emu_get(device, "contrast") ==
		       level + device_reads(device, "protocol", "spe") &&
		       !emu_get(device, "scrolling") && screen_shows(device, target_picture(rig));
	case DRPC100:
		return !shows_stored_page(device) &&
		       !strcmp(emu_ask(device, "text"), target_text(rig, "\\n"));
	case O5:
		return emu_get(device, "left_luminance") == level &&
		       emu_get(device, "left_gain_red") == level &&
		       emu_get(device, "right_gain_blue") == level &&
		       emu_get(device, "right_gain_red") == 200;
	default:
		return wuxga_register_5(device) == level && !emu_get(device, "auto_gamma") &&
		       emu_get(device, "gamma0") == 100 + level &&
		       !strcmp(emu_ask(device, "table 1"), target_table(rig));
	}
}

bool rig_comes_right(const struct rig *rig)
{
	if (WAIT_FOR(rig_holds(rig) || (sleep_ms(POLL_MS), false)))
		return true;
	fprintf(stderr, "# %s is %s, and does not hold target %u: %s\n", rig->device.label,
		device_read(&rig->device, "state"), rig->target, emu_ask(&rig->device, "state"));
	return false;
}
