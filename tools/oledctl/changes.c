// SPDX-License-Identifier: GPL-2.0
#include "changes.h"

GArray *changes_new(void)
{
	return g_array_new(false, false, sizeof(struct change));
}

char *changes_add(GArray *changes, struct device *device, const char *name, const char *text)
{
	g_autoptr(GPtrArray) attributes = attributes_named(device, name);

	if (!attributes->len)
		return g_strdup_printf("%s is not an attribute of %s; 'oledctl get' lists them",
				       name, device->label);

	for (size_t i = 0; i < attributes->len; i++) {
		struct change change = { attributes->pdata[i] };
		char *problem = attribute_parse(change.attribute, text, &change.value);

		if (problem)
			return g_strdup_printf("%s %s", name, problem);
		g_array_append_val(changes, change);
	}
	return NULL;
}

void changes_send(GArray *changes)
{
	const struct change *change = (const struct change *)changes->data;

	if (!changes->len)
		return;

	progress_start(change->attribute->device->label, 0);
	for (size_t i = 0; i < changes->len; i++, change++) {
		attribute_set(change->attribute, change->value);
		progress_update(i + 1, changes->len);
	}
	progress_end();
}
