// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <errno.h>
#include <string.h>
#include <time.h>

#include "rig.h"

static u8 command[GOLDELOX_LONGEST];
static u8 reply[EMU_OUTPUT_BYTES];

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
}

static int check_draw(void *context, const struct goldelox_op *op,
		      const struct goldelox_frame *frame)
{
	struct rig *rig = context;

	return acknowledged(rig, rig->codec->draw(command, op, frame));
}

static int check_read(void *context, unsigned int x, unsigned int y)
{
	struct rig *rig = context;
	size_t offset = rig->codec->data_offset;

	if (exchange(rig, rig->codec->read_pixel(command, x, y)) != offset + sizeof(u16))
		return -EREMOTEIO;
	return word_at(reply + offset);
}

void rig_check(struct rig *rig)
{
	const struct goldelox_panel_io io = { check_draw, check_read, rig };

	if (goldelox_encoder_check(rig->encoder, &io))
		errx(EXIT_FAILURE, "the self-check lost the panel");
}

void rig_draw(struct rig *rig, const struct goldelox_op *op, const struct goldelox_frame *frame)
{
	if (check_draw(rig, op, frame))
		errx(EXIT_FAILURE, "command '%c' was refused", command[0]);
	rig->ops[op->kind]++;
}

static long cpu_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
	return now.tv_sec * EMU_S + now.tv_nsec;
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
	if (frame)
		rig_draw(rig, &op, frame);
	return frame;
}

void rig_show(struct rig *rig, const struct goldelox_frame *frame)
{
	rig_submit(rig, frame);
	while (rig_step(rig))
		;
}

u16 rig_pixel(const struct rig *rig, int x, int y)
{
	const struct panel *panel = rig->emu->state;

	return panel->glass[y][x];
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
