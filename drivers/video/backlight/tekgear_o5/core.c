// SPDX-License-Identifier: GPL-2.0
/* Binding, and the worker: find the boards, then send them what is asked for. */
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/string.h>

#include "o5.h"

#define O5_BAUD			9600
/* A board is deaf for 1 s after power-up, and its supply takes time to rise. */
#define O5_POWER_UP_MS		1300
#define O5_POWER_OFF_MS		500
#define O5_RETRY_MS		1000

/* By bitmap of sides, less one. */
const char *const o5_eyes_names[O5_BOTH] = { "left", "right", "both" };

const char *const o5_checksum_names[O5_CHECKSUMS] = {
	[O5_SUM] = "sum",
	[O5_XOR] = "xor",
	[O5_NEG_SUM] = "neg-sum",
	[O5_NOT_SUM] = "not-sum",
};

static int o5_await_request(struct o5 *o5)
{
	return seroled_wait(o5->link, READ_ONCE(o5->stage) == O5_FINISHED ||
			    seroled_state(o5->link) == SEROLED_ABSENT);
}

/* Has the worker carry out an order, after every wish so far, and waits for that. */
int o5_request(struct o5 *o5, const struct o5_order *order, struct o5_reply *reply)
{
	int ret;

	if (mutex_lock_interruptible(&o5->request_lock))
		return -ERESTARTSYS;

	/* The worker may still be at the request of a caller that was interrupted. */
	ret = seroled_wait(o5->link, READ_ONCE(o5->stage) == O5_FINISHED);
	if (ret)
		goto out;

	mutex_lock(&o5->lock);
	o5->request = *order;
	WRITE_ONCE(o5->stage, O5_POSTED);
	o5_settings_start_round(o5);
	mutex_unlock(&o5->lock);

	seroled_schedule(o5->link);
	ret = o5_await_request(o5);

	mutex_lock(&o5->lock);
	ret = o5->stage == O5_FINISHED ? o5->result : ret ?: -EIO;
	if (o5->stage == O5_POSTED)
		WRITE_ONCE(o5->stage, O5_FINISHED);
	else if (o5->stage == O5_TAKEN && order->action == O5_SAVE && ret == -ERESTARTSYS)
		ret = 0;	/* it is on its way, and a restart would write the memory again */
	if (!ret && reply)
		*reply = o5->reply;
	mutex_unlock(&o5->lock);
out:
	mutex_unlock(&o5->request_lock);
	return ret;
}

static void o5_search(struct o5 *o5)
{
	o5->phase = O5_SEARCHING;
	o5_search_begin(o5);
	seroled_set_state(o5->link, SEROLED_STARTING);
}

static void o5_report_silence(struct o5 *o5, unsigned long eyes)
{
	struct device *dev = o5->link->dev;
	const char *checksum = o5_checksum_names[__ffs(o5_checksums_in_use(o5))];

	if (o5->answering)
		dev_notice_ratelimited(dev, "no answer from the %s eye; if there is none, set tekgear,eyes\n",
				       o5_eyes_name(eyes));
	else if (o5->link->supply)
		dev_warn_ratelimited(dev, "no answer, going on with checksum %s; check RX, and that power-supply really switches the board\n",
				     checksum);
	else
		dev_warn_ratelimited(dev, "no answer, going on with checksum %s; a board that gets no packet 1 to 4 s after power-up stays in manual mode: give it a power-supply, or power-cycle it and bind the driver at once\n",
				     checksum);
}

static void o5_begin_serving(struct o5 *o5)
{
	bool confirmed = o5->answering && hweight_long(o5->checksums) == 1;

	if (o5->answering != o5->fitted)
		o5_report_silence(o5, o5->fitted & ~o5->answering);
	if (o5->answering && !confirmed)
		dev_warn_ratelimited(o5->link->dev,
				     "cannot tell sum from xor, so packets go out with each; set tekgear,checksum\n");

	o5->phase = O5_SERVING;
	o5->may_cycle = o5->answering;
	o5_settings_resend(o5);
	scoped_guard(mutex, &o5->lock)
		o5_settings_start_round(o5);
	seroled_set_state(o5->link, confirmed ? SEROLED_READY : SEROLED_UNCONFIRMED);
}

static void o5_end_search(struct o5 *o5)
{
	if (!o5->answering && o5->link->supply && o5->may_cycle) {
		/* The supply may have been on for long, which leaves a board in manual mode. */
		o5->may_cycle = false;
		o5->phase = O5_UNPOWERED;
		seroled_set_supply(o5->link, false);
		o5->not_before = ktime_add_ms(ktime_get(), O5_POWER_OFF_MS);
	} else if (o5->answering && hweight_long(o5->checksums) > 1 && o5_trial_begin(o5)) {
		o5->phase = O5_ON_TRIAL;
	} else {
		o5_begin_serving(o5);
	}
}

