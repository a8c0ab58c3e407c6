// SPDX-License-Identifier: GPL-2.0
/* See Documentation/ABI/testing/sysfs-driver-goldelox. */
#include <linux/sysfs.h>

#include "goldelox.h"

#define MAX_IDLE_DIM_S	86400

enum { SCROLL_OFF, SCROLL_LEFT, SCROLL_RIGHT };

static const char *const goldelox_scroll_names[] = { "off", "left", "right", NULL };
static const char *const goldelox_costs_names[] = { "measured", "model", NULL };

static const char *const goldelox_source_names[] = {
	[GOLDELOX_SHOWS_FRAME] = "framebuffer",
	[GOLDELOX_DRAWN_NATIVELY] = "native",
	[GOLDELOX_RUNS_PROGRAM] = "program",
	[GOLDELOX_STOPS_PROGRAM] = "framebuffer",
};

enum goldelox_field {
	PROTOCOL, VERSION, SIZE, SOURCE, COSTS, SCROLL, SCROLL_SPEED, FAST_MOTION, IDLE_DIM, DIMMED
};

static int goldelox_sync_store(struct seroled_link *link, unsigned int id, char *text)
{
	struct goldelox *panel = link->priv;

	return seroled_hold_sync(&panel->hold, link, seroled_sync);
}

static ssize_t goldelox_model_show(struct seroled_link *link, unsigned int field, char *buf)
{
	struct goldelox *panel = link->priv;
	const struct goldelox_model *model = &panel->model;

	guard(mutex)(&panel->lock);
	if (!model->protocol)
		return -ENODATA;
	if (field == SIZE)
		return sysfs_emit(buf, "%ux%u\n", model->width_px, model->height_px);
	return sysfs_emit(buf, "%s\n", field == VERSION ? model->version : model->protocol->name);
}

static s64 goldelox_read(struct seroled_link *link, unsigned int field)
{
	struct goldelox *panel = link->priv;
	const u8 *setting = panel->target.setting;

	guard(mutex)(&panel->lock);
	switch (field) {
	case SOURCE:
		return READ_ONCE(panel->screen.content);
	case COSTS:
		return panel->target.model_costs;
	case SCROLL:
		if (!setting[GOLDELOX_SCROLL])
			return SCROLL_OFF;
		return setting[GOLDELOX_SCROLL_RIGHT] ? SCROLL_RIGHT : SCROLL_LEFT;
	case SCROLL_SPEED:
		return setting[GOLDELOX_SCROLL_SPEED];
	case FAST_MOTION:
		return panel->target.fast_motion;
	case IDLE_DIM:
		return panel->target.idle_dim_s;
	default:
		return READ_ONCE(panel->settings.dimmed);
	}
}

static int goldelox_write(struct seroled_link *link, unsigned int field, u32 value)
{
	struct goldelox *panel = link->priv;

	guard(mutex)(&panel->lock);
	switch (field) {
	case COSTS:
		panel->target.model_costs = value;
		seroled_changed(link);
		break;
	case SCROLL_SPEED:
		panel->target.setting[GOLDELOX_SCROLL_SPEED] = value;
		seroled_changed(link);
		break;
	case FAST_MOTION:
		panel->target.fast_motion = value;
		break;
	case IDLE_DIM:
		panel->target.idle_dim_s = value;
		goldelox_undim(panel);
		break;
	}
	return 0;
}

static int goldelox_write_scroll(struct seroled_link *link, unsigned int id, u32 scroll)
{
	struct goldelox *panel = link->priv;
	int ret;

	/* Flush first: an earlier frame that arrived later would stop the scrolling. */
	ret = seroled_kms_flush(&panel->hold);
	if (ret)
		return ret;

	guard(mutex)(&panel->lock);
	if (scroll != SCROLL_OFF) {
		if (!goldelox_can_scroll(goldelox_model(panel)))
			return goldelox_model(panel)->protocol ? -EOPNOTSUPP : -EAGAIN;
		panel->target.setting[GOLDELOX_SCROLL_RIGHT] = scroll == SCROLL_RIGHT;
	}
	panel->target.setting[GOLDELOX_SCROLL] = scroll != SCROLL_OFF;
	seroled_changed(link);
	return 0;
}

const struct seroled_attribute goldelox_attributes[] = {
	{ "sync", .store = goldelox_sync_store },
	{ "protocol", PROTOCOL, .show = goldelox_model_show },
	{ "version", VERSION, .show = goldelox_model_show },
	{ "size", SIZE, .show = goldelox_model_show },
	{ "source", SOURCE, goldelox_read, .words = goldelox_source_names },
	{ "costs", COSTS, goldelox_read, goldelox_write, .words = goldelox_costs_names },
	{ "scroll", SCROLL, goldelox_read, goldelox_write_scroll, .words = goldelox_scroll_names },
	{ "scroll_speed", SCROLL_SPEED, goldelox_read, goldelox_write, GOLDELOX_MAX_SPEED },
	{ "fast_motion", FAST_MOTION, goldelox_read, goldelox_write, 1 },
	{ "idle_dim", IDLE_DIM, goldelox_read, goldelox_write, MAX_IDLE_DIM_S },
	{ "dimmed", DIMMED, goldelox_read },
	{ }
};
