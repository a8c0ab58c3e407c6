// SPDX-License-Identifier: GPL-2.0
/*
 * What the boards were told, and what follows from that. A board cannot be
 * asked for a value, so one is known only once it has been set.
 */
#include "o5.h"

#define O5_COLOURS	3

const struct o5_setting o5_settings[O5_SETTINGS] = {
	[O5_LUMINANCE]		= { "luminance",	255, 192 },
	[O5_VBLACK]		= { "vblack",		255, 103 },
	[O5_GAIN]		= { "gain",		255, 128 },
	[O5_GAIN_RED]		= { "gain_red",		255, 128 },
	[O5_GAIN_GREEN]		= { "gain_green",	255, 128 },
	[O5_GAIN_BLUE]		= { "gain_blue",	255, 128 },
	[O5_GAIN_MONO]		= { "gain_mono",	255, 128 },
	[O5_OFFSET]		= { "offset",		127, 48 },
	[O5_OFFSET_RED]		= { "offset_red",	127, 48 },
	[O5_OFFSET_GREEN]	= { "offset_green",	127, 48 },
	[O5_OFFSET_BLUE]	= { "offset_blue",	127, 48 },
	[O5_OFFSET_MONO]	= { "offset_mono",	127, 48 },
	[O5_ENABLE]		= { "enable",		1, 1 },
	[O5_GRAYSCALE]		= { "grayscale",	1, 0 },
	[O5_ZOOM]		= { "zoom",		1, 0 },
};

enum o5_effect { O5_KEEPS, O5_MAY_REPLACE, O5_REPLACES };

static enum o5_effect o5_effect(enum o5_action later, enum o5_action earlier)
{
	if (later == earlier || later == O5_LOAD_FACTORY)
		return O5_REPLACES;

	/* The document's list of what is saved lacks Vblack, and is vague on on/off. */
	if (later == O5_LOAD_SAVED)
		return earlier == O5_VBLACK || earlier == O5_ENABLE || earlier == O5_LOAD_FACTORY ?
		       O5_MAY_REPLACE : O5_REPLACES;

	/* It does not say whether "all" includes the mono channel. */
	if (o5_is_for_all_channels(later) && earlier > later && earlier <= later + O5_COLOURS + 1)
		return earlier <= later + O5_COLOURS ? O5_REPLACES : O5_MAY_REPLACE;

	return O5_KEEPS;
}

static int o5_outcome(const struct o5_command *cmd, enum o5_action setting)
{
	if (cmd->action == O5_LOAD_FACTORY)
		return o5_settings[setting].factory;
	return cmd->action == O5_LOAD_SAVED ? -ENODATA : cmd->value;
}

void o5_settings_init(struct o5 *o5)
{
	unsigned int side, i;

	for (side = 0; side < O5_SIDES; side++)
		for (i = 0; i < O5_SETTINGS; i++)
			o5->eyes[side].settings.known[i] = -ENODATA;
}

/* Returns the value that these eyes, and for gain and offset their colours, agree on. */
int o5_settings_get(struct o5 *o5, unsigned long eyes, enum o5_action setting)
{
	unsigned int first = setting, last = setting, side, i;
	int value;

	if (o5_is_for_all_channels(setting)) {
		first++;
		last += O5_COLOURS;
	}

	guard(mutex)(&o5->lock);

	value = o5->eyes[__ffs(eyes)].settings.known[first];
	for_each_set_bit(side, &eyes, O5_SIDES)
		for (i = first; i <= last; i++)
			if (o5->eyes[side].settings.known[i] != value)
				return -ENODATA;
	return value;
}

static void o5_settings_apply(struct o5_settings *settings, const struct o5_command *cmd)
{
	enum o5_effect effect;
	unsigned int i;

	for (i = 0; i < O5_RESENDABLE; i++) {
		effect = o5_effect(cmd->action, i);
		if (effect == O5_REPLACES) {
			settings->history[i].seq = 0;
			__clear_bit(i, &settings->unsent);
		}
		if (effect == O5_KEEPS || i >= O5_SETTINGS)
			continue;
		if (effect == O5_REPLACES || settings->known[i] == o5_outcome(cmd, i))
			settings->known[i] = o5_outcome(cmd, i);
		else
			settings->known[i] = -ENODATA;
	}
}

