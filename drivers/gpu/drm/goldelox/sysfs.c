// SPDX-License-Identifier: GPL-2.0
/* See Documentation/ABI/testing/sysfs-driver-goldelox. */
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "goldelox.h"

#define MAX_IDLE_DIM_S	86400

enum { SCROLL_OFF, SCROLL_LEFT, SCROLL_RIGHT };

static const char *const goldelox_scroll_names[] = { "off", "left", "right" };
static const char *const goldelox_costs_names[] = { "measured", "model" };

static const char *const goldelox_source_names[] = {
	[GOLDELOX_SHOWS_FRAME] = "framebuffer",
	[GOLDELOX_DRAWN_NATIVELY] = "native",
	[GOLDELOX_RUNS_PROGRAM] = "program",
	[GOLDELOX_STOPS_PROGRAM] = "framebuffer",
};

static ssize_t sync_store(struct device *dev, struct device_attribute *attr, const char *buf,
			  size_t count)
{
	struct goldelox *panel = seroled_from_dev(dev)->priv;
	int ret = goldelox_kms_flush(panel) ?: seroled_sync(panel->link);

	if (ret)
		return ret;

	/* Do not wait for a frame that is held back: the caller may have the cmd node open. */
	guard(mutex)(&panel->lock);
	return panel->target.frames > panel->target.frames_released ? -EBUSY : count;
}
static DEVICE_ATTR_WO(sync);

enum goldelox_field {
	PROTOCOL, VERSION, SIZE, SOURCE, COSTS, CARD_CACHE, SCROLL, FAST_MOTION, IDLE_DIM, DIMMED,
	SCROLL_SPEED
};

struct goldelox_attribute {
	struct device_attribute dev_attr;
	enum goldelox_field field;
	u32 max;
};

#define to_goldelox_attribute(attr) container_of(attr, struct goldelox_attribute, dev_attr)

static ssize_t goldelox_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	enum goldelox_field field = to_goldelox_attribute(attr)->field;
	struct goldelox *panel = seroled_from_dev(dev)->priv;
	const struct goldelox_model *model = &panel->model;
	const u8 *setting = panel->target.setting;

	guard(mutex)(&panel->lock);
	if (field <= SIZE && !model->protocol)
		return -ENODATA;

	switch (field) {
	case PROTOCOL:
		return sysfs_emit(buf, "%s\n", model->protocol->name);
	case VERSION:
		return sysfs_emit(buf, "%s\n", model->version);
	case SIZE:
		return sysfs_emit(buf, "%ux%u\n", model->width_px, model->height_px);
	case SOURCE:
		return sysfs_emit(buf, "%s\n",
				  goldelox_source_names[READ_ONCE(panel->screen.content)]);
	case COSTS:
		return sysfs_emit(buf, "%s\n", goldelox_costs_names[panel->target.model_costs]);
	case CARD_CACHE:
		if (!panel->target.cache_on)
			return sysfs_emit(buf, "off\n");
		return sysfs_emit(buf, "%u %u\n", panel->target.reserved.first,
				  panel->target.reserved.count);
	case SCROLL:
		return sysfs_emit(buf, "%s\n", goldelox_scroll_names[!setting[GOLDELOX_SCROLL] ?
				  SCROLL_OFF : SCROLL_LEFT + setting[GOLDELOX_SCROLL_RIGHT]]);
	case FAST_MOTION:
		return sysfs_emit(buf, "%d\n", panel->target.fast_motion);
	case IDLE_DIM:
		return sysfs_emit(buf, "%u\n", panel->target.idle_dim_s);
	case DIMMED:
		return sysfs_emit(buf, "%d\n", READ_ONCE(panel->settings.dimmed));
	default:
		return sysfs_emit(buf, "%u\n", setting[GOLDELOX_SCROLL_SPEED]);
	}
}

static ssize_t goldelox_store(struct device *dev, struct device_attribute *attr, const char *buf,
			      size_t count)
{
	const struct goldelox_attribute *ours = to_goldelox_attribute(attr);
	struct goldelox *panel = seroled_from_dev(dev)->priv;
	u32 value;
	int ret = seroled_parse(buf, ours->max, &value);

	if (ret)
		return ret;

	guard(mutex)(&panel->lock);
	if (ours->field == FAST_MOTION) {
		panel->target.fast_motion = value;
	} else if (ours->field == IDLE_DIM) {
		panel->target.idle_dim_s = value;
		goldelox_undim(panel);
	} else {
		panel->target.setting[GOLDELOX_SCROLL_SPEED] = value;
		seroled_changed(panel->link);
	}
	return count;
}

static ssize_t scroll_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t count)
{
	char text[SEROLED_TEXT_MAX];
	int scroll = sysfs_match_string(goldelox_scroll_names, seroled_trim(text, buf));
	struct goldelox *panel = seroled_from_dev(dev)->priv;
	int ret;

	/* Flush first: an earlier frame that arrived later would stop the scrolling. */
	ret = scroll < 0 ? scroll : goldelox_kms_flush(panel);
	if (ret)
		return ret;

	guard(mutex)(&panel->lock);
	if (scroll != SCROLL_OFF) {
		if (!goldelox_can_scroll(goldelox_model(panel)))
			return goldelox_model(panel)->protocol ? -EOPNOTSUPP : -EAGAIN;
		panel->target.setting[GOLDELOX_SCROLL_RIGHT] = scroll == SCROLL_RIGHT;
	}
	panel->target.setting[GOLDELOX_SCROLL] = scroll != SCROLL_OFF;
	seroled_changed(panel->link);
	return count;
}

