// SPDX-License-Identifier: GPL-2.0
/* What the driver has sent and measured, and what its self-check found. */
#include <linux/debugfs.h>
#include <linux/seq_file.h>
#include <linux/string_helpers.h>

#include "parts.h"

static const char *const goldelox_op_names[GOLDELOX_OP_KINDS] = {
	[GOLDELOX_OP_IMAGE16] = "image16",
	[GOLDELOX_OP_IMAGE8] = "image8",
	[GOLDELOX_OP_FILL] = "fill",
	[GOLDELOX_OP_COPY] = "copy",
	[GOLDELOX_OP_DEFINE] = "define",
	[GOLDELOX_OP_GLYPH] = "glyph",
	[GOLDELOX_OP_LINE] = "line",
	[GOLDELOX_OP_RECALL] = "recall",
	[GOLDELOX_OP_STORE] = "store",
};

static int goldelox_stats_show(struct seq_file *file, void *unused)
{
	struct goldelox *panel = file->private;
	size_t bytes = sizeof(*panel) + goldelox_encoder_size();

	guard(mutex)(&panel->lock);
	seq_printf(file, "frames: %llu\n", panel->target.frames);
	seq_printf(file, "frames_skipped: %llu\n", panel->stats.frames_skipped);
	seq_printf(file, "retries: %u\n", READ_ONCE(panel->link->failures));
	for (int kind = 0; kind <= GOLDELOX_OP_RECALL; kind++)
		seq_printf(file, "%s: %llu\n", goldelox_op_names[kind], panel->stats.ops[kind]);
	if (GOLDELOX_HAS_CACHE)
		bytes += goldelox_reservation_show_stats(panel, file);
	seq_printf(file, "memory_bytes: %zu\n", bytes);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(goldelox_stats);

static int goldelox_measured_show(struct seq_file *file, void *unused)
{
	struct goldelox *panel = file->private;
	const struct goldelox_measured *measured = &panel->stats.measured;
	const struct goldelox_timing *timing;

	guard(mutex)(&panel->lock);
	if (!panel->model.protocol)
		return -ENODATA;

	timing = &panel->model.protocol->codec->timing;
	seq_printf(file, "reply_us: %u\n", measured->reply_us);
	seq_printf(file, "model_reply_us: %u\n", timing->command_us);
	for (int kind = 0; kind < GOLDELOX_OP_KINDS; kind++)
		if (timing->op[kind].pixel_us || timing->op[kind].pixel_bytes)
			seq_printf(file, "%s_percent: %u\n", goldelox_op_names[kind],
				   measured->percent[kind]);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(goldelox_measured);

static int goldelox_self_check_show(struct seq_file *file, void *unused)
{
	static const char *const directions[GOLDELOX_DIRECTIONS] = {
		[GOLDELOX_LEFT] = "left",
		[GOLDELOX_RIGHT] = "right",
		[GOLDELOX_UP] = "up",
		[GOLDELOX_DOWN] = "down",
	};
	struct goldelox *panel = file->private;
	const struct goldelox_abilities *can = &panel->stats.abilities;
	int octants = 0;

	guard(mutex)(&panel->lock);
	seq_printf(file, "read: %s\n", str_yes_no(can->read));
	seq_printf(file, "fill: %s\n", str_yes_no(can->fill));
	seq_printf(file, "glyph: %s\n", str_yes_no(can->glyph));
	for (int i = 0; i < GOLDELOX_DIRECTIONS; i++)
		seq_printf(file, "copy_%s: %s\n", directions[i], str_yes_no(can->copy[i]));
	/* By octant: a tie goes onward or back, or lines are not used. */
	seq_puts(file, "line_ties: ");
	for (int i = 0; i < GOLDELOX_OCTANTS; i++) {
		octants += can->line[i] != GOLDELOX_TIES_UNKNOWN;
		seq_putc(file, can->line[i] == GOLDELOX_TIES_ONWARD ? 'o' :
			       can->line[i] == GOLDELOX_TIES_BACK ? 'b' : '-');
	}
	seq_printf(file, "\nline_octants: %d\n", octants);
	seq_printf(file, "image8_colours: %u\n", can->colours);
	seq_printf(file, "modelled_ms: %u\n", can->check_ms);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(goldelox_self_check);

void goldelox_debugfs_register(struct goldelox *panel)
{
	struct dentry *dir = panel->link->debugfs;

	debugfs_create_file("prices", 0444, dir, panel, &goldelox_measured_fops);
	debugfs_create_file("stats", 0444, dir, panel, &goldelox_stats_fops);
	debugfs_create_file("self_check", 0444, dir, panel, &goldelox_self_check_fops);
}
