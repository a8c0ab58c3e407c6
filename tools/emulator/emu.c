// SPDX-License-Identifier: GPL-2.0
/* What all devices share: the supply, the cable and its faults, and time. */
#include <err.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "emu.h"

#define BITS_PER_BYTE	10
#define GARBLED_BITS	0x41
/* Delay each reply this long even without --realtime, to catch a host that does not wait. */
#define HOLD_NS		(500 * EMU_US)

const struct emu_model *emu_model_at(size_t index)
{
	return __start_emu_models + index < __stop_emu_models ? __start_emu_models[index] : NULL;
}

/* The device is set up with emu_set(), and then started with emu_power_on(). */
struct emu *emu_create(const char *name)
{
	const struct emu_model *model;
	struct emu *emu;

	for (size_t i = 0; (model = emu_model_at(i)); i++)
		if (!strcmp(model->name, name))
			break;
	if (!model)
		return NULL;

	emu = calloc(1, sizeof(*emu));
	if (emu)
		emu->state = calloc(1, model->state_size);
	if (!emu || !emu->state)
		err(EXIT_FAILURE, "%s", name);
	emu->model = model;
	emu->baud = model->baud;
	emu->connected = true;
	emu->timer_ns = EMU_NEVER;
	model->init(emu);
	return emu;
}

void emu_destroy(struct emu *emu)
{
	if (emu->model->destroy)
		emu->model->destroy(emu);
	free(emu->state);
	free(emu);
}

static bool running(const struct emu *emu)
{
	return emu->supply && !emu->reset;
}

void emu_set_lines(struct emu *emu, bool supply, bool reset)
{
	bool was_running = running(emu);

	if (emu->supply && !supply && emu->model->power_lost)
		emu->model->power_lost(emu);
	emu->supply = supply;
	emu->reset = reset;
	if (running(emu) == was_running)
		return;

	emu->output_len = 0;
	emu->timer_ns = EMU_NEVER;
	emu->busy_until_ns = emu->now_ns;
	if (running(emu)) {
		emu->starts++;
		emu->started_ns = emu->now_ns;
		emu->model->start(emu);
	}
}

void emu_power_on(struct emu *emu)
{
	emu_set_lines(emu, true, emu->reset);
}

/* The cable has a capacitor between DTR and the reset pin, so an edge makes a pulse. */
void emu_set_dtr(struct emu *emu, bool dtr)
{
	bool reset = emu->reset;

	if (emu->dtr == dtr)
		return;
	emu->dtr = dtr;
	emu->dtr_edges++;
	if (emu->dtr_reset & (dtr ? EMU_DTR_RAISE : EMU_DTR_DROP)) {
		emu_set_lines(emu, emu->supply, true);
		emu_set_lines(emu, emu->supply, reset);
	}
}

/* Accounts for @ns during which the device or the line is busy. */
void emu_spend(struct emu *emu, int64_t ns)
{
	emu->model_ns += ns;
	if (emu->busy_until_ns < emu->now_ns)
		emu->busy_until_ns = emu->now_ns;
	if (emu->realtime)
		emu->busy_until_ns += ns;
}

/* Like emu_spend(), but really waits even without --realtime: the host relies on this pause. */
void emu_pause(struct emu *emu, int64_t ns)
{
	emu_spend(emu, ns);
	if (!emu->realtime)
		emu->busy_until_ns += ns;
}

static int64_t byte_ns(const struct emu *emu)
{
	return (BITS_PER_BYTE * EMU_S + emu->baud / 2) / emu->baud;
}

static bool count_down(long *countdown)
{
	return *countdown && !--*countdown;
}

/* Applies the one-shot faults to @byte. Returns how many copies of it arrive. */
static int cross_cable(struct emu *emu, struct emu_faults *faults, uint8_t *byte)
{
	int copies = 1;

	emu_spend(emu, byte_ns(emu));
	if (count_down(&faults->unplug))
		emu->connected = false;
	if (!emu->connected)
		return 0;
	if (count_down(&faults->garble))
		*byte ^= GARBLED_BITS;
	if (count_down(&faults->repeat))
		copies++;
	if (count_down(&faults->drop))
		copies--;
	return copies;
}

static void deliver(struct emu *emu, uint8_t byte)
{
	uint8_t arriving[2] = { byte };
	size_t len = noise_to_device(emu, arriving);

	for (size_t i = 0; i < len && running(emu); i++)
		emu->model->receive(emu, arriving[i]);
}

void emu_feed(struct emu *emu, const uint8_t *bytes, size_t len)
{
	for (size_t i = 0; i < len; i++) {
		uint8_t byte = bytes[i];
		int copies = cross_cable(emu, &emu->to_device, &byte);

		emu->bytes_in++;
		while (copies-- && running(emu))
			deliver(emu, byte);
	}
}

/* Queues bytes for the host. They leave when the time spent so far has passed. */
void emu_send(struct emu *emu, const void *bytes, size_t len)
{
	if (!emu->output_len)
		emu_spend(emu, emu->latency_ms * EMU_MS);
	for (size_t i = 0; i < len; i++) {
		uint8_t byte = ((const uint8_t *)bytes)[i];
		int copies = cross_cable(emu, &emu->to_host, &byte);

		emu->bytes_out++;
		while (copies-- && emu->output_len < sizeof(emu->output))
			emu->output[emu->output_len++] = byte;
	}
	emu->output_due_ns = emu->now_ns + HOLD_NS;
	if (emu->output_due_ns < emu->busy_until_ns)
		emu->output_due_ns = emu->busy_until_ns;
}

size_t emu_take_output(struct emu *emu, uint8_t bytes[EMU_OUTPUT_BYTES])
{
	size_t len = emu->output_due_ns <= emu->now_ns ? emu->output_len : 0;

	if (len && noise_delays(emu))
		return 0;

	memcpy(bytes, emu->output, len);
	emu->output_len -= len;
	if (len && emu->model->transmit)
		len = emu->model->transmit(emu, bytes, len);
	return noise_to_host(emu, bytes, len);
}

void emu_advance(struct emu *emu, int64_t now_ns)
{
	emu->now_ns = now_ns;
	noise_advance(emu);
	if (emu->timer_ns <= now_ns) {
		emu->timer_ns = EMU_NEVER;
		emu->model->timer(emu);
	}
}

int64_t emu_next_event_ns(const struct emu *emu)
{
	int64_t next_ns = noise_next_event_ns(emu);

	if (emu->output_len && emu->noise.lasting != FAULT_LATE && emu->output_due_ns < next_ns)
		next_ns = emu->output_due_ns;
	return next_ns < emu->timer_ns ? next_ns : emu->timer_ns;
}

/* Reports a violation: host behaviour that could upset or damage a real device. */
void emu_violation(struct emu *emu, const char *format, ...)
{
	char text[sizeof(emu->last_violation)];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);

	if ((!emu->violations++ || strcmp(text, emu->last_violation)) && !emu->quiet)
		warnx("violation: %s", text);
	memcpy(emu->last_violation, text, sizeof(text));
}

void emu_trace(struct emu *emu, const char *format, ...)
{
	va_list args;

	if (!emu->trace)
		return;
	fprintf(emu->trace, "%10.3f ms  ", (double)emu->model_ns / EMU_MS);
	va_start(args, format);
	vfprintf(emu->trace, format, args);
	va_end(args);
	fputc('\n', emu->trace);
	fflush(emu->trace);
}
