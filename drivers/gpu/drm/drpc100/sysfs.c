// SPDX-License-Identifier: GPL-2.0
/* The attributes; see Documentation/ABI/testing/sysfs-driver-drpc100. */
#include <linux/sysfs.h>

#include "drpc100.h"

#define DRPC100_MAX_TRUST_S	86400

enum drpc100_number {
	DRPC100_DITHER,
	DRPC100_BURNS_PER_HOUR,
	DRPC100_BURNS_USED,
	DRPC100_BURNS_LEFT,
	DRPC100_BURN_WAIT,
	DRPC100_BURN_PENDING,
	DRPC100_CACHE_TRUST,
	DRPC100_CONSOLE_KEYS,
};

static s64 drpc100_get(struct seroled_link *link, unsigned int id)
{
	struct drpc100 *panel = link->priv;
	const struct seroled_limit *limit = &panel->burn_limit;
	u32 wait_ms;

	guard(mutex)(&panel->lock);
	switch (id) {
	case DRPC100_DITHER:
		return panel->fb.dither;
	case DRPC100_BURNS_PER_HOUR:
		return limit->writes;
	case DRPC100_BURNS_USED:
		return panel->burns_used;
	case DRPC100_BURNS_LEFT:
		return seroled_budget_left(&panel->budget, limit, drpc100_now_ms());
	case DRPC100_BURN_WAIT:
		if (!limit->writes)
			return -ENODATA;
		wait_ms = seroled_budget_wait_ms(&panel->budget, limit, drpc100_now_ms());
		return DIV_ROUND_UP(wait_ms, (u32)MSEC_PER_SEC);
	case DRPC100_BURN_PENDING:
		return READ_ONCE(panel->painter.waits_for_budget);
	case DRPC100_CACHE_TRUST:
		return panel->cache_trust_s;
	default:
		return panel->keys.console;
	}
}

static int drpc100_set(struct seroled_link *link, unsigned int id, u32 value)
{
	struct drpc100 *panel = link->priv;

	guard(mutex)(&panel->lock);
	switch (id) {
	case DRPC100_DITHER:
		panel->fb.dither = value;
		drpc100_redraw_framebuffer(panel);
		break;
	case DRPC100_BURNS_PER_HOUR:
		seroled_budget_set_limit(&panel->budget, &panel->burn_limit,
					 drpc100_burn_limit(value), drpc100_now_ms());
		drpc100_show_again(panel);
		break;
	case DRPC100_CACHE_TRUST:
		panel->cache_trust_s = value;
		seroled_schedule(link);
		break;
	case DRPC100_CONSOLE_KEYS:
		WRITE_ONCE(panel->keys.console, value);
		break;
	}
	return 0;
}

static int drpc100_sync_store(struct seroled_link *link, unsigned int id, char *text)
{
	struct drpc100 *panel = link->priv;

	return seroled_hold_sync(&panel->hold, link, drpc100_sync);
}

static int drpc100_cancel_store(struct seroled_link *link, unsigned int id, char *text)
{
	struct drpc100 *panel = link->priv;
	int ret = seroled_kms_flush(&panel->hold);

	if (ret)
		return ret;

	guard(mutex)(&panel->lock);
	drpc100_cancel(panel);
	return 0;
}

static bool drpc100_shows_overlay(const struct drpc100 *panel)
{
	return panel->target.source == DRPC100_FROM_TEXT && panel->text.overlay;
}

static ssize_t drpc100_source_show(struct seroled_link *link, unsigned int id, char *buf)
{
	static const char *const names[] = {
		[DRPC100_FROM_NOBODY] = "none",
		[DRPC100_FROM_FRAMEBUFFER] = "framebuffer",
		[DRPC100_FROM_TEXT] = "text",
		[DRPC100_FROM_PAGE] = "page",
	};
	struct drpc100 *panel = link->priv;

	guard(mutex)(&panel->lock);
	if (drpc100_shows_overlay(panel))
		return sysfs_emit(buf, "text-on-%s\n",
				  panel->target.over_page ? "page" : "framebuffer");
	return sysfs_emit(buf, "%s\n", names[panel->target.source]);
}

