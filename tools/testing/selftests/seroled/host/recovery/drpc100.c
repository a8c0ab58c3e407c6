// SPDX-License-Identifier: GPL-2.0
/* Takes the place of the DRPC100's probe and interfaces, and writes words all over its screen. */
#include <emulator/drpc100/drpc100.h>
#include <gpu/drm/drpc100/drpc100.h>

#include "line.h"

/* The pages that no damaged text command can name. */
#define FIRST_SAFE_PAGE	22
#define LAST_SAFE_PAGE	237
/* Repeating a row above this one would put the flash at risk. */
#define FIRST_HEALED_ROW	2

void drpc100_keys_report(struct drpc100 *panel, u8 report)
{
}

void drpc100_keys_enable(struct drpc100 *panel, bool enabled)
{
}

static int probe(struct seroled_link *link)
{
	struct drpc100 *panel = link->priv;

	panel->link = link;
	drpc100_text_clear(&panel->text);
	return drpc100_cache_init(panel);
}

static void set_from_row(struct seroled_link *link, unsigned int seed, int top)
{
	struct drpc100 *panel = link->priv;
	int row = top + rand_r(&seed) % (DRPC100_ROWS - top);
	int column = rand_r(&seed) % DRPC100_COLUMNS;
	int end = min(column + 1 + rand_r(&seed) % 12, DRPC100_COLUMNS);

	if (rand_r(&seed) % 8 == 0)
		drpc100_text_clear(&panel->text);
	for (; column < end; column++) {
		panel->text.grid.code[row][column] = 'a' + rand_r(&seed) % 26;
		panel->text.printed[row][column] = true;
	}
	drpc100_show_text(panel);
}

static void set(struct seroled_link *link, unsigned int seed)
{
	set_from_row(link, seed, FIRST_HEALED_ROW);
}

static void set_all_rows(struct seroled_link *link, unsigned int seed)
{
	set_from_row(link, seed, 0);
}

static bool shows_text(struct seroled_link *link, struct emu *emu)
{
	const struct drpc100 *panel = link->priv;
	const char *shown = line_ask("text");

	for (int row = 0; row < DRPC100_ROWS; row++) {
		for (int column = 0; column < DRPC100_COLUMNS; column++)
			if (panel->text.grid.code[row][column] !=
			    (*shown && *shown != '\\' ? *shown++ : ' '))
				return false;
		shown += *shown ? strlen("\\n") : 0;
	}
	return line_get("page") < 0;
}

/* Text that puts the flash at risk is not healed. The manual has the user draw it again. */
static bool holds(struct seroled_link *link, struct emu *emu)
{
	struct drpc100 *panel = link->priv;
	struct drpc100_shadow scratch;

	if (!shows_text(link, emu) &&
	    !drpc100_repaint_is_safe(&scratch, &panel->cache, &panel->painter.cells)) {
		drpc100_show_page(panel, 0);
		seroled_sync(link);
		drpc100_show_text(panel);
		seroled_sync(link);
	}
	return shows_text(link, emu);
}

static long writes(const struct emu *emu)
{
	const struct front *front = emu->state;
	long count = 0;

	for (int page = FIRST_SAFE_PAGE; page <= LAST_SAFE_PAGE; page++)
		count += front->erased[page] + front->burnt[page];
	return count;
}

/* Screens 0 to 2 are text, with ever more degree signs. Any other number is a stored page. */
static void set_unlucky(struct seroled_link *link, unsigned int screen)
{
	struct drpc100 *panel = link->priv;

	if (screen > 2) {
		drpc100_show_page(panel, screen);
		return;
	}
	for (int row = 0; row < DRPC100_ROWS; row++) {
		for (int column = 0; column < DRPC100_COLUMNS; column++) {
			bool degree = screen && (row + column) % (screen == 1 ? 6 : 1) == 0;

			panel->text.grid.code[row][column] = degree ? 0 : 'a' + column;
			panel->text.printed[row][column] = true;
		}
	}
	drpc100_show_text(panel);
}

static long any_writes(const struct emu *emu)
{
	const struct front *front = emu->state;
	long count = 0;

	for (int page = 0; page < DRPC100_PAGES; page++)
		count += front->erased[page] + front->burnt[page];
	return count;
}

static struct seroled_driver *const driver = &(struct seroled_driver) {
	.priv_size = sizeof(struct drpc100),
	.baud = DRPC100_BAUD,
	.min_backoff_ms = DRPC100_BACKOFF_MS,
	.max_backoff_ms = DRPC100_BACKOFF_MS,
	.probe = probe,
	.search = drpc100_search,
	.start = drpc100_start,
	.work = drpc100_work,
	.receive = drpc100_receive,
};

const struct user drpc100_user = { "drpc100", &driver, set, holds, writes };
const struct user drpc100_all_rows_user = { "drpc100", &driver, set_all_rows, holds, writes };
const struct user drpc100_unlucky_user = { "drpc100", &driver, set_unlucky, NULL, any_writes };
