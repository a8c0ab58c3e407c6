// SPDX-License-Identifier: GPL-2.0
/* The four keys. */
#include <linux/input.h>

#include "drpc100.h"

/* By their bit in a report. */
static const u16 drpc100_keymap[] = { KEY_ESC, KEY_ENTER, KEY_DOWN, KEY_UP };

void drpc100_keys_report(struct drpc100 *panel, u8 report)
{
	const u16 *keymap = panel->keys->keycode;

	for (int i = 0; i < ARRAY_SIZE(drpc100_keymap); i++)
		input_report_key(panel->keys, keymap[i], !(report & BIT(i)));
	input_sync(panel->keys);
}

int drpc100_keys_register(struct drpc100 *panel)
{
	struct device *dev = panel->link->dev;
	struct input_dev *keys;
	u16 *keymap;

	keymap = devm_kmemdup(dev, drpc100_keymap, sizeof(drpc100_keymap), GFP_KERNEL);
	keys = devm_input_allocate_device(dev);
	if (!keymap || !keys)
		return -ENOMEM;

	keys->name = "DRPC100 keys";
	keys->phys = panel->link->name;
	keys->id.bustype = BUS_RS232;
	keys->keycode = keymap;
	keys->keycodesize = sizeof(*keymap);
	keys->keycodemax = ARRAY_SIZE(drpc100_keymap);
	for (int i = 0; i < ARRAY_SIZE(drpc100_keymap); i++)
		input_set_capability(keys, EV_KEY, keymap[i]);

	panel->keys = keys;
	return input_register_device(keys);
}
