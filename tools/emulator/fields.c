// SPDX-License-Identifier: GPL-2.0
/* A device's switches and state, by name. */
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "emu.h"

#define MAX_BAUD	4000000
#define AT(member)	offsetof(struct emu, member)

static const struct emu_field core_fields[] = {
	{ "baud", AT(baud), MAX_BAUD, NULL, "rate of the timing model" },
	{ "realtime", AT(realtime), 1, NULL, "take as long as the model says" },
	{ "latency_ms", AT(latency_ms), 1000, NULL, "the adapter holds each reply back" },
	{ "supply", AT(supply), 1, NULL, "the device has power" },
	{ "reset", AT(reset), 1, NULL, "the device is held in reset" },
	{ "dtr", AT(dtr), 1, NULL, "the host has raised DTR" },
	{ "dtr_reset", AT(dtr_reset), 0, EMU_WORDS("never", "drop", "raise", "either"),
	  "the edge of DTR that resets the device" },
	{ "dtr_edges", AT(dtr_edges), 0, NULL, "how often DTR has changed" },
	{ "connected", AT(connected), 1, NULL, "the data wires are plugged in" },
	{ "drop_in", AT(to_device.drop), INT_MAX, NULL, "lose the Nth next byte from the host" },
	{ "garble_in", AT(to_device.garble), INT_MAX, NULL, "change it" },
	{ "repeat_in", AT(to_device.repeat), INT_MAX, NULL, "double it" },
	{ "unplug_in", AT(to_device.unplug), INT_MAX, NULL, "pull the cable out at it" },
	{ "drop_out", AT(to_host.drop), INT_MAX, NULL, "lose the Nth next byte to the host" },
	{ "garble_out", AT(to_host.garble), INT_MAX, NULL, "change it" },
	{ "repeat_out", AT(to_host.repeat), INT_MAX, NULL, "double it" },
	{ "faults_left", AT(noise.left), INT_MAX, NULL, "set it to start that many random faults" },
	{ "fault", AT(noise.wanted), 0, emu_fault_names, "their kind" },
	{ "fault_seed", AT(noise.seed), INT_MAX, NULL, "their seed" },
	{ "fault_gap_ms", AT(noise.gap_ms), 60000, NULL, "the longest pause between them" },
	{ "fault_lasting", AT(noise.lasting), 0, NULL, "not 0 while one goes on" },
	{ "faults", AT(noise.struck), 0, NULL, "how many have struck" },
	{ "host_baud", AT(host_baud), 0, NULL, "rate of the host's port, on a pty" },
	{ "model_ns", AT(model_ns), 0, NULL, "modelled time so far" },
	{ "bytes_in", AT(bytes_in), 0, NULL, "bytes from the host" },
	{ "bytes_out", AT(bytes_out), 0, NULL, "bytes to the host" },
	{ "starts", AT(starts), 0, NULL, "power-ups and resets" },
	{ "violations", AT(violations), 0, NULL, "things that a real device could punish" },
	{ }
};

/* Decimal, or hexadecimal after 0x. */
bool emu_parse_number(const char *text, long max, long *value)
{
	char *end;

	errno = 0;
	*value = strtol(text, &end, strncmp(text, "0x", 2) ? 10 : 16);
	return !errno && end != text && !*end && *value >= 0 && *value <= max;
}

static long *find_in(const struct emu_field *table, void *base, const char *name,
		     const struct emu_field **field)
{
	for (*field = table; (*field)->name; ++*field)
		if (!strcmp((*field)->name, name))
			return base + (*field)->offset;
	return NULL;
}

static long *find(struct emu *emu, const char *name, const struct emu_field **field)
{
	return find_in(core_fields, emu, name, field) ?:
	       find_in(emu->model->fields, emu->state, name, field);
}

const char *emu_get(struct emu *emu, const char *name, FILE *out)
{
	const struct emu_field *field;
	long *value = find(emu, name, &field);

	if (!value)
		return "no such field; see --help";
	if (field->words)
		fputs(field->words[*value], out);
	else
		fprintf(out, "%ld", *value);
	return NULL;
}

static bool parse_value(const struct emu_field *field, const char *text, long *value)
{
	if (!field->words)
		return emu_parse_number(text, field->max, value);
	for (*value = 0; field->words[*value]; ++*value)
		if (!strcmp(field->words[*value], text))
			return true;
	return false;
}

const char *emu_set(struct emu *emu, const char *name, const char *text)
{
	const struct emu_field *field;
	long *place = find(emu, name, &field);
	long value;

	if (!place)
		return "no such field; see --help";
	if (!field->max && !field->words)
		return "the field is read-only";
	if (!parse_value(field, text, &value) || (place == &emu->baud && !value))
		return "not one of the field's values; see --help";

	if (place == &emu->supply)
		emu_set_lines(emu, value, emu->reset);
	else if (place == &emu->reset)
		emu_set_lines(emu, emu->supply, value);
	else if (place == &emu->dtr)
		emu_set_dtr(emu, value);
	else
		*place = value;
	if (place == &emu->noise.left)
		noise_restart(emu);
	if (emu->model->field_set)
		emu->model->field_set(emu, place);
	return NULL;
}

void emu_print_state(struct emu *emu, FILE *out)
{
	const struct emu_field *tables[] = { core_fields, emu->model->fields };

	for (size_t i = 0; i < ARRAY_SIZE(tables); i++) {
		for (const struct emu_field *field = tables[i]; field->name; field++) {
			fprintf(out, "%s%s=", field == core_fields ? "" : " ", field->name);
			emu_get(emu, field->name, out);
		}
	}
}

/* Lists a model's fields, or with NULL those of every device. */
void emu_print_fields(const struct emu_model *model, FILE *out)
{
	const struct emu_field *field;

	for (field = model ? model->fields : core_fields; field->name; field++) {
		fprintf(out, "  %-20s %s", field->name, field->help);
		for (int i = 0; field->words && field->words[i]; i++)
			fprintf(out, "%s%s", i ? ", " : ": ", field->words[i]);
		if (!field->words && field->max && field->max < INT_MAX)
			fprintf(out, ": up to %ld", field->max);
		fputs(field->max || field->words ? "\n" : " (read-only)\n", out);
	}
}
