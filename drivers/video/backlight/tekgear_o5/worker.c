// SPDX-License-Identifier: GPL-2.0
/* The worker: sends the boards the settings, and runs the attributes' requests. */
#include "o5.h"

static int o5_run(struct seroled_link *link, const struct seroled_request *request)
{
	const struct o5_command *cmd = request->in;
	struct o5 *o5 = link->priv;
	unsigned int side;
	int ret;

	if (cmd->action == O5_READBACK)
		return o5_ask(o5, __ffs(cmd->eyes), request->out);

	if (cmd->action == O5_SET_CHECKSUMS) {
		WRITE_ONCE(o5->conn.checksums, cmd->value);
		o5->conn.ever_answered = 0;
		o5->conn.polling = false;
		/* Trying a checksum is no reason to blank the displays. */
		o5->conn.may_power_cycle = false;
		o5_search_begin(o5);
		return 0;
	}

	/* A board that has been away must get its settings again before this command. */
	ret = o5_confirm(o5, cmd->eyes & ~o5->conn.answering);
	if (ret)
		return ret;
	if (!seroled_connected(link))
		return -EINPROGRESS;

	ret = o5_send(o5->link, cmd, o5_checksums_in_use(o5));
	if (!ret)
		ret = o5_confirm(o5, cmd->eyes);
	if (ret || cmd->action == O5_SAVE)
		return ret;

	o5_settings_record(o5, cmd, true);
	for_each_set_bit(side, &cmd->eyes, O5_SIDES)
		o5_backlight_sync(&o5->eyes[side]);
	return 0;
}

/* Has the worker send a command, after every earlier write, and waits for that. */
int o5_request(struct o5 *o5, const struct o5_command *cmd, struct o5_reply *reply)
{
	const struct seroled_request request = {
		.run = o5_run,
		.in = cmd,
		.in_len = sizeof(*cmd),
		.out = reply,
		.out_len = reply ? sizeof(*reply) : 0,
		.after_changes = true,
	};
	int ret = seroled_check_present(o5->link);

	return ret ? ret : seroled_request_exec(o5->link, &request);
}

static int o5_run_ping(struct seroled_link *link, const struct seroled_request *request)
{
	struct o5 *o5 = link->priv;
	int ret;

	if (!o5->conn.ever_answered)
		return -ENODATA;
	ret = o5_confirm(o5, o5->fitted);
	return seroled_connected(o5->link) ? ret : -EINPROGRESS;
}

int o5_ping(struct seroled_link *link)
{
	const struct seroled_request request = { .run = o5_run_ping, .after_changes = true };
	int ret = seroled_check_present(link);

	return ret ? ret : seroled_request_exec(link, &request);
}

/*
 * Repeats one setting, by its final value: a load, or one for all channels, would flicker. The
 * readback that follows keeps a board that has lost power out of manual mode.
 */
static void o5_heal(struct o5 *o5)
{
	unsigned int side;

	o5->repeated = (o5->repeated + 1) % O5_SETTINGS;
	o5->repeated += o5_is_for_all_channels(o5->repeated);

	for_each_set_bit(side, &o5->conn.answering, O5_SIDES) {
		int value = o5_settings_get(o5, BIT(side), o5->repeated);
		struct o5_command cmd = { o5->repeated, BIT(side), value };

		if (value >= 0)
			o5_send(o5->link, &cmd, o5_checksums_in_use(o5));
	}
	o5_confirm(o5, o5->fitted);
}

static unsigned int o5_idle(struct o5 *o5)
{
	unsigned int wait_ms;

	/* Poll often enough to reach a board before it gives up after its power-up. */
	if (o5->conn.polling && !o5->conn.answering) {
		o5_confirm(o5, o5->fitted);
		return seroled_connected(o5->link) ? O5_RETRY_MS : 0;
	}
	if (!o5->conn.answering && READ_ONCE(o5->link->search.wanted)) {
		o5_search_again(o5);
		return 0;
	}
	/*
	 * A board that the search did not find may be in manual mode. There any packet on the line
	 * is a press of a button, which changes the luminance and saves it.
	 */
	if (!o5->conn.answering || o5->conn.ever_answered != o5->fitted)
		return SEROLED_IDLE;

	wait_ms = seroled_heal_wait(o5->link);
	if (!wait_ms)
		o5_heal(o5);
	return wait_ms;
}

unsigned int o5_work(struct seroled_link *link)
{
	struct o5 *o5 = link->priv;
	struct o5_command cmd;
	int ret;

	if (!seroled_connected(link))
		return seroled_search_step(link);

	if (o5_settings_take(o5, &cmd)) {
		ret = o5_send(link, &cmd, o5_checksums_in_use(o5));
		if (!ret)
			return 0;
		dev_err_ratelimited(link->dev, "cannot send: %pe\n", ERR_PTR(ret));
		seroled_failed(link);
		o5_settings_resend(o5);
		return O5_RETRY_MS;
	}

	seroled_applied(link, o5->eyes[O5_LEFT].log.round_seq);
	if (seroled_request_run(link) || o5_settings_start_round(o5))
		return 0;
	return o5_idle(o5);
}

void o5_stop(struct seroled_link *link)
{
	struct o5 *o5 = link->priv;
	struct o5_command cmd;

	/* The backlights' writers were told that their values would be sent. */
	o5_settings_start_round(o5);
	while (seroled_connected(o5->link) && o5_settings_take(o5, &cmd))
		if (o5_send(link, &cmd, o5_checksums_in_use(o5)))
			break;

	/* The last packet may be a save, which needs its time before the supply goes. */
	seroled_wait_quiet(link, O5_GAP_MS, O5_GAP_MS);
}