/* No order goes out until the trial is over: it would spoil it, or save its Vblack. */
static void o5_continue_trial(struct o5 *o5)
{
	int ret = o5_trial_step(o5);

	if (!ret) {
		o5_begin_serving(o5);
	} else if (ret == -EINPROGRESS) {
		seroled_set_state(o5->link, SEROLED_STARTING);
	} else {
		if (seroled_state(o5->link) != SEROLED_ABSENT)
			dev_warn_ratelimited(o5->link->dev,
					     "lost the board while finding its checksum; check the cable\n");
		seroled_set_state(o5->link, SEROLED_ABSENT);
		o5->not_before = ktime_add_ms(ktime_get(), O5_RETRY_MS);
	}
}

static int o5_serve_readback(struct o5 *o5, enum o5_side side, struct o5_reply *reply)
{
	enum o5_checksum checksum = __ffs(o5_checksums_in_use(o5));

	if (!o5_read_back(o5->link, side, checksum, true, reply) ||
	    !o5_read_back(o5->link, side, checksum, true, reply)) {
		/* A board that was silent may have missed settings. */
		if (!(o5->answering & BIT(side)))
			o5_search(o5);
		return 0;
	}

	if (__test_and_clear_bit(side, &o5->answering) && !o5->answering) {
		o5_report_silence(o5, BIT(side));
		seroled_set_state(o5->link, SEROLED_UNCONFIRMED);
	}
	return -ENODATA;
}

static int o5_serve_request(struct o5 *o5, const struct o5_order *order, struct o5_reply *reply)
{
	unsigned int side;
	int ret;

	if (order->action == O5_READBACK)
		return o5_serve_readback(o5, __ffs(order->eyes), reply);

	if (order->action == O5_SET_CHECKSUMS) {
		WRITE_ONCE(o5->checksums, order->value);
		/* Trying a checksum is no reason to blank the displays. */
		o5->may_cycle = false;
		o5_search(o5);
		return 0;
	}

	ret = o5_send(o5->link, order, o5_checksums_in_use(o5));
	if (ret || order->action == O5_SAVE)
		return ret;

	o5_settings_record(o5, order, true);
	for_each_set_bit(side, &order->eyes, O5_SIDES)
		o5_backlight_sync(&o5->eyes[side]);
	return 0;
}

enum o5_job { O5_NO_JOB, O5_WISH, O5_REQUEST };

static enum o5_job o5_take_job(struct o5 *o5, struct o5_order *order)
{
	guard(mutex)(&o5->lock);

	if (o5_settings_take(o5, order))
		return O5_WISH;
	if (o5->stage == O5_POSTED) {
		*order = o5->request;
		WRITE_ONCE(o5->stage, O5_TAKEN);
		return O5_REQUEST;
	}
	o5_settings_start_round(o5);
	return o5_settings_take(o5, order) ? O5_WISH : O5_NO_JOB;
}

/*
 * Repeats one setting, by its final value: a load, or one for all channels, would flicker.
 * Each board gets some packet, so that one which has lost power stays out of manual mode.
 */
static void o5_heal(struct o5 *o5)
{
	unsigned long checksums = o5_checksums_in_use(o5);
	struct o5_reply unused;
	unsigned int side;

	o5->repeated = (o5->repeated + 1) % O5_SETTINGS;
	o5->repeated += o5_is_for_all_channels(o5->repeated);

	for_each_set_bit(side, &o5->fitted, O5_SIDES) {
		int value = o5_settings_get(o5, BIT(side), o5->repeated);
		struct o5_order order = { o5->repeated, BIT(side), value };

		if (value >= 0)
			o5_send(o5->link, &order, checksums);
		else
			o5_read_back(o5->link, side, __ffs(checksums), o5->answering & BIT(side),
				     &unused);
	}
}

static unsigned int o5_serve(struct o5 *o5)
{
	struct o5_reply reply = { };
	struct o5_order order;
	unsigned int wait_ms;
	int ret;

	switch (o5_take_job(o5, &order)) {
	case O5_WISH:
		ret = o5_send(o5->link, &order, o5_checksums_in_use(o5));
		if (!ret)
			return 0;
		dev_err_ratelimited(o5->link->dev, "cannot send: %pe\n", ERR_PTR(ret));
		o5_settings_resend(o5);
		return O5_RETRY_MS;
	case O5_REQUEST:
		ret = o5_serve_request(o5, &order, &reply);
		mutex_lock(&o5->lock);
		o5->result = ret;
		o5->reply = reply;
		WRITE_ONCE(o5->stage, O5_FINISHED);
		mutex_unlock(&o5->lock);
		return 0;
	default:
		wait_ms = seroled_heal_wait(o5->link);
		if (!wait_ms)
			o5_heal(o5);
		return wait_ms;
	}
}

static void o5_start(struct seroled_link *link)
{
	struct o5 *o5 = link->priv;

	/* Whoever had the port before may have sent a packet just now. */
	o5->started = ktime_get();
	o5->not_before = ktime_add_ms(o5->started, link->supply ? O5_POWER_UP_MS : O5_GAP_MS);
	if (o5->phase != O5_ON_TRIAL)
		o5_search(o5);
}

