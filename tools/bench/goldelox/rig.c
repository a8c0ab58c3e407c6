// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <errno.h>
#include <string.h>
#include <time.h>

#include <gpu/drm/goldelox/protocol/sgc.h>

#include "rig.h"

static u8 command[GOLDELOX_LONGEST];
static u8 reply[EMU_OUTPUT_BYTES];

static long cpu_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
	return now.tv_sec * EMU_S + now.tv_nsec;
}

static size_t exchange(struct rig *rig, size_t len)
{
	emu_feed(rig->emu, command, len);
	emu_advance(rig->emu, rig->emu->now_ns + EMU_S);
	if (rig->emu->violations)
		errx(EXIT_FAILURE, "the panel was mistreated: %s", rig->emu->last_violation);
	return emu_take_output(rig->emu, reply);
}

static int acknowledged(struct rig *rig, size_t len)
{
	if (exchange(rig, len) != 1)
		errx(EXIT_FAILURE, "command '%c' got no ACK or NAK", command[0]);
	return reply[0] == ACK ? 0 : -EREMOTEIO;
}

static void timed(struct rig *rig, const struct goldelox_op *op, double start_ms)
{
	rig->longest_ms = max(rig->longest_ms, rig_ms(rig) - start_ms);
	rig->planning_ns -= cpu_ns();
	goldelox_encoder_timed(rig->encoder, op, 1000 * (rig_ms(rig) - start_ms) + 0.5);
	rig->planning_ns += cpu_ns();
}

/* Each guard is charged its pause. */
static int io_draw(void *context, const struct goldelox_op *op, const struct goldelox_frame *frame)
{
	struct rig *rig = context;
	struct goldelox_parts parts = goldelox_parts_of(rig->codec, command,
							rig->codec->draw(command, op, frame));
	u32 slowest_us = goldelox_encoder_measured(rig->encoder)->slowest_reply_us;
	double start_ms = rig_ms(rig);
	int ret;

	parts.card_stopped = true;
	if (rig->watch)
		rig->watch(rig, &parts);
	ret = acknowledged(rig, parts.len);
	if (ret || rig->plain)
		return ret;

	timed(rig, op, start_ms);
	while (goldelox_next_part(&parts) && parts.end < parts.len) {
		u32 elapsed_us = parts.end * 10000000LL / rig->emu->baud;

		if (parts.end > parts.header)
			elapsed_us += rig->codec->timing.op[op->kind].pause_us;
		if (parts.harm)
			emu_spend(rig->emu,
				  goldelox_guard_us(&parts, slowest_us, elapsed_us) * EMU_US);
	}
	return 0;
}

static int io_read(void *context, unsigned int x, unsigned int y)
{
	struct rig *rig = context;
	double start_ms = rig_ms(rig);
	size_t len = exchange(rig, rig->codec->read_pixel(command, x, y));

	if (len < sizeof(u16))
		return -EREMOTEIO;
	timed(rig, NULL, start_ms);
	return word_at(reply + len - sizeof(u16));
}

static int io_start_card(void *context, u32 first, unsigned int count)
{
	struct rig *rig = context;
	long sectors = ((struct panel *)rig->emu->state)->card.sectors;

	return acknowledged(rig, GOLDELOX_PUT(command, SGC_CARD, SGC_CARD_START)) ?:
	       clamp(sectors - first, 0, count);
}

static int io_read_sector(void *context, u32 sector, u8 *data)
{
	size_t len = GOLDELOX_PUT(command, SGC_CARD, SGC_CARD_READ);

	if (exchange(context, len + goldelox_sgc_put_sector(command + len, sector)) == 1)
		return -EREMOTEIO;
	memcpy(data, reply, GOLDELOX_SECTOR_BYTES);
	return 0;
}

/* This takes the time of reading the mark. The card is taken to have it. */
static int io_check_card(void *context)
{
	u8 mark[GOLDELOX_SECTOR_BYTES];

	return io_read_sector(context, 0, mark);
}

