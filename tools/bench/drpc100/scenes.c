// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "grid.h"
#include "gpu/drm/drpc100/text.h"
#include "rig.h"
#include "scenes.h"

#define STATUS		"gateway-7\nload 0.42\ntemp 41°C\neth0 10.0.0.7\nup 12 days\n"
#define FULL		"ABCDEFGHIJKLMNOPQRSTU"
#define LOG		"eth0: link up\nsshd: listening\nntp: in step\nsda1: mounted\n" \
			"cron: started\nvpn: connected\nbackup: done\n"

const struct bench_case bench_cases[] = {
	{ "one character changes", 60, 0, { { 0, STATUS "12:59" }, { 0, STATUS "12:58" } } },
	{ "one character in column 5", 60, 0, {
		{ 0, "load 1\n" STATUS }, { 0, "load 2\n" STATUS } } },
	{ "a whole new screen of text", 1900, 0, {
		{ 0, STATUS },
		{ 0, FULL FULL FULL FULL FULL FULL FULL FULL } } },
	{ "a log scrolls by a line", 0, 0, { { 0, LOG "disk: 71%" }, { 0, LOG "disk: 71%\nok" } } },
	{ "a clock on a picture ticks", 60, 0, { { 1, "12:58" }, { 1, "12:59" } } },
	{ "a picture seen before", 40, 0, { { 1, "" }, { 2, "" }, { 1, "" } } },
	{ "a new picture", 0, 1, { { 1, "" }, { 2, "" } } },
	{ }
};

void scene_draw(struct drpc100_frame *frame, const struct scene *scene)
{
	struct drpc100_parser parser = { };
	struct drpc100_text text = { };
	struct drpc100_frame picture;

	drpc100_text_clear(&text);
	drpc100_text_write(&text, &parser, (const u8 *)scene->text, strlen(scene->text));
	frame_from_grid(frame, &text.grid);
	if (!scene->picture)
		return;

	rig_noise(&picture, scene->picture);
	for (int row = 0; row < DRPC100_ROWS; row++)
		for (int column = 0; column < DRPC100_ROW_CELLS; column++)
			if (!frame->cell[row][column])
				frame->cell[row][column] = picture.cell[row][column];
}