/* The panel has no tilde, which leaves that to stand for an empty cell. */
static ssize_t drpc100_text_show(struct seroled_link *link, unsigned int id, char *buf)
{
	struct drpc100 *panel = link->priv;
	const struct drpc100_text *text = &panel->text;
	int len = 0;

	guard(mutex)(&panel->lock);
	for (int row = 0; row < DRPC100_ROWS; row++) {
		for (int column = 0; column < DRPC100_COLUMNS; column++) {
			u8 code = text->grid.code[row][column];

			if (!text->printed[row][column])
				len += sysfs_emit_at(buf, len, "~");
			else if (drpc100_font_symbol(code))
				len += sysfs_emit_at(buf, len, "%s", drpc100_font_symbol(code));
			else
				len += sysfs_emit_at(buf, len, "%c", code);
		}
	}
	return len + sysfs_emit_at(buf, len, "\n");
}

static s64 drpc100_get_page(struct seroled_link *link, unsigned int id)
{
	struct drpc100 *panel = link->priv;

	guard(mutex)(&panel->lock);
	if (!panel->target.over_page ||
	    (panel->target.source != DRPC100_FROM_PAGE && !drpc100_shows_overlay(panel)) ||
	    seroled_result(link, seroled_target_seq(link)))
		return -ENODATA;
	return panel->target.page;
}

static int drpc100_set_page(struct seroled_link *link, unsigned int id, u32 page)
{
	struct drpc100 *panel = link->priv;
	int ret = seroled_kms_flush(&panel->hold);

	if (ret)
		return ret;

	scoped_guard(mutex, &panel->lock)
		drpc100_show_page(panel, page);
	return drpc100_sync(link);
}

static ssize_t drpc100_pages_show(struct seroled_link *link, unsigned int id, char *buf)
{
	struct drpc100 *panel = link->priv;

	guard(mutex)(&panel->lock);
	return sysfs_emit(buf, "%u %u\n", panel->reserved.first, panel->reserved.count);
}

static int drpc100_pages_store(struct seroled_link *link, unsigned int id, char *text)
{
	struct drpc100 *panel = link->priv;
	u32 first, count;
	int ret;

	ret = seroled_parse_range(text, DRPC100_PAGES, &first, &count);
	if (ret)
		return ret;
	/* Page 0 is the boot logo. */
	if (count && !first)
		return -ERANGE;

	guard(mutex)(&panel->lock);
	ret = drpc100_cache_reserve(panel, first, count);
	if (!ret)
		drpc100_show_again(panel);
	return ret;
}

const struct seroled_attribute drpc100_attributes[] = {
	{ "sync", .store = drpc100_sync_store },
	{ "cancel", .store = drpc100_cancel_store },
	{ "source", .show = drpc100_source_show },
	{ "text", .show = drpc100_text_show, .read_mode = 0440 },
	{ "show_page", 0, drpc100_get_page, drpc100_set_page, DRPC100_PAGES - 1 },
	{ "cache_pages", .show = drpc100_pages_show, .store = drpc100_pages_store },
	{ "dither", DRPC100_DITHER, drpc100_get, drpc100_set, 1 },
	{ "burns_per_hour", DRPC100_BURNS_PER_HOUR, drpc100_get, drpc100_set, U32_MAX },
	{ "burns_used", DRPC100_BURNS_USED, drpc100_get },
	{ "burns_left", DRPC100_BURNS_LEFT, drpc100_get },
	{ "burn_wait", DRPC100_BURN_WAIT, drpc100_get },
	{ "burn_pending", DRPC100_BURN_PENDING, drpc100_get },
	{ "cache_trust", DRPC100_CACHE_TRUST, drpc100_get, drpc100_set, DRPC100_MAX_TRUST_S },
	{ "console_keys", DRPC100_CONSOLE_KEYS, drpc100_get, drpc100_set, 1 },
	{ }
};