static unsigned int o5_work(struct seroled_link *link)
{
	struct o5 *o5 = link->priv;
	s64 early_ms = ktime_ms_delta(o5->not_before, ktime_get());

	if (early_ms > 0)
		return early_ms;

	switch (o5->phase) {
	case O5_UNPOWERED:
		if (seroled_set_supply(link, true)) {
			seroled_set_state(link, SEROLED_ABSENT);
			return SEROLED_IDLE;
		}
		o5_start(link);
		return 0;
	case O5_SEARCHING:
		if (o5_search_step(o5))
			o5_end_search(o5);
		return 0;
	case O5_ON_TRIAL:
		o5_continue_trial(o5);
		return 0;
	default:
		return o5_serve(o5);
	}
}

static void o5_stop(struct seroled_link *link)
{
	struct o5 *o5 = link->priv;
	struct o5_order order;
	int ret;

	/* Only we know what Vblack has to return to. */
	if (o5->phase == O5_ON_TRIAL) {
		do {
			ret = o5_trial_step(o5);
		} while (ret == -EINPROGRESS);

		if (ret)
			dev_err(link->dev, "stopping without the board; its Vblack may have changed\n");
		else
			o5->phase = O5_SEARCHING;
	}

	/* The backlights' writers were told that their values would be sent. */
	mutex_lock(&o5->lock);
	o5_settings_start_round(o5);
	while (o5->phase == O5_SERVING && o5_settings_take(o5, &order))
		if (o5_send(link, &order, o5_checksums_in_use(o5)))
			break;
	mutex_unlock(&o5->lock);

	/* The last packet may be a save, which needs its time before the supply goes. */
	seroled_wait_quiet(link, O5_GAP_MS, O5_GAP_MS);
}

/* Returns the index of the property's value, @count if there is none, or an error. */
static int o5_read_choice(struct device *dev, const char *property, const char *const *names,
			  size_t count, const char *choices)
{
	const char *value;
	int ret;

	if (!device_property_present(dev, property))
		return count;

	ret = device_property_read_string(dev, property, &value) ?:
	      match_string(names, count, value);
	if (ret < 0)
		return dev_err_probe(dev, -EINVAL, "%s must be %s\n", property, choices);
	return ret;
}

static int o5_read_properties(struct o5 *o5)
{
	struct device *dev = o5->link->dev;
	u32 brightness;
	int ret;

	ret = o5_read_choice(dev, "tekgear,eyes", o5_eyes_names, ARRAY_SIZE(o5_eyes_names),
			     "left, right or both");
	if (ret < 0)
		return ret;
	o5->fitted = ret < ARRAY_SIZE(o5_eyes_names) ? ret + 1 : O5_BOTH;

	ret = o5_read_choice(dev, "tekgear,checksum", o5_checksum_names, O5_CHECKSUMS,
			     "sum, xor, neg-sum or not-sum");
	if (ret < 0)
		return ret;
	o5->checksums = ret < O5_CHECKSUMS ? BIT(ret) : O5_ANY_CHECKSUM;

	if (!device_property_present(dev, "default-brightness"))
		return 0;
	if (device_property_read_u32(dev, "default-brightness", &brightness) ||
	    brightness > o5_settings[O5_LUMINANCE].max)
		return dev_err_probe(dev, -EINVAL, "default-brightness must be 0 to 255\n");
	o5_settings_record(o5, &(struct o5_order){ O5_LUMINANCE, o5->fitted, brightness }, false);
	return 0;
}

static int o5_probe(struct seroled_link *link)
{
	struct device *dev = link->dev;
	unsigned int side;
	struct o5 *o5;
	int ret;

	o5 = devm_kzalloc(dev, sizeof(*o5), GFP_KERNEL);
	if (!o5)
		return -ENOMEM;
	link->priv = o5;
	o5->link = link;
	o5->may_cycle = true;
	o5_settings_init(o5);

	ret = devm_mutex_init(dev, &o5->lock) ?: devm_mutex_init(dev, &o5->request_lock) ?:
	      o5_read_properties(o5);
	if (ret)
		return ret;

	for_each_set_bit(side, &o5->fitted, O5_SIDES) {
		ret = o5_backlight_add(o5, side) ?: o5_sysfs_add(o5, BIT(side));
		if (ret)
			return ret;
	}
	return o5_sysfs_add(o5, O5_BOTH);
}

static const struct of_device_id o5_of_match[] = {
	{ .compatible = "tekgear,o5" },
	{ }
};
MODULE_DEVICE_TABLE(of, o5_of_match);

static struct seroled_driver o5_driver = {
	.name = "tekgear_o5",
	.of_match_table = o5_of_match,
	.dev_groups = o5_groups,
	.baud = O5_BAUD,
	.probe = o5_probe,
	.start = o5_start,
	.work = o5_work,
	.stop = o5_stop,
};
module_seroled_driver(o5_driver);

MODULE_AUTHOR("The seroled project");
MODULE_DESCRIPTION("Tek Gear O5 OLED microdisplay boards");
MODULE_LICENSE("GPL");
