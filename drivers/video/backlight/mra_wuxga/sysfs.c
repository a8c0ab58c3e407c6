// SPDX-License-Identifier: GPL-2.0
/* The attributes: text to settings, and back. */
#include <linux/ctype.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "wuxga.h"

#define WUXGA_GAMMA_SCALE	100

static int wuxga_parse_number(const char *text, u16 *number)
{
	u32 wide = 0;
	int ret = seroled_parse(text, U16_MAX, &wide);

	*number = wide;
	return ret;
}

static int wuxga_parse_table(char *text, u16 *table)
{
	unsigned int count = 0;
	char *word;
	int ret;

	while ((word = strsep(&text, " \t\r\n"))) {
		if (!*word)
			continue;
		if (count == WUXGA_COEFFICIENTS)
			return -EINVAL;
		ret = wuxga_parse_number(word, &table[count++]);
		if (ret)
			return ret;
	}
	return count == WUXGA_COEFFICIENTS ? 0 : -EINVAL;
}

static int wuxga_parse_gamma(char *text, u16 *hundredths)
{
	unsigned int total, weight = WUXGA_GAMMA_SCALE;
	u16 whole;
	int ret;

	/* Only a decimal number has a fraction. */
	if (text[strspn(text, "0123456789.")] && strchr(text, '.'))
		return -EINVAL;
	ret = wuxga_parse_number(strsep(&text, "."), &whole);
	if (ret)
		return ret;
	if (text && !*text)
		return -EINVAL;

	total = whole * WUXGA_GAMMA_SCALE;
	for (; text && *text; text++) {
		weight /= 10;
		/* A digit that the board cannot take is refused, not rounded away. */
		if (!isdigit(*text) || (!weight && *text != '0'))
			return -EINVAL;
		total += (*text - '0') * weight;
	}
	if (!total || total > U16_MAX)
		return -ERANGE;
	*hundredths = total;
	return 0;
}

static int wuxga_text_store(struct seroled_link *link, unsigned int id, char *text)
{
	struct wuxga_value value = { };
	int ret;

	if (wuxga_is_table(id))
		ret = wuxga_parse_table(text, value.n);
	else
		ret = wuxga_parse_gamma(text, value.n);
	return ret ? ret : wuxga_write(link->priv, id, &value);
}

static ssize_t wuxga_table_show(struct seroled_link *link, unsigned int id, char *buf)
{
	struct wuxga_value value;
	int ret = wuxga_read(link->priv, id, &value);

	if (ret)
		return ret;

	for (int i = 0; i < WUXGA_COEFFICIENTS; i++)
		ret += sysfs_emit_at(buf, ret, "%u%c", value.n[i],
				     i + 1 < WUXGA_COEFFICIENTS ? ' ' : '\n');
	return ret;
}

/* The value that was last written */
static s64 wuxga_get_written(struct seroled_link *link, unsigned int id)
{
	struct wuxga_value value;
	int ret = wuxga_get(link->priv, id, &value);

	return ret ? ret : value.n[0];
}

static ssize_t wuxga_gamma_show(struct seroled_link *link, unsigned int id, char *buf)
{
	int gamma = wuxga_get_written(link, id), fraction = gamma % WUXGA_GAMMA_SCALE;

	if (gamma < 0)
		return gamma;
	if (fraction % 10)
		return sysfs_emit(buf, "%d.%02d\n", gamma / WUXGA_GAMMA_SCALE, fraction);
	return sysfs_emit(buf, "%d.%d\n", gamma / WUXGA_GAMMA_SCALE, fraction / 10);
}

static s64 wuxga_get_register(struct seroled_link *link, unsigned int id)
{
	struct wuxga_value value;
	int ret = wuxga_read(link->priv, id, &value);

	return ret ? ret : value.n[0];
}

