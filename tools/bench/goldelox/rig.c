// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <errno.h>
#include <string.h>
#include <time.h>

#include "rig.h"

#define SCREEN ((struct goldelox_box){ 0, 0, GOLDELOX_WIDTH, GOLDELOX_HEIGHT })

static u8 command[GOLDELOX_SGC_LONGEST];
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
	return reply[0] == ACK ? 0 : -EOPNOTSUPP;
}

void rig_open(struct rig *rig, unsigned int baud, const char *switches)
{
	char *copy = strdup(switches), *rest = copy, *value;

	*rig = (struct rig){ emu_create("goldelox"), calloc(1, goldelox_encoder_size()) };
	if (!copy || !rig->encoder)
		err(EXIT_FAILURE, "rig");
	rig->emu->baud = baud;
	emu_set(rig->emu, "startup_ms", "0");
	while ((value = strsep(&rest, " "))) {
		const char *name = strsep(&value, "=");

		if (value && emu_set(rig->emu, name, value))
			errx(EXIT_FAILURE, "the emulator has no switch %s=%s", name, value);
	}
	free(copy);

	emu_power_on(rig->emu);
	command[0] = GOLDELOX_SGC_AUTO_BAUD;
	if (acknowledged(rig, 1) ||
	    acknowledged(rig, goldelox_sgc_set(command, GOLDELOX_OUTLINES, false)))
		errx(EXIT_FAILURE, "the panel did not start");
	goldelox_encoder_init(rig->encoder, &goldelox_sgc_timing, baud);
}

void rig_close(struct rig *rig)
{
	emu_destroy(rig->emu);
	free(rig->encoder);
}

static int check_draw(void *rig, const struct goldelox_op *op, const struct goldelox_frame *frame)
{
	return acknowledged(rig, goldelox_sgc_draw(command, op, frame));
}

static int check_read(void *rig, unsigned int x, unsigned int y)
{
	if (exchange(rig, goldelox_sgc_read_pixel(command, x, y)) != GOLDELOX_SGC_PIXEL_BYTES)
		return -EOPNOTSUPP;
	return reply[0] << 8 | reply[1];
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
	goldelox_encoder_submit(rig->encoder, frame, SCREEN, ++rig->number);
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
	return rig_shows_box(rig, frame, SCREEN);
}

double rig_ms(const struct rig *rig)
{
	return (double)rig->emu->model_ns / EMU_MS;
}