static ssize_t costs_store(struct device *dev, struct device_attribute *attr, const char *buf,
			   size_t count)
{
	char text[SEROLED_TEXT_MAX];
	int model_costs = sysfs_match_string(goldelox_costs_names, seroled_trim(text, buf));
	struct goldelox *panel = seroled_from_dev(dev)->priv;

	if (model_costs < 0)
		return model_costs;

	guard(mutex)(&panel->lock);
	panel->target.model_costs = model_costs;
	seroled_changed(panel->link);
	return count;
}

/* Cuts @word off the end of @text, and returns whether it was there. */
static bool goldelox_cut_word(char *text, const char *word)
{
	char *space = strrchr(text, ' ');

	if (!space || strcmp(space + 1, word))
		return false;
	*space = '\0';
	return true;
}

static int goldelox_alloc_cache(struct goldelox *panel)
{
	guard(mutex)(&panel->lock);
	if (goldelox_model(panel)->protocol == &goldelox_spe)
		return -EOPNOTSUPP;
	if (!panel->target.cache)
		panel->target.cache = kvzalloc(goldelox_cache_size(), GFP_KERNEL);
	return panel->target.cache ? 0 : -ENOMEM;
}

static ssize_t card_cache_store(struct device *dev, struct device_attribute *attr, const char *buf,
				size_t count)
{
	struct goldelox *panel = seroled_from_dev(dev)->priv;
	struct goldelox_sectors sectors;
	struct seroled_request reserve = {
		.run = goldelox_run_reserve,
		.in = &sectors,
		.in_len = sizeof(sectors),
	};
	char copy[SEROLED_TEXT_MAX], *text;
	bool if_marked;
	int ret;

	if (strscpy(copy, buf, sizeof(copy)) < 0)
		return -EINVAL;
	text = strim(copy);
	if_marked = goldelox_cut_word(text, "if-marked");
	reserve.arg = !if_marked && goldelox_cut_word(text, "overwrite-filesystem");
	ret = seroled_parse_range(text, GOLDELOX_MAX_SECTORS, &sectors.first, &sectors.count);
	if (ret)
		return ret;

	if (!sectors.count) {
		guard(mutex)(&panel->lock);
		panel->target.cache_on = false;
		seroled_changed(panel->link);
		return count;
	}

	ret = goldelox_alloc_cache(panel);
	if (!ret && if_marked)
		goldelox_use_sectors(panel, sectors);
	else if (!ret)
		ret = seroled_request_exec(panel->link, &reserve);
	return ret ? ret : count;
}

static ssize_t card_marked_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct goldelox *panel = seroled_from_dev(dev)->priv;
	struct goldelox_sectors sectors;
	const struct seroled_request request = {
		.run = goldelox_run_find_mark,
		.in = &sectors,
		.in_len = sizeof(sectors),
	};
	int ret;

	scoped_guard(mutex, &panel->lock)
		sectors = panel->target.reserved;
	ret = sectors.count ? seroled_request_exec(panel->link, &request) : -ENOMEDIUM;
	if (ret && ret != -EREMOTEIO && ret != -ENOMEDIUM)
		return ret;
	return sysfs_emit(buf, "%d\n", !ret);
}
static DEVICE_ATTR_ADMIN_RO(card_marked);

#define GOLDELOX_ATTR(name, mode, store, field, max)				\
	(&((struct goldelox_attribute){						\
		__ATTR(name, mode, goldelox_show, store), field, max }).dev_attr.attr)

static struct attribute *goldelox_attrs[] = {
	&dev_attr_sync.attr,
	&dev_attr_card_marked.attr,
	GOLDELOX_ATTR(protocol, 0444, NULL, PROTOCOL, 0),
	GOLDELOX_ATTR(version, 0444, NULL, VERSION, 0),
	GOLDELOX_ATTR(size, 0444, NULL, SIZE, 0),
	GOLDELOX_ATTR(source, 0444, NULL, SOURCE, 0),
	GOLDELOX_ATTR(costs, 0644, costs_store, COSTS, 0),
	GOLDELOX_ATTR(card_cache, 0644, card_cache_store, CARD_CACHE, 0),
	GOLDELOX_ATTR(scroll, 0644, scroll_store, SCROLL, 0),
	GOLDELOX_ATTR(fast_motion, 0644, goldelox_store, FAST_MOTION, 1),
	GOLDELOX_ATTR(idle_dim, 0644, goldelox_store, IDLE_DIM, MAX_IDLE_DIM_S),
	GOLDELOX_ATTR(dimmed, 0444, NULL, DIMMED, 0),
	GOLDELOX_ATTR(scroll_speed, 0644, goldelox_store, SCROLL_SPEED, GOLDELOX_MAX_SPEED),
	NULL
};

const struct attribute_group goldelox_group = {
	.attrs = goldelox_attrs,
};