static void __o5_settings_record(struct o5 *o5, const struct o5_command *cmd, bool sent)
{
	struct o5_settings *settings;
	unsigned int side;
	u64 seq;

	lockdep_assert_held(&o5->lock);

	seq = seroled_changed(o5->link);
	for_each_set_bit(side, &cmd->eyes, O5_SIDES) {
		settings = &o5->eyes[side].settings;
		o5_settings_apply(settings, cmd);
		settings->history[cmd->action].seq = seq;
		settings->history[cmd->action].value = cmd->value;
		__assign_bit(cmd->action, &settings->unsent, !sent);
		settings->round &= settings->unsent;
	}
}

/* Records a write, in place of the writes that it overrides. */
void o5_settings_record(struct o5 *o5, const struct o5_command *cmd, bool sent)
{
	guard(mutex)(&o5->lock);

	__o5_settings_record(o5, cmd, sent);
}

/* Records a luminance for the left eye, and one in the same ratio as before for the right. */
void o5_settings_scale(struct o5 *o5, u8 level)
{
	int now[O5_SIDES];
	unsigned int side;

	guard(mutex)(&o5->lock);

	/* An eye that is not fitted stays unknown, so the other gets the level itself. */
	for (side = 0; side < O5_SIDES; side++)
		now[side] = o5->eyes[side].settings.known[O5_LUMINANCE];
	seroled_ratio_scale(&o5->ratio, now, level, o5_settings[O5_LUMINANCE].max);

	for_each_set_bit(side, &o5->fitted, O5_SIDES) {
		struct o5_command cmd = { O5_LUMINANCE, BIT(side), o5->ratio.scaled[side] };

		__o5_settings_record(o5, &cmd, false);
	}
}

/*
 * Puts all writes into the round, ahead of any request. Resending in the user's order gives the
 * same result, however O5_MAY_REPLACE turns out.
 */
void o5_settings_resend(struct o5 *o5)
{
	struct o5_settings *settings;
	unsigned int side, i;

	guard(mutex)(&o5->lock);

	for (side = 0; side < O5_SIDES; side++) {
		settings = &o5->eyes[side].settings;
		for (i = 0; i < O5_RESENDABLE; i++)
			__assign_bit(i, &settings->unsent, settings->history[i].seq);
		settings->round = settings->unsent;
	}
	o5->round_seq = seroled_changed(o5->link);
}

/* Puts all unsent writes into the round. Returns false if the worker has nothing new to do. */
bool o5_settings_start_round(struct o5 *o5)
{
	unsigned int side;

	guard(mutex)(&o5->lock);

	for (side = 0; side < O5_SIDES; side++)
		o5->eyes[side].settings.round = o5->eyes[side].settings.unsent;
	o5->round_seq = seroled_target_seq(o5->link);
	return seroled_result(o5->link, o5->round_seq);
}

/* Returns the number of this side's oldest write in the round, or U64_MAX. */
static u64 o5_settings_oldest(struct o5 *o5, enum o5_side side, struct o5_command *cmd)
{
	const struct o5_settings *settings = &o5->eyes[side].settings;
	u64 oldest = U64_MAX;
	unsigned int i;

	for_each_set_bit(i, &settings->round, O5_RESENDABLE) {
		if (settings->history[i].seq < oldest) {
			oldest = settings->history[i].seq;
			*cmd = (struct o5_command){ i, BIT(side), settings->history[i].value };
		}
	}
	return oldest;
}

/* Takes the round's next command, for both eyes if they are due the same. */
bool o5_settings_take(struct o5 *o5, struct o5_command *cmd)
{
	struct o5_command left = { }, right = { };
	u64 left_seq, right_seq;
	unsigned int side;

	guard(mutex)(&o5->lock);

	left_seq = o5_settings_oldest(o5, O5_LEFT, &left);
	right_seq = o5_settings_oldest(o5, O5_RIGHT, &right);
	*cmd = left_seq < right_seq ? left : right;
	if (left.action == right.action && left.value == right.value)
		cmd->eyes = left.eyes | right.eyes;

	for_each_set_bit(side, &cmd->eyes, O5_SIDES) {
		__clear_bit(cmd->action, &o5->eyes[side].settings.unsent);
		__clear_bit(cmd->action, &o5->eyes[side].settings.round);
	}
	return cmd->eyes;
}
