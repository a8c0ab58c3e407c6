// SPDX-License-Identifier: GPL-2.0
/*
 * What the boards were told, and what follows from that. A board cannot be
 * asked for a value, so one is known only once it has been set.
 */
#include "o5.h"

#define O5_COLOURS	3

const u8 o5_factory_values[O5_SETTINGS] = {
	[O5_LUMINANCE] = 192,
	[O5_VBLACK] = 103,
	[O5_GAIN ... O5_GAIN_MONO] = 128,
	[O5_OFFSET ... O5_OFFSET_MONO] = 48,
	[O5_ENABLE] = 1,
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
		return o5_factory_values[setting];
	return cmd->action == O5_LOAD_SAVED ? -ENODATA : cmd->value;
}

void o5_settings_init(struct o5 *o5)
{
	unsigned int side, i;

	for (side = 0; side < O5_SIDES; side++)
		for (i = 0; i < O5_SETTINGS; i++)
			o5->eyes[side].known[i] = -ENODATA;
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

	value = o5->eyes[__ffs(eyes)].known[first];
	for_each_set_bit(side, &eyes, O5_SIDES)
		for (i = first; i <= last; i++)
			if (o5->eyes[side].known[i] != value)
				return -ENODATA;
	return value;
}

static void o5_settings_apply(struct o5_eye *eye, const struct o5_command *cmd)
{
	for (unsigned int i = 0; i < O5_RESENDABLE; i++) {
		enum o5_effect effect = o5_effect(cmd->action, i);

		if (effect == O5_REPLACES && i != cmd->action)
			seroled_log_write(&eye->log, i, 0);
		if (effect == O5_KEEPS || i >= O5_SETTINGS)
			continue;
		if (effect == O5_REPLACES || eye->known[i] == o5_outcome(cmd, i))
			eye->known[i] = o5_outcome(cmd, i);
		else
			eye->known[i] = -ENODATA;
	}
}

static void __o5_settings_record(struct o5 *o5, const struct o5_command *cmd, bool sent)
{
	u64 seq = seroled_changed(o5->link);
	unsigned int side;

	lockdep_assert_held(&o5->lock);

	for_each_set_bit(side, &cmd->eyes, O5_SIDES) {
		struct o5_eye *eye = &o5->eyes[side];

		o5_settings_apply(eye, cmd);
		eye->written[cmd->action] = cmd->value;
		seroled_log_write(&eye->log, cmd->action, seq);
		if (sent)
			seroled_log_sent(&eye->log, cmd->action, seq);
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
		now[side] = o5->eyes[side].known[O5_LUMINANCE];
	seroled_ratio_scale(&o5->ratio, now, level, O5_MAX_LEVEL);

	for_each_set_bit(side, &o5->fitted, O5_SIDES) {
		struct o5_command cmd = { O5_LUMINANCE, BIT(side), o5->ratio.scaled[side] };

		__o5_settings_record(o5, &cmd, false);
	}
}

/* Resending in the user's order gives the same result, however O5_MAY_REPLACE turns out. */
void o5_settings_resend(struct o5 *o5)
{
	guard(mutex)(&o5->lock);
	seroled_log_resend_all(&o5->eyes[O5_LEFT].log, o5->link);
	seroled_log_resend_all(&o5->eyes[O5_RIGHT].log, o5->link);
}

/* Returns false if the worker has nothing new to do. */
bool o5_settings_start_round(struct o5 *o5)
{
	guard(mutex)(&o5->lock);
	seroled_log_start_round(&o5->eyes[O5_LEFT].log, o5->link);
	return seroled_log_start_round(&o5->eyes[O5_RIGHT].log, o5->link);
}

/* Takes the round's next command, for both eyes if they are due the same. */
bool o5_settings_take(struct o5 *o5, struct o5_command *cmd)
{
	u64 oldest = U64_MAX;
	int next[O5_SIDES];
	unsigned int side;

	guard(mutex)(&o5->lock);

	for (side = 0; side < O5_SIDES; side++) {
		const struct o5_eye *eye = &o5->eyes[side];

		next[side] = seroled_log_next(&eye->log);
		if (next[side] >= 0 && eye->log.seq[next[side]] < oldest) {
			oldest = eye->log.seq[next[side]];
			*cmd = (struct o5_command){ next[side], 0, eye->written[next[side]] };
		}
	}
	if (oldest == U64_MAX)
		return false;

	for (side = 0; side < O5_SIDES; side++) {
		struct o5_eye *eye = &o5->eyes[side];

		if (next[side] == cmd->action && eye->written[cmd->action] == cmd->value) {
			cmd->eyes |= BIT(side);
			seroled_log_sent(&eye->log, cmd->action, eye->log.seq[cmd->action]);
		}
	}
	return true;
}
