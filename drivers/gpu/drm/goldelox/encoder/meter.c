// SPDX-License-Identifier: GPL-2.0
/*
 * Measures costs from the commands that are sent anyway.
 *
 * A command takes its bytes' time, the reply time, and the time for its drawing. Commands that
 * draw little give the reply time. The others give their kind's drawing time, as a percentage of
 * the model's. Each cost is the median of its last samples, since a busy host delays some.
 */
#include <linux/sort.h>

#include "internal.h"

#define MIN_REPLY_US	100
#define MAX_REPLY_US	100000
#define MIN_PERCENT	10
#define MAX_PERCENT	1500
#define MAX_SAMPLE_US	2000000
/* Less drawing than this is lost in the reply time's jitter. */
#define MIN_DRAWING_US	500
/* A kind that is too slow is not sent, and so not measured. Its cost drifts back to the model. */
#define STALE_COMMANDS	512

static int goldelox_compare_samples(const void *a, const void *b)
{
	return *(const u32 *)a - *(const u32 *)b;
}

/* Adds a sample, and returns the median. */
static u32 goldelox_sample(struct goldelox_samples *samples, u32 value)
{
	u32 sorted[GOLDELOX_SAMPLES];

	samples->value[samples->next] = value;
	samples->next = (samples->next + 1) % GOLDELOX_SAMPLES;
	samples->count += samples->count < GOLDELOX_SAMPLES;
	samples->age = 0;

	memcpy(sorted, samples->value, sizeof(sorted));
	sort(sorted, samples->count, sizeof(*sorted), goldelox_compare_samples, NULL);
	return sorted[(samples->count - 1) / 2];
}

static u32 goldelox_largest_sample(const struct goldelox_samples *samples)
{
	u32 largest = 0;

	for (int i = 0; i < samples->count; i++)
		largest = max(largest, samples->value[i]);
	return largest;
}

static bool goldelox_sends_pixels(const struct goldelox_meter *meter, int kind)
{
	return meter->timing->op[kind].pixel_bytes;
}

static void goldelox_meter_apply(struct goldelox_encoder *encoder)
{
	struct goldelox_meter *meter = &encoder->meter;
	u16 *percent = meter->measured.percent;

	/* Until it is measured, a kind is taken to be as much slower as rectangles are. */
	for (int kind = 0; kind < GOLDELOX_OP_KINDS; kind++) {
		if (!meter->drawing[kind].count && kind != GOLDELOX_OP_FILL &&
		    meter->timing->op[kind].pixel_us)
			percent[kind] = max_t(u16, percent[GOLDELOX_OP_FILL], 100);
	}
	goldelox_costs_init(&encoder->costs, meter->timing, meter->baud,
			    meter->use_model ? NULL : &meter->measured);
}

void goldelox_meter_init(struct goldelox_encoder *encoder, const struct goldelox_timing *timing,
			 unsigned int baud)
{
	struct goldelox_meter *meter = &encoder->meter;

	memset(&meter->reply, 0, sizeof(meter->reply));
	memset(meter->drawing, 0, sizeof(meter->drawing));
	meter->timing = timing;
	meter->baud = baud;
	meter->measured.reply_us = timing->command_us;
	meter->measured.slowest_reply_us = timing->command_us;
	for (int kind = 0; kind < GOLDELOX_OP_KINDS; kind++)
		meter->measured.percent[kind] = 100;
	goldelox_costs_init(&meter->model, timing, baud, NULL);
	goldelox_meter_apply(encoder);
}

/* Commands are still timed while the model is in use. */
void goldelox_encoder_use_model(struct goldelox_encoder *encoder, bool use_model)
{
	if (encoder->meter.use_model == use_model)
		return;
	encoder->meter.use_model = use_model;
	if (encoder->meter.timing)
		goldelox_meter_apply(encoder);
}

static s32 goldelox_wire_us(const struct goldelox_meter *meter, unsigned int bytes)
{
	return bytes * (100000000 / meter->baud) / 10;
}

/**
 * goldelox_encoder_timed - tell how long a command took
 * @encoder: the encoder
 * @op: the operation, or %NULL for the reading of a pixel
 * @took_us: from its first byte to the end of its reply
 */
void goldelox_encoder_timed(struct goldelox_encoder *encoder, const struct goldelox_op *op,
			    u32 took_us)
{
	struct goldelox_meter *meter = &encoder->meter;
	const struct goldelox_timing *timing = meter->timing;
	struct goldelox_measured *measured = &meter->measured;
	s32 left_us = min_t(u32, took_us, MAX_SAMPLE_US), model_us = 0, sample;

	left_us -= goldelox_wire_us(meter, op ? timing->op[op->kind].bytes : timing->read_bytes);
	if (op) {
		unsigned int pixels = goldelox_op_pixels(op);

		model_us = timing->op[op->kind].pause_us + pixels * timing->op[op->kind].pixel_us +
			   goldelox_wire_us(meter, pixels * timing->op[op->kind].pixel_bytes);
	}

	if (model_us < MIN_DRAWING_US) {
		sample = left_us - (op ? model_us * measured->percent[op->kind] / 100 : 0);
		measured->reply_us = goldelox_sample(&meter->reply,
						     clamp(sample, MIN_REPLY_US, MAX_REPLY_US));
		measured->slowest_reply_us = goldelox_largest_sample(&meter->reply);
	} else {
		/* Pixels cannot go faster than the wire, whatever a virtual port does. */
		s32 least = goldelox_sends_pixels(meter, op->kind) ? 100 : MIN_PERCENT;

		sample = (100 * (left_us - (s32)measured->reply_us) + model_us / 2) / model_us;
		measured->percent[op->kind] = goldelox_sample(&meter->drawing[op->kind],
							      clamp(sample, least, MAX_PERCENT));
	}

	for (int kind = 0; kind < GOLDELOX_OP_KINDS; kind++) {
		struct goldelox_samples *samples = &meter->drawing[kind];

		if (samples->count && ++samples->age == STALE_COMMANDS)
			measured->percent[kind] =
				goldelox_sample(samples, min_t(u32, measured->percent[kind],
							       50 + measured->percent[kind] / 2));
	}
	goldelox_meter_apply(encoder);
}

const struct goldelox_measured *goldelox_encoder_measured(const struct goldelox_encoder *encoder)
{
	return &encoder->meter.measured;
}
