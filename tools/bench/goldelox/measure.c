// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <math.h>
#include <string.h>

#include "measure.h"

/* Changed pixels at most this many columns apart join into one span. */
#define SPAN_REACH_PX	12
#define VIDEO_MS	20000
#define CARD_SECTORS	2048

static void send_image(struct rig *rig, const struct goldelox_frame *frame, struct goldelox_box box)
{
	rig_draw(rig, &(struct goldelox_op){ .kind = GOLDELOX_OP_IMAGE16, .box = box }, frame);
}

/* One image of the box around all changes, as a plain tiny DRM driver would send. */
static void send_blit(struct rig *rig, const struct goldelox_frame *frame)
{
	int x1 = GOLDELOX_WIDTH, y1 = GOLDELOX_HEIGHT, x2 = 0, y2 = 0;

	for (int y = 0; y < GOLDELOX_HEIGHT; y++) {
		for (int x = 0; x < GOLDELOX_WIDTH; x++) {
			if (rig_pixel(rig, x, y) == frame->px[y][x])
				continue;
			x1 = min(x1, x);
			y1 = min(y1, y);
			x2 = max(x2, x + 1);
			y2 = y + 1;
		}
	}
	if (y2)
		send_image(rig, frame, (struct goldelox_box){ x1, y1, x2, y2 });
}

/* One image for each run of changes in each row, which is serdisplib's method. */
static void send_spans(struct rig *rig, const struct goldelox_frame *frame)
{
	for (int y = 0; y < GOLDELOX_HEIGHT; y++) {
		for (int first = 0; first < GOLDELOX_WIDTH; first++) {
			int last = first;

			if (rig_pixel(rig, first, y) == frame->px[y][first])
				continue;
			for (int x = first; x < GOLDELOX_WIDTH && x - last <= SPAN_REACH_PX; x++)
				if (rig_pixel(rig, x, y) != frame->px[y][x])
					last = x;
			send_image(rig, frame, (struct goldelox_box){ first, y, last + 1, y + 1 });
		}
	}
}

static void expect_shown(struct rig *rig, const struct scene *scene, int frame)
{
	if (!rig_shows(rig, &scene->frames[frame]))
		errx(EXIT_FAILURE, "%s: frame %d came out wrong", scene->name, frame);
}

/* Returns the milliseconds a frame, and adds what else was measured to @times. */
static double play(struct rig *rig, const struct scene *scene, int first, struct scene_times *times,
		   void (*send)(struct rig *rig, const struct goldelox_frame *frame))
{
	double total_ms = 0;

	rig->plain = send != rig_show;
	for (int i = 0; i < scene->count; i++) {
		double start_ms = rig_ms(rig);

		rig->planning_ns = 0;
		send(rig, &scene->frames[i]);
		expect_shown(rig, scene, i);
		if (i >= first) {
			total_ms += rig_ms(rig) - start_ms;
			times->planning += (double)rig->planning_ns / EMU_MS /
					   (scene->count - first);
		}
		rig->longest_ms = 0;
		times->resting += rig->plain ? 0 : rig_rest(rig) / scene->count;
		times->longest = max(times->longest, rig->longest_ms);
	}
	return total_ms / (scene->count - first);
}

struct scene_times measure_scene(const struct scene *scene, struct setup setup)
{
	int first = setup.warm ? scene->count / 2 : 1;
	struct scene_times times = { };
	struct rig rig;

	rig_open(&rig, setup.baud, setup.switches);
	rig_check(&rig);
	rig.fast_motion = true;
	if (setup.cache)
		rig_reserve(&rig, 0, CARD_SECTORS);
	times.ours = play(&rig, scene, first, &times, rig_show);
	times.card_writes = ((struct panel *)rig.emu->state)->card.writes;
	times.blit = play(&rig, scene, first, &times, send_blit);
	times.spans = play(&rig, scene, first, &times, send_spans);
	rig_close(&rig);
	return times;
}

double measure_worst(const struct scene_times *times, int count)
{
	double worst = 0;

	for (int i = 0; i < count; i++)
		worst = max(worst, times[i].ours / times[i].blit);
	return worst;
}

double measure_score(const struct scene_times *times, int count)
{
	double sum = 0;

	for (int i = 0; i < count; i++)
		sum += log(times[i].spans / times[i].ours);
	return exp(sum / count);
}

