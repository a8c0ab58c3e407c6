// SPDX-License-Identifier: GPL-2.0
/* What each kind of change costs the DRPC100, beside burning every frame. */
#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "gpu/drm/drpc100/text.h"
#include "rig.h"

#define FIRST_PAGE	256
#define PAGES		256
#define STATUS		"gateway-7\nload 0.42\ntemp 41°C\neth0 10.0.0.7\nup 12 days\n"
#define FULL		"ABCDEFGHIJKLMNOPQRSTU"
#define LOG		"eth0: link up\nsshd: listening\nntp: in step\nsda1: mounted\n" \
			"cron: started\nvpn: connected\nbackup: done\n"

/* Text, on a picture if that is not 0. */
struct scene {
	unsigned int picture;
	const char *text;
};

/* The last scene is timed. A limit of 0 is none. */
static const struct {
	const char *name;
	int limit_ms;
	int burns;
	struct scene scenes[4];
} cases[] = {
	{ "one character changes", 60, 0, { { 0, STATUS "12:59" }, { 0, STATUS "12:58" } } },
	{ "a whole new screen of text", 1900, 0, {
		{ 0, STATUS },
		{ 0, FULL FULL FULL FULL FULL FULL FULL FULL } } },
	{ "a log scrolls by a line", 0, 0, { { 0, LOG "disk: 71%" }, { 0, LOG "disk: 71%\nok" } } },
	{ "a clock on a picture ticks", 60, 0, { { 1, "12:58" }, { 1, "12:59" } } },
	{ "a picture seen before", 40, 0, { { 1, "" }, { 2, "" }, { 1, "" } } },
	{ "a new picture", 0, 1, { { 1, "" }, { 2, "" } } },
};

static void draw(struct drpc100_frame *frame, const struct scene *scene)
{
	struct drpc100_parser parser = { };
	struct drpc100_text text = { };
	struct drpc100_frame picture;

	drpc100_text_clear(&text);
	drpc100_text_write(&text, &parser, (const u8 *)scene->text, strlen(scene->text));
	drpc100_frame_from_grid(frame, &text.grid);
	if (!scene->picture)
		return;

	rig_noise(&picture, scene->picture);
	for (int row = 0; row < DRPC100_ROWS; row++)
		for (int column = 0; column < DRPC100_ROW_CELLS; column++)
			if (!frame->cell[row][column])
				frame->cell[row][column] = picture.cell[row][column];
}

static void burn_and_show(struct rig *rig, const struct drpc100_frame *frame)
{
	rig_send(rig, &(struct drpc100_op){ DRPC100_OP_SHOW, rig_burn(rig, frame) });
}

struct cost {
	double ms;
	long bytes;
	long erases;
	long burns;
};

static struct cost measure(const struct scene *scene,
			   void (*show)(struct rig *rig, const struct drpc100_frame *frame))
{
	struct drpc100_frame frame;
	struct cost cost;
	struct rig rig;

	rig_open(&rig, FIRST_PAGE, PAGES);
	for (; scene->text; scene++) {
		rig.emu->model_ns = 0;
		rig.emu->bytes_in = 0;
		rig.front->erases = 0;
		rig.front->burns = 0;
		draw(&frame, scene);
		show(&rig, &frame);
		if (!rig_shows(&rig, &frame))
			errx(EXIT_FAILURE, "the glass does not show the frame");
	}
	cost = (struct cost){ (double)rig.emu->model_ns / EMU_MS, rig.emu->bytes_in,
			      rig.front->erases, rig.front->burns };
	rig_close(&rig);
	return cost;
}

int main(void)
{
	int missed = 0;

	printf("DRPC100 at %d baud, in modelled time\n", DRPC100_BAUD);
	printf("%-28s %6s %6s %6s %8s %8s %18s\n", "case", "bytes", "erases", "burns", "ms",
	       "at most", "burning every frame");
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct cost ours = measure(cases[i].scenes, rig_show);
		bool over = (cases[i].limit_ms && ours.ms > cases[i].limit_ms) ||
			    ours.erases != cases[i].burns || ours.burns != cases[i].burns;
		const char *verdict = over ? "  MISSED" : "";
		char limit[16] = "-";

		if (cases[i].limit_ms)
			snprintf(limit, sizeof(limit), "%d", cases[i].limit_ms);
		else if (cases[i].burns)
			snprintf(limit, sizeof(limit), "%d burn", cases[i].burns);
		printf("%-28s %6ld %6ld %6ld %8.0f %8s %19.0f%s\n", cases[i].name, ours.bytes,
		       ours.erases, ours.burns, ours.ms, limit,
		       measure(cases[i].scenes, burn_and_show).ms, verdict);
		missed += over;
	}
	return missed ? EXIT_FAILURE : EXIT_SUCCESS;
}