static int wuxga_set_number(struct seroled_link *link, unsigned int id, u32 number)
{
	struct wuxga *wuxga = link->priv;
	int ret = wuxga_write(wuxga, id, &(struct wuxga_value){ { number } });

	if (wuxga->has_luminance && id == wuxga_id(0, wuxga->luminance_register))
		wuxga_backlight_refresh(wuxga);
	return ret;
}

/* In this and the next three, @first is the id of an OLED's first register. */
static s64 wuxga_get_luminance(struct seroled_link *link, unsigned int first)
{
	struct wuxga *wuxga = link->priv;

	return wuxga_get_register(link, first + wuxga->luminance_register);
}

static int wuxga_set_luminance(struct seroled_link *link, unsigned int first, u32 level)
{
	struct wuxga *wuxga = link->priv;

	if (level > wuxga->luminance_max)
		return -ERANGE;
	return wuxga_set_number(link, first + wuxga->luminance_register, level);
}

static int wuxga_set_keep(struct seroled_link *link, unsigned int first, u32 reg)
{
	return wuxga_keep(link->priv, first + reg);
}

static ssize_t wuxga_kept_show(struct seroled_link *link, unsigned int first, char *buf)
{
	int len = 0;

	for (unsigned int slot = 0; slot < WUXGA_SLOTS; slot++) {
		if (wuxga_get_written(link, first + slot) < 0)
			continue;
		if (len)
			len += sysfs_emit_at(buf, len, " ");
		if (slot < WUXGA_REGISTERS)
			len += sysfs_emit_at(buf, len, "reg_%02x", slot);
		else
			len += sysfs_emit_at(buf, len, "%s",
					     slot == WUXGA_GAMMA ? "gamma" : "gamma_table");
	}
	return len + sysfs_emit_at(buf, len, "\n");
}

/*
 * The first row is left out unless a register sets luminance. Not everyone may read from the
 * board, since a board that waits for video must not be spoken to.
 */
static const struct seroled_attribute wuxga_oled_attributes[] = {
	{ "luminance", 0, wuxga_get_luminance, wuxga_set_luminance, U8_MAX, .read_mode = 0440 },
	{ "reg_", 0, wuxga_get_register, wuxga_set_number, U8_MAX, .read_mode = 0440,
	  .copies = WUXGA_REGISTERS },
	{ "gamma", WUXGA_GAMMA, .show = wuxga_gamma_show, .store = wuxga_text_store },
	{ "gamma_table", WUXGA_TABLE, .show = wuxga_table_show, .store = wuxga_text_store,
	  .read_mode = 0440 },
	{ "keep", .set = wuxga_set_keep, .max = WUXGA_REGISTERS - 1 },
	{ "kept", .show = wuxga_kept_show },
	{ }
};

static s64 wuxga_get_luminance_register(struct seroled_link *link, unsigned int id)
{
	struct wuxga *wuxga = link->priv;

	if (!wuxga->has_luminance)
		return -ENODATA;
	return wuxga->luminance_register;
}

static int wuxga_set_reset(struct seroled_link *link, unsigned int id, u32 value)
{
	return value ? wuxga_reset(link->priv) : -EINVAL;
}

static const struct seroled_attribute wuxga_attributes[] = {
	{ "auto_gamma", WUXGA_AUTO_GAMMA, wuxga_get_written, wuxga_set_number, 1 },
	{ "auto_gamma_threshold", WUXGA_THRESHOLD, wuxga_get_written, wuxga_set_number, U8_MAX },
	{ "luminance_register", .get = wuxga_get_luminance_register },
	{ "reset", .set = wuxga_set_reset, .max = 1 },
	{ }
};

int wuxga_add_attributes(struct seroled_link *link)
{
	int ret = devm_seroled_add_attributes(link, NULL, 0, wuxga_attributes);
	struct wuxga *wuxga = link->priv;

	for (unsigned int oled = 0; !ret && oled < wuxga->oleds; oled++)
		ret = devm_seroled_add_attributes(link, oled ? "oled1" : "oled0", wuxga_id(oled, 0),
						  wuxga_oled_attributes + !wuxga->has_luminance);
	return ret;
}