/* An 8x16 cell with a letter H in it. */
static void type_character(struct goldelox_frame *frame, struct goldelox_box cell)
{
	for (int y = 0; y < 16; y++) {
		for (int x = 0; x < 8; x++) {
			bool ink = y > 1 && y < 13 && x < 7 && (x < 2 || x > 4 || y == 7);

			frame->px[cell.y1 + y][cell.x1 + x] = ink ? 0xad55 : 0x0020;
		}
	}
}

/* Returns the latency of a character typed after @steps operations, or 0 if all was sent. */
static double type_after(const struct goldelox_frame *picture, unsigned int baud, int steps)
{
	int x = steps * 24 % (GOLDELOX_WIDTH - 8), y = steps * 40 % (GOLDELOX_HEIGHT - 16);
	struct goldelox_box cell = { x, y, x + 8, y + 16 };
	static struct goldelox_frame frame;
	double typed_ms, waited_ms = 0;
	bool sending = true;
	struct rig rig;

	rig_open(&rig, baud, "");
	rig_check(&rig);
	rig.fast_motion = true;
	memset(&frame, 0, sizeof(frame));
	rig_show(&rig, &frame);

	/* At worst the key is pressed just as an operation has begun. */
	frame = *picture;
	rig_submit(&rig, &frame);
	do {
		typed_ms = rig_ms(&rig);
		sending = rig_step(&rig);
	} while (sending && steps--);

	if (sending) {
		type_character(&frame, cell);
		rig_submit(&rig, &frame);
		while (!rig_shows_box(&rig, &frame, cell))
			if (!rig_step(&rig))
				errx(EXIT_FAILURE, "a typed character came out wrong");
		waited_ms = rig_ms(&rig) - typed_ms;
	}
	rig_close(&rig);
	return waited_ms;
}

double measure_typing(const struct goldelox_frame *picture, unsigned int baud)
{
	double longest_ms = 0, waited_ms;

	for (int steps = 0; (waited_ms = type_after(picture, baud, steps)); steps++)
		longest_ms = max(longest_ms, waited_ms);
	return longest_ms;
}

/* Plays the scene in a loop. A frame counts once every row of the screen has changed. */
struct video_times measure_video(const struct scene *scene, unsigned int baud, int fps,
				 bool fast_motion)
{
	static u16 before[GOLDELOX_HEIGHT][GOLDELOX_WIDTH];
	int renewals[GOLDELOX_HEIGHT] = { }, sweeps = 0, frames = 0;
	double start_ms, first_ms = 0, last_ms = 0;
	const struct panel *panel;
	struct video_times times;
	struct rig rig;

	rig_open(&rig, baud, "");
	rig_check(&rig);
	rig.fast_motion = fast_motion;
	panel = rig.emu->state;
	start_ms = rig_ms(&rig);

	while (frames < VIDEO_MS * fps / 1000) {
		int fewest = INT_MAX;

		while (frames < VIDEO_MS * fps / 1000 &&
		       frames * 1000.0 / fps <= rig_ms(&rig) - start_ms) {
			/* Like the driver, count every frame but submit only the newest. */
			if (++frames * 1000.0 / fps > rig_ms(&rig) - start_ms ||
			    frames == VIDEO_MS * fps / 1000)
				rig_submit(&rig, &scene->frames[(frames - 1) % scene->count]);
			else
				rig.number++;
		}

		memcpy(before, panel->screen, sizeof(before));
		if (!rig_step(&rig))
			errx(EXIT_FAILURE, "%s: the video does not outrun the wire", scene->name);
		for (int y = 0; y < GOLDELOX_HEIGHT; y++) {
			renewals[y] += !!memcmp(before[y], panel->screen[y], sizeof(before[y]));
			fewest = min(fewest, renewals[y]);
		}
		if (fewest > sweeps) {
			last_ms = rig_ms(&rig);
			first_ms = sweeps++ ? first_ms : last_ms;
		}
	}
	if (sweeps < 2)
		errx(EXIT_FAILURE, "%s: part of the screen starved", scene->name);
	times.frame_ms = (last_ms - first_ms) / (sweeps - 1);

	while (rig_step(&rig))
		;
	expect_shown(&rig, scene, (frames - 1) % scene->count);
	times.settle_ms = rig_ms(&rig) - start_ms - (frames - 1) * 1000.0 / fps;
	rig_close(&rig);
	return times;
}