static void greet(struct rig *rig, unsigned int baud)
{
	const u8 zeroes[GOLDELOX_SETTINGS] = { };
	struct panel *panel = rig->emu->state;
	bool spe = panel->protocol == PROTOCOL_SPE;

	rig->codec = spe ? &goldelox_spe_codec : &goldelox_sgc_codec;
	rig->screen = (struct goldelox_box){ 0, 0, panel->width, panel->height };
	emu_power_on(rig->emu);
	rig->emu->baud = baud;
	if (spe)
		panel->rate = baud;

	command[0] = rig->codec->filler;
	if ((!spe && acknowledged(rig, 1)) ||
	    acknowledged(rig, rig->codec->set(command, spe ? GOLDELOX_SCREEN_SAVER :
							     GOLDELOX_OUTLINES, zeroes)))
		errx(EXIT_FAILURE, "the panel did not start");
	goldelox_encoder_init(rig->encoder, &rig->codec->timing, baud, panel->width, panel->height);
}

void rig_open(struct rig *rig, unsigned int baud, const char *switches)
{
	char *copy = strdup(switches), *rest = copy, *value;

	*rig = (struct rig){ .emu = emu_create("goldelox") };
	rig->io = (struct goldelox_card_io){
		{ io_draw, io_read, rig }, io_start_card, io_read_sector, io_check_card
	};
	rig->encoder = calloc(1, goldelox_encoder_size());
	if (!copy || !rig->encoder)
		err(EXIT_FAILURE, "rig");
	emu_set(rig->emu, "startup_ms", "0");
	while ((value = strsep(&rest, " "))) {
		const char *name = strsep(&value, "=");

		if (value && emu_set(rig->emu, name, value))
			errx(EXIT_FAILURE, "the emulator has no switch %s=%s", name, value);
	}
	free(copy);

	greet(rig, baud);
}

void rig_close(struct rig *rig)
{
	emu_destroy(rig->emu);
	free(rig->encoder);
	free(rig->cache);
}

void rig_check(struct rig *rig)
{
	if (goldelox_encoder_check(rig->encoder, &rig->io.panel))
		errx(EXIT_FAILURE, "the self-check lost the panel");
}

void rig_reserve(struct rig *rig, u32 first, u32 count)
{
	rig->cache = rig->cache ?: calloc(1, goldelox_cache_size());
	if (!rig->cache)
		err(EXIT_FAILURE, "rig");
	goldelox_cache_use(rig->encoder, rig->cache, first, count);
}

void rig_draw(struct rig *rig, const struct goldelox_op *op, const struct goldelox_frame *frame)
{
	if (io_draw(rig, op, frame))
		errx(EXIT_FAILURE, "command '%c' was refused", command[0]);
}

void rig_submit(struct rig *rig, const struct goldelox_frame *frame)
{
	rig->planning_ns -= cpu_ns();
	goldelox_encoder_submit(rig->encoder, frame, rig->screen, ++rig->number);
	rig->planning_ns += cpu_ns();
}

bool rig_step(struct rig *rig)
{
	const struct goldelox_frame *frame;
	struct goldelox_op op;

	rig->planning_ns -= cpu_ns();
	frame = goldelox_encoder_next(rig->encoder, rig->fast_motion, &op);
	rig->planning_ns += cpu_ns();
	if (!frame)
		return false;

	rig->ops[op.kind]++;
	if (op.kind == GOLDELOX_OP_RECALL)
		goldelox_cache_recall(rig->encoder, &rig->io.panel, &op, rig->now_s);
	else
		rig_draw(rig, &op, frame);
	return true;
}

void rig_show(struct rig *rig, const struct goldelox_frame *frame)
{
	rig_submit(rig, frame);
	while (rig_step(rig))
		;
}

double rig_rest(struct rig *rig)
{
	double start_ms = rig_ms(rig);

	while (goldelox_cache_has_to_store(rig->encoder, rig->now_s)) {
		goldelox_cache_store(rig->encoder, &rig->io, rig->now_s);
		while (rig_step(rig))
			;
	}
	return rig_ms(rig) - start_ms;
}

u16 rig_pixel(const struct rig *rig, int x, int y)
{
	const struct panel *panel = rig->emu->state;

	return panel->screen[y][x];
}

bool rig_shows_box(const struct rig *rig, const struct goldelox_frame *frame,
		   struct goldelox_box box)
{
	for (int y = box.y1; y < box.y2; y++)
		for (int x = box.x1; x < box.x2; x++)
			if (rig_pixel(rig, x, y) != frame->px[y][x])
				return false;
	return true;
}

bool rig_shows(const struct rig *rig, const struct goldelox_frame *frame)
{
	return rig_shows_box(rig, frame, rig->screen);
}

double rig_ms(const struct rig *rig)
{
	return (double)rig->emu->model_ns / EMU_MS;
}
