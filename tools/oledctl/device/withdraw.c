// SPDX-License-Identifier: GPL-2.0
/*
 * Takes a picture that a DRPC100 has not shown back out of its framebuffer, and leaves what other
 * programs have drawn since. This runs in a signal handler too, so it allocates nothing.
 */
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "device/panel.h"
#include "drpc100/frame.h"

static struct {
	const struct panel *panel;
	const char *before;
	const char *after;
	char *now;
	const char *text_node;
	char *cancel_path;
	char *source_path;
} change;

/* Gives where one pixel row of a text cell is in a frame, and returns its length. */
static size_t locate(int row, int column, int y, size_t *offset)
{
	size_t pixel_bytes = change.panel->mode.bits_per_pixel / 8;
	int x = column * GLYPH_WIDTH;

	*offset = (row * GLYPH_HEIGHT + y) * change.panel->pitch + x * pixel_bytes;
	return MIN(GLYPH_WIDTH, DRPC100_WIDTH - x) * pixel_bytes;
}

/* A NULL @other is a black frame. */
static bool cell_equals(const char *frame, const char *other, int row, int column)
{
	static const char black[GLYPH_WIDTH * sizeof(uint32_t)];

	for (int y = 0; y < GLYPH_HEIGHT; y++) {
		size_t at, len = locate(row, column, y, &at);

		if (memcmp(frame + at, other ? other + at : black, len))
			return false;
	}
	return true;
}

static void restore_cell(int row, int column)
{
	for (int y = 0; y < GLYPH_HEIGHT; y++) {
		size_t at, len = locate(row, column, y, &at);

		memcpy(change.now + at, change.before + at, len);
	}
}

/*
 * Whole cells are kept or restored, since some pixels of another program's character are as ours
 * were. A black cell between two that it changed is taken for its space. Returns whether any is
 * kept.
 */
static bool restore_row(int row)
{
	int first = DRPC100_ROW_CELLS, last = -1;

	for (int column = 0; column < DRPC100_ROW_CELLS; column++) {
		if (!cell_equals(change.now, change.after, row, column)) {
			first = MIN(first, column);
			last = column;
		}
	}
	for (int column = 0; column < DRPC100_ROW_CELLS; column++) {
		bool space = column > first && column < last &&
			     cell_equals(change.now, NULL, row, column);

		if (!space && cell_equals(change.now, change.after, row, column))
			restore_cell(row, column);
	}
	return last >= 0;
}

static bool shows_framebuffer(void)
{
	int fd = open(change.source_path, O_RDONLY);
	char source[sizeof("framebuffer")] = "";

	(void)!read(fd, source, sizeof(source) - 1);
	close(fd);
	return !strcmp(source, "framebuffer");
}

static void withdraw(void)
{
	const struct panel *panel = change.panel;
	bool others_drew = false;
	int hold = -1;

	flock(panel->fd, LOCK_EX);
	if (pread(panel->fd, change.now, frame_bytes(panel), frame_start(panel)) < 0)
		return;
	for (int row = 0; row < DRPC100_ROWS; row++)
		others_drew |= restore_row(row);

	/*
	 * Unless the screen is to show another program's drawing, it goes back to the text or page
	 * that it had. While the text node is open, the restored frame is not drawn.
	 */
	if (!others_drew || !shows_framebuffer())
		hold = open(change.text_node, O_WRONLY);
	(void)!pwrite(panel->fd, change.now, frame_bytes(panel), frame_start(panel));
	if (hold >= 0) {
		sysfs_write(change.cancel_path, "1");
		close(hold);
	}
	flock(panel->fd, LOCK_UN);
}

static void withdraw_and_exit(int signal)
{
	withdraw();
	exit_interrupted(signal);
}

void withdraw_prepare(const struct panel *panel, const void *before, const void *after)
{
	change.panel = panel;
	change.before = before;
	change.after = after;
	change.now = g_malloc(frame_bytes(panel));
	change.text_node = device_node(panel->device, "*-text") ?: "";
	change.cancel_path = g_build_filename(panel->device->path, "cancel", NULL);
	change.source_path = g_build_filename(panel->device->path, "source", NULL);
	on_stop_signal(withdraw_and_exit);
}

void withdraw_end(bool failed)
{
	on_stop_signal(exit_interrupted);
	if (failed)
		withdraw();
	g_free(change.now);
	g_free(change.cancel_path);
	g_free(change.source_path);
}
