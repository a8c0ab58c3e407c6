// SPDX-License-Identifier: GPL-2.0
/* The four keys. */
#include <linux/input.h>
#include <linux/keyboard.h>
#include <linux/sched.h>

#include "drpc100.h"

/* By their bit in a report. */
static const u16 drpc100_keymap[] = { KEY_ESC, KEY_ENTER, KEY_DOWN, KEY_UP };

static void drpc100_keys_pass_on(struct drpc100_keys *keys, u8 report)
{
	const u16 *keymap = keys->input->keycode;

	WRITE_ONCE(keys->reporter, current);
	for (int i = 0; i < ARRAY_SIZE(drpc100_keymap); i++)
		input_report_key(keys->input, keymap[i], !(report & BIT(i)));
	input_sync(keys->input);
	WRITE_ONCE(keys->reporter, NULL);
}

void drpc100_keys_report(struct drpc100 *panel, u8 report)
{
	scoped_guard(spinlock, &panel->keys.lock)
		if (panel->keys.enabled)
			drpc100_keys_pass_on(&panel->keys, report);
}

/*
 * Without the panel, a key report is noise, or on a port that echoes, our own Get ID. Keys that
 * are down are released, since no report of that will come.
 */
void drpc100_keys_enable(struct drpc100 *panel, bool enabled)
{
	scoped_guard(spinlock, &panel->keys.lock) {
		panel->keys.enabled = enabled;
		if (!enabled)
			drpc100_keys_pass_on(&panel->keys, U8_MAX);
	}
}

/*
 * The console takes every device with these keys, and a grab would hide them from programs too.
 * Its notifier does not name the device, but it runs within input_sync().
 */
static int drpc100_keys_filter(struct notifier_block *notifier, unsigned long action, void *param)
{
	struct drpc100_keys *keys = container_of(notifier, struct drpc100_keys, notifier);

	return action == KBD_KEYCODE && !READ_ONCE(keys->console) && in_task() &&
	       READ_ONCE(keys->reporter) == current ? NOTIFY_STOP : NOTIFY_DONE;
}

static void drpc100_keys_unfilter(void *notifier)
{
	unregister_keyboard_notifier(notifier);
}

int drpc100_keys_register(struct drpc100 *panel)
{
	struct drpc100_keys *keys = &panel->keys;
	struct device *dev = panel->link->dev;
	struct input_dev *input;
	u16 *keymap;
	int ret;

	keymap = devm_kmemdup(dev, drpc100_keymap, sizeof(drpc100_keymap), GFP_KERNEL);
	input = devm_input_allocate_device(dev);
	if (!keymap || !input)
		return -ENOMEM;

	input->name = "DRPC100 keys";
	input->phys = panel->link->name;
	input->id.bustype = BUS_RS232;
	input->keycode = keymap;
	input->keycodesize = sizeof(*keymap);
	input->keycodemax = ARRAY_SIZE(drpc100_keymap);
	for (int i = 0; i < ARRAY_SIZE(drpc100_keymap); i++)
		input_set_capability(input, EV_KEY, keymap[i]);

	keys->input = input;
	keys->notifier.notifier_call = drpc100_keys_filter;
	spin_lock_init(&keys->lock);
	ret = input_register_device(input);
	if (ret || !IS_ENABLED(CONFIG_VT))
		return ret;

	ret = register_keyboard_notifier(&keys->notifier);
	if (ret)
		return ret;
	return devm_add_action_or_reset(dev, drpc100_keys_unfilter, &keys->notifier);
}
